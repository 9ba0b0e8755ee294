//go:build unix

package main

import (
	"context"
	"strconv"
	"time"
)

// statistics sets every table beside one aggregate over the same year's rows, and a cut beside an export. Each is a process of its own.
func statistics(ctx context.Context, r *rig) error {
	in := r.large
	if err := in.serve(ctx); err != nil {
		return err
	}
	took, err := alternate(3, func() error {
		_, err := output(in.irs(ctx, in.name, "statistics", "tables", "--year", strconv.Itoa(year), "--format", "csv"))
		return err
	}, func() error { return in.scanYear(ctx) })
	if err != nil {
		return err
	}
	tables, scan := took[0].median(), took[1].median()
	result{"All statistical tables for a national year", ms(tables), "one aggregate scan: " + ms(scan), times(tables, scan)}.atMost(10)

	exported, err := in.export(ctx)
	if err != nil {
		return err
	}
	export, started := exported.elapsed, time.Now()
	if _, err := output(in.irs(ctx, in.name, "statistics", "cut", started.Format(time.DateTime))); err != nil {
		return err
	}
	cut := time.Since(started)
	result{"A cut of a national year", ms(cut), "an export: " + ms(export), times(cut, export)}.atMost(1)
	// Later trials, and later runs, measure a database that has no cut.
	_, err = in.sql(ctx, in.name, "truncate cuts, cut_rows, cut_answers, cut_placements")
	return err
}
