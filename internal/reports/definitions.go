package reports

import (
	"strings"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/store"
)

// Definitions is a version of the specification, whose section 7 defines the indicators.
type Definitions string

// The two sets of definitions.
const (
	Version12 Definitions = "1.2"
	Version13 Definitions = "1.3"
)

// ParseDefinitions reads a version. No text is 1.2.
func ParseDefinitions(text string) (Definitions, error) {
	switch d := Definitions(text); d {
	case "":
		return Version12, nil
	case Version12, Version13:
		return d, nil
	}
	return "", fault.InField("definitions", "Choose definitions 1.2 or 1.3")
}

// Indicator is the one definition of an indicator: its number, its wording and its list all come from this.
type Indicator struct {
	ID, Title string

	count measure
	over  measure // a percentage's denominator
	base  Base    // a rate's denominator
	per   int     // 100 for a percentage, and 0 for a plain count
}

// measure is something counted among the incidents that have some traits: them, their people or their properties.
type measure struct {
	traits   store.Traits
	people   store.People
	repeated bool // only at properties with more than one
	places   bool // count those properties
}

func (m measure) selection() store.Selection {
	return store.Selection{Traits: m.traits, People: m.people, Repeated: m.repeated}
}

func (m measure) words() string {
	where := "incidents where " + strings.Join(m.traits.Words(), "; and ")
	switch {
	case m.places:
		return "properties with more than one of the " + where
	case m.repeated:
		return where + "; and the property had more than one of them"
	case m.people != 0:
		return strings.Join(m.people.Words(), ", plus ") + ", in " + where
	}
	return where
}

// Indicators returns the 23 that can be worked out, in the specification's order.
func (d Definitions) Indicators() []Indicator {
	const (
		accidentalDwelling = store.InDwelling | store.Accidental
		// Only a primary fire is asked about its spread, alarms and evacuation.
		dwellingFires           = store.IsPrimary | store.InDwelling
		accidentalDwellingFires = dwellingFires | store.Accidental
		automaticAlarms         = store.InNonDomestic | store.DueToApparatus
		deliberatePrimary       = store.IsPrimary | store.Deliberate
		deliberateSecondary     = store.IsSecondary | store.Deliberate
	)
	// What version 1.3 refined.
	fires, nonDomesticFires, injured := store.IsFire, store.IsFire|store.InNonDomestic, store.Hospital
	confined, noAlarm := store.Confined, store.NoAlarm
	escaped, present := store.LeftUnaided, store.LeftUnaided|store.LeftAided|store.Victims
	if d == Version13 {
		fires, nonDomesticFires, injured = store.IsPrimary, store.IsPrimary|store.InNonDomestic|store.NotDerelict, store.FireHospital
		confined, noAlarm = store.ConfinedOrRoof, store.NoAlarmKnown
		escaped = store.LeftUnaided | store.FireChecks
		present = escaped | store.LeftAided | store.Rescues | store.FireDeaths | store.FireHospital
	}

	incidents := func(t store.Traits) measure { return measure{traits: t} }
	people := func(p store.People, t store.Traits) measure { return measure{traits: t, people: p} }
	rate := func(id, title string, count measure, per int, base Base) Indicator {
		return Indicator{ID: id, Title: title, count: count, per: per, base: base}
	}
	percentage := func(id, title string, count, over measure) Indicator {
		return Indicator{ID: id, Title: title, count: count, per: 100, over: over}
	}
	return []Indicator{
		rate("142ii", "Primary fires", incidents(store.IsPrimary), 10_000, Population),
		rate("142iii", "Accidental dwelling fires", incidents(fires|accidentalDwelling), 10_000, Dwellings),
		rate("143i", "Deaths in accidental dwelling fires", people(store.FireDeaths, accidentalDwellingFires), 100_000, Population),
		rate("143ii", "Injuries in accidental dwelling fires", people(injured, store.IsFire|accidentalDwelling), 100_000, Population),
		percentage("144", "Accidental dwelling fires confined to the room of origin", incidents(accidentalDwellingFires|confined), incidents(accidentalDwellingFires)),
		rate("146ii", "Malicious false alarms attended", incidents(store.Malicious), 1_000, Population),
		rate("149i", "Automatic false alarms in non-domestic premises", incidents(automaticAlarms), 1_000, NonDomestic),
		{ID: "149ii", Title: "Premises with more than one automatic false alarm", count: measure{traits: automaticAlarms, repeated: true, places: true}},
		percentage("149iii", "Automatic false alarms at premises with more than one", measure{traits: automaticAlarms, repeated: true}, incidents(automaticAlarms)),
		rate("206i", "Deliberate primary fires, not in vehicles", incidents(deliberatePrimary|store.NotInRoadVehicle), 10_000, Population),
		rate("206ii", "Deliberate primary fires in vehicles", incidents(deliberatePrimary|store.InRoadVehicle), 10_000, Population),
		rate("206iii", "Deliberate secondary fires, not in vehicles", incidents(deliberateSecondary|store.NotInRoadVehicle), 10_000, Population),
		rate("206iv", "Deliberate secondary fires in vehicles", incidents(deliberateSecondary|store.InRoadVehicle), 10_000, Population),
		rate("207", "Fires in non-domestic premises", incidents(nonDomesticFires), 1_000, NonDomestic),
		percentage("208", "People who escaped accidental dwelling fires unharmed and unaided", people(escaped, accidentalDwellingFires), people(present, accidentalDwellingFires)),
		percentage("209i", "Dwelling fires where an alarm operated", incidents(dwellingFires|store.AlarmOperated), incidents(dwellingFires)),
		percentage("209ii", "Dwelling fires where an alarm was fitted but did not operate", incidents(dwellingFires|store.AlarmSilent), incidents(dwellingFires)),
		percentage("209iii", "Dwelling fires with no alarm", incidents(dwellingFires|noAlarm), incidents(dwellingFires)),
		rate("NI33a", "Deliberate primary fires", incidents(deliberatePrimary), 10_000, Population),
		rate("NI33b", "Deliberate secondary fires", incidents(deliberateSecondary), 10_000, Population),
		rate("NI49.1", "Primary fires", incidents(store.IsPrimary), 100_000, Population),
		rate("NI49.2", "Deaths in primary fires", people(store.FireDeaths, store.IsPrimary), 100_000, Population),
		rate("NI49.3", "Injuries in primary fires", people(injured, store.IsPrimary), 100_000, Population),
	}
}

// Unit says what the indicator's value is in: "per 10,000 population", "%" or "properties".
func (i Indicator) Unit() string {
	switch {
	case i.base != "":
		return "per " + Thousands(i.per) + " " + string(i.base)
	case i.per != 0:
		return "%"
	}
	return "properties"
}

// Definition says in full how the indicator is worked out.
func (i Indicator) Definition() string {
	words := "The number of " + i.count.words() + "."
	switch {
	case i.base != "":
		words += " It is given " + i.Unit() + "."
	case i.per != 0:
		words += " It is given as a percentage of the number of " + i.over.words() + "."
	}
	return words
}

// Uncalculated is an indicator that incident records cannot give.
type Uncalculated struct {
	ID     string `json:"id"`
	Title  string `json:"title"`
	Reason string `json:"reason"`
}

// NotCalculated returns the indicators that the specification lists but says cannot be worked out here.
func NotCalculated() []Uncalculated {
	return []Uncalculated{
		{"146i", "Malicious false alarms not attended", "Only attended incidents are recorded."},
		{"150", "Spending per head of population", "It comes from finance returns."},
		{"210", "Percentage of firefighters who are women", "It comes from staffing returns."},
	}
}
