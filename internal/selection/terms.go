package selection

import (
	"slices"

	"example.com/irs/hierarchies"
	"example.com/irs/internal/branches"
	q "example.com/irs/questions"
)

// The terms that indicators and reports are defined in. Each is a condition, so correcting one rewrites no incident.
var (
	Fire           = term("fire", `3.1 = Fire`, "it is a fire")
	FalseAlarm     = term("false-alarm", `3.1 = FalseAlarm`, "it is a false alarm")
	SpecialService = term("special-service", `3.1 = SpecialService`, "it is a special service")
	Uncategorised  = term("uncategorised", `not 3.1 answered`, "the kind of incident (3.1) is not yet answered")
	Primary        = term("primary", `classification = Primary`, "it is a primary fire")
	Secondary      = term("secondary", `classification = Secondary`, "it is a secondary fire, which a chimney fire is not")
	Chimney        = term("chimney", `classification = Chimney`, "it is a chimney fire")
	Unclassified   = term("unclassified", `3.1 = Fire and not classification answered`, "it is a fire that cannot yet be classified")

	InDwelling       = term("dwelling", `property_category = Dwelling`, "the property (3.2) is a dwelling")
	_                = term("not-dwelling", `not property_category = Dwelling`, "the property (3.2) is not a dwelling")
	InRoadVehicle    = term("road-vehicle", `property_category = RoadVehicle`, "the property (3.2) is a road vehicle")
	NotInRoadVehicle = term("not-road-vehicle", `not property_category = RoadVehicle`, "the property (3.2) is not a road vehicle")
	InNonDomestic    = term("non-domestic", nonDomestic().String(), "the property (3.2) is a regulated type of building other than a dwelling, and is not 271 to 275 or 336")
	NotDerelict      = term("not-derelict", `not 3.8 = yes`, "the property was not derelict (3.8)")

	Accidental     = term("accidental", `5.15 in (1, 0)`, "the motive (5.15) is accidental or not known")
	Deliberate     = term("deliberate", `5.15 in (2, 3, 4)`, "the motive (5.15) is deliberate")
	Malicious      = term("malicious", `3.4 under 1000`, "it is a false alarm whose reason (3.4) is malicious")
	DueToApparatus = term("apparatus", `3.4 under 1010`, "it is a false alarm whose reason (3.4) is due to apparatus")

	Confined = term("confined", `8.22 in (1, 2, 98) or 8.19 = yes`,
		"the damage was by heat and smoke only (8.19), or at stop (8.22) was limited to the first item or the room of origin, or not applicable")
	ConfinedOrRoof = term("confined-or-roof", `8.22 in (1, 2, 98, 30, 32) or 8.19 = yes`,
		"the damage was by heat and smoke only (8.19), or at stop (8.22) was limited to the first item, the room of origin, the roof space or the external roof, or not applicable")
	AlarmOperated = term("alarm-operated", `5.11 in (2, 3)`, "at least one alarm operated (5.11)")
	AlarmSilent   = term("alarm-silent", `5.8 = yes and not 5.11 in (2, 3)`, "an alarm was present (5.8) but none operated (5.11)")
	NoAlarm       = term("no-alarm", `5.8 = no`, "no alarm was present (5.8)")
	NoAlarmKnown  = term("no-alarm-known", `5.8 in (no, unknown)`, "no alarm was present, or it is not known whether one was (5.8)")
	Attacked      = term("attack", `3.10 = yes`, "FRS personnel were attacked (3.10)")

	Timed      = term("timed", `response answered`, "it was not a late call, and the first vehicle arrived after the call and within an hour of it")
	LateCall   = term("late-call", `2.4 = yes`, "it was a late call (2.4)")
	NoArrival  = term("no-arrival", `not 2.4 = yes and not response answered and not 6.8 answered`, "it was not a late call, and no vehicle has a time of arrival (6.8)")
	OddArrival = term("odd-arrival", `not 2.4 = yes and not response answered and 6.8 answered`,
		"it was not a late call, and the first arrival (6.8) is not after the call or is more than an hour after it")
)

// The kinds of victim, each a test of one row. A death or an injury is fire related if 9.21 is yes or not known.
var (
	Victim        = term("victims", `9.6 answered`, "victims of every kind (9.6)")
	Death         = term("deaths", `9.6 = 1`, "deaths (9.6)")
	FireDeath     = term("fire-deaths", `9.6 = 1 and 9.21 in (yes, unknown)`, "deaths (9.6) that were fire related or not known to be otherwise (9.21)")
	OtherDeath    = term("other-deaths", `9.6 = 1 and not 9.21 in (yes, unknown)`, "deaths (9.6) that were not fire related (9.21)")
	Hospital      = term("hospital", `9.6 = 2 and 9.24 in (1, 2)`, "injured people who went to hospital (9.24)")
	FireHospital  = term("fire-hospital", `9.6 = 2 and 9.24 in (1, 2) and 9.21 in (yes, unknown)`, "injured people who went to hospital (9.24) and whose injury was fire related or not known to be otherwise (9.21)")
	_             = term("other-hospital", `9.6 = 2 and 9.24 in (1, 2) and not 9.21 in (yes, unknown)`, "injured people who went to hospital (9.24) and whose injury was not fire related (9.21)")
	MinorInjury   = term("minor-injuries", `9.6 = 2 and not 9.24 in (1, 2)`, "injured people who did not go to hospital (9.24)")
	FireCheck     = term("fire-checks", `9.6 = 2 and 9.24 = 4 and 9.21 in (yes, unknown)`, "people advised to have a precautionary check (9.24) whose injury was fire related or not known to be otherwise (9.21)")
	_             = term("other-injuries", `9.6 = 2 and not 9.24 in (1, 2) and not (9.24 = 4 and 9.21 in (yes, unknown))`, "people given first aid, or advised to have a check that was not fire related (9.24)")
	UnhurtRescued = term("rescues", `9.6 = 3`, "people rescued without injury (9.6)")

	_ = term("left-unaided", `9.1 > 0`, "people who left without help (9.1)")
	_ = term("left-aided", `9.2 > 0`, "people who were helped to leave (9.2)")
)

// termsByName is what the first release's links call them.
var termsByName = map[string]q.Condition{}

func term(name, condition, words string) q.Condition {
	termsByName[name] = q.National().MustParse(condition).Saying(words)
	return termsByName[name]
}

// nonDomestic takes in a branch whose leaves all are, as a historical incident may give.
func nonDomestic() q.Condition {
	headings := branches.Covering(hierarchies.PropertyTypes.Roots, func(n *hierarchies.Node) bool {
		isBuilding := n.Category == hierarchies.OtherResidential || n.Category == hierarchies.NonResidential
		return isBuilding && n.Regulated && !slices.Contains([]string{"271", "272", "273", "274", "275", "336"}, n.Code)
	})
	return q.PropertyType.Field().Under(headings...)
}
