package questiondata_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"example.com/irs/internal/questiondata"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// outcome is all that the two evaluators must agree on.
type outcome struct {
	Class, Reason              string
	Asked, SetAside, Findings  []string
	Effective, Offered, Values map[string]string
}

type evaluation struct {
	Document json.RawMessage
	Now      time.Time
	Fields   []string
}

// sharedRules returns the names of the rules that the browser applies too.
func sharedRules(t *testing.T) []string {
	text, err := rules.ChecksJSON()
	must(t, err)
	var checks []struct{ Rule string }
	must(t, json.Unmarshal(text, &checks))
	names := []string{"invalid", "not-offered", "required", "other-description", "no-rows", "ambiguous-time"}
	for _, check := range checks {
		names = append(names, check.Rule)
	}
	return names
}

func outcomeOf(e *rules.Evaluation, fields, shared []string) outcome {
	set := e.Effective.QuestionSet()
	o := outcome{
		Class: string(e.Classification), Reason: e.Reason(), Asked: e.Result().Asked, SetAside: []string{}, Findings: []string{},
		Effective: map[string]string{}, Offered: map[string]string{}, Values: map[string]string{},
	}
	for _, p := range e.SetAside {
		o.SetAside = append(o.SetAside, p.String())
	}
	for p, a := range e.Effective.Answers() {
		if o.Effective[p.String()] = a.Origin.String() + " " + a.Value; a.Origin.IsGiven() {
			o.Effective[p.String()] = "given " + a.Value
		}
	}
	for _, p := range e.Asked {
		if p.Question.IsAdded() || slices.Contains(changingLists, p.Question.Number) {
			var offered []string
			for _, option := range e.Scope(p.Row).Offered(p.Question) {
				offered = append(offered, option.Code+option.Label)
			}
			o.Offered[p.String()] = strings.Join(offered, " ")
		}
	}
	for _, f := range e.Findings {
		if slices.Contains(shared, f.Rule) || slices.ContainsFunc(set.Rules(), func(r q.Rule) bool { return r.Name == f.Rule }) {
			o.Findings = append(o.Findings, fmt.Sprint(f.Severity, " ", f.Rule, " ", f.Path, " ", f.Message))
		}
	}
	slices.Sort(o.Findings)
	for _, name := range fields {
		o.Values[name] = set.MustField(name).Value(e.Scope(0))
	}
	return o
}

// changingLists is the national questions whose options depend on other answers, or on the additions of these tests.
var changingLists = []string{"5.6", "5.12", "7.17", "8.1", "8.4", "8.14", "8.20", "8.22", "9.22"}

func TestTheBrowserEvaluatesAsTheServerDoes(t *testing.T) {
	const sets, incidents = 6, 350
	shared, now := sharedRules(t), time.Date(2026, time.February, 1, 10, 0, 0, 0, time.UTC)
	var fields []string
	for _, f := range q.National().Fields() {
		if f.Question() == nil && isTestable(f) && f.Kind() != q.KindPeriod && f != q.AllText {
			fields = append(fields, f.Name())
		}
	}
	reached := map[string]bool{}
	for seed := range uint64(sets) {
		c, set := chance{rand.New(rand.NewPCG(seed, 20))}, q.National()
		if seed > 0 {
			set = c.set(t)
		}
		cases, want := make([]evaluation, incidents), make([]outcome, incidents)
		for i := range cases {
			record, typed := c.incident(t, set.At(now))
			e := rules.Evaluate(record, rules.Context{Now: now, AdditionsBlock: true})
			cases[i], want[i] = evaluation{typed, now, fields}, outcomeOf(e, fields, shared)
			for _, p := range e.Asked {
				reached[p.Question.Number] = true
			}
			for _, f := range e.Findings {
				reached[f.Rule] = true
			}
			for name, value := range want[i].Values {
				reached[name] = reached[name] || value != ""
			}
			reached[want[i].Class] = true
		}
		for i, got := range inBrowser[outcome](t, "evaluate", questiondata.Source{Set: set}, cases) {
			if !reflect.DeepEqual(want[i], got) {
				t.Fatalf("seed %d, incident %d (-server +browser):\n%s", seed, i, cmp.Diff(want[i], got))
			}
		}
	}
	wanted := slices.Concat(shared, fields, []string{string(q.Primary), string(q.Secondary), string(q.Chimney)})
	for _, question := range q.All() {
		if !question.OffForm && question.Describes == nil {
			wanted = append(wanted, question.Number)
		}
	}
	if missed := slices.DeleteFunc(wanted, func(name string) bool { return reached[name] }); len(missed) > 0 {
		t.Errorf("no incident reached %v", missed)
	}
}

func TestAQuestionThatDependsOnAnAreaIsOfferedButNotRequired(t *testing.T) {
	wards := &q.Layer{Name: "ward", Areas: []q.Option{{Code: "W1", Label: "Hill"}}, Locate: func(string, int, int) string { return "" }}
	set, err := q.Layers{wards}.NewSet(q.Additions{Questions: []q.AddedQuestion{
		{Name: "here", Text: "Was it on the estate?", After: "3.2", Type: q.KindYesNo, Required: true, AskedWhen: "3.1 = Fire and area.ward = W1"},
	}})
	must(t, err)
	type doubt struct{ Asked, Blocks bool }
	got := inBrowser[doubt](t, "doubt", questiondata.Source{Set: set}, []evaluation{
		{Document: []byte(`{"answers": {"3.1": "Fire", "4.3a": 428900, "4.3b": 435600}}`)},
		{Document: []byte(`{"answers": {"3.1": "FalseAlarm", "4.3a": 428900, "4.3b": 435600}}`)},
		{Document: []byte(`{"answers": {"3.1": "Fire"}}`)},
	})
	if want := []doubt{{Asked: true}, {}, {}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
