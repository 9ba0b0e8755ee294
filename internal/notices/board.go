// Package notices holds the use cases of telling people: notices and their email, news, and requests for help.
// It may import questions, rules, the pure packages, accounts, mailserver and store.
package notices

import (
	"context"
	"errors"
	"strings"
	"time"
	"unicode/utf8"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/notice"
	"example.com/irs/internal/store"
	"example.com/irs/questions"
	"example.com/irs/rules"
)

const (
	maxTitle = 150
	maxText  = 5000
)

// Board holds the use cases of notices, news and requests for help.
type Board struct {
	db  *store.Store
	now func() time.Time
}

// New returns the board kept in db.
func New(db *store.Store, now func() time.Time) Board { return Board{db, now} }

// News returns the posts that the actor can see, newest first.
func (b Board) News(ctx context.Context, actor identity.Actor, limit, offset int) ([]notice.NewsPost, error) {
	return b.db.News(ctx, actor.Service, limit, offset)
}

// Post tells the administrator's service, or everyone if the administrator is a national one.
func (b Board) Post(ctx context.Context, actor identity.Actor, title, body string) error {
	if err := accounts.MustAdminister(actor); err != nil {
		return err
	}
	title, titleErr := typed("title", "a headline", title, maxTitle)
	body, bodyErr := typed("body", "the news", body, maxText)
	if err := errors.Join(titleErr, bodyErr); err != nil {
		return err
	}
	return b.db.AddNews(ctx, notice.NewsPost{Service: actor.Service, Title: title, Body: body, PostedBy: actor.Name, PostedAt: b.now()})
}

// Remove takes down a post of the administrator's own service.
func (b Board) Remove(ctx context.Context, actor identity.Actor, id int64) error {
	if err := accounts.MustAdminister(actor); err != nil {
		return err
	}
	return b.db.RemoveNews(ctx, actor.Service, id)
}

// Ask sends a message to the actor's administrators. A service's administrator reaches the national ones.
func (b Board) Ask(ctx context.Context, actor identity.Actor, message string) error {
	message, err := typed("message", "your message", message, maxText)
	if err != nil {
		return err
	}
	request := notice.HelpRequest{Service: actor.Service, UserID: actor.UserID, Message: message, SentAt: b.now()}
	if actor.Role == rules.Admin {
		request.Service = ""
	}
	return b.db.AddHelpRequest(ctx, request)
}

// Asked returns the actor's own latest requests, with any replies, which then count as read.
func (b Board) Asked(ctx context.Context, actor identity.Actor) ([]notice.HelpRequest, error) {
	requests, err := b.db.HelpRequestsFrom(ctx, actor.UserID, 10)
	for _, request := range requests {
		if request.HasUnreadReply && err == nil {
			err = b.db.MarkHelpRead(ctx, request)
		}
	}
	return requests, err
}

// HasUnreadReply reports whether an administrator has replied to the actor since the actor last looked.
func (b Board) HasUnreadReply(ctx context.Context, actor identity.Actor) (bool, error) {
	return b.db.HasUnreadHelp(ctx, actor.UserID)
}

// Inbox returns the requests sent to an administrator, waiting ones first.
func (b Board) Inbox(ctx context.Context, actor identity.Actor, limit, offset int) ([]notice.HelpRequest, error) {
	if err := accounts.MustAdminister(actor); err != nil {
		return nil, err
	}
	return b.db.HelpRequestsTo(ctx, actor.Service, limit, offset)
}

// Waiting counts the requests that an administrator has still to answer.
func (b Board) Waiting(ctx context.Context, actor identity.Actor) (int, error) {
	if err := accounts.MustAdminister(actor); err != nil {
		return 0, err
	}
	return b.db.WaitingHelpRequests(ctx, actor.Service)
}

// Answer replies to a request in the administrator's inbox.
func (b Board) Answer(ctx context.Context, actor identity.Actor, id int64, reply string) error {
	if err := accounts.MustAdminister(actor); err != nil {
		return err
	}
	reply, err := typed("reply", "a reply", reply, maxText)
	if err != nil {
		return err
	}
	return b.db.AnswerHelpRequest(ctx, actor.Service, id, notice.Reply{At: b.now(), By: actor.Name, Text: reply})
}

// typed returns text without its control characters, or a fault if there is none or too much.
func typed(field, subject, text string, most int) (string, error) {
	text = strings.TrimSpace(questions.CleanText(text))
	if text == "" {
		return "", fault.InField(field, "Enter %s", subject)
	}
	if utf8.RuneCountInString(text) > most {
		return "", fault.InField(field, "Shorten %s to %d characters or fewer", subject, most)
	}
	return text, nil
}
