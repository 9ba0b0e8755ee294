package migrations_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"example.com/irs/internal/testkit"
	"example.com/irs/migrations"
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

func TestEachMigrationHasItsOwnNumber(t *testing.T) {
	var last int64
	for _, version := range migrations.Versions() {
		if version <= last {
			t.Errorf("migration %d follows %d", version, last)
		}
		last = version
	}
}

func TestAnUpgradeThatFailsNamesTheCauseAndChangesNothing(t *testing.T) {
	ctx, url := t.Context(), testkit.EmptyDatabaseURL(t)
	db, firstRelease := testkit.SQL(t, url), []int64{1, 2, 3, 10, 20, 30, 40, 50, 70}
	tx, err := db.BeginTx(ctx, nil)
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(migrations.Apply(ctx, tx, firstRelease), tx.Commit()); err != nil {
		t.Fatal(err)
	}
	if _, err := db.Exec(`create view our_deaths as select fire_deaths from incidents`); err != nil {
		t.Fatal(err)
	}
	if err := testkit.OpenStore(t, url).Migrate(ctx); err == nil || !strings.Contains(err.Error(), "view our_deaths") {
		t.Errorf("got %v", err)
	}
	if applied, err := migrations.Applied(ctx, db); err != nil || !slices.Equal(applied, firstRelease) {
		t.Errorf("the database now has the migrations %v: %v", applied, err)
	}
}
