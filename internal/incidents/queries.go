package incidents

import (
	"context"
	"slices"
	"time"
	"unicode/utf8"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/store"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// mostMessages bounds both an incident's threads and a thread's messages.
const mostMessages = 200

// Remark raises a query or adds to a thread. What the awaited side writes answers it, and what the other side writes asks again.
// The status follows: an NS query makes it 80 until the last is answered, and an officer's makes a draft 55 and Recorded 65.
func (r *Register) Remark(ctx context.Context, actor identity.Actor, key incident.Key, remark incident.Remark) error {
	remark.Text = q.CleanText(remark.Text)
	return r.db.Transact(ctx, func(tx *store.Store) error {
		stored, err := lock(ctx, tx, actor, key)
		if err != nil {
			return err
		}
		t := &threads{of: &stored.Summary}
		if t.all, err = tx.Queries(ctx, t.of); err != nil {
			return err
		}
		for _, query := range t.all {
			query.QuestionSet = stored.Effective.QuestionSet()
		}
		m := incident.Message{At: r.now(), Actor: actor.Name, Role: actor.Role, Text: remark.Text, AtVersion: stored.Version}
		if err := t.take(actor, incident.Reader{Actor: actor}.GivenToEdit(stored), remark, m); err != nil || len(t.changed) == 0 {
			return err
		}
		if err := tx.SaveQueries(ctx, t.changed...); err != nil {
			return err
		}
		if err := t.tell(ctx, tx); err != nil {
			return err
		}
		l := r.lookups(ctx, tx)
		c := r.newChange(actor, actor.Role, l, stored)
		if c.Status = t.statusAfter(actor, stored); c.Status == stored.Status {
			return nil
		}
		if c.Status != rules.PublishedWithConditions { // whose note is the condition that still stands
			c.Note = remark.Text
		}
		_, err = commit(ctx, tx, l, c)
		return err
	})
}

func (t *threads) take(actor identity.Actor, answers *q.Record, remark incident.Remark, m incident.Message) error {
	var query *incident.Query
	if remark.Thread > 0 && remark.Thread <= len(t.all) && maySeeQuery(actor, t.all[remark.Thread-1]) {
		query = t.all[remark.Thread-1]
	}
	switch {
	case !incident.MayQuery(actor, t.of) && (query == nil || !incident.MayWriteIn(actor, t.of, query)):
		return fault.New(fault.Forbidden, "Your account cannot add to the queries of this incident, which is %s.", t.of.Status.Label())
	case remark.Thread != 0 && query == nil:
		return fault.New(fault.NotFound, "There is no such query.")
	case t.repeats(remark, m):
		return nil
	case query != nil && !incident.MayWriteIn(actor, t.of, query):
		return fault.New(fault.Forbidden, "Your account cannot add to this query. Raise a new one.")
	case m.Text == "" && query == nil:
		return fault.InField(incident.RemarkField, "Enter your query")
	case m.Text == "":
		return fault.InField(incident.RemarkField, "Enter your reply")
	case utf8.RuneCountInString(m.Text) > q.MaxNoteLength:
		return fault.InField(incident.RemarkField, "Shorten this to 10,000 characters or fewer")
	case query == nil && len(t.all) >= mostMessages || query != nil && len(query.Messages) >= mostMessages:
		return fault.InField(incident.RemarkField, "An incident may have %d queries at most, and a query as many replies", mostMessages)
	case query == nil && !remark.About.IsIn(answers):
		return fault.InField(incident.PinField, "Select another question: that one is no longer part of the incident")
	case query == nil && actor.Role == rules.National:
		t.raise(incident.NSQuery, remark.About, rules.QA, m)
	case query == nil:
		t.raise(incident.FRSQuery, remark.About, incident.AnswererOf(actor), m)
	case query.Kind == incident.NSQuery && actor.Role == rules.QA:
		t.add(query, m, incident.QueryAnswered, rules.National)
	case query.State == incident.QueryOpen && query.Awaits == actor.Role:
		t.add(query, m, incident.QueryAnswered, "")
	default:
		t.add(query, m, incident.QueryOpen, incident.AnswererOf(actor))
	}
	return nil
}

// repeats reports whether a remark is the second of a double click.
func (t *threads) repeats(remark incident.Remark, m incident.Message) bool {
	return slices.ContainsFunc(t.all, func(query *incident.Query) bool {
		last := query.Messages.Last()
		same := remark.Thread == query.Number || remark.Thread == 0 && query.State == incident.QueryOpen && query.Pin() == remark.About
		return same && last.Actor == m.Actor && last.Text == m.Text && m.Text != ""
	})
}

// statusAfter returns the status that an incident should have now that an actor has written in one of its threads.
func (t *threads) statusAfter(actor identity.Actor, inc *incident.Stored) rules.Status {
	written := t.changed[0]
	unanswered := slices.ContainsFunc(t.all, func(query *incident.Query) bool {
		return query.Kind == incident.NSQuery && query.State == incident.QueryOpen
	})
	switch {
	case actor.Role == rules.National:
		return rules.QueriedByNational
	case written.Kind == incident.NSQuery && inc.Status == rules.QueriedByNational && !unanswered:
		if inc.Effective.Notes.Condition != "" {
			return rules.PublishedWithConditions
		}
		return rules.Published
	case written.Awaits == rules.QA && inc.Status == rules.Recorded && len(inc.Pending) == 0:
		return rules.RecordedWithQueries
	case written.Awaits == rules.QA && inc.Status.IsDraft():
		return rules.ClosedWithQueries
	}
	return inc.Status
}

func maySeeQuery(actor identity.Actor, query *incident.Query) bool {
	return incident.Reader{Actor: actor}.IsAmong(query.Kind.Audience(), query.Service)
}

func (r *Register) queriesOf(ctx context.Context, actor identity.Actor, incidents ...*incident.Summary) ([]*incident.Query, error) {
	queries, err := r.db.Queries(ctx, incidents...)
	return incident.Reader{Actor: actor}.Queries(queries), err
}

// QueriesFor returns the first of the threads in which it is an actor's turn, those that have waited longest first.
func (r *Register) QueriesFor(ctx context.Context, actor identity.Actor, limit int) ([]incident.ListedQuery, error) {
	f := store.QueryFilter{Service: actor.Service, Awaits: actor.Role}
	switch {
	case actor.Role == rules.Officer && actor.Service != "":
		f.Officer = actor.Name
	case actor.Role == rules.QA && actor.Service != "", actor.Role == rules.National:
	default:
		return nil, nil
	}
	listed, err := r.db.ListQueries(ctx, f, limit)
	return slices.DeleteFunc(listed, func(one incident.ListedQuery) bool {
		return len(incident.Reader{Actor: actor}.Queries([]*incident.Query{&one.Query})) == 0
	}), err
}

// AnswersFor returns the FRS queries that an actor raised and somebody has answered in the past week, the latest first.
func (r *Register) AnswersFor(ctx context.Context, actor identity.Actor, limit int) ([]incident.ListedQuery, error) {
	if actor.Service == "" {
		return nil, nil
	}
	return r.db.ListQueries(ctx, store.QueryFilter{Service: actor.Service, AnsweredFor: actor.Name, Since: r.now().Add(-7 * 24 * time.Hour)}, limit)
}

// CancelledUnderQuery returns the NS queries that ended in the past month because their service cancelled the incident, the latest first.
func (r *Register) CancelledUnderQuery(ctx context.Context, actor identity.Actor, limit int) ([]incident.ListedQuery, error) {
	if actor.Role != rules.National {
		return nil, nil
	}
	return r.db.ListQueries(ctx, store.QueryFilter{Cancelled: true, Since: r.now().AddDate(0, -1, 0)}, limit)
}
