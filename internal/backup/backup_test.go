package backup_test

import (
	"bytes"
	"compress/gzip"
	"database/sql"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"example.com/irs/internal/backup"
	"example.com/irs/internal/demo"
	"example.com/irs/internal/testkit"
	"example.com/irs/migrations"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func run(t *testing.T, url, script string) {
	t.Helper()
	_, err := testkit.SQL(t, url).Exec(script)
	must(t, err)
}

func column(t *testing.T, db *sql.DB, query string) (values []string) {
	t.Helper()
	rows, err := db.Query(query)
	must(t, err)
	defer rows.Close()
	for rows.Next() {
		var value string
		must(t, rows.Scan(&value))
		values = append(values, value)
	}
	must(t, rows.Err())
	return values
}

// contents reads every row and sequence by other means than a backup does.
func contents(t *testing.T, url string) map[string][]string {
	t.Helper()
	db := testkit.SQL(t, url)
	all := map[string][]string{"sequences": column(t, db, `select concat(sequencename, ' ', last_value) from pg_sequences where sequencename !~ '^goose' order by 1`)}
	for _, table := range column(t, db, `select quote_ident(tablename) from pg_tables where schemaname = 'public' and tablename !~ '^goose'`) {
		all[table] = column(t, db, `select to_jsonb(whole)::text from `+table+` whole order by 1`)
	}
	return all
}

func schema(t *testing.T, url string) []string {
	t.Helper()
	return column(t, testkit.SQL(t, url), `
		select indexdef from pg_indexes where schemaname = 'public'
		union all select concat(conname, pg_get_constraintdef(oid)) from pg_constraint where connamespace = 'public'::regnamespace
		union all select concat_ws(' ', table_name, column_name, data_type, column_default) from information_schema.columns where table_schema in ('public', 'analysis')
		union all select proname from pg_proc where pronamespace = 'public'::regnamespace
		union all select concat(tgname, tgenabled) from pg_trigger where not tgisinternal
		order by 1`)
}

func write(t *testing.T, url string) []byte {
	t.Helper()
	var file bytes.Buffer
	_, err := backup.Write(t.Context(), testkit.OpenStore(t, url), &file, "v-test", time.Now())
	must(t, err)
	return file.Bytes()
}

func restore(t *testing.T, url string, file []byte) (backup.Summary, error) {
	t.Helper()
	return backup.Restore(t.Context(), testkit.OpenStore(t, url), bytes.NewReader(file))
}

func same[T any](t *testing.T, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got)\n%.3000s", diff)
	}
}

func withAccounts(t *testing.T) string {
	t.Helper()
	url := testkit.DatabaseURL(t)
	must(t, demo.LoadAccounts(t.Context(), testkit.OpenStore(t, url), time.Now()))
	return url
}

func TestEveryTableComesBackIdentical(t *testing.T) {
	t.Parallel()
	recorded := filepath.Join(t.TempDir(), "next")
	source := recordRelease(t, recorded)
	t.Run("as a release would record it", func(t *testing.T) { openWhole(t, recorded+".backup") })
	run(t, source, `insert into settings values ('tab	and
line', E'\\N'), (E'\\.', E'\r\\t\\\\ é 🔥 "'), ('', ''), ('long', repeat('x', 300000))`)
	file, want := write(t, source), contents(t, source)
	for name, target := range map[string]string{"with no tables": testkit.EmptyDatabaseURL(t), "migrated and never used": testkit.DatabaseURL(t)} {
		t.Run(name, func(t *testing.T) {
			restored, err := restore(t, target, file)
			must(t, err)
			same(t, len(want["incidents"]), restored.Rows["incidents"])
			same(t, want, contents(t, target))
			same(t, schema(t, source), schema(t, target))
			must(t, testkit.OpenStore(t, target).Migrate(t.Context()))
		})
	}
}

func TestBackupAndRestoreWorkThroughPgBouncer(t *testing.T) {
	t.Parallel()
	source, target := withAccounts(t), testkit.EmptyDatabaseURL(t)
	_, err := restore(t, testkit.PgBouncer(t, target), write(t, testkit.PgBouncer(t, source)))
	must(t, err)
	same(t, contents(t, source), contents(t, target))
}

// interruptedWriter runs a function part of the way through a backup.
type interruptedWriter struct {
	bytes.Buffer
	meanwhile func()
}

func (w *interruptedWriter) Write(data []byte) (int, error) {
	if w.Len() == 0 {
		w.meanwhile()
	}
	return w.Buffer.Write(data)
}

func TestABackupIsOneMomentAndLetsWritesGoOn(t *testing.T) {
	t.Parallel()
	source, target := withAccounts(t), testkit.EmptyDatabaseURL(t)
	// This fills the buffers, so that output starts before the stations and users are read.
	run(t, source, `insert into settings select i, md5(i::text) from generate_series(1, 40000) i`)
	want := contents(t, source)
	file := &interruptedWriter{meanwhile: func() {
		same(t, []string{"1"}, column(t, testkit.SQL(t, source), `select count(*) from pg_stat_activity where datname = current_database() and application_name = 'irs' and xact_start is not null`))
		run(t, source, `delete from stations; update users set full_name = 'Changed'`)
	}}
	_, err := backup.Write(t.Context(), testkit.OpenStore(t, source), file, "v-test", time.Now())
	must(t, err)
	_, err = restore(t, target, file.Bytes())
	must(t, err)
	same(t, want, contents(t, target))
}

func TestRestoreNeverOverwrites(t *testing.T) {
	t.Parallel()
	file := write(t, withAccounts(t))
	inUse, anothers := testkit.DatabaseURL(t), testkit.EmptyDatabaseURL(t)
	run(t, inUse, `insert into stations (service, code, name) values ('DW', 'FDW01', 'Kept')`)
	run(t, anothers, `create table services as select 'not irs' as name`)
	for _, target := range []string{inUse, anothers} {
		before := contents(t, target)
		if _, err := restore(t, target, file); err == nil || !strings.Contains(err.Error(), "not empty") {
			t.Errorf("got %v", err)
		}
		same(t, before, contents(t, target))
	}
}

func edited(t *testing.T, file []byte, from, to string) []byte {
	t.Helper()
	unzipped, err := gzip.NewReader(bytes.NewReader(file))
	must(t, err)
	text, err := io.ReadAll(unzipped)
	must(t, err)
	var again bytes.Buffer
	zipper := gzip.NewWriter(&again)
	_, err = zipper.Write(bytes.Replace(text, []byte(from), []byte(to), 1))
	must(t, err)
	must(t, zipper.Close())
	return again.Bytes()
}

func flipped(file []byte, at int) []byte {
	changed := slices.Clone(file)
	changed[at] ^= 0x10
	return changed
}

func TestABadFileIsRefusedAndLeavesNothing(t *testing.T) {
	t.Parallel()
	file, target := write(t, withAccounts(t)), testkit.EmptyDatabaseURL(t)
	for _, bad := range []struct {
		want string
		file []byte
	}{
		{"not a file that irs backup made", nil},
		{"not a file that irs backup made", []byte("PGDMP, which is another program's")},
		{"not a file that irs backup made", edited(t, file, "irs backup", "something")},
		{"cut short", file[:len(file)-200]},
		{"cut short", file[:len(file)-1]},
		{"damaged", flipped(file, len(file)-6)},
		{"damaged", slices.Concat(file, file)},
		{"damaged", edited(t, file, "Leeds\t", "Leeds")},
		{"newer release of irs (v-test)", edited(t, file, `"migrations":[`, `"migrations":[9999,`)},
		{"newer release of irs (v-test)", edited(t, file, `"version":1`, `"version":2`)},
		{"foreign key", edited(t, file, "DW\tFDW20", "QQ\tFDW20")},
	} {
		if _, err := restore(t, target, bad.file); err == nil || !strings.Contains(err.Error(), bad.want) {
			t.Errorf("got %v, want %s", err, bad.want)
		}
		if left := schema(t, target); len(left) > 0 {
			t.Fatalf("after %q there is %v", bad.want, left)
		}
	}
}

func TestCheckNoticesACutOrAChangeAnywhere(t *testing.T) {
	t.Parallel()
	file := write(t, withAccounts(t))
	_, err := backup.Check(t.Context(), bytes.NewReader(file))
	must(t, err)
	for at := 100; at < len(file); at += 23 { // gzip's header and tables of codes have bits that change no data
		for what, bad := range map[string][]byte{"cut": file[:at], "changed": flipped(file, at)} {
			if _, err := backup.Check(t.Context(), bytes.NewReader(bad)); err == nil && !bytes.Equal(edited(t, bad, "", ""), edited(t, file, "", "")) {
				t.Errorf("a file %s at byte %d was accepted", what, at)
			}
		}
	}
}

func TestAnOlderReleasesBackupIsBroughtUpToDate(t *testing.T) {
	t.Parallel()
	old := testkit.EmptyDatabaseURL(t)
	tx, err := testkit.SQL(t, old).Begin()
	must(t, err)
	must(t, migrations.Apply(t.Context(), tx, migrations.Versions()[:2]))
	must(t, tx.Commit())
	run(t, old, `insert into users (name, role, service, created_at) values ('ann', 'qa', 'DW', now())`)
	file := write(t, old)
	must(t, testkit.OpenStore(t, old).Migrate(t.Context()))
	for _, target := range []string{testkit.EmptyDatabaseURL(t), testkit.DatabaseURL(t)} {
		restored, err := restore(t, target, file)
		must(t, err)
		if _, has := restored.Rows["incidents"]; has {
			t.Fatalf("the old backup has the tables %v", slices.Collect(maps.Keys(restored.Rows)))
		}
		same(t, contents(t, old), contents(t, target))
		same(t, schema(t, old), schema(t, target))
	}
}

func TestWhatAnOperatorAddedIsKept(t *testing.T) {
	t.Parallel()
	source, target := withAccounts(t), testkit.EmptyDatabaseURL(t)
	run(t, source, `
		create type shade as enum ('red');
		create table "Odd; name" (id serial, "a ""b""" numeric(5, 2), c shade, d bytea, e date[], f char(3));
		insert into "Odd; name" values (default, 1.5, 'red', '\x00ff', '{2025-02-01}', 'abc'), (default, null, null, '', '{}', null);
		alter table stations add watch float8 default 0.1`)
	restored, err := restore(t, target, write(t, source))
	must(t, err)
	same(t, "[Odd; name stations.watch]", fmt.Sprint(restored.Added))
	same(t, contents(t, source), contents(t, target))
}
