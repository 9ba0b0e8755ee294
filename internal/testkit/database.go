package testkit

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
	"testing"

	"example.com/irs/internal/postgres"
	"example.com/irs/internal/store"
)

// cluster is started once for each test binary. Its database irs is migrated, and is the template for the tests' own.
var cluster = sync.OnceValues(func() (*postgres.Cluster, error) {
	dir, err := os.MkdirTemp("", "irs-test-")
	if err != nil {
		return nil, err
	}
	// Under root the server, and PgBouncer, run as another user.
	if err := os.Chmod(dir, 0o711); err != nil {
		return nil, err
	}
	if _, err := watchDataDir(dir); err != nil {
		return nil, err
	}
	ctx := context.Background()
	started, err := postgres.Start(ctx, postgres.Config{Dir: dir, Disposable: true})
	if err != nil {
		return nil, err
	}
	template, err := store.Open(ctx, store.Config{URL: started.URL(postgres.Database)})
	if err != nil {
		return nil, err
	}
	return started, errors.Join(template.Migrate(ctx), template.Close())
})

var databases atomic.Int64

// Store returns a store on a migrated database that only this test uses.
func Store(t testing.TB) *store.Store {
	t.Helper()
	return OpenStore(t, DatabaseURL(t))
}

// OpenStore returns a store on the given database, and closes it when the test ends.
func OpenStore(t testing.TB, url string) *store.Store {
	t.Helper()
	opened, err := store.Open(context.Background(), store.Config{URL: url})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = opened.Close() })
	return opened
}

// DatabaseURL returns the address of a migrated database that only this test uses.
func DatabaseURL(t testing.TB) string {
	t.Helper()
	return createDatabase(t, postgres.Database)
}

// EmptyDatabaseURL returns the address of a database that has no tables.
func EmptyDatabaseURL(t testing.TB) string {
	t.Helper()
	return createDatabase(t, "template0")
}

// SQL returns a plain connection pool, for a test that must look or meddle behind the store's back.
func SQL(t testing.TB, url string) *sql.DB {
	t.Helper()
	db, err := sql.Open("postgres", url)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	return db
}

func createDatabase(t testing.TB, template string) string {
	t.Helper()
	running, err := cluster()
	if err != nil {
		t.Fatalf("start PostgreSQL: %v", err)
	}
	name := fmt.Sprintf("test_%d", databases.Add(1))
	if err := administer(running, "create database "+name+" template "+template); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := administer(running, "drop database "+name+" with (force)"); err != nil {
			t.Errorf("drop the test's database: %v", err)
		}
	})
	return running.URL(name)
}

func administer(running *postgres.Cluster, statement string) error {
	db, err := sql.Open("postgres", running.URL("postgres"))
	if err != nil {
		return err
	}
	_, err = db.ExecContext(context.Background(), statement)
	return errors.Join(err, db.Close())
}
