package typeahead_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/irs/internal/typeahead"
	q "example.com/irs/questions"
)

type answers = map[*q.Question]string

func noted(note string, given answers) q.Scope {
	s := scope(given)
	s.Effective.Notes.General = note
	return s
}

func examples(count int, s q.Scope) []typeahead.Example {
	return slices.Repeat([]typeahead.Example{typeahead.NewExample(s.Effective, true)}, count)
}

func TestEachKindOfClueChangesWhatComesFirst(t *testing.T) {
	a := q.IncidentAddress
	described := scope(answers{q.PropertyType: "230"})
	described.Effective.Extra.Set("IncidentAtCall/MobiliseIncidentType/@Description", "Gallery wing")
	for name, s := range map[string]q.Scope{
		"call":        scope(answers{q.PropertyType: "230", q.MobiliseType: "3"}),
		"answer":      scope(answers{q.PropertyType: "230", q.FalseAlarmReason: "83"}),
		"note":        noted("Dust by the exhibits", answers{q.PropertyType: "230"}),
		"address":     scope(answers{q.PropertyType: "230", a.Building: "4", a.Street: "Mill Lane"}),
		"description": described,
	} {
		usual := noted("Toast again", answers{q.PropertyType: "10", q.MobiliseType: "1", q.FalseAlarmReason: "23", a.Building: "9", a.Street: "High Street"})
		model := typeahead.Learn(append(examples(60, usual), examples(20, s)...))
		s.Effective.Set(q.PropertyType.Path(), "", q.Entered)
		if first := model.Likeliest(q.PropertyType, s, nil)[0]; first.Code != "230" || first.Reason != typeahead.BecauseLearned {
			t.Errorf("by the %s, got %v", name, first)
		}
		if first := model.Likeliest(q.PropertyType, scope(nil), nil)[0]; first.Code != "10" {
			t.Errorf("without the %s, got %v", name, first)
		}
	}
}

func TestTheShippedTableServesUntilThereIsEnough(t *testing.T) {
	museum := scope(answers{q.PropertyType: "230"})
	for count, want := range map[int]string{typeahead.Enough - 1: "1", typeahead.Enough: "230"} {
		likely := typeahead.Learn(examples(count, museum)).Likeliest(q.PropertyType, scope(nil), nil)
		if likely[0].Code != want || len(likely) != typeahead.MaxSuggestions {
			t.Errorf("after %d incidents, got %v", count, likely)
		}
	}
}

func TestNothingIsLearnedOfNamesOrOfCasualties(t *testing.T) {
	example := func(name, injury string) typeahead.Example {
		r := noted(fmt.Sprintf("%[1]s's shed, called in by Mrs %[1]sson", name), answers{q.PropertyType: "272"}).Effective
		row := r.AddRow(q.Victims, "a")
		r.Set(q.VictimSurname.In(row), name, q.Entered)
		r.Set(q.ByNumber("9.22").In(row), injury, q.Entered)
		return typeahead.NewExample(r, true)
	}
	if one, another := example("Qwyxl", "1"), example("Zybq", "10"); !reflect.DeepEqual(one, another) {
		t.Errorf("two casualties give %v and %v", one, another)
	}
}

func BenchmarkLikeliest(b *testing.B) {
	random, properties := rand.New(rand.NewPCG(1, 2)), q.PropertyType.Options()
	word := func() string { return properties[random.IntN(len(properties))].Label }
	var all []typeahead.Example
	for range 25_000 {
		all = append(all, examples(1, noted(word()+" "+word(), answers{q.PropertyType: properties[random.IntN(len(properties))].Code, q.MobiliseType: "1"}))...)
	}
	model, s := typeahead.Learn(all), noted("Smoke from a shed behind the primary school car park", answers{q.MobiliseType: "1"})
	for b.Loop() {
		model.Likeliest(q.PropertyType, s, nil)
	}
}

func BenchmarkLearn(b *testing.B) {
	random, properties := rand.New(rand.NewPCG(1, 2)), q.PropertyType.Options()
	word := func() string { return properties[random.IntN(len(properties))].Label + " " }
	var all []typeahead.Example
	for range 25_000 {
		all = append(all, examples(1, noted(word()+word()+word()+word(), answers{q.PropertyType: properties[random.IntN(len(properties))].Code, q.MobiliseType: "1"}))...)
	}
	for b.Loop() {
		typeahead.Learn(all)
	}
}
