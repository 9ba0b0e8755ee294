//go:build unix

package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/paulmach/orb"

	"example.com/irs/internal/invent"
	"example.com/irs/internal/postgres"
	"example.com/irs/internal/reports"
)

// benchAreas is about as many as England and Wales have LSOAs, and each has about as many points as a generalised one.
const benchAreas = 140 * 250

// areas measures placing beside exporting, and then import and saving with the layer in use. It leaves no layer behind.
func areas(ctx context.Context, r *rig) (err error) {
	file := r.file("areas.geojson")
	if err := writeAreas(file); err != nil {
		return err
	}
	in := r.large
	if err := in.serve(ctx); err != nil {
		return err
	}
	exported, err := in.export(ctx)
	if err != nil {
		return err
	}
	log.Print("placing them")
	var report strings.Builder
	placed, err := measure(in.irs(ctx, in.name, "areas", "load", "patch", file), &report)
	if err != nil {
		return err
	}
	defer func() {
		_, removing := output(in.irs(ctx, in.name, "areas", "remove", "patch"))
		err = errors.Join(err, removing)
	}()
	if log.Print(report.String()); !strings.Contains(report.String(), " 0 outside the boundaries") || strings.Contains(report.String(), "Placed 0 ") {
		return errors.New("the areas did not hold every incident")
	}
	result{
		"Place " + reports.Thousands(in.size) + " in " + reports.Thousands(benchAreas) + " areas", fmt.Sprintf("%.1f s", placed.elapsed.Seconds()),
		fmt.Sprintf("export: %.1f s", exported.elapsed.Seconds()), times(placed.elapsed, exported.elapsed),
	}.atMost(1)
	fmt.Println("| *With that layer in use:* | | | | | |")
	return errors.Join(importPlacing(ctx, r, file), save(ctx, r))
}

// importPlacing imports into an empty database that has the layer.
func importPlacing(ctx context.Context, r *rig, layer string) error {
	in := &installation{rig: r, name: "placed", size: r.small.size, before: []string{"areas", "load", "patch", layer}}
	if _, err := importBesideCopy(ctx, in); err != nil {
		return err
	}
	_, err := r.sql(ctx, postgres.Database, "drop database "+in.name)
	return err
}

func writeAreas(path string) error {
	text := []byte(`{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:27700"}},"features":[`)
	// Wider than the grid, so that the ragged edge leaves nothing out.
	for n, patch := range invent.Patchwork(orb.Bound{Min: orb.Point{-150_000, -50_000}, Max: orb.Point{720_000, 1_300_000}}, 140, 250, 12) {
		rings, err := json.Marshal(patch)
		if err != nil {
			return err
		}
		text = fmt.Appendf(text, `{"type":"Feature","properties":{"code":"X%08d"},"geometry":{"type":"Polygon","coordinates":%s}},`, n, rings)
	}
	return os.WriteFile(path, append(text[:len(text)-1], "]}"...), 0o600)
}
