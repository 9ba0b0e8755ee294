package explore

import (
	"time"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/tally"
	q "example.com/irs/questions"
)

// MostWatched is how many questions one person may watch.
const MostWatched = 20

// Watch is a saved question, of whose new incidents a person is told.
type Watch struct {
	ID     int64 `db:"id"`
	UserID int64 `db:"user_id"`
	// Key, Name and Query are the saved question's.
	Key   string `db:"question"`
	Name  string `db:"name"`
	Query string `db:"query"`
	// LookedUntil is how far the changes to incidents have been gone through.
	LookedUntil time.Time `db:"looked_until"`
	// Problem says why it is finding nothing.
	Problem string `db:"problem"`
}

// Selection returns the incidents that the watch is for: those behind its question's total, in any period but one of fixed dates.
func (w Watch) Selection(set *q.Set, now time.Time) (selection.Selection, error) {
	question, err := Saved{Query: w.Query}.Read(set, now)
	if err != nil {
		return selection.Selection{}, fault.New(fault.Conflict, "The question can no longer be read. Open it to see why.")
	}
	return question.Watched()
}

// Watched is Watch.Selection for a question that has been read.
func (question Question) Watched() (selection.Selection, error) {
	s := question.Incidents(tally.Everything)
	switch {
	case s.Cut != "":
		return s, fault.New(fault.Conflict, "A cut never changes, so a question about one cannot be watched.")
	case question.AtLeast > 0:
		return s, fault.New(fault.Conflict, "A watch tells of single incidents, so a question with a threshold cannot be watched.")
	case question.Period != "":
		s.From, s.To = time.Time{}, time.Time{}
	}
	return s, nil
}
