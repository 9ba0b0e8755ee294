package store_test

import (
	"context"
	"errors"
	"testing"

	"example.com/irs/internal/testkit"
)

func TestAChoreRunsInOneProcessAndOutlivesItsDeath(t *testing.T) {
	t.Parallel()
	url := testkit.DatabaseURL(t)
	one, other, runs := testkit.OpenStore(t, url), testkit.OpenStore(t, testkit.PgBouncer(t, url)), 0
	try := func(want int) {
		t.Helper()
		if err := other.Alone(t.Context(), "sweep", func(context.Context) error { runs++; return nil }); err != nil || runs != want {
			t.Fatalf("it has run %d times, want %d (%v)", runs, want, err)
		}
	}
	failure := errors.New("no broom")
	if err := one.Alone(t.Context(), "sweep", func(context.Context) error { try(0); return failure }); !errors.Is(err, failure) {
		t.Fatal(err)
	}
	try(1)
	if _, err := testkit.SQL(t, url).Exec(`insert into chores values ('sweep', 'the dead', now() - interval '1 second')`); err != nil {
		t.Fatal(err)
	}
	try(2)
}
