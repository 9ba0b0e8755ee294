package store

import (
	"slices"
	"strconv"

	"example.com/irs/hierarchies"
	q "example.com/irs/questions"
)

// Traits is a set of things that are true of an incident. Reports count and select by them,
// so that a year is read without opening any incident's answers.
type Traits int64

// The traits. Their bits are stored, so add a new one at the end, with a migration that sets it.
const (
	IsFire Traits = 1 << iota
	IsFalseAlarm
	IsSpecialService
	IsUncategorised
	IsPrimary
	IsSecondary
	IsChimney
	IsUnclassified
	InDwelling
	NotInDwelling
	InRoadVehicle
	NotInRoadVehicle
	InNonDomestic
	NotDerelict
	Accidental
	Deliberate
	Malicious
	DueToApparatus
	Confined
	ConfinedOrRoof
	AlarmOperated
	AlarmSilent
	NoAlarm
	NoAlarmKnown
	Attacked
	Timed
	LateCall
	NoArrival
	OddArrival
)

// Has reports whether every one of the wanted traits is in the set.
func (t Traits) Has(wanted Traits) bool { return t&wanted == wanted }

// LongestResponse is in seconds. A longer one is nearly always a mistyped time or a visit made by appointment.
const LongestResponse = 3600

// traitWords gives each trait its name in a query and its meaning, in the order in which they read best.
var traitWords = []term[Traits]{
	{IsFire, "fire", "it is a fire"},
	{IsFalseAlarm, "false-alarm", "it is a false alarm"},
	{IsSpecialService, "special-service", "it is a special service"},
	{IsUncategorised, "uncategorised", "the kind of incident (3.1) is not yet answered"},
	{IsPrimary, "primary", "it is a primary fire"},
	{IsSecondary, "secondary", "it is a secondary fire, which a chimney fire is not"},
	{IsChimney, "chimney", "it is a chimney fire"},
	{IsUnclassified, "unclassified", "it is a fire that cannot yet be classified"},
	{InDwelling, "dwelling", "the property (3.2) is a dwelling"},
	{NotInDwelling, "not-dwelling", "the property (3.2) is not a dwelling"},
	{InRoadVehicle, "road-vehicle", "the property (3.2) is a road vehicle"},
	{NotInRoadVehicle, "not-road-vehicle", "the property (3.2) is not a road vehicle"},
	{InNonDomestic, "non-domestic", "the property (3.2) is a regulated type of building other than a dwelling, and is not 271 to 275 or 336"},
	{NotDerelict, "not-derelict", "the property was not derelict (3.8)"},
	{Accidental, "accidental", "the motive (5.15) is accidental or not known"},
	{Deliberate, "deliberate", "the motive (5.15) is deliberate"},
	{Malicious, "malicious", "it is a false alarm whose reason (3.4) is malicious"},
	{DueToApparatus, "apparatus", "it is a false alarm whose reason (3.4) is due to apparatus"},
	{Confined, "confined", "the damage was by heat and smoke only (8.19), or at stop (8.22) was limited to the first item or the room of origin, or not applicable"},
	{ConfinedOrRoof, "confined-or-roof", "the damage was by heat and smoke only (8.19), or at stop (8.22) was limited to the first item, the room of origin, the roof space or the external roof, or not applicable"},
	{AlarmOperated, "alarm-operated", "at least one alarm operated (5.11)"},
	{AlarmSilent, "alarm-silent", "an alarm was present (5.8) but none operated (5.11)"},
	{NoAlarm, "no-alarm", "no alarm was present (5.8)"},
	{NoAlarmKnown, "no-alarm-known", "no alarm was present, or it is not known whether one was (5.8)"},
	{Attacked, "attack", "FRS personnel were attacked (3.10)"},
	{Timed, "timed", "it was not a late call, and the first vehicle arrived after the call and within an hour of it"},
	{LateCall, "late-call", "it was a late call (2.4)"},
	{NoArrival, "no-arrival", "it was not a late call, and no vehicle has a time of arrival (6.8)"},
	{OddArrival, "odd-arrival", "it was not a late call, and the first arrival (6.8) is not after the call or is more than an hour after it"},
}

// Words says what each of the traits means.
func (t Traits) Words() []string { return meanings(traitWords, t) }

func traitsOf(r *q.Record, class q.Classification, timing timing) Traits {
	var t Traits
	note := func(trait Traits, holds bool) {
		if holds {
			t |= trait
		}
	}
	is := func(question *q.Question, codes ...string) bool { return slices.Contains(codes, r.Value(question)) }

	note(IsFire, is(q.Category, q.Fire))
	note(IsFalseAlarm, is(q.Category, q.FalseAlarm))
	note(IsSpecialService, is(q.Category, q.SpecialService))
	note(IsUncategorised, is(q.Category, ""))
	note(IsPrimary, class == q.Primary)
	note(IsSecondary, class == q.Secondary)
	note(IsChimney, class == q.Chimney)
	note(IsUnclassified, t.Has(IsFire) && class == "")

	if property := hierarchies.PropertyTypes.Leaf(r.Value(q.PropertyType)); property != nil {
		note(InDwelling, property.Category == hierarchies.Dwelling)
		note(InRoadVehicle, property.Category == hierarchies.RoadVehicle)
		note(InNonDomestic, property.Regulated && !is(q.PropertyType, "271", "272", "273", "274", "275", "336") &&
			(property.Category == hierarchies.OtherResidential || property.Category == hierarchies.NonResidential))
	}
	note(NotInDwelling, !t.Has(InDwelling))
	note(NotInRoadVehicle, !t.Has(InRoadVehicle))
	note(NotDerelict, !is(q.Derelict, q.Yes))
	note(Accidental, is(q.Motive, "1", q.NotKnown))
	note(Deliberate, is(q.Motive, "2", "3", "4"))

	reason := whole(r.Value(q.FalseAlarmReason))
	note(Malicious, reason >= 10 && reason <= 19)
	note(DueToApparatus, reason >= 20 && reason <= 109)

	note(Confined, is(q.SizeAtStop, "1", "2", q.NotApplicable) || is(q.HeatAndSmokeOnly, q.Yes))
	note(ConfinedOrRoof, t.Has(Confined) || is(q.SizeAtStop, "30", "32"))
	note(AlarmOperated, slices.ContainsFunc(r.Rows(q.Alarms), func(alarm q.Row) bool {
		return alarm.Value(q.AlarmOperated) == "2" || alarm.Value(q.AlarmOperated) == "3"
	}))
	note(AlarmSilent, is(q.AlarmPresent, q.Yes) && !t.Has(AlarmOperated))
	note(NoAlarm, is(q.AlarmPresent, q.No))
	note(NoAlarmKnown, is(q.AlarmPresent, q.No, q.Unknown))
	note(Attacked, is(q.AttackOnPersonnel, q.Yes))

	switch {
	case is(q.LateCall, q.Yes):
		t |= LateCall
	case !timing.arrived:
		t |= NoArrival
	case timing.seconds[Response] <= 0 || timing.seconds[Response] > LongestResponse:
		t |= OddArrival
	default:
		t |= Timed
	}
	return t
}

// whole reads an effective answer that is a number. No answer is 0.
func whole(answer string) int {
	if answer == "" {
		return 0
	}
	n, _ := strconv.Atoi(answer) // an effective answer is valid
	return n
}
