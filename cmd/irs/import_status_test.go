package main

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/internal/testkit"
	"example.com/irs/rules"
)

func TestAnImportNeverUndoesAPersonsMove(t *testing.T) {
	t.Parallel()
	in := newInstallation(t)
	register := incidents.New(testkit.OpenStore(t, in.url), time.Now)
	qa := identity.Actor{Name: "qa", Role: rules.QA, Service: "DW", Channel: identity.Web}
	national := identity.Actor{Name: "national", Role: rules.National, Channel: identity.Web}
	cases := []struct {
		first       rules.Status
		by          identity.Actor
		moved       rules.Status
		again, want rules.Status
	}{
		{70, national, 80, 70, 80},
		{70, national, 80, 0, 80},
		{70, national, 90, 70, 90},
		{75, qa, 70, 75, 70},
		{65, qa, 60, 65, 60},
		{55, qa, 50, 55, 50},
		{65, qa, 60, 70, 70},
		{50, qa, 60, 70, 70},
	}
	document := func(i int, status rules.Status) string {
		return strings.Replace(automaticAlarm(fmt.Sprint("A", i), "2024-05-01", `"4.1": "no", "4.3a": 433100, "4.3b": 420800}, "notes": {"frs_queries": "Why?", "condition": "If so"}`),
			`"status": 70`, fmt.Sprintf(`"status": %d`, status), 1)
	}
	key := func(i int) incident.Key { return incident.Key{Service: "DW", Number: fmt.Sprint("A", i)} }
	var first, again string
	for i, c := range cases {
		first, again = first+document(i, c.first), again+document(i, c.again)
	}
	in.run("import", in.file("first.jsonl", first))
	for i, c := range cases {
		_, err := register.Move(t.Context(), c.by, key(i), incidents.Move{To: c.moved, Note: "A reason"})
		in.must(err)
	}
	in.expect(in.run("import", in.file("again.jsonl", again)), "The incident stays Queried by National Statistics")
	for i, c := range cases {
		got, err := register.Get(t.Context(), qa, key(i), incident.WithNames)
		if in.must(err); got.Status != c.want {
			t.Errorf("imported at %d, moved to %d and imported at %d, it is at %d and not %d", c.first, c.moved, c.again, got.Status, c.want)
		}
	}
}
