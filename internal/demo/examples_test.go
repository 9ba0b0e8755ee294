package demo_test

import (
	"net/url"
	"testing"
	"time"

	"example.com/irs/internal/counting"
	"example.com/irs/internal/demo"
	"example.com/irs/internal/explore"
	"example.com/irs/internal/notices"
	"example.com/irs/internal/testkit"
	q "example.com/irs/questions"
)

func TestEveryReadyMadeQuestionFindsSomething(t *testing.T) {
	// On the first of a month, the last twelve months are at their shortest.
	db, ctx, now := testkit.Store(t), t.Context(), time.Date(2026, 3, 1, 9, 0, 0, 0, time.UTC)
	if err := demo.Load(ctx, db, now); err != nil {
		t.Fatal(err)
	}
	qa, err := demo.Actor(ctx, db, demo.QA)
	if err != nil {
		t.Fatal(err)
	}
	if holds, err := db.Holds(ctx, qa.Service); err != nil || len(holds) != 1 {
		t.Errorf("the holds are %v (%v)", holds, err)
	}
	admin, err := demo.Actor(ctx, db, demo.Admin)
	if err != nil {
		t.Fatal(err)
	}
	if n, err := notices.New(db, time.Now).Waiting(ctx, admin); n != 1 {
		t.Errorf("%d requests for help are waiting (%v)", n, err)
	}
	history := explore.Saved{Name: "History", Query: "period=all&by=3.1&where=historical%3Dyes"}
	for _, saved := range append(explore.Shipped(), history) {
		values, _ := url.ParseQuery(saved.Query)
		question, err := explore.Read(values, q.National(), now)
		if err != nil {
			t.Fatal(err)
		}
		table, err := counting.New(db, func() time.Time { return now }).Count(ctx, qa, question.Query, counting.Options{})
		if err != nil || len(table.Rows()) == 0 {
			t.Errorf("%s finds nothing (%v)", saved.Name, err)
		}
	}
}
