package rules_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/google/go-cmp/cmp"

	q "example.com/irs/questions"
	"example.com/irs/rules"
)

type entry struct {
	path  q.Path
	value string
}

// anyValue favours the answers that open other questions, so that long chains are reached.
func anyValue(random *rand.Rand, question *q.Question) string {
	likely := map[*q.Question][]string{
		q.Category: {q.Fire}, q.PropertyType: {"1", "80", "350", "392", "399", "426"}, q.SpecialServiceType: {"1"},
		q.SecondaryDamageArea: {"12"}, q.OutdoorDamageArea: {"12"}, q.PumpsDeployed: {"1"},
	}[question]
	options := question.Options()
	others := slices.DeleteFunc(question.Options(), func(o q.Option) bool { return !o.Other })
	switch {
	case random.IntN(40) == 0:
		return "nonsense that is far too long to be any answer but free text"
	case likely != nil && random.IntN(3) > 0:
		return likely[random.IntN(len(likely))]
	case len(others) > 0 && random.IntN(5) == 0:
		return others[random.IntN(len(others))].Code
	case len(options) > 0:
		return options[random.IntN(len(options))].Code
	case question.Kind == q.KindTime:
		return "2025-10-26T0" + strconv.Itoa(random.IntN(3)) + ":" + strconv.Itoa(10+random.IntN(50)) // round the clock change
	}
	return strconv.Itoa(random.IntN(7))
}

// anyEntries answers nine in ten of all the questions, whether or not they are asked.
func anyEntries(random *rand.Rand) []entry {
	var entries []entry
	for _, question := range q.All() {
		for row := range 2 {
			if (row == 0 || question.Group != nil) && random.IntN(10) > 0 {
				entries = append(entries, entry{question.In(row), anyValue(random, question)})
			}
		}
	}
	return entries
}

func enter(entries []entry) *q.Record {
	r := &q.Record{}
	for _, e := range entries {
		r.Set(e.path, e.value, q.Entered)
	}
	return r
}

// consequences is everything that an evaluation decides, leaving out the list of what is set aside.
func consequences(e *rules.Evaluation) []any {
	findings := slices.DeleteFunc(slices.Clone(e.Findings), func(f rules.Finding) bool { return f.Rule == "set-aside" })
	return []any{e.Classification, e.Result().Asked, values(e.Effective), findings}
}

func forSeeds(n int, check func(random *rand.Rand, seed int)) {
	for seed := range n {
		check(rand.New(rand.NewPCG(uint64(seed), 2)), seed)
	}
}

func TestAnswersSetAsideChangeNothing(t *testing.T) {
	setAside := 0
	forSeeds(300, func(random *rand.Rand, seed int) {
		r := enter(anyEntries(random))
		e := rules.Evaluate(r, today)
		setAside += len(e.SetAside)
		removed, altered := r.Clone(), r.Clone()
		for _, p := range e.SetAside {
			removed.Put(p, q.Answer{})
			altered.Set(p, anyValue(random, p.Question), q.Entered)
		}
		for _, other := range []*q.Record{removed, altered} {
			if diff := cmp.Diff(consequences(e), consequences(rules.Evaluate(other, today))); diff != "" {
				t.Fatalf("seed %d: %s", seed, diff)
			}
		}
	})
	if setAside == 0 {
		t.Fatal("nothing was ever set aside")
	}
}

func TestTheOrderOfEntryChangesNothing(t *testing.T) {
	forSeeds(300, func(random *rand.Rand, seed int) {
		entries := anyEntries(random)
		want := consequences(rules.Evaluate(enter(entries), today))
		random.Shuffle(len(entries), func(i, j int) { entries[i], entries[j] = entries[j], entries[i] })
		r := &q.Record{}
		for _, e := range entries {
			r.Set(e.path, anyValue(random, e.path.Question), q.Entered) // a first thought, and a look at what it asks
			if random.IntN(100) == 0 {
				rules.Evaluate(r, today)
			}
			r.Set(e.path, e.value, q.Entered)
		}
		if diff := cmp.Diff(want, consequences(rules.Evaluate(r, today))); diff != "" {
			t.Fatalf("seed %d: %s", seed, diff)
		}
	})
}

func TestEveryQuestionCanBeReached(t *testing.T) {
	reached := map[*q.Question]bool{}
	forSeeds(1500, func(random *rand.Rand, _ int) {
		for _, p := range rules.Evaluate(enter(anyEntries(random)), today).Asked {
			reached[p.Question] = true
		}
	})
	for _, question := range q.All() {
		if reached[question] == question.OffForm {
			t.Errorf("%s: reached is %v", question, reached[question])
		}
	}
}

func FuzzAnyDocumentCanBeCheckedAndWrittenBack(f *testing.F) {
	f.Add(readFile(f, "testdata/dwelling-fire.json"))
	f.Add([]byte(`{"status": "x", "answers": {"2.1": "0000-01-01T00:00:00+23:59", "3.7": 1e999, "1.1": {"a": []}}, "not_supplied": ["victims[0].9.18", 1]}`))
	f.Add([]byte(`{"victims": [{"id": 1, "extra": [{"name": "N", "value": "\u0000"}]}, null], "notes": {"general": "a\r\nb"}, "extra": [3]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		var d q.Document
		if d.UnmarshalJSON(data) != nil {
			return
		}
		for _, r := range []*q.Record{d.Record, rules.Check(&d, today).Effective} {
			written := q.Document{Record: r}.AppendJSON(nil)
			again := read(t, written)
			if rewritten := again.AppendJSON(nil); string(rewritten) != string(written) || len(again.Faults) > 0 && len(d.Faults) == 0 {
				t.Fatalf("%s\nbecame\n%s\n%v", written, rewritten, again.Faults)
			}
		}
	})
}
