package rules

import (
	"fmt"

	"example.com/irs/hierarchies"
	q "example.com/irs/questions"
)

// Blocking rules that compare answers other than times.
var (
	ruleOwnTerritory     = rule(Error, "own-territory", "1.5 is yes and 1.6 is the attending service", 2010)
	rulePropertyNotFound = rule(Error, "property-not-found", "3.2 is 9999 and the incident is not a false alarm", 3239)
	ruleFalseAlarmVictim = rule(Error, "false-alarm-victims", "A false alarm has 3.5 yes", 3342)
	ruleRescueDenied     = rule(Error, "rescue-not-rescued", "9.6 is a rescue and 9.13 is not yes", 3306)

	ruleNoCoordinates = rule(Warning, "zero-coordinate", "4.3a or 4.3b is 0", 3008)
	ruleNoOrigin      = rule(Warning, "origin-not-known", "2.2 is Not known", 3010)
	ruleNoMobilise    = rule(Warning, "mobilise-type-not-known", "2.3 is Not known", 3013)
	ruleNoVehicle     = rule(Warning, "no-vehicle", "No vehicle is listed, and the property is not a fire station", 3401)
	ruleTooFewPumps   = rule(Warning, "too-few-pumps", "3.7 is less than the number of pumping appliances listed", 3423)
	ruleTooFewInRTC   = rule(Warning, "too-few-rtc-vehicles", "5.23 to 5.25 add up to less than 2", 3133)
	ruleNoHectares    = rule(Warning, "zero-hectares", "5.16a or 8.35a is 0", 3241)
	ruleFloorTooHigh  = rule(Warning, "floor-too-high", "8.30 is above 8.28, and is not 99", 3290, 3292)
	ruleFloorTooLow   = rule(Warning, "floor-too-low", "8.30 is below the lowest floor of 8.29", 3291, 3293)
	ruleRoomTooLarge  = rule(Warning, "room-larger-than-floor", "8.26 is larger than 8.27", 3294)
	ruleDamageAreas   = rule(Warning, "fire-damage-above-total", "8.24 is larger than 8.25", 3295)
)

const (
	notKnownLeaf  = "9999"
	fireStation   = "285"
	floorNotKnown = 99
)

var contradictions = []declared{
	{rule: rulePropertyNotFound, at: q.PropertyType, when: q.And(is(q.PropertyType, notKnownLeaf), isOtherThan(q.Category, q.FalseAlarm)),
		message: `Select the type of property: "Property not found" is only for a false alarm`},
	{rule: ruleFalseAlarmVictim, at: q.VictimsInvolved, when: q.And(is(q.Category, q.FalseAlarm), is(q.VictimsInvolved, q.Yes)),
		message: "Answer no, or record a fire or a special service: a false alarm cannot have victims"},
}

var victimContradictions = []declared{
	{rule: ruleRescueDenied, at: q.VictimRescued, when: q.And(is(q.VictimType, q.Rescue), isOtherThan(q.VictimRescued, q.Yes)),
		message: "Answer yes, or change the extent of harm, which says that this person was rescued"},
}

func checkContradictions(e *evaluator) {
	r := e.Effective
	if territory := r.Value(q.Territory); e.is(q.OverTheBorder, q.Yes) && territory != "" && e.is(q.Service, territory) {
		e.report(ruleOwnTerritory, q.Territory.Path(), "Select another service's territory, or say that the incident was not over the border")
	}
	e.apply(contradictions, 0, nil)
	for row := range r.Rows(q.Victims) {
		e.apply(victimContradictions, row, nil)
	}
}

// placeholders finds what a control room sends for want of an answer.
var placeholders = []declared{
	{rule: ruleNoOrigin, at: q.OriginOfCall, when: is(q.OriginOfCall, q.NotKnown), message: `Select the origin of the call: it cannot be left as "Not known"`},
	{rule: ruleNoMobilise, at: q.MobiliseType, when: is(q.MobiliseType, notKnownLeaf), message: `Select the incident type at call: it cannot be left as "Not known"`},
	notZero(ruleNoCoordinates, q.Easting), notZero(ruleNoCoordinates, q.Northing),
	notZero(ruleNoHectares, q.SecondaryDamageHectares), notZero(ruleNoHectares, q.OutdoorDamageHectares),
}

func notZero(r *Rule, question *q.Question) declared {
	return declared{rule: r, at: question, when: is(question, "0"), message: "Enter " + question.Subject + ": it cannot be 0"}
}

func checkPlaceholders(e *evaluator) { e.apply(placeholders, 0, nil) }

var resourceChecks = []declared{
	{rule: ruleNoVehicle, group: q.Vehicles, when: q.Not(q.Or(q.Vehicles.AnyRow(), is(q.PropertyType, fireStation))),
		message: "Add at least one vehicle that attended"},
	{rule: ruleTooFewPumps, at: q.PumpsDeployed, over: q.National().MustField("pumps_listed"), limit: q.PumpsDeployed.Field(),
		message: "Enter {over} or more: that many pumping appliances are listed"},
}

func checkResources(e *evaluator) {
	e.apply(resourceChecks, 0, nil)
	small, hasSmall := e.number(q.RTCSmallVehicles)
	large, hasLarge := e.number(q.RTCLargeVehicles)
	bikes, hasBikes := e.number(q.RTCMotorbikes)
	if hasSmall && hasLarge && hasBikes && small+large+bikes < 2 {
		e.report(ruleTooFewInRTC, q.RTCSmallVehicles.Path(), "Enter at least two vehicles in all, or change the type of property from multiple vehicles")
	}
}

func checkDamage(e *evaluator) {
	if floor, ok := e.number(q.FloorOfOrigin); ok {
		if above, ok := e.number(q.FloorsAbove); ok && floor > above && floor != floorNotKnown {
			e.reportFloor(ruleFloorTooHigh, fmt.Sprintf("Check the floor where the fire started: 8.28 gives only %d above ground", above))
		}
		if below, ok := e.number(q.FloorsBelow); ok && floor < -below {
			e.reportFloor(ruleFloorTooLow, fmt.Sprintf("Check the floor where the fire started: 8.29 gives only %d below ground", below))
		}
	}
	e.apply(areaChecks, 0, nil)
}

// areaChecks compares answers from the list of areas, whose codes rise with the area.
var areaChecks = []declared{
	{rule: ruleRoomTooLarge, at: q.RoomSize, over: q.RoomSize.Field(), limit: q.FloorSize.Field(),
		message: "Check the size of the room: it cannot be larger than its floor (8.27)"},
	{rule: ruleDamageAreas, at: q.FireDamageArea, over: q.FireDamageArea.Field(), limit: q.TotalDamageArea.Field(),
		message: "Check the area damaged by fire: it cannot be larger than the total area damaged (8.25)"},
}

// reportFloor uses the rule's second number for a boat's decks.
func (e *evaluator) reportFloor(r *Rule, message string) {
	f := r.finding(q.FloorOfOrigin.Number, message)
	if e.propertyCategory() == hierarchies.Boat {
		f.Code = r.Codes[1]
	}
	e.add(f)
}
