package migrations

import (
	"context"
	"database/sql"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/database"
)

// Table records which migrations a database has.
const Table = "goose_db_version"

type migration struct {
	version int64
	file    string
}

func all() []migration {
	names, _ := fs.Glob(files, "*.sql") // the pattern is well formed
	found := make([]migration, len(names))
	for i, name := range names {
		found[i].file = name
		found[i].version, _ = goose.NumericComponent(name) // a test checks that each has its own
	}
	return found
}

// Versions returns the migrations that this release has, in order.
func Versions() []int64 {
	var versions []int64
	for _, m := range all() {
		versions = append(versions, m.version)
	}
	return versions
}

// Lock waits until no other process is migrating, and keeps them from starting until tx ends.
func Lock(ctx context.Context, tx *sql.Tx, progress io.Writer) error {
	return waitForLock(progress).Until(ctx, func() (got bool, err error) {
		err = tx.QueryRowContext(ctx, `select pg_try_advisory_xact_lock($1)`, lockKey).Scan(&got)
		return got, err
	})
}

// Apply applies those of the versions that the database lacks, inside the caller's transaction.
// So no migration may need to run outside one.
func Apply(ctx context.Context, tx *sql.Tx, versions []int64) error {
	record, err := database.NewStore(database.DialectPostgres, Table)
	if err != nil {
		return err
	}
	applied, err := Applied(ctx, tx)
	if err != nil {
		return err
	}
	if len(applied) == 0 {
		if _, err := tx.ExecContext(ctx, `drop table if exists `+Table); err != nil {
			return err
		}
		if err := record.CreateVersionTable(ctx, tx); err != nil {
			return err
		}
		if err := record.Insert(ctx, tx, database.InsertRequest{}); err != nil { // goose starts from version 0
			return err
		}
	}
	for _, m := range all() {
		if slices.Contains(applied, m.version) || !slices.Contains(versions, m.version) {
			continue
		}
		script, _ := files.ReadFile(m.file) // it is embedded
		if _, err := tx.ExecContext(ctx, string(script)); err != nil {
			return fmt.Errorf("migration %s: %w", m.file, err)
		}
		if err := record.Insert(ctx, tx, database.InsertRequest{Version: m.version}); err != nil {
			return err
		}
	}
	return nil
}
