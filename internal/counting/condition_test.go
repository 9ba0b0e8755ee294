package counting_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/irs/internal/incident"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/store"
	"example.com/irs/internal/testkit"
	q "example.com/irs/questions"
)

func listed(t *testing.T, db *store.Store, s selection.Selection, order store.Order) (ids []int64) {
	t.Helper()
	found, err := db.IncidentSummaries(t.Context(), everything, s, store.IncidentPage{From: store.Cursor{Order: order}, Limit: 10_000})
	if err != nil {
		t.Fatalf("%s: %v", s.Where, err)
	}
	for _, inc := range found {
		ids = append(ids, inc.ID)
	}
	slices.Sort(ids)
	return ids
}

func fitting(incidents []*incident.Stored, c q.Condition) (ids []int64) {
	for _, inc := range incidents {
		if c.Holds(inc.Scope()) {
			ids = append(ids, inc.ID)
		}
	}
	return ids
}

func TestGoAndPostgreSQLAgreeOnAnyConditionAndItsTextReadsBack(t *testing.T) {
	t.Parallel()
	db, incidents := stock(t, testkit.DatabaseURL(t), 240)
	random, telling := rand.New(rand.NewPCG(1, 2)), 0
	var conditions []q.Condition
	for _, f := range usableFields {
		conditions = append(conditions, randomTest(random, f, incidents), randomCondition(random, incidents, 3))
	}
	for i, c := range conditions {
		want := fitting(incidents, c)
		if got := listed(t, db, selection.Selection{Where: c}, []store.Order{store.NewestCall, store.OldestCall, store.AsStored}[i%3]); !slices.Equal(got, want) {
			t.Errorf("%s: PostgreSQL finds %d incidents, and Go %d", c, len(got), len(want))
		}
		if len(want) > 0 && len(want) < len(incidents) {
			telling++
		}
		fromText, err := q.National().ParseCondition(c.String())
		if err != nil || fromText.String() != c.String() || !slices.Equal(fitting(incidents, fromText), want) {
			t.Errorf("%s reads back as %s (%v)", c, fromText, err)
		}
	}
	if telling < len(conditions)/2 {
		t.Errorf("only %d of %d conditions told some incidents from others", telling, len(conditions))
	}
}

func TestAnUpgradeThatWasStoppedGoesOnUntilEveryIncidentIsCounted(t *testing.T) {
	t.Parallel()
	url := testkit.DatabaseURL(t)
	_, incidents := stock(t, url, 700)
	if _, err := testkit.SQL(t, url).Exec(`delete from coded where id > 400; update coded set layout = 1, codes = '{}' where id > 100; comment on table coded is null`); err != nil {
		t.Fatal(err)
	}
	var progress [][2]int
	db := must(store.Open(t.Context(), store.Config{URL: url, Upgrading: func(done, total int) { progress = append(progress, [2]int{done, total}) }}))
	defer db.Close()
	if err := db.Migrate(t.Context()); err != nil {
		t.Fatal(err)
	}
	c := q.National().MustParse(`3.1 = Fire or text has "battery"`)
	if got, want := listed(t, db, selection.Selection{Where: c}, store.NewestCall), fitting(incidents, c); !slices.Equal(got, want) {
		t.Errorf("found %d, want %d", len(got), len(want))
	}
	if want := [][2]int{{400, 600}, {600, 600}}; !slices.Equal(progress, want) {
		t.Errorf("progress was %v, want %v", progress, want)
	}
}
