package incidents

import (
	"context"
	"slices"
	"strings"
	"time"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/notice"
	"example.com/irs/internal/store"
	"example.com/irs/rules"
)

// tellOfMove tells of a send-back, which is one notice however many threads it touched, or else of the threads. An import tells nobody.
func (t *threads) tellOfMove(ctx context.Context, tx *store.Store, move *incident.HistoryEntry) error {
	if move.Channel == string(identity.Import) {
		return nil
	}
	if move.FromStatus < rules.Recorded || move.ToStatus != rules.ClosedWithQueries {
		return t.tell(ctx, tx)
	}
	officers, err := t.peopleIn(ctx, tx, rules.Officer)
	if err != nil {
		return err
	}
	if len(officers) > 0 {
		return tx.AddNotices(ctx, t.addressed(nil, notice.SentBack, officers, move.Actor, move.At)...)
	}
	if isOn, err := tx.MailIsOn(ctx); err != nil || !isOn {
		return err
	}
	return tx.AddNotices(ctx, notice.Notice{
		Kind: notice.SentBack, Service: t.of.Service, IncidentID: t.of.ID, CreatedAt: move.At, DueAt: move.At, State: notice.Failed, Problem: notice.NoAccount,
	})
}

// tell gives a notice to whoever must answer the changed threads, or was waiting for their answer.
func (t *threads) tell(ctx context.Context, tx *store.Store) error {
	var notices []notice.Notice
	for _, query := range slices.Backward(t.changed) { // a new query comes last, and matters more than what it answered
		kind, people, err := t.whoHearsOf(ctx, tx, query)
		if err != nil {
			return err
		}
		last := query.Messages.Last()
		notices = t.addressed(notices, kind, people, last.Actor, last.At)
	}
	return tx.AddNotices(ctx, notices...)
}

// addressed adds a notice for each of the people who has none yet, and is not the author.
func (t *threads) addressed(notices []notice.Notice, kind notice.Kind, people []notice.Person, author string, at time.Time) []notice.Notice {
	for _, p := range people {
		if !strings.EqualFold(p.Name, author) && !slices.ContainsFunc(notices, func(n notice.Notice) bool { return n.UserID == p.ID }) {
			notices = append(notices, p.Told(notice.Notice{Kind: kind, Service: t.of.Service, IncidentID: t.of.ID}, at))
		}
	}
	return notices
}

func (t *threads) whoHearsOf(ctx context.Context, tx *store.Store, query *incident.Query) (kind notice.Kind, people []notice.Person, err error) {
	last := query.Messages.Last()
	var writers []string
	for _, m := range query.Messages {
		if m.Role != last.Role {
			writers = append(writers, m.Actor)
		}
	}
	isNational, asker := query.Kind == incident.NSQuery, incident.AnswererOf(identity.Actor{Role: last.Role})
	switch {
	case query.State == incident.QueryClosed || last.Text == "":
		return "", nil, nil
	case query.State == incident.QueryOpen && isNational:
		kind, asker = notice.NSQuery, query.Awaits
	case query.State == incident.QueryOpen:
		kind, asker = notice.Query, query.Awaits
	case isNational:
		kind, asker = notice.NSReply, rules.National
		people, err = tx.People(ctx, "", writers, rules.National)
	default:
		kind = notice.QueryReply
		people, err = tx.People(ctx, t.of.Service, append(writers, query.RaisedBy), rules.Officer, rules.QA)
	}
	if err == nil && len(people) == 0 { // a query is for a whole side, and so is a reply to a system or to somebody who has left
		people, err = t.peopleIn(ctx, tx, asker)
	}
	return kind, people, err
}

// peopleIn returns those who have a role in the incident: the officer named in 1.4, the QA team or the national users.
func (t *threads) peopleIn(ctx context.Context, tx *store.Store, role rules.Role) ([]notice.Person, error) {
	switch role {
	case rules.Officer:
		return tx.People(ctx, t.of.Service, []string{t.of.Officer}, rules.Officer, rules.QA)
	case rules.National:
		return tx.People(ctx, "", nil, role)
	default:
		return tx.People(ctx, t.of.Service, nil, role)
	}
}
