package rules

import (
	"slices"

	"example.com/irs/hierarchies"
	q "example.com/irs/questions"
)

// Information: what a reviewer would question.
var (
	ruleLateCallType    = rule(Information, "late-call-type", "2.3 is a late fire call and 2.4 is no", 3004)
	ruleCategoryDiffers = rule(Information, "category-differs-from-call", "A fire was mobilised as a special service, or the reverse", 3102)
	ruleServiceDiffers  = rule(Information, "special-service-differs-from-call", "3.3 is not the usual one for 2.3", 3124)
	rulePropertyDiffers = rule(Information, "property-differs-from-call", "3.2 is not the usual one for 2.3", 3237)
	ruleDerelictAtCall  = rule(Information, "derelict-at-call", "2.3 is a derelict property and 3.8 is no", 3202)
	ruleChimneyAtCall   = rule(Information, "chimney-at-call", "2.3 is a chimney and 3.9 is no", 3212)
	ruleFirefighterName = rule(Information, "firefighter-name", "A firefighter who is a victim has no title, surname or forename", 3304)
	ruleFireNoEquipment = rule(Information, "fire-without-equipment", "No equipment is listed for a fire that is not a late call", 3402)
	ruleLateEquipment   = rule(Information, "late-call-with-equipment", "Equipment is listed for a late call", 3416)
	ruleExpectedRTC     = rule(Information, "expected-rtc", "3.3 is an RTC and 5.22 is no", 3920)
	ruleExpectedHazMat  = rule(Information, "expected-hazardous-materials", "3.3 involves hazardous materials and 5.18 is no", 3921)
	ruleFireShrank      = rule(Information, "smaller-at-stop", "The fire is smaller at stop (8.22) than on arrival (8.20)")
	ruleUnlistedStation = rule(Information, "unlisted-station", "A station is not in its service's list")
	ruleImplausibleAge  = rule(Information, "implausible-age", "A victim is over 115, and the age is not 999")
)

// reviewAgainstCall compares what was found with what the crews were sent to.
func reviewAgainstCall(e *evaluator) {
	call := leaf(e.Effective, q.MobiliseType)
	if call == nil || call.Code == notKnownLeaf {
		return
	}
	differs := func(r *Rule, question *q.Question) {
		e.report(r, question.Path(), "Check "+question.Subject+`: the call was "`+call.Path()+`"`)
	}
	sentToFire := call.GenericType == "A" || call.GenericType == "E" || call.GenericType == "F"
	if sentToFire && e.is(q.Category, q.SpecialService) || !sentToFire && e.is(q.Category, q.Fire) {
		differs(ruleCategoryDiffers, q.Category)
	}
	if isOutside(leaf(e.Effective, q.PropertyType), call.UsualProperty) && !e.is(q.PropertyType, notKnownLeaf) {
		differs(rulePropertyDiffers, q.PropertyType)
	}
	if isOutside(leaf(e.Effective, q.SpecialServiceType), call.UsualSpecialService) {
		differs(ruleServiceDiffers, q.SpecialServiceType)
	}
	switch {
	case call.Code == "49" && e.chose(q.LateCall, q.No):
		differs(ruleLateCallType, q.LateCall)
	case call.Code == "43" && e.chose(q.Derelict, q.No):
		differs(ruleDerelictAtCall, q.Derelict)
	case (call.Code == "39" || call.Code == "40") && e.chose(q.ChimneyFire, q.No):
		differs(ruleChimneyAtCall, q.ChimneyFire)
	}
}

func isOutside(n *hierarchies.Node, usual string) bool {
	return n != nil && usual != "" && !n.Within(usual)
}

func reviewPlausibility(e *evaluator) {
	if service := leaf(e.Effective, q.SpecialServiceType); service != nil {
		if service.RTC && e.is(q.RTC, q.No) {
			e.report(ruleExpectedRTC, q.RTC.Path(), "Check whether it was an RTC: the type of special service says that it was")
		}
		if service.HazMat && e.is(q.HazardousMaterialsInvolved, q.No) {
			e.report(ruleExpectedHazMat, q.HazardousMaterialsInvolved.Path(), "Check whether hazardous materials were involved: this type of special service usually has them")
		}
	}
	if e.is(q.Category, q.Fire) {
		switch late, used := e.is(q.LateCall, q.Yes), len(e.Effective.Rows(q.Equipment)) > 0; {
		case !late && !used:
			e.report(ruleFireNoEquipment, q.EquipmentUsed.Path(), "Check the equipment: none is listed for this fire")
		case late && used:
			e.report(ruleLateEquipment, q.EquipmentUsed.Path(), "Check the equipment: a late call does not usually need any")
		}
	}
	if fireShrank(e.Effective.Value(q.SizeOnArrival), e.Effective.Value(q.SizeAtStop)) {
		e.report(ruleFireShrank, q.SizeAtStop.Path(), "Check the extent of the damage at stop: it is less than the size of the fire on arrival")
	}
	e.reviewVictims()
	e.reviewStation(q.Station.Path())
	for row := range e.Effective.Rows(q.Vehicles) {
		e.reviewStation(q.DeployedFromStation.In(row))
	}
}

// fireGrowth lists runs of 8.20's codes, each from the smallest fire to the largest.
var fireGrowth = [][]string{
	{"1", "2", "3", "4", "5", "6"}, {"1", "30", "31", "6"}, {"30", "33", "6"}, {"1", "32", "33"}, // buildings
	{"1", "2", "3", "4", "11", "12"},                 // boats
	{"1", "13", "14", "15", "16"},                    // trains
	{"1", "17", "19", "20"}, {"1", "18", "19", "20"}, // aircraft
	{"22", "10"}, {"23", "10"}, {"24", "10"}, {"25", "10"}, {"26", "10"}, {"27", "10"}, // road vehicles
}

func fireShrank(onArrival, atStop string) bool {
	return onArrival != atStop && slices.ContainsFunc(fireGrowth, func(run []string) bool {
		stop := slices.Index(run, atStop)
		return stop >= 0 && stop < slices.Index(run, onArrival)
	})
}

func (e *evaluator) reviewVictims() {
	const firefighterOnDuty, oldest, ageNotKnown = "1", 115, 999
	for row, victim := range e.Effective.Rows(q.Victims) {
		if age, _ := number(e.Effective, q.VictimAge.In(row)); age > oldest && age != ageNotKnown {
			e.report(ruleImplausibleAge, q.VictimAge.In(row), "Check the person's age: enter 999 if it is not known")
		}
		if victim.Value(q.VictimRole) != firefighterOnDuty {
			continue
		}
		for _, part := range []*q.Question{q.VictimSurname, q.VictimForename, q.VictimTitle} {
			if a := e.Effective.At(part.In(row)); a.Value == "" && !a.NotSupplied {
				e.report(ruleFirefighterName, part.In(row), "Give the title, surname and forename of a firefighter who is a victim")
				break
			}
		}
	}
}

func (e *evaluator) reviewStation(p q.Path) {
	if a := e.Effective.At(p); e.IsUnlistedStation != nil && a.Value != "" && a.Origin.IsGiven() && e.IsUnlistedStation(a.Value) {
		e.report(ruleUnlistedStation, p, "Check the station: "+a.Value+" is not in its service's list")
	}
}
