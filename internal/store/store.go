// Package store holds all the SQL. It keeps nothing in a database session, so it works through PgBouncer
// in transaction mode. It may import questions, rules, migrations, internal/fault, internal/spelling and internal/wording.
//
// Parameters travel with their statement in one round trip, where []byte means binary: pass jsonb as a string.
package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"io"
	"net"

	"github.com/jmoiron/sqlx"
	"github.com/lib/pq"

	"example.com/irs/internal/fault"
	"example.com/irs/migrations"
)

// Config says where the database is.
type Config struct {
	URL string
	// ReplicaURL, if set, serves reports and exports.
	ReplicaURL string
	// Connections bounds the main pool, and is 16 if unset. Reports and exports have a quarter as many again.
	Connections int
	// RequestLimits, if set, replaces the limits on a request's waits for the main pool.
	RequestLimits Limits
	// WhyAway, if set, is asked when the main database refuses a connection, and returns the cause if it knows one.
	WhyAway func() error
	// Upgrading, if set, is told how many incidents a migration has dealt with, and how many there are.
	Upgrading func(done, total int)
	// Progress, if set, is told of a long wait for another process's migration or restore.
	Progress io.Writer
}

// Store is the database, or one transaction on it. It is safe for concurrent use unless it is a transaction.
type Store struct {
	// q runs statements: it is tx inside a transaction, and db otherwise.
	q       sqlx.ExtContext
	tx      *sqlx.Tx
	db      *pool
	replica *pool

	upgrading func(done, total int)
	progress  io.Writer
}

// Open connects to the database. It does not migrate it.
func Open(ctx context.Context, config Config) (*Store, error) {
	if config.Connections <= 0 {
		config.Connections = 16
	}
	if config.ReplicaURL == "" {
		config.ReplicaURL = config.URL
	}
	// Migrating takes two connections: one for the lock and one for the work.
	db, err := newPool(config.URL, max(config.Connections, 2), cmp.Or(config.RequestLimits, requestLimits), config.WhyAway)
	if err != nil {
		return nil, err
	}
	replica, err := newPool(config.ReplicaURL, max(config.Connections/4, 2), reportLimits, nil)
	if err != nil {
		return nil, errors.Join(err, db.Close())
	}
	s := &Store{q: db, db: db, replica: replica, upgrading: config.Upgrading, progress: config.Progress}
	if err := s.Ping(ctx); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// Migrate brings the schema up to date, and refuses a database made by a newer release.
func (s *Store) Migrate(ctx context.Context) error {
	ctx = WithoutLimits(ctx)
	if err := migrations.Up(ctx, s.db.DB.DB, s.progress); err != nil {
		return err
	}
	if err := s.refreshAnalysis(ctx); err != nil {
		return err
	}
	return s.fillCoded(ctx)
}

// Ping reports whether the database answers before ctx ends.
func (s *Store) Ping(ctx context.Context) error {
	_, err := s.isReadOnly(ctx)
	return err
}

// CheckWritable is Ping, and is an error too if the database takes no writes, as a standby does not.
func (s *Store) CheckWritable(ctx context.Context) error {
	readOnly, err := s.isReadOnly(ctx)
	if readOnly {
		return fault.DatabaseReadOnly(nil)
	}
	return err
}

// isReadOnly returns the moment that ctx ends, since a monitor will not wait for a statement's own limit.
func (s *Store) isReadOnly(ctx context.Context) (bool, error) {
	var readOnly bool
	answered := make(chan error, 1)
	go func() { answered <- s.get(ctx, &readOnly, `select current_setting('transaction_read_only')::boolean`) }()
	select {
	case err := <-answered:
		return readOnly, err
	case <-ctx.Done():
		return false, fault.DatabaseGone(ctx.Err())
	}
}

// TrustsAnyServer reports whether either database is reached over a network with no check of its certificate.
func (s *Store) TrustsAnyServer() bool { return s.db.unverified || s.replica.unverified }

// Connections describes this store's pool.
func (s *Store) Connections() sql.DBStats {
	stats := s.db.Stats()
	stats.WaitDuration += s.db.turns.timeWaited()
	return stats
}

// Close releases the connections.
func (s *Store) Close() error { return errors.Join(s.db.Close(), s.replica.Close()) }

// Replica returns the store for reports and exports. With no replica configured it reads the main
// database through a small pool of its own, so that long reads never keep an officer waiting.
// Callers take turns there too, and a request may wait longer.
func (s *Store) Replica() *Store {
	if s.tx != nil {
		return s
	}
	return &Store{q: s.replica, db: s.replica, replica: s.replica}
}

// Transact runs work in one transaction, which it commits if work returns nil.
// Called on a store that is already a transaction, it joins that one.
func (s *Store) Transact(ctx context.Context, work func(tx *Store) error) error {
	return s.transact(ctx, nil, work)
}

// Snapshot runs work in a read-only transaction in which every statement sees the same data.
func (s *Store) Snapshot(ctx context.Context, work func(tx *Store) error) error {
	return s.transact(ctx, &sql.TxOptions{Isolation: sql.LevelRepeatableRead, ReadOnly: true}, work)
}

func (s *Store) transact(ctx context.Context, options *sql.TxOptions, work func(tx *Store) error) error {
	if s.tx != nil {
		return work(s)
	}
	return s.db.inTurn(ctx, func() error {
		tx, err := s.db.BeginTxx(ctx, options)
		if err != nil {
			return translate(err)
		}
		defer func() { _ = tx.Rollback() }() // does nothing after a commit
		if err := work(&Store{q: tx, tx: tx, db: s.db, replica: s.replica, progress: s.progress}); err != nil {
			return err
		}
		return translate(tx.Commit())
	})
}

// run runs one statement: at once in a transaction, which has its connection, and otherwise in its turn.
func (s *Store) run(ctx context.Context, statement func() error) error {
	if s.tx != nil {
		return translate(statement())
	}
	return translate(s.db.inTurn(ctx, statement))
}

// get scans one row into dest. No row is a NotFound fault.
func (s *Store) get(ctx context.Context, dest any, query string, args ...any) error {
	return s.run(ctx, func() error { return sqlx.GetContext(ctx, s.q, dest, query, args...) })
}

// list scans every row into the slice that dest points to.
func (s *Store) list(ctx context.Context, dest any, query string, args ...any) error {
	return s.run(ctx, func() error { return sqlx.SelectContext(ctx, s.q, dest, query, args...) })
}

// exec runs a statement and returns how many rows it changed.
func (s *Store) exec(ctx context.Context, query string, args ...any) (changed int64, err error) {
	err = s.run(ctx, func() error {
		result, err := s.q.ExecContext(ctx, query, args...)
		if err == nil {
			changed, _ = result.RowsAffected() // a statement that changes no rows has no count
		}
		return err
	})
	return changed, err
}

// execOne runs a statement that must change a row. Changing none is a NotFound fault.
func (s *Store) execOne(ctx context.Context, query string, args ...any) error {
	changed, err := s.exec(ctx, query, args...)
	if err == nil && changed == 0 {
		return translate(sql.ErrNoRows)
	}
	return err
}

// translate gives a driver's error its kind of fault. The original stays in the chain.
func translate(err error) error {
	if err == nil {
		return nil
	}
	if errors.Is(err, sql.ErrNoRows) {
		return fault.Missing(err)
	}
	if failure, ok := errors.AsType[*pq.Error](err); ok && failure.Code == "23505" {
		return fault.Duplicate(err)
	}
	if known := fault.From(err); known.Kind != fault.Internal {
		return known
	}
	if _, ok := errors.AsType[*net.OpError](err); ok || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return fault.DatabaseGone(err)
	}
	return err
}
