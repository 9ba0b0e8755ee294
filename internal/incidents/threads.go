package incidents

import (
	"context"
	"slices"

	"example.com/irs/internal/change"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/store"
	"example.com/irs/rules"
)

// threads is one incident's queries, and which of them have changed.
type threads struct {
	of           *incident.Summary
	all, changed []*incident.Query
}

func (t *threads) raise(kind incident.QueryKind, about incident.Pin, awaits rules.Role, m incident.Message) {
	query := &incident.Query{Service: t.of.Service, IncidentID: t.of.ID, Number: len(t.all) + 1, Kind: kind, RaisedBy: m.Actor, RowID: about.RowID}
	if about.Question != nil {
		query.Question = about.Question.Number
	}
	t.all = append(t.all, query)
	t.add(query, m, incident.QueryOpen, awaits)
}

func (t *threads) add(query *incident.Query, m incident.Message, state incident.QueryState, awaits rules.Role) {
	query.Messages, query.ChangedAt, query.State, query.Awaits = append(query.Messages, m), m.At, state, awaits
	if !slices.Contains(t.changed, query) {
		t.changed = append(t.changed, query)
	}
}

// followMoves brings the threads into line with the status moves among some versions, whichever channel made them.
// It asks the database nothing about an incident that is new and has no query, so an import does not pay for it.
func followMoves(ctx context.Context, tx *store.Store, versions []*change.Version) error {
	var (
		moves   []*change.Version
		earlier []*incident.Summary
	)
	for _, v := range versions {
		from, to := v.Entry.FromStatus, v.Entry.ToStatus
		underWay := from >= rules.FirstCall && from < to && to <= rules.Closed
		if from == to || underWay || from == rules.New && v.Entry.Note == "" {
			continue
		}
		if moves = append(moves, v); from != rules.New {
			earlier = append(earlier, &v.Summary)
		}
	}
	stored, err := tx.Queries(ctx, earlier...)
	if err != nil {
		return err
	}
	byIncident := byIncident(stored)
	var changed []*incident.Query
	for _, v := range moves {
		t := threads{of: &v.Summary, all: byIncident[v.ID]}
		t.follow(v.Entry)
		changed = append(changed, t.changed...)
		if err := t.tellOfMove(ctx, tx, v.Entry); err != nil {
			return err
		}
	}
	return tx.SaveQueries(ctx, changed...)
}

func byIncident(queries []*incident.Query) map[int64][]*incident.Query {
	grouped := map[int64][]*incident.Query{}
	for _, query := range queries {
		grouped[query.IncidentID] = append(grouped[query.IncidentID], query)
	}
	return grouped
}

// follow answers or closes the threads that a move deals with, and opens one for the query that it carries.
func (t *threads) follow(move *incident.HistoryEntry) {
	m := incident.Message{At: move.At, Actor: move.Actor, Role: move.Role, Text: move.Note, MovedTo: &move.ToStatus}
	kind, awaits := queryCarriedBy(move)
	isNew := kind != "" && move.Note != "" && !t.alreadyHas(move)
	reply := m
	if kind != "" {
		reply.Text = "" // its note asks, and so answers nothing
	}
	for _, query := range t.all {
		switch {
		case query.State == incident.QueryClosed:
		case query.Kind == incident.NSQuery:
			t.followNational(query, move, reply)
		case move.ToStatus == rules.Cancelled && query.Awaits != "":
			t.add(query, reply, incident.QueryClosed, "")
		case query.State == incident.QueryOpen:
			t.followService(query, move, reply)
		}
	}
	if !isNew {
		return
	}
	// Sending an incident back is QA's turn in the thread that the officer recorded it with.
	asked := slices.IndexFunc(t.all, func(query *incident.Query) bool {
		return query.Kind == incident.FRSQuery && query.Awaits == rules.QA && query.Question == ""
	})
	if awaits == rules.Officer && asked >= 0 {
		t.add(t.all[asked], m, incident.QueryOpen, awaits)
	} else {
		t.raise(kind, incident.Pin{}, awaits, m)
	}
}

// queryCarriedBy returns the kind of query that a move's note is, if it is one, and who must answer it.
func queryCarriedBy(move *incident.HistoryEntry) (incident.QueryKind, rules.Role) {
	byReviewer := move.FromStatus >= rules.Recorded || move.Role == rules.QA && move.Channel != string(identity.Import)
	switch {
	case move.ToStatus == rules.QueriedByNational:
		return incident.NSQuery, rules.QA
	case move.ToStatus == rules.ClosedWithQueries && byReviewer:
		return incident.FRSQuery, rules.Officer
	case move.ToStatus == rules.ClosedWithQueries || move.ToStatus == rules.RecordedWithQueries:
		return incident.FRSQuery, rules.QA
	}
	return "", ""
}

// alreadyHas reports whether a move's query was put in a thread before the move was made.
func (t *threads) alreadyHas(move *incident.HistoryEntry) bool {
	says := func(m incident.Message) bool { return m.Text == move.Note }
	carriedOver := move.FromStatus == rules.ClosedWithQueries // the note that stood at 55 also serves for 65
	return slices.ContainsFunc(t.all, func(query *incident.Query) bool {
		return query.State == incident.QueryOpen && says(query.Messages.Last()) || carriedOver && slices.ContainsFunc(query.Messages, says)
	})
}

// followNational leaves a reply waiting to be read until the incident is closed or the thread is taken up again.
func (t *threads) followNational(query *incident.Query, move *incident.HistoryEntry, reply incident.Message) {
	if move.ToStatus < rules.Published {
		reply.Text = "" // a reason for cancelling it, or taking it back, is for the service alone
	}
	switch {
	case move.ToStatus == rules.Cancelled || move.ToStatus == rules.ClosedByNational:
		t.add(query, reply, incident.QueryClosed, "")
	case query.State == incident.QueryOpen && move.FromStatus == rules.QueriedByNational:
		t.add(query, reply, incident.QueryAnswered, rules.National)
	}
}

func (t *threads) followService(query *incident.Query, move *incident.HistoryEntry, reply incident.Message) {
	from, to := move.FromStatus, move.ToStatus
	accepted := from < rules.Published && to >= rules.Published || from == rules.RecordedWithQueries && to == rules.Recorded
	resumed := from == rules.ClosedWithQueries && to != rules.RecordedWithQueries
	switch {
	case accepted && reply.Text != "":
		t.add(query, reply, incident.QueryAnswered, "")
	case accepted:
		t.add(query, reply, incident.QueryClosed, "")
	case query.Awaits == rules.Officer && (resumed || from < rules.Recorded && to >= rules.Recorded):
		t.add(query, reply, incident.QueryAnswered, "")
	case resumed && query.Messages.Last().MovedTo != nil:
		t.add(query, reply, incident.QueryClosed, "") // the query that held it at 55 has been withdrawn
	}
}
