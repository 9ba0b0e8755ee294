package rules

import (
	"errors"
	"slices"
)

// NoteKind is the note that a status move needs.
type NoteKind string

// The kinds of note. The zero value means that none is needed.
const (
	Query     NoteKind = "query"
	Reply     NoteKind = "reply"
	Reason    NoteKind = "reason"
	Condition NoteKind = "condition"
)

// Move is a permitted change of status, and what it needs.
type Move struct {
	From, To Status
	Clean    bool // the incident may have no error or warning
	Note     NoteKind
}

// Why a move is refused.
var (
	ErrNoSuchMove = errors.New("the workflow has no such move")
	ErrWrongRole  = errors.New("the move belongs to another role")
)

type workflowRow struct {
	from, to []Status
	who      []Role
	note     NoteKind // in place of what the target status needs
}

var (
	crews     = []Role{Officer, QA, Control}
	people    = []Role{Officer, QA}
	reviewers = []Role{QA}
	nationals = []Role{National}
)

// workflow is every move but those of a service's own system, for which see FindMove.
var workflow = []workflowRow{
	{from: one(New), to: span(FirstCall, RecordedWithQueries), who: crews},
	{from: one(New), to: span(Published, PublishedWithConditions), who: reviewers},
	{from: one(FirstCall), to: span(Mobilised, Closed), who: crews},
	{from: one(Mobilised), to: span(ArrivedAtScene, Closed), who: crews},
	{from: one(ArrivedAtScene), to: span(UnderControl, Closed), who: crews},
	{from: one(UnderControl), to: one(Closed), who: crews},
	{from: span(FirstCall, Closed), to: one(ClosedWithQueries), who: people},
	{from: one(ClosedWithQueries), to: one(Closed), who: people},
	{from: span(FirstCall, ClosedWithQueries), to: one(Recorded), who: crews},
	{from: span(FirstCall, Recorded), to: one(RecordedWithQueries), who: crews},
	{from: one(RecordedWithQueries), to: one(Recorded), who: reviewers},
	{from: span(Recorded, RecordedWithQueries), to: one(ClosedWithQueries), who: reviewers, note: Reason},
	{from: []Status{Recorded, RecordedWithQueries, PublishedWithConditions}, to: one(Published), who: reviewers},
	{from: one(QueriedByNational), to: one(Published), who: reviewers, note: Reply},
	{from: []Status{Recorded, RecordedWithQueries, Published, QueriedByNational}, to: one(PublishedWithConditions), who: reviewers},
	{from: []Status{Published, PublishedWithConditions, ClosedByNational}, to: one(QueriedByNational), who: nationals},
	{from: span(Published, QueriedByNational), to: one(ClosedByNational), who: nationals},
	{from: span(FirstCall, RecordedWithQueries), to: one(Cancelled), who: crews, note: Reason},
	{from: span(Published, QueriedByNational), to: one(Cancelled), who: reviewers, note: Reason},
	{from: one(Cancelled), to: one(Closed), who: reviewers, note: Reason},
}

// targetNeeds is the note that a status needs, whoever moves an incident to it.
var targetNeeds = map[Status]NoteKind{
	ClosedWithQueries: Query, RecordedWithQueries: Query, PublishedWithConditions: Condition, QueriedByNational: Query,
}

func one(s Status) []Status { return []Status{s} }

func span(first, last Status) []Status {
	return slices.DeleteFunc(Statuses(), func(s Status) bool { return s < first || s > last })
}

// FindMove returns the move between two statuses for a role, or ErrNoSuchMove or ErrWrongRole.
func FindMove(from, to Status, role Role) (Move, error) {
	move := Move{From: from, To: to, Clean: to >= Recorded && to <= PublishedWithConditions, Note: targetNeeds[to]}
	// A service's own system has its own review, so it may set whatever the service may.
	if role == MIS && (from == New || from.IsValid()) && from != ClosedByNational && to.IsValid() && to <= PublishedWithConditions {
		return move, nil
	}
	refusal := ErrNoSuchMove
	for _, row := range workflow {
		if !slices.Contains(row.from, from) || !slices.Contains(row.to, to) {
			continue
		}
		if refusal = ErrWrongRole; slices.Contains(row.who, role) {
			if row.note != "" {
				move.Note = row.note
			}
			return move, nil
		}
	}
	return Move{}, refusal
}

// Moves returns every move that a role may make from a status.
func Moves(from Status, role Role) []Move {
	var moves []Move
	for _, to := range Statuses() {
		if move, err := FindMove(from, to, role); err == nil && to != from {
			moves = append(moves, move)
		}
	}
	return moves
}

// MayEdit reports whether a role may change the answers of its own service's incident at a status.
func MayEdit(status Status, role Role) bool {
	switch role {
	case Officer, Control:
		return status != Cancelled && status <= RecordedWithQueries
	case QA, MIS:
		return status != Cancelled && status <= QueriedByNational
	default:
		return false
	}
}
