package demo_test

import (
	"errors"
	"testing"
	"time"

	"example.com/irs/internal/counting"
	"example.com/irs/internal/demo"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/notice"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/testkit"
	"example.com/irs/rules"
)

func TestTheDemonstrationHasASpreadOfStatusesAndAWatch(t *testing.T) {
	db := testkit.Store(t)
	if err := demo.Load(t.Context(), db, time.Now()); err != nil {
		t.Fatal(err)
	}
	for _, status := range []rules.Status{0, 20, 40, 50, 55, 60, 65, 70, 75, 80, 90} {
		n, err := db.CountIncidents(t.Context(), incident.Visibility{Service: demo.Officer.Service}, selection.Selection{Statuses: []rules.Status{status}}, 1)
		if n == 0 {
			t.Errorf("no incident is %s: %v", status.Label(), err)
		}
	}
	qa, err := demo.Actor(t.Context(), db, demo.QA)
	if err = errors.Join(err, counting.New(db, time.Now).LookForMatches(t.Context())); err != nil {
		t.Fatal(err)
	}
	if found, err := db.NoticesTo(t.Context(), qa.UserID, []notice.Kind{notice.Match}, time.Time{}, 20, 0); len(found) == 0 || len(found) > 10 {
		t.Errorf("QA's watch found %d incidents, want a few: %v", len(found), err)
	}
}
