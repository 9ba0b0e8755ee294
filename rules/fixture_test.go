package rules_test

import (
	"slices"
	"strings"
	"testing"

	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// changed returns the dwelling fire with changes such as "3.2=340 vehicles[0].6.4=". A _ stands for a space.
func changed(t testing.TB, changes string) *q.Record {
	t.Helper()
	r := read(t, readFile(t, "testdata/dwelling-fire.json")).Record
	for change := range strings.FieldsSeq(changes) {
		path, value, _ := strings.Cut(change, "=")
		if g := q.GroupByName(path); g != nil {
			r.RemoveRow(g, 0)
			continue
		}
		r.Set(pathOf(t, path), strings.ReplaceAll(value, "_", " "), q.Entered)
	}
	return r
}

func pathOf(t testing.TB, text string) q.Path {
	t.Helper()
	p, err := q.ParsePath(text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// state describes an answer as "asked", "default:no", "fixed:98" or "absent".
func state(e *rules.Evaluation, p q.Path) string {
	switch a := e.Effective.At(p); {
	case a.Origin == q.Default || a.Origin == q.Fixed:
		return a.Origin.String() + ":" + a.Value
	case slices.Contains(e.Asked, p):
		return "asked"
	}
	return "absent"
}
