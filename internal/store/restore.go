package store

import (
	"context"
	"database/sql"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/lib/pq"

	"example.com/irs/internal/fault"
	"example.com/irs/migrations"
)

// Loader fills the tables during a restore.
type Loader struct {
	tx     *Store
	tables []Table
	// Added names the tables and columns that no migration makes, and that were made to hold what was loaded.
	Added []string
}

// Restore gives a database that holds no data the schema of the given migrations, has load fill it, and then
// brings it up to date. All that is one transaction.
func (s *Store) Restore(ctx context.Context, versions []int64, load func(*Loader) error) error {
	return s.Transact(ctx, func(tx *Store) error {
		if err := tx.emptySchema(ctx, versions); err != nil {
			return err
		}
		tables, err := tx.Tables(ctx)
		if err != nil {
			return err
		}
		putBack, err := tx.setAsideForLoading(ctx)
		if err != nil {
			return err
		}
		if err := load(&Loader{tx: tx, tables: tables}); err != nil {
			return err
		}
		if _, err := tx.exec(ctx, putBack); err != nil {
			return err
		}
		if err := migrations.Apply(ctx, tx.tx.Tx, migrations.Versions()); err != nil {
			return translate(err)
		}
		if err := tx.stopRestoredMail(ctx); err != nil {
			return err
		}
		for _, table := range tables {
			// A later migration may have removed it.
			if err := tx.runEach(ctx, `select 'analyze ' || found from to_regclass($1) found where found is not null`, table.quoted()); err != nil {
				return err
			}
		}
		if err := tx.refillCoded(ctx); err != nil {
			return err
		}
		return tx.refreshAnalysis(ctx)
	})
}

// emptySchema leaves the database with just the given migrations, unless it holds data.
func (s *Store) emptySchema(ctx context.Context, versions []int64) error {
	if err := s.useExactText(ctx); err != nil {
		return err
	}
	if err := migrations.Lock(ctx, s.tx.Tx, s.progress); err != nil {
		return translate(err)
	}
	tables, err := s.Tables(ctx)
	if err != nil {
		return err
	}
	// The first look keeps a mistaken restore from locking a database that is in use.
	for _, mode := range []string{"access share", "access exclusive"} {
		if err := s.lockTables(ctx, tables, mode); err != nil {
			return err
		}
		if err := s.requireNoData(ctx, tables); err != nil {
			return err
		}
	}
	if _, err := migrations.IsCurrent(ctx, s.tx); err != nil {
		return translate(err)
	}
	applied, err := s.Migrations(ctx)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(applied, func(version int64) bool { return !slices.Contains(versions, version) }) {
		if err := s.dropSchema(ctx); err != nil {
			return err
		}
	}
	return translate(migrations.Apply(ctx, s.tx.Tx, versions))
}

func (s *Store) requireNoData(ctx context.Context, tables []Table) error {
	applied, err := s.Migrations(ctx)
	if err != nil {
		return err
	}
	var used []string
	for _, table := range tables {
		// Migrating lists the services, anybody who fails to sign in is counted, and a server does its chores.
		if len(applied) > 0 && slices.Contains([]string{"services", "throttles", "chores", "mail_state"}, table.Name) {
			continue
		}
		var hasRows bool
		if err := s.get(ctx, &hasRows, `select exists (select from `+table.quoted()+`)`); err != nil {
			return err
		}
		if hasRows {
			used = append(used, table.Name)
		}
	}
	if len(used) > 0 {
		return fault.DatabaseNotEmpty(used)
	}
	return nil
}

// dropSchema undoes the migrations of a database that has no rows.
func (s *Store) dropSchema(ctx context.Context) error {
	return s.runEach(ctx, `
		(select format('drop %s if exists %I cascade', case relkind when 'S' then 'sequence' else 'table' end, relname)
		from `+ownRelations+` c where relkind in ('r', 'p', 'S') order by relkind = 'S')
		union all
		select format('drop routine if exists %s cascade', p.oid::regprocedure) from pg_proc p
		where pronamespace = (select oid from pg_namespace where nspname = current_schema()) and pg_get_userbyid(proowner) = current_user
		and not exists (select from pg_depend where classid = 'pg_proc'::regclass and objid = p.oid and deptype = 'e')
		union all
		select 'comment on schema analysis is null' where to_regnamespace('analysis') is not null`) // so that its views are made again
}

// runEach runs the statements that a query writes.
func (s *Store) runEach(ctx context.Context, query string, args ...any) error {
	var statements []string
	if err := s.list(ctx, &statements, query, args...); err != nil {
		return err
	}
	_, err := s.exec(ctx, strings.Join(statements, ";\n"))
	return err
}

// setAsideForLoading removes the foreign keys, triggers and plain indexes, so that tables load quickly, unchanged
// and in any order. It returns the script that puts them back, and so checks the rows.
func (s *Store) setAsideForLoading(ctx context.Context) (putBack string, err error) {
	var scripts struct {
		Remove  string `db:"remove"`
		PutBack string `db:"put_back"`
	}
	if err := s.get(ctx, &scripts, `
		select coalesce(string_agg(remove, ';' order by step desc), '') as remove, coalesce(string_agg(put_back, ';' order by step), '') as put_back from (
			select 1 as step, format('drop index %s', indexrelid::regclass) as remove, pg_get_indexdef(indexrelid) as put_back
			from pg_index join `+ownRelations+` c on c.oid = indrelid
			where relkind = 'r' and not exists (select from pg_constraint where conindid = indexrelid and contype <> 'f')
			union all
			select 2, format('alter table %I drop constraint %I', relname, conname), format('alter table %I add constraint %I %s', relname, conname, pg_get_constraintdef(k.oid))
			from pg_constraint k join `+ownRelations+` c on c.oid = conrelid where contype = 'f' and conparentid = 0
			union all
			select 3, format('alter table %I disable trigger %I', relname, tgname), format('alter table %I enable trigger %I', relname, tgname)
			from pg_trigger join `+ownRelations+` c on c.oid = tgrelid where not tgisinternal and tgenabled = 'O'
		) steps`); err != nil {
		return "", err
	}
	_, err = s.exec(ctx, scripts.Remove)
	return scripts.PutBack, err
}

// Load replaces a table's rows. The values of a row are as EachRow gave them.
func (l *Loader) Load(ctx context.Context, table Table, rows iter.Seq2[[]sql.NullString, error]) error {
	if err := l.makeRoom(ctx, table); err != nil {
		return err
	}
	if _, err := l.tx.exec(ctx, `truncate `+table.quoted()); err != nil {
		return err
	}
	// Frozen rows need no vacuum before an index alone can answer for them.
	var freeze string
	if err := l.tx.get(ctx, &freeze, `select (relkind = 'r')::text from pg_class where oid = to_regclass($1)`, table.quoted()); err != nil {
		return err
	}
	statement, err := l.tx.tx.PrepareContext(ctx, `copy `+table.quoted()+` (`+table.quotedColumns("")+`) from stdin (freeze `+freeze+`)`)
	if err != nil {
		return translate(err)
	}
	defer func() { _ = statement.Close() }() // the final Exec has reported any error
	values := make([]any, len(table.Columns))
	for row, err := range rows {
		if err != nil {
			return err
		}
		for i, value := range row {
			if values[i] = nil; value.Valid {
				values[i] = value.String
			}
		}
		if _, err := statement.ExecContext(ctx, values...); err != nil {
			return translate(err)
		}
	}
	_, err = statement.ExecContext(ctx)
	return translate(err)
}

// makeRoom makes the tables and columns that an operator had added, so that they neither stop a restore nor are lost.
func (l *Loader) makeRoom(ctx context.Context, table Table) error {
	var have []string
	at := slices.IndexFunc(l.tables, func(t Table) bool { return t.Name == table.Name })
	if at >= 0 {
		have = l.tables[at].Columns
	} else {
		l.Added = append(l.Added, table.Name)
		if _, err := l.tx.exec(ctx, `create table `+table.quoted()+` ()`); err != nil {
			return err
		}
	}
	for i, column := range table.Columns {
		if slices.Contains(have, column) {
			continue
		}
		if at >= 0 {
			l.Added = append(l.Added, table.Name+"."+column)
		}
		if err := l.tx.runEach(ctx, `select format('alter table %I add column %I %s', $1::text, $2::text, coalesce(format_type(to_regtype($3), -1), 'text'))`,
			table.Name, column, table.Types[i]); err != nil {
			return fmt.Errorf("add the column %s: %w", column, err)
		}
	}
	return nil
}

// SetSequence moves a sequence to where it was.
func (l *Loader) SetSequence(ctx context.Context, sequence Sequence) error {
	name := pq.QuoteIdentifier(sequence.Name)
	if _, err := l.tx.exec(ctx, `create sequence if not exists `+name); err != nil {
		return err
	}
	_, err := l.tx.exec(ctx, `select setval($1::text::regclass, $2, $3)`, name, sequence.Last, sequence.Used)
	return err
}
