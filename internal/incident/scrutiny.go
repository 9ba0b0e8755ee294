package incident

import (
	"slices"

	"example.com/irs/rules"
)

// How long after the call a draft is overdue, and a publication is late, unless a service sets its own Deadlines.
const (
	OverdueAfterDays = 7
	LateAfterDays    = 30
)

// EscalateAfterDays is how long a draft is overdue before QA is emailed, unless its service sets another time.
const EscalateAfterDays = 7

// Deadlines is one service's days to overdue, from then to emailing QA, and to late.
type Deadlines struct {
	OverdueDays  int `db:"overdue_days"`
	EscalateDays int `db:"escalate_days"`
	LateDays     int `db:"late_days"`
}

// Duplicate is an incident that may be the same as another. Of one that the reader may not see, only the service is told.
type Duplicate struct {
	Service  string
	Incident *Summary
}

// Scrutiny is what a reviewer should know of an incident.
type Scrutiny struct {
	// Blocking and Information count the findings that this reviewer may see.
	Blocking, Information int
	Queries               []*Query
	Duplicates            []Duplicate
	// QueryNote is true if the FRS Queries note has something in it, and Unapplied if a change is waiting to be applied.
	QueryNote, Unapplied bool
	Seen                 Seen
}

// IsClear reports whether an incident is Recorded with nothing to check, and so may be published unread.
func (s Scrutiny) IsClear(inc *Summary) bool {
	return inc.Status == rules.Recorded && inc.Blocking+inc.Information+len(s.Duplicates) == 0 && !s.QueryNote && !s.Unapplied &&
		!slices.ContainsFunc(s.Queries, func(query *Query) bool { return query.State != QueryClosed })
}

// ServiceReturn is how one service stands with the national statisticians.
type ServiceReturn struct {
	Code      string `db:"code"`
	Name      string `db:"name"`
	Published int    `db:"published"`
	Late      int    `db:"late"`
	// OwnLateDays is the service's days to late, or 0 if it keeps to LateAfterDays.
	OwnLateDays int `db:"own_late_days"`
	// MeanDays is from the time of call to first publication.
	MeanDays float64 `db:"mean_days"`
	// OpenQueries and Replies are of any year.
	OpenQueries int `db:"open_queries"`
	Replies     int `db:"replies"`
}
