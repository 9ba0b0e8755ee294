package counting_test

import (
	"math/rand/v2"
	"strconv"
	"testing"
	"time"

	"example.com/irs/internal/incident"
	"example.com/irs/internal/invent"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/store"
	"example.com/irs/internal/testkit"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

var (
	now        = time.Date(2025, time.December, 1, 12, 0, 0, 0, q.London)
	everything = incident.Visibility{All: true}
	phrases    = []string{"Two E Bikes on charge", "an ebike's battery", "Lithium-ion batteries\nin the shed", "ACME café 100% _sure_", "acme", "--", "O'Neill \\ \"quoted\""}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func pick[T any](random *rand.Rand, from []T) T { return from[random.IntN(len(from))] }

// stock stores invented incidents, half of them as history with any answer to any question, and returns them as they read back.
func stock(t *testing.T, url string, count int) (*store.Store, []*incident.Stored) {
	t.Helper()
	db, random := testkit.OpenStore(t, url), rand.New(rand.NewPCG(15, 16))
	inventor := invent.Inventor{Seed: 3, From: now.AddDate(-2, 0, 0), To: now.AddDate(0, -1, 0), Stations: []invent.Station{
		{Service: "DW", Code: "FDW20", Town: "Leeds", Easting: 429000, Northing: 434000}, {Service: "WS", Code: "FWS01", Town: "Barry", Easting: 311000, Northing: 168000},
	}}
	incidents := make([]*incident.Stored, count)
	for n := range incidents {
		given := inventor.Incident(n, count).Record
		if given.Source.Historical = n%2 == 0; given.Source.Historical {
			scramble(random, given)
		}
		inc := &incident.Stored{}
		inc.ID, inc.Service, inc.Number = int64(n+1), given.Value(q.Service), given.Value(q.IncidentNumber)
		inc.Status, inc.CreatedAt, inc.StatusAt = pick(random, []rules.Status{0, 50, 60, 70, 70, 70, 70, 90}), now, now
		if inc.Status >= rules.Published {
			inc.RecordedAt, inc.PublishedAt = &now, &now
		}
		inc.SetAnswers(given, rules.Evaluate(given, rules.Context{}))
		incidents[n] = inc
	}
	if err := db.Transact(t.Context(), func(tx *store.Store) error { return tx.CopyIncidents(t.Context(), incidents) }); err != nil {
		t.Fatal(err)
	}
	return db, incidents
}

func scramble(random *rand.Rand, r *q.Record) {
	r.Notes.General = pick(random, phrases)
	if random.IntN(3) == 0 {
		r.Source.ApproximateLocation = r.Source.Set("totals.injuries", strconv.Itoa(random.IntN(3))) == nil
	}
	for range 60 {
		question := pick(random, q.All())
		value := randomValue(random, question.Field())
		if random.IntN(6) == 0 {
			value = ""
		}
		if question != q.Service && question != q.IncidentNumber {
			r.Set(question.In(random.IntN(3)), value, q.Prepopulated)
		}
	}
}

func randomValue(random *rand.Rand, f *q.Field) string {
	at := now.Add(-time.Duration(random.IntN(2*365*24)) * time.Hour)
	switch options := f.Options(); {
	case f.Kind() == q.KindHierarchy && random.IntN(3) == 0:
		return pick(random, f.Under(pick(random, f.Question().Hierarchy.Roots).Code).Codes()[:1])
	case len(options) > 0:
		return pick(random, options).Code
	case f.Kind() == q.KindNumber:
		return strconv.Itoa(pick(random, []int{-1, 0, 1, 2, 4, 5, 17, 65, 99, 300, 999, 70000}))
	case f.Kind() == q.KindTime:
		return q.FormatTime(at)
	case f.Kind() == q.KindPeriod:
		return f.PeriodOf(at)
	case f.Kind() == q.KindStation:
		return "FDW20"
	}
	return pick(random, phrases)
}

// usableFields is every field that a search may use.
var usableFields = func() (fields []*q.Field) {
	for _, f := range q.National().Fields() {
		if selection.CheckField(f) == nil {
			fields = append(fields, f)
		}
	}
	return fields
}()

// randomTest takes its values from the incidents as often as not, so that it is seldom false of them all.
func randomTest(random *rand.Rand, f *q.Field, incidents []*incident.Stored) q.Condition {
	for {
		test := pick(random, f.Tests())
		values := []string{randomValue(random, f)}
		if known := f.Value(pick(random, incidents).Scope()); known != "" && random.IntN(3) > 0 {
			values[0] = known
		}
		switch {
		case test == q.TestHas && random.IntN(2) == 0:
			values[0] = pick(random, []string{"e-bike", "battery", "cafe acme", "oneill", "100%", "road", "leeds", "shed lithium"})
		case f.Kind() == q.KindTime && random.IntN(2) == 0:
			values[0] = values[0][:len(time.DateOnly)]
		case test == q.TestIn && random.IntN(2) == 0:
			values = append(values, randomValue(random, f), randomValue(random, f))
		}
		if c, err := f.Read(test, values...); err == nil {
			return c
		}
	}
}

func randomCondition(random *rand.Rand, incidents []*incident.Stored, depth int) q.Condition {
	part := func() q.Condition { return randomCondition(random, incidents, depth-1) }
	switch kind := random.IntN(7); {
	case depth == 0 || kind > 4:
		return randomTest(random, pick(random, usableFields), incidents)
	case kind == 0:
		return q.And(part(), part())
	case kind < 3:
		return q.Or(part(), part(), part())
	case kind == 3:
		return q.Not(part())
	}
	g := pick(random, q.Groups())
	inRow := func() q.Condition {
		for {
			if f := pick(random, g.Questions).Field(); selection.CheckField(f) == nil {
				return randomTest(random, f, incidents)
			}
		}
	}
	return g.AnyRow(q.Or(inRow(), q.Not(inRow()), randomCondition(random, incidents, 0)), inRow())
}
