//go:build unix

package main

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"strconv"
	"time"

	"example.com/irs/internal/postgres"
	"example.com/irs/internal/reports"
)

const memoryLimitMB = 200

// transfer measures import beside COPY, and how import and export grow with the number of incidents.
func transfer(ctx context.Context, r *rig) error {
	small, err := importBesideCopy(ctx, r.small)
	if err != nil {
		return err
	}
	large, err := r.large.load(ctx)
	if err != nil {
		return err
	}
	growth(r, "Import", small, large)
	if small, err = r.small.export(ctx); err != nil {
		return err
	}
	if large, err = r.large.export(ctx); err != nil {
		return err
	}
	growth(r, "Export", small, large)
	return nil
}

// importBesideCopy takes an import and a bare COPY in turn, since whichever is first also pays for new log files. It returns the median import.
func importBesideCopy(ctx context.Context, in *installation) (cost, error) {
	rounds := 3
	if in.size > mostSeeds {
		rounds = 1 // the log files are then a small part
	}
	var imported, copied timings
	for range rounds {
		spent, err := in.load(ctx)
		if err != nil {
			return cost{}, err
		}
		took, err := bareCopy(ctx, in)
		if err != nil {
			return cost{}, err
		}
		imported, copied = append(imported, spent.elapsed), append(copied, took)
	}
	n := float64(in.size)
	result{
		"Import " + reports.Thousands(in.size) + " as JSON Lines", perSecond(n / imported.median().Seconds()),
		"COPY: " + perSecond(n/copied.median().Seconds()), times(copied.median(), imported.median()),
	}.atLeast(0.5)
	return cost{elapsed: imported.median()}, nil
}

// growth allows a quarter more for each incident at ten times the size, since every index is deeper.
func growth(r *rig, work string, small, large cost) {
	smallRate, largeRate := float64(r.small.size)/small.elapsed.Seconds(), float64(r.large.size)/large.elapsed.Seconds()
	result{
		work + ": time for each incident", perSecond(largeRate) + " at " + reports.Thousands(r.large.size),
		perSecond(smallRate) + " at " + reports.Thousands(r.small.size), smallRate / largeRate,
	}.atMost(1.25)
	result{work + ": peak memory", fmt.Sprintf("%.0f MB", large.peakMB), fmt.Sprintf("limit: %d MB", memoryLimitMB), large.peakMB / memoryLimitMB}.atMost(1)
}

// bareCopy loads a database's incidents and history into the same tables in an empty one.
// It leaves out their coded copies, so that import has to pay for those out of its own allowance.
func bareCopy(ctx context.Context, from *installation) (time.Duration, error) {
	r := from.rig
	log.Print("copying them")
	var out, in []string
	for _, table := range []string{"incidents", "history"} {
		out = append(out, fmt.Sprintf(`\copy %s to '%s'`, table, r.file(table+".copy")))
		in = append(in, fmt.Sprintf(`\copy %s from '%s'`, table, r.file(table+".copy")))
	}
	if _, err := r.sql(ctx, from.name, out...); err != nil {
		return 0, err
	}
	if err := r.emptyDatabase(ctx, "copied"); err != nil {
		return 0, err
	}
	started := time.Now()
	if _, err := r.sql(ctx, "copied", in...); err != nil {
		return 0, err
	}
	elapsed := time.Since(started)
	_, err := r.sql(ctx, postgres.Database, "drop database copied")
	return elapsed, err
}

// export returns what exporting everything takes. Several trials have it as their baseline, and share one measurement.
func (in *installation) export(ctx context.Context) (cost, error) {
	if in.exported != nil {
		return *in.exported, nil
	}
	log.Printf("exporting %d incidents", in.size)
	stored, err := in.sql(ctx, in.name, "select count(*) from incidents") // a kept database has earlier trials' drafts too
	if err != nil {
		return cost{}, err
	}
	var lines lineCount
	spent, err := measure(in.irs(ctx, in.name, "export", "--format", "jsonl"), &lines)
	if err == nil && strconv.Itoa(int(lines)) != stored {
		err = fmt.Errorf("the export has %d incidents, not %s", lines, stored)
	}
	in.exported = &spent
	return spent, err
}

type lineCount int

func (n *lineCount) Write(p []byte) (int, error) {
	*n += lineCount(bytes.Count(p, []byte("\n")))
	return len(p), nil
}
