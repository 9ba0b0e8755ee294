package rules_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"example.com/irs/internal/testkit"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

var today = rules.Context{Now: time.Date(2026, 1, 1, 12, 0, 0, 0, time.UTC)}

func read(t testing.TB, data []byte) *q.Document {
	t.Helper()
	var d q.Document
	if err := d.UnmarshalJSON(data); err != nil {
		t.Fatal(err)
	}
	return &d
}

func readFile(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func values(r *q.Record) map[string]string {
	all := map[string]string{}
	for p, a := range r.Answers() {
		all[p.String()] = a.Value
	}
	return all
}

func TestScenariosGiveTheirExpectedResults(t *testing.T) {
	dir := testkit.Shared(t, "scenarios")
	var expected map[string]struct {
		Classification q.Classification
		Asked          []string
		Effective      q.Document
	}
	if err := json.Unmarshal(readFile(t, filepath.Join(dir, "expected.json")), &expected); err != nil || len(expected) < 14 {
		t.Fatalf("%d scenarios, %v", len(expected), err)
	}
	for name, want := range expected {
		t.Run(name, func(t *testing.T) {
			e := rules.Check(read(t, readFile(t, filepath.Join(dir, name+".json"))), today)
			if e.Classification != want.Classification {
				t.Errorf("classification %q, want %q", e.Classification, want.Classification)
			}
			if diff := cmp.Diff(slices.Sorted(slices.Values(want.Asked)), slices.Sorted(slices.Values(e.Result().Asked))); diff != "" {
				t.Error("asked:", diff)
			}
			if diff := cmp.Diff(values(want.Effective.Record), values(e.Effective)); diff != "" {
				t.Error("effective:", diff)
			}
			if e.Blocked() {
				t.Error("blocked:", e.Findings)
			}
		})
	}
}

func BenchmarkEvaluateDwellingFire(b *testing.B) {
	record := read(b, readFile(b, "testdata/dwelling-fire.json")).Record
	if e := rules.Evaluate(record, today); e.Classification != q.Primary || e.Blocked() {
		b.Fatal(e.Classification, e.Findings)
	}
	b.ReportAllocs()
	for b.Loop() {
		rules.Evaluate(record, today)
	}
}
