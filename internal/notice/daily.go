package notice

import (
	"strings"
	"time"

	"example.com/irs/questions"
	"example.com/irs/rules"
)

// TimeOfDay is a time by London's clocks.
type TimeOfDay struct{ Hour, Minute int }

// Latest returns when it last came round. It comes once on every day, even one on which the clocks skip or repeat it.
func (t TimeOfDay) Latest(now time.Time) time.Time {
	year, month, day := now.In(questions.London).Date()
	if today := time.Date(year, month, day, t.Hour, t.Minute, 0, 0, questions.London); !today.After(now) {
		return today
	}
	return time.Date(year, month, day-1, t.Hour, t.Minute, 0, 0, questions.London)
}

// Draft is an overdue incident.
type Draft struct {
	ID       int64     `db:"id"`
	Officer  string    `db:"officer"`
	ListedAt time.Time `db:"listed_at"`
}

// OverdueLists returns the day's notices of one service's overdue drafts. Each goes to its officer. It goes to QA too
// if its call was before escalateBefore, or if its officer gets no email.
func OverdueLists(drafts []Draft, people []Person, escalateBefore, now time.Time) (notices []Notice) {
	var reviewers []Person
	named := map[string]Person{}
	for _, p := range people {
		if !p.Wants(Overdue) || p.Email == "" {
			continue
		}
		if named[strings.ToLower(p.Name)] = p; p.Role == rules.QA {
			reviewers = append(reviewers, p)
		}
	}
	type list struct {
		userID int64
		kind   Kind
	}
	lengths := map[list]int{}
	tell := func(p Person, kind Kind, draft Draft) {
		if lengths[list{p.ID, kind}]++; lengths[list{p.ID, kind}] <= MostListed+1 { // the extra one shows that there are more
			notices = append(notices, p.Told(Notice{Kind: kind, Service: p.Service, IncidentID: draft.ID}, now))
		}
	}
	for _, draft := range drafts {
		officer, reached := named[strings.ToLower(draft.Officer)]
		if reached {
			tell(officer, Overdue, draft)
		}
		for _, reviewer := range reviewers {
			if reviewer.ID != officer.ID && (!reached || draft.ListedAt.Before(escalateBefore)) {
				tell(reviewer, Escalated, draft)
			}
		}
	}
	return notices
}
