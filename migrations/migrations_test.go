package migrations_test

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"example.com/irs/internal/testkit"
)

func migrateTogether(t *testing.T, url string) {
	t.Helper()
	var group errgroup.Group
	for process := range 8 {
		db := testkit.OpenStore(t, url)
		group.Go(func() error {
			if err := db.Migrate(t.Context()); err != nil {
				return err
			}
			// Statements with parameters are what go astray in a pooler.
			for i := range 25 {
				name, want := fmt.Sprint(process), fmt.Sprint(process, i)
				if err := db.SetSetting(t.Context(), name, want); err != nil {
					return err
				}
				if got, err := db.Setting(t.Context(), name); err != nil || got != want {
					return fmt.Errorf("read %q, not %q: %w", got, want, err)
				}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		t.Fatal(err)
	}
	var repeats int
	if err := testkit.SQL(t, url).QueryRow(`select count(*) - count(distinct version_id) from goose_db_version`).Scan(&repeats); err != nil || repeats != 0 {
		t.Errorf("%d migrations ran twice: %v", repeats, err)
	}
}

func TestProcessesThatStartTogetherMigrateOnce(t *testing.T) {
	migrateTogether(t, testkit.EmptyDatabaseURL(t))
}

func TestProcessesThatStartTogetherMigrateOnceThroughPgBouncer(t *testing.T) {
	migrateTogether(t, testkit.PgBouncer(t, testkit.EmptyDatabaseURL(t)))
}

func TestAnOlderReleaseRefusesANewerDatabase(t *testing.T) {
	url := testkit.DatabaseURL(t)
	if _, err := testkit.SQL(t, url).Exec(`insert into goose_db_version (version_id, is_applied) values (9999, true)`); err != nil {
		t.Fatal(err)
	}
	if err := testkit.OpenStore(t, url).Migrate(t.Context()); err == nil || !strings.Contains(err.Error(), "newer release") {
		t.Errorf("got %v", err)
	}
}
