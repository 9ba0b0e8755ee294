package questiondata_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	q "example.com/irs/questions"
)

// chance invents question sets and incidents. It favours the answers that open other questions, so that long chains are reached.
type chance struct{ *rand.Rand }

func pick[T any](c chance, from ...T) T { return from[c.IntN(len(from))] }

func (c chance) oneIn(n int) bool { return c.IntN(n) == 0 }

var (
	// The calls are round both changes of the clocks, and both sides of the day on which the additions change.
	calls = []string{"2025-10-26T00:40", "2025-03-30T00:40", "2025-03-31T23:50", "2024-12-31T23:50", "2025-06-14T18:02", "2026-02-01T09:00"}
	texts = []string{"Acme E-Bikes", "ebike battery", "Café batteries", "the children's boxes", "ACME", " 12 High St ", "x"}

	likely = map[string][]string{
		"3.1": {q.Fire}, "3.2": {"1", "80", "350", "355", "9001", "392", "399", "426"}, "3.3": {"1"}, "3.5": {q.No}, "3.7": {"1", "1", "5"}, "8.4": {"901", "53"},
		"5.16": {"12"}, "8.35": {"12"}, "2.3": {"39", "43", "49", "9999", "36"}, "2.4": {q.No}, "4.2b": {"ls62zz", "LS6 2ZZ", "ls6"}, "5.19": {"un 1203"},
		"1.3": {"fdw21", "FDW 25"}, "6.11": {"FDW22"}, "6.3.rcc": {"FDW21P1"}, "5.20": {"3ye"}, "4.3a": {"428,900", "0"}, "6.2": {"PPL"},
	}
)

func (c chance) value(f *q.Field, call time.Time) string {
	options := f.Options()
	others := slices.DeleteFunc(slices.Clone(options), func(o q.Option) bool { return !o.Other })
	switch {
	case c.oneIn(60):
		return strings.Repeat("nonsense ", 1+c.IntN(12))
	case likely[f.Name()] != nil && !c.oneIn(3):
		return pick(c, likely[f.Name()]...)
	case f.Kind() == q.KindChoices:
		return pick(c, options...).Code + ";" + pick(c, options...).Code
	case len(others) > 0 && c.oneIn(5):
		return pick(c, others...).Code
	case len(options) > 0:
		return pick(c, options...).Code
	case f.Kind() == q.KindTime:
		if f.Question() != q.TimeOfCall {
			call = call.Add(pick(c, 0, -time.Minute, 90*time.Second, 2*time.Minute, 5*time.Minute, 35*time.Minute, 50*time.Minute, 2*time.Hour, 100*time.Hour, 800*time.Hour))
		}
		return call.Format(pick(c, "2006-01-02T15:04:05", "2006-01-02 15:04", time.RFC3339, time.RFC3339))
	case f.Kind() == q.KindText:
		return pick(c, texts...)
	}
	return pick(c, strconv.Itoa(c.IntN(7)), strconv.Itoa(c.IntN(7)), "07", "99", "999", "-1")
}

// incident returns answers to questions whether or not they are asked: as a record, and as the document of what was typed.
func (c chance) incident(t *testing.T, set *q.Set) (*q.Record, json.RawMessage) {
	call, err := time.Parse("2006-01-02T15:04", pick(c, calls...))
	must(t, err)
	gaps := pick(c, 2, 10, 10, 50)
	answers := func(g *q.Group) map[string]string {
		typed := map[string]string{}
		for _, question := range set.Members(g) {
			if !c.oneIn(gaps) || question == q.TimeOfCall {
				typed[question.Number] = c.value(set.FieldOf(question), call)
			}
		}
		return typed
	}
	typed := map[string]any{"answers": answers(nil), "notes": map[string]string{"general": pick(c, texts...)}}
	for _, g := range q.Groups() {
		rows := make([]map[string]string, pick(c, 0, 1, 1, 2))
		for i := range rows {
			rows[i] = answers(g)
		}
		typed[g.Name] = rows
	}
	text, err := json.Marshal(typed)
	must(t, err)
	var d q.Document
	must(t, d.UnmarshalJSON(text))
	d.Use(set)
	// The browser knows no origins. It takes a time to be a person's, and a late call to be a system's.
	for p, a := range d.Record.Answers() {
		if a.Origin = q.Entered; p.Question == q.LateCall {
			a.Origin = q.Prepopulated
		}
		d.Record.Put(p, a)
	}
	return d.Record, text
}

// isTestable reports whether an added question or rule may test the field.
func isTestable(f *q.Field) bool {
	return f.Name() != "status" && !strings.HasPrefix(f.Name(), "days_to_") && (f.Question() == nil || !f.Question().PersonalName)
}

func (c chance) condition(fields []*q.Field, depth int) q.Condition {
	switch kind := c.IntN(7); {
	case depth == 0 || kind > 3:
	case kind == 0:
		return q.Not(c.condition(fields, depth-1))
	case kind == 1:
		return q.And(c.condition(fields, depth-1), c.condition(fields, depth-1))
	case kind == 2:
		return q.Or(c.condition(fields, depth-1), c.condition(fields, depth-1))
	default:
		g := pick(c, q.Vehicles, q.Victims)
		own := slices.DeleteFunc(slices.Clone(fields), func(f *q.Field) bool { return f.Group() != g })
		return g.AnyRow(c.condition(own, 0), c.condition(own, 0))
	}
	for {
		f := pick(c, fields...)
		test := pick(c, f.Tests()...)
		call, _ := time.Parse("2006-01-02T15:04", pick(c, calls...))
		value := c.value(f, call)
		switch {
		case test == q.TestUnder:
			if n := f.Question().Hierarchy.Node(value); n != nil && n.Parent != nil {
				value = n.Parent.Code
			}
		case f.Kind() == q.KindPeriod:
			value = f.PeriodOf(call)
		case f.Kind() == q.KindTime && c.oneIn(2):
			value = call.Format(time.DateOnly)
		}
		if condition, err := f.Read(test, value); err == nil {
			return condition
		}
	}
}

// set returns the nation's changes to lists and two periods of a service's own questions and rules, which test each other too.
func (c chance) set(t *testing.T) *q.Set {
	change := time.Date(2025, time.April, 1, 0, 0, 0, 0, q.London)
	all := []q.Additions{{National: true, From: change, Lists: []q.ListChange{
		{Question: "3.2", Add: "9001", Label: "E-bike", CountsAs: "355"}, {Question: "8.4", Add: "901", Label: "Vape", CountsAs: pick(c, q.IgnitionSource.Options()...).Code},
		{Question: "8.4", Retire: "53"},
	}}, {}, {From: change}}
	for i := range 24 {
		set, err := q.NewSet(all...)
		must(t, err)
		var fields []*q.Field
		for _, f := range set.Fields() {
			if question := f.Question(); isTestable(f) && (question == nil || question.IsAdded() || question.Section <= 3 || f.Name() == "8.4" || question.Group == q.Vehicles || question.Group == q.Victims || c.oneIn(4)) {
				fields = append(fields, f)
			}
		}
		added := q.AddedQuestion{
			Name: fmt.Sprint("q", i), Text: fmt.Sprint("Question ", i), After: pick(c, "2.2", "3.2", "6.4", "8.4", "9.7", "5.9"), AskedWhen: c.condition(fields, 2).String(),
			Type: pick(c, q.KindChoice, q.KindChoices, q.KindYesNo, q.KindNumber, q.KindText, q.KindTime), Required: c.oneIn(2), Retired: c.oneIn(10),
		}
		if added.Type == q.KindChoice || added.Type == q.KindChoices {
			added.Options = []q.AddedOption{{Code: "a", Label: "A"}, {Code: "B", Label: "B"}, {Code: "c", Label: "C", Retired: true}}
		}
		rule := q.AddedRule{Name: fmt.Sprint("r", i), When: c.condition(fields, 2).String(), Severity: pick(c, "warning", "information"), Message: "Check it"}
		for period := 1; period <= 2; period++ {
			if period == 2 || !c.oneIn(4) {
				all[period].Questions, all[period].Rules = append(all[period].Questions, added), append(all[period].Rules, rule)
			}
		}
	}
	set, err := q.NewSet(all...)
	must(t, err)
	return set
}
