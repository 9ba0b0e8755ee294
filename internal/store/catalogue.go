package store

import (
	"context"
	"database/sql"
	"strings"

	"github.com/lib/pq"

	"example.com/irs/migrations"
)

// Table is one of the database's tables, as PostgreSQL's catalogue describes it.
type Table struct {
	Name string `db:"name"`
	// Columns leaves out those that PostgreSQL works out. Types has the type of each.
	Columns pq.StringArray `db:"columns"`
	Types   pq.StringArray `db:"types"`
}

func (t Table) quoted() string { return pq.QuoteIdentifier(t.Name) }

func (t Table) quotedColumns(suffix string) string {
	quoted := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		quoted[i] = pq.QuoteIdentifier(column) + suffix
	}
	return strings.Join(quoted, ", ")
}

// Sequence is where one of the database's counters has got to.
type Sequence struct {
	Name string
	// Last is the last value given out or, if Used is false, the first that will be.
	Last int64 `db:"last_value"`
	Used bool  `db:"is_called"`
}

// ownRelations selects from the schema that irs works in, without what belongs to an extension.
const ownRelations = `(
	select * from pg_class c where relnamespace = (select oid from pg_namespace where nspname = current_schema()) and not relispartition
	and not exists (select from pg_depend where classid = 'pg_class'::regclass and objid = c.oid and deptype = 'e'))`

// Tables lists every table but the record of migrations. A replica has no copy of an unlogged table, so there it leaves those out.
func (s *Store) Tables(ctx context.Context) (tables []Table, err error) {
	err = s.list(ctx, &tables, `
		select relname as name, array_agg(attname::text order by attnum) as columns, array_agg(format_type(atttypid, atttypmod) order by attnum) as types
		from `+ownRelations+` c join pg_attribute on attrelid = c.oid and attnum > 0 and not attisdropped and attgenerated = ''
		where relkind in ('r', 'p') and relname <> $1 and not (relpersistence = 'u' and pg_is_in_recovery())
		group by relname order by relname`, migrations.Table)
	return tables, err
}

// Sequences lists every sequence. They take no part in a snapshot, so each is at least as far on as the rows in one.
func (s *Store) Sequences(ctx context.Context) ([]Sequence, error) {
	var names []string
	if err := s.list(ctx, &names, `select relname from `+ownRelations+` c
		where relkind = 'S' and not starts_with(relname, $1) and not (relpersistence = 'u' and pg_is_in_recovery()) order by relname`, migrations.Table); err != nil {
		return nil, err
	}
	sequences := make([]Sequence, len(names))
	for i, name := range names {
		sequences[i].Name = name
		if err := s.get(ctx, &sequences[i], `select last_value, is_called from `+pq.QuoteIdentifier(name)); err != nil {
			return nil, err
		}
	}
	return sequences, nil
}

// Migrations returns the migrations that the database has. Call it inside a transaction.
func (s *Store) Migrations(ctx context.Context) ([]int64, error) {
	versions, err := migrations.Applied(ctx, s.tx)
	return versions, translate(err)
}

// useExactText makes values read back as they were written, on any server, and lifts its time limits until the transaction ends.
func (s *Store) useExactText(ctx context.Context) error {
	_, err := s.exec(ctx, `
		set local timezone = 'UTC'; set local intervalstyle = 'postgres'; set local bytea_output = 'hex'; set local extra_float_digits = 3;
		set local row_security = off; set local synchronize_seqscans = off;
		set local statement_timeout = 0; set local lock_timeout = 0; set local idle_in_transaction_session_timeout = 0;
		select set_config(name, '0', true) from pg_settings where name = 'transaction_timeout'`)
	return err
}

func (s *Store) lockTables(ctx context.Context, tables []Table, mode string) error {
	for _, table := range tables {
		if _, err := s.exec(ctx, `lock table `+table.quoted()+` in `+mode+` mode`); err != nil {
			return err
		}
	}
	return nil
}

// Dump runs work in a snapshot of the tables that it is given. Writes go on meanwhile, and a migration waits.
func (s *Store) Dump(ctx context.Context, work func(tx *Store, tables []Table) error) error {
	return s.Snapshot(ctx, func(tx *Store) error {
		if err := tx.useExactText(ctx); err != nil {
			return err
		}
		tables, err := tx.Tables(ctx)
		if err != nil {
			return err
		}
		if err := tx.lockTables(ctx, tables, "access share"); err != nil {
			return err
		}
		return work(tx, tables)
	})
}

// EachRow streams a table's rows as text. The values last only until visit returns.
func (s *Store) EachRow(ctx context.Context, table Table, visit func(values []sql.NullString) error) error {
	rows, err := s.q.QueryContext(ctx, `select `+table.quotedColumns("::text")+` from `+table.quoted())
	if err != nil {
		return translate(err)
	}
	defer rows.Close()
	values, targets := make([]sql.NullString, len(table.Columns)), make([]any, len(table.Columns))
	for i := range values {
		targets[i] = &values[i]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return translate(err)
		}
		if err := visit(values); err != nil {
			return err
		}
	}
	return translate(rows.Err())
}
