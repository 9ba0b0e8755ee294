// Package migrations holds the database schema as SQL files that are only ever added to, and applies them.
// Of the project it imports only waiting.
package migrations

import (
	"context"
	"database/sql"
	"embed"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/lib/pq"
	"github.com/pressly/goose/v3/database"

	"example.com/irs/internal/waiting"
)

//go:embed *.sql
var files embed.FS

// lockKey is "irsmigr" in ASCII.
const lockKey = 0x6972736d696772

// Up applies the migrations that the database lacks in one transaction, so that the earlier release still opens a
// database whose upgrade failed or was stopped. Several processes may call it at once. It refuses a database that has
// a migration which this release does not know. Progress, which may be nil, is told of an upgrade and of a wait.
func Up(ctx context.Context, db *sql.DB, progress io.Writer) error {
	if current, err := IsCurrent(ctx, db); current || err != nil {
		return err
	}
	tx, err := lock(ctx, db, progress)
	if err != nil {
		return fmt.Errorf("wait for the migration lock: %w", err)
	}
	defer func() { _ = tx.Rollback() }() // does nothing after a commit
	if current, err := IsCurrent(ctx, tx); current || err != nil {
		return err
	}
	applied, err := Applied(ctx, tx)
	if err != nil {
		return err
	}
	if len(applied) > 0 && progress != nil {
		_, _ = fmt.Fprintln(progress, "Upgrading the database: changing its tables, once other queries on them have ended. If this is stopped, nothing has changed.")
	}
	if err := Apply(ctx, tx, Versions()); err != nil {
		return fmt.Errorf("the database could not be upgraded, and is as it was: %w", explain(err))
	}
	return tx.Commit()
}

// explain names whatever somebody has built on a column that is to go.
func explain(err error) error {
	const dependentObjectsStillExist = "2BP01"
	if failure, ok := errors.AsType[*pq.Error](err); ok && failure.Code == dependentObjectsStillExist {
		return fmt.Errorf("%w\n%s\nDrop what depends on it, or build that on the schema analysis, and then try again", err, failure.Detail)
	}
	return err
}

// lock returns a transaction that holds the migration lock. A session's lock would not survive PgBouncer.
// It polls, since a queue of blocked transactions could use up the pool that the lock's holder needs.
func lock(ctx context.Context, db *sql.DB, progress io.Writer) (held *sql.Tx, err error) {
	err = waitForLock(progress).Until(ctx, func() (bool, error) {
		tx, err := db.BeginTx(ctx, &sql.TxOptions{Isolation: sql.LevelReadCommitted}) // to see what the last holder did
		if err != nil {
			return false, err
		}
		var got bool
		err = tx.QueryRowContext(ctx, `select pg_try_advisory_xact_lock($1)`, lockKey).Scan(&got)
		if got {
			held = tx
		} else {
			_ = tx.Rollback()
		}
		return got, err
	})
	return held, err
}

// waitForLock allows for a restore of millions of incidents.
func waitForLock(progress io.Writer) waiting.For {
	return waiting.For{Work: "upgrading or restoring the database", Limit: time.Hour, Progress: progress}
}

// IsCurrent reports whether the database has every migration, and is an error if it belongs to a newer release.
func IsCurrent(ctx context.Context, db database.DBTxConn) (bool, error) {
	applied, err := Applied(ctx, db)
	if err != nil {
		return false, fmt.Errorf("read the database's version: %w", err)
	}
	known := Versions()
	for _, version := range applied {
		if !slices.Contains(known, version) {
			return false, fmt.Errorf("the database belongs to a newer release of irs (it has migration %d, which this one lacks), so it was left untouched: run the newer release", version)
		}
	}
	return len(applied) == len(known), nil
}

// Applied returns the migrations that a database has, in order.
func Applied(ctx context.Context, db database.DBTxConn) ([]int64, error) {
	var exists bool
	if err := db.QueryRowContext(ctx, `select to_regclass('goose_db_version') is not null`).Scan(&exists); err != nil || !exists {
		return nil, err
	}
	rows, err := db.QueryContext(ctx, `select distinct version_id from goose_db_version where version_id > 0 order by 1`)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var versions []int64
	for rows.Next() {
		var version int64
		if err := rows.Scan(&version); err != nil {
			return nil, err
		}
		versions = append(versions, version)
	}
	return versions, rows.Err()
}
