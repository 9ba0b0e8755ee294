package store

import (
	"math/bits"
	"strings"

	q "example.com/irs/questions"
)

// People is a set of the kinds of person that reports count. Nobody is of two kinds.
type People int64

// The kinds. A death or an injury is fire related if 9.21 is yes or not known.
const (
	FireDeaths People = 1 << iota
	OtherDeaths
	FireHospital
	OtherHospital
	FireChecks
	OtherInjuries
	Rescues
	LeftUnaided
	LeftAided
	kindsOfPeople = iota
)

// Kinds that are counted together.
const (
	Deaths        = FireDeaths | OtherDeaths
	Hospital      = FireHospital | OtherHospital
	MinorInjuries = FireChecks | OtherInjuries
	Victims       = Deaths | Hospital | MinorInjuries | Rescues
)

// peopleColumns is in the order of the kinds.
const peopleColumns = `fire_deaths, other_deaths, fire_hospital, other_hospital, fire_checks, other_injuries, rescues, left_unaided, left_aided`

// peopleWords puts each wider kind before those that it holds.
var peopleWords = []term[People]{
	{LeftUnaided, "left-unaided", "people who left without help (9.1)"},
	{LeftAided, "left-aided", "people who were helped to leave (9.2)"},
	{Victims, "victims", "victims of every kind (9.6)"},
	{Deaths, "deaths", "deaths (9.6)"},
	{FireDeaths, "fire-deaths", "deaths (9.6) that were fire related or not known to be otherwise (9.21)"},
	{OtherDeaths, "other-deaths", "deaths (9.6) that were not fire related (9.21)"},
	{Hospital, "hospital", "injured people who went to hospital (9.24)"},
	{FireHospital, "fire-hospital", "injured people who went to hospital (9.24) and whose injury was fire related or not known to be otherwise (9.21)"},
	{OtherHospital, "other-hospital", "injured people who went to hospital (9.24) and whose injury was not fire related (9.21)"},
	{MinorInjuries, "minor-injuries", "injured people who did not go to hospital (9.24)"},
	{FireChecks, "fire-checks", "people advised to have a precautionary check (9.24) whose injury was fire related or not known to be otherwise (9.21)"},
	{OtherInjuries, "other-injuries", "people given first aid, or advised to have a check that was not fire related (9.24)"},
	{Rescues, "rescues", "people rescued without injury (9.6)"},
}

// Words says who the people are.
func (p People) Words() []string { return meanings(peopleWords, p) }

// sum is SQL for how many of these people an incident has.
func (p People) sum() string {
	var columns []string
	for i, column := range strings.Split(peopleColumns, ", ") {
		if p&(1<<i) != 0 {
			columns = append(columns, column)
		}
	}
	return strings.Join(columns, " + ")
}

// Heads is how many people there are of each kind.
type Heads [kindsOfPeople]int

// Of adds up some of the kinds.
func (h *Heads) Of(people People) int {
	total := 0
	for i, n := range h {
		if people&(1<<i) != 0 {
			total += n
		}
	}
	return total
}

func headsOf(r *q.Record) Heads {
	var heads Heads
	add := func(kind People, n int) { heads[bits.TrailingZeros64(uint64(kind))] += n } //nolint:gosec // a kind is a small positive constant
	add(LeftUnaided, whole(r.Value(q.EvacuatedUnassisted)))
	add(LeftAided, whole(r.Value(q.EvacuatedAssisted)))
	for _, victim := range r.Rows(q.Victims) {
		if kind := kindOfVictim(victim); kind != 0 {
			add(kind, 1)
		}
	}
	return heads
}

func kindOfVictim(victim q.Row) People {
	harm, severity := victim.Value(q.VictimType), victim.Value(q.InjurySeverity)
	fireRelated := victim.Value(q.FireRelated) == q.Yes || victim.Value(q.FireRelated) == q.Unknown
	hospital := severity == "1" || severity == "2"
	switch {
	case harm == "":
		return 0
	case harm == q.Rescue:
		return Rescues
	case harm == q.Fatality && fireRelated:
		return FireDeaths
	case harm == q.Fatality:
		return OtherDeaths
	case hospital && fireRelated:
		return FireHospital
	case hospital:
		return OtherHospital
	case severity == "4" && fireRelated:
		return FireChecks
	}
	return OtherInjuries
}
