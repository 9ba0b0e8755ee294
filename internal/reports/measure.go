package reports

import (
	"slices"
	"strings"

	"example.com/irs/internal/selection"
	"example.com/irs/internal/tally"
	q "example.com/irs/questions"
)

// term is a condition in an indicator, and when an incident lacks the answers to tell whether it holds.
type term struct {
	when, lacking q.Condition
	ofFires       bool // only a fire can fit
}

func lacking(text string, when q.Condition) term {
	return term{when: when, lacking: q.National().MustParse(text)}
}

func (t term) onlyOfFires() term {
	t.ofFires = true
	return t
}

const (
	noClass    = `3.1 = Fire and not classification answered`
	noProperty = `not property_category answered`
	noReason   = `3.1 = FalseAlarm and not 3.4 answered`
	noSpread   = `not 8.22 answered and not 8.19 = yes`
	noAlarms   = `not 5.8 answered or 5.8 = yes and not 5.11 answered`
)

var (
	anyFire          = lacking("never", selection.Fire).onlyOfFires()
	primary          = lacking(noClass, selection.Primary).onlyOfFires()
	secondary        = lacking(noClass, selection.Secondary).onlyOfFires()
	inDwelling       = lacking(noProperty, selection.InDwelling)
	inRoadVehicle    = lacking(noProperty, selection.InRoadVehicle)
	notInRoadVehicle = lacking(noProperty, selection.NotInRoadVehicle)
	inNonDomestic    = lacking(noProperty, selection.InNonDomestic)
	notDerelict      = lacking("never", selection.NotDerelict)
	accidental       = lacking("not 5.15 answered", selection.Accidental)
	deliberate       = lacking("not 5.15 answered", selection.Deliberate)
	malicious        = lacking(noReason, selection.Malicious)
	dueToApparatus   = lacking(noReason, selection.DueToApparatus)
	confined         = lacking(noSpread, selection.Confined)
	confinedOrRoof   = lacking(noSpread, selection.ConfinedOrRoof)
	alarmOperated    = lacking(noAlarms, selection.AlarmOperated)
	alarmSilent      = lacking(noAlarms, selection.AlarmSilent)
	noAlarm          = lacking(noAlarms, selection.NoAlarm)
	noAlarmKnown     = lacking(noAlarms, selection.NoAlarmKnown)
)

// measure is something counted among the incidents that fit some terms: them, their people or their properties.
type measure struct {
	terms    []term
	people   []people
	repeated bool // only at properties with more than one
	places   bool // count those properties
}

// isOfFires reports whether it counts only fires, as most indicators do.
func (m measure) isOfFires() bool {
	return slices.ContainsFunc(m.terms, func(t term) bool { return t.ofFires })
}

// gaps returns each way in which an incident can lack what the measure needs.
func (m measure) gaps() (gaps []q.Condition) {
	for _, t := range m.terms {
		gaps = append(gaps, t.lacking)
	}
	for _, p := range m.people {
		if p.number != nil && p.number.Question() == nil {
			gaps = append(gaps, q.And(noVictimsListed, q.Not(p.number.Answered())))
		} else if p.number != nil {
			gaps = append(gaps, q.Not(q.Or(q.Evacuation.Field().Is(q.No), p.number.Answered())))
		}
	}
	return gaps
}

// leftOut holds for a historical incident that might count, but lacks the answers to tell. What counts is the indicator's numerator.
func (m measure) leftOut(counted measure) q.Condition {
	parts := []q.Condition{historical}
	for _, t := range m.terms {
		parts = append(parts, q.Or(t.when, t.lacking))
	}
	return q.And(append(parts, q.Or(counted.gaps()...))...)
}

// among holds for the incidents that are counted. Where the scope has history, it leaves out what lacks the answers.
func (m measure) among(counted measure, hasHistory bool) q.Condition {
	var parts []q.Condition
	for _, t := range m.terms {
		parts = append(parts, t.when)
	}
	if hasHistory {
		parts = append(parts, q.Not(q.And(historical, q.Or(counted.gaps()...))).Saying("it is not a historical incident that lacks those answers"))
	}
	return q.And(parts...)
}

func (m measure) measures(among q.Condition) (measures []tally.Measure) {
	if len(m.people) == 0 {
		return []tally.Measure{{Among: among}}
	}
	for _, p := range m.people {
		measures = append(measures, p.measures(among)...)
	}
	return measures
}

// count returns a count of none yet, with its list.
func (m measure) count(s Scope, among q.Condition) Count {
	c := Count{Selection: s.Select(among)}
	if c.Selection.Repeated = m.repeated; m.places {
		c.Things = "premises"
	}
	if len(m.people) > 0 {
		var present []q.Condition
		for _, p := range m.people {
			present = append(present, p.present())
		}
		c.Selection, c.Things = c.Selection.Narrowed(q.Or(present...).Saying("there were "+m.peopleWords(", or "))), "people"
	}
	return c
}

func (m measure) peopleWords(between string) string {
	words := make([]string, len(m.people))
	for i, p := range m.people {
		words[i] = p.words
	}
	return strings.Join(words, between)
}

func (m measure) words() string {
	where := "incidents where " + strings.Join(selection.Clauses(m.among(m, false)), "; and ")
	switch {
	case m.places:
		return "properties with more than one of the " + where
	case m.repeated:
		return where + "; and the property had more than one of them"
	case len(m.people) > 0:
		return m.peopleWords(", plus ") + ", in " + where
	}
	return where
}
