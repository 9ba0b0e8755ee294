package incidents

import (
	"crypto/rand"
	"slices"
	"strings"

	"example.com/irs/internal/store"
	q "example.com/irs/questions"
)

// Action is what an edit does.
type Action string

// The actions.
const (
	SetAnswer Action = "set"
	SetNote   Action = "note"
	AddRow    Action = "add"
	RemoveRow Action = "remove"
)

// Note names one of an incident's notes, by its key in a document.
type Note string

// The notes.
const (
	GeneralNote    Note = "general"
	FRSQueriesNote Note = "frs_queries"
	NSQueriesNote  Note = "ns_queries"
	ConditionNote  Note = "condition"
)

// Notes returns every note.
func Notes() []Note { return []Note{GeneralNote, FRSQueriesNote, NSQueriesNote, ConditionNote} }

func (n Note) in(notes *q.Notes) *string {
	switch n {
	case FRSQueriesNote:
		return &notes.FRSQueries
	case NSQueriesNote:
		return &notes.NSQueries
	case ConditionNote:
		return &notes.Condition
	default:
		return &notes.General
	}
}

// Edit is one thing that a person did on a page.
type Edit struct {
	Action   Action
	Question *q.Question // for SetAnswer
	Note     Note        // for SetNote
	Group    *q.Group    // for AddRow and RemoveRow
	// RowID names the row. The page chooses a new row's id (see NewRowID), so that a repeated submit adds it once.
	RowID string
	// Value is what the person gave, and Was is what the page showed: a default, a faulty value or nothing.
	// If they mean the same, the input was not touched and nothing changes.
	Value, Was string
}

// NewRowID returns an id for a row that a page offers.
func NewRowID() string { return strings.ToLower(rand.Text()[:10]) }

// path returns where a SetAnswer applies. Its Row is -1 if there is no such row.
func (e Edit) path(r *q.Record) q.Path {
	if g := e.Question.Group; g != nil {
		return e.Question.In(r.RowByID(g, e.RowID))
	}
	return e.Question.Path()
}

// perform makes the edit, whose value is normalised, whatever the record held before.
func (e Edit) perform(r *q.Record) {
	switch e.Action {
	case SetAnswer:
		if p := e.path(r); p.Row >= 0 {
			r.Put(p, q.Answer{Value: e.Value, Origin: q.Entered})
		}
	case SetNote:
		*e.Note.in(&r.Notes) = e.Value
	case AddRow:
		if r.RowByID(e.Group, e.RowID) < 0 {
			r.AddRow(e.Group, e.RowID)
		}
	case RemoveRow:
		if row := r.RowByID(e.Group, e.RowID); row >= 0 {
			r.RemoveRow(e.Group, row)
		}
	}
}

// addPending adds an edit to those that are unfinished, in place of any earlier one that it supersedes.
func addPending(pending []store.PendingEdit, e Edit) []store.PendingEdit {
	p := store.PendingEdit{Action: string(e.Action), Target: string(e.Note), RowID: e.RowID, Value: e.Value}
	if e.Question != nil {
		p.Target = e.Question.Number
	} else if e.Group != nil {
		p.Target = e.Group.Name
	}
	return append(slices.DeleteFunc(slices.Clone(pending), func(earlier store.PendingEdit) bool {
		return earlier.Action == p.Action && earlier.Target == p.Target && earlier.RowID == p.RowID
	}), p)
}

func replay(r *q.Record, pending []store.PendingEdit) {
	for _, p := range pending {
		Edit{
			Action: Action(p.Action), Question: q.ByNumber(p.Target), Group: q.GroupByName(p.Target), Note: Note(p.Target),
			RowID: p.RowID, Value: p.Value,
		}.perform(r)
	}
}

func removedRow(g *q.Group, id string) string { return g.Name + "/" + id }
