// Package notice holds what people are told, as plain values: notices and their email, news, requests for help and the help itself.
// It does no I/O, and may import questions and rules.
package notice

import (
	"encoding/json"
	"fmt"
	"time"
)

// NewsPost is an administrator's announcement. One with no service is for everyone.
type NewsPost struct {
	ID       int64     `db:"id"`
	Service  string    `db:"service"`
	Title    string    `db:"title"`
	Body     string    `db:"body"`
	PostedBy string    `db:"posted_by"`
	PostedAt time.Time `db:"posted_at"`
}

// HelpRequest is a user's message to the administrators of Service, or with none to the national ones.
type HelpRequest struct {
	ID      int64     `db:"id"`
	Service string    `db:"service"`
	UserID  int64     `db:"user_id"`
	From    string    `db:"sender"`
	Message string    `db:"message"`
	SentAt  time.Time `db:"sent_at"`
	Replies Replies   `db:"replies"`
	// HasUnreadReply is true until the sender is shown the latest reply.
	HasUnreadReply bool `db:"has_unread_reply"`
}

// Reply is one administrator's answer to a request for help.
type Reply struct {
	At   time.Time `json:"at"`
	By   string    `json:"by"`
	Text string    `json:"text"`
}

// Replies is a request's replies, oldest first.
type Replies []Reply

// Scan reads the column.
func (replies *Replies) Scan(column any) error {
	data, _ := column.([]byte)
	if err := json.Unmarshal(data, replies); err != nil {
		return fmt.Errorf("read the replies to a request for help: %w", err)
	}
	return nil
}
