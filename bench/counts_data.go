//go:build unix

package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"example.com/irs/internal/postgres"
	"example.com/irs/questions"
)

// mostSeeds is one whole row group of our Parquet, so that DuckDB reads the copies as it would read one large export.
const mostSeeds = 100_000

// copyStep keeps the ids of one copy apart from those of the next.
const copyStep = 10_000_000

const ordinaryNote = "Crews investigated on arrival and spoke to the occupier. The scene was made safe, advice was given, and the premises were left with a responsible person."

// seed returns a database of imported incidents, a third of them with a note, and the folder of its Parquet export.
func (r *rig) seed(ctx context.Context) (in *installation, folder string, err error) {
	in, folder = &installation{rig: r, name: "seed", size: min(r.size, mostSeeds)}, r.file("seed.parquet")
	if _, err := os.Stat(filepath.Join(folder, "incidents.parquet")); err == nil && in.isLoaded(ctx) {
		return in, folder, nil
	}
	log.Printf("importing %d incidents to multiply", in.size)
	if err := in.emptyDatabase(ctx, in.name); err != nil {
		return nil, "", err
	}
	if err := in.importInvented(ctx, in.size, func(n int, d *questions.Document) {
		if n%3 == 0 {
			d.Record.Notes.General = ordinaryNote
		}
	}); err != nil {
		return nil, "", err
	}
	if _, err := in.sql(ctx, in.name, "vacuum analyze"); err != nil {
		return nil, "", err
	}
	spent, err := measure(in.irs(ctx, in.name, "export", "--format", "parquet", "--out", folder), nil)
	if err == nil {
		result{
			"Export as Parquet: peak memory", fmt.Sprintf("%.0f MB, at %s", spent.peakMB, perSecond(float64(in.size)/spent.elapsed.Seconds())),
			fmt.Sprintf("limit: %d MB", memoryLimitMB), spent.peakMB / memoryLimitMB,
		}.atMost(1)
	}
	return in, folder, err
}

// multiplied serves a database whose table coded has copies of the seed's rows that fit a condition. They are spread
// over ten years and stored in order of call, so that services are mixed as they would be. Stop it when done.
func (in *installation) multiplied(ctx context.Context, name string, copies int, fitting string) (*installation, error) {
	many := &installation{rig: in.rig, name: name + strconv.Itoa(copies), loaded: true}
	const isWhole = "select count(*) from pg_class where relname = 'multiplied'"
	if found, err := in.sql(ctx, many.name, isWhole); err != nil || found != "1" {
		log.Printf("making %d copies, of %s", copies, fitting)
		if err := in.copyInto(ctx, many.name, copies, fitting); err != nil {
			return nil, err
		}
	}
	return many, many.serve(ctx)
}

func (in *installation) copyInto(ctx context.Context, database string, copies int, fitting string) error {
	columns, err := in.sql(ctx, in.name, "select attname from pg_attribute where attrelid = 'coded'::regclass and attnum > 0 and not attisdropped order by attnum")
	if err != nil {
		return err
	}
	values := strings.Fields(columns)
	for i, column := range values {
		switch column {
		case "id":
			values[i] = fmt.Sprintf("id + copy * %d", copyStep)
		case "listed_at", "called_at", "published_at":
			values[i] += " - make_interval(years => back)"
		case "call_day":
			values[i] += " - back * 10000"
		}
	}
	rows := in.file("coded.copy")
	defer func() { _ = os.Remove(rows) }() // the folder's removal reports what matters
	if _, err := in.sql(ctx, in.name, fmt.Sprintf(`\copy (select * from coded where %s) to '%s'`, fitting, rows)); err != nil {
		return err
	}
	if err := in.emptyDatabase(ctx, database); err != nil {
		return err
	}
	_, err = in.sql(ctx, database,
		"create table multiplied_from (like coded including storage)", fmt.Sprintf(`\copy multiplied_from from '%s'`, rows),
		"drop index coded_by_word", // no count here reads it, and it is the slowest to fill
		"set synchronous_commit = off",
		fmt.Sprintf(`do $$ declare back int; begin for back in reverse 9..0 loop
			insert into coded select %s from multiplied_from, generate_series(0, %d) copy where (id + copy) %% 10 = back order by multiplied_from.listed_at;
		end loop; end $$`, strings.Join(values, ", "), copies-1),
		"drop table multiplied_from", "vacuum analyze", "create table multiplied ()")
	if err == nil {
		_, err = in.sql(ctx, postgres.Database, "checkpoint")
	}
	return err
}

// linkedCopies returns a folder with a folder for each copy of a Parquet export, named as DuckDB and Spark partition files.
func linkedCopies(export string, copies int) (folder string, err error) {
	folder = export + "-" + strconv.Itoa(copies)
	if err := os.RemoveAll(folder); err != nil {
		return "", err
	}
	files, err := os.ReadDir(export)
	if err != nil {
		return "", err
	}
	for n := range copies {
		part := filepath.Join(folder, "part="+strconv.Itoa(n))
		if err := os.MkdirAll(part, 0o700); err != nil {
			return "", err
		}
		for _, file := range files {
			if err := os.Link(filepath.Join(export, file.Name()), filepath.Join(part, file.Name())); err != nil {
				return "", err
			}
		}
	}
	return folder, nil
}
