package rules

import (
	"slices"
	"time"

	q "example.com/irs/questions"
)

// Rules about times.
var (
	ruleFuture         = rule(Error, "future-time", "2.1 or 2.6 is more than ten minutes in the future", 3014)
	ruleClosedEarly    = rule(Warning, "closed-not-after-call", "2.6 is not after 2.1", 3011)
	ruleOpenTooLong    = rule(Warning, "open-too-long", "2.6 is more than 30 days after 2.1", 3006)
	ruleOpenLong       = rule(Information, "open-long", "2.6 is more than 3 days after 2.1", 3007)
	ruleStopOutOfOrder = rule(Warning, "stop-out-of-order", "2.5 is before 2.1 or after 2.6, and it is not a late call", 3005)
	ruleVehicleOrder   = rule(Warning, "vehicle-times-out-of-order", "A vehicle's times are not in the order 6.6, 6.7, 6.8, 6.9", 3411, 3412)
	ruleMobilised      = rule(Warning, "mobilised-out-of-order", "6.6 is before 2.1 or after 2.5, and it is not a late call", 3413)
	ruleArrivedEarly   = rule(Warning, "arrived-before-call", "6.8 is before 2.1, and it is not a late call", 3414)
	ruleAvailableLate  = rule(Warning, "available-too-late", "6.9 is more than 24 hours after 2.6, and it is not a late call", 3415)
	ruleLongTravel     = rule(Information, "long-travel", "A vehicle took more than an hour to arrive")
)

const (
	clockDrift = 10 * time.Minute
	day        = 24 * time.Hour
)

// vehicleTimes is a vehicle's times in the order that they happen.
var vehicleTimes = [...]*q.Question{q.TimeMobilised, q.TimeMobile, q.TimeAtScene, q.TimeAvailable}

// SentAsLateCall reports whether another system sent the incident as a late
// call. That excuses its times in any category, although only a fire is asked.
func SentAsLateCall(given *q.Record) bool {
	return given.At(q.LateCall.Path()) == q.Answer{Value: q.Yes, Origin: q.Prepopulated}
}

func (e *evaluator) isLateCall() bool { return e.is(q.LateCall, q.Yes) || SentAsLateCall(e.given) }

var (
	calledAt, stoppedAt, closedAt = q.TimeOfCall.Field(), q.TimeOfStop.Field(), q.TimeClosed.Field()
	mobilisedAt, mobileAt         = q.TimeMobilised.Field(), q.TimeMobile.Field()
	arrivedAt, availableAt        = q.TimeAtScene.Field(), q.TimeAvailable.Field()
)

var incidentTimeChecks = []declared{
	{rule: ruleFuture, at: q.TimeOfCall, over: calledAt, margin: clockDrift, message: "Check the time of call: it is in the future"},
	{rule: ruleFuture, at: q.TimeClosed, over: closedAt, margin: clockDrift, message: "Check the time the incident was closed: it is in the future"},

	{rule: ruleClosedEarly, at: q.TimeClosed, over: calledAt, limit: closedAt, orEqual: true, message: "Enter a closing time that is after the time of call"},
	{rule: ruleOpenTooLong, at: q.TimeClosed, over: closedAt, limit: calledAt, margin: 30 * day, otherwise: true,
		message: "Enter a closing time within 30 days of the call"},
	{rule: ruleOpenLong, at: q.TimeClosed, over: closedAt, limit: calledAt, margin: 3 * day, otherwise: true,
		message: "Check the date the incident was closed: it is more than 3 days after the call"},

	{rule: ruleStopOutOfOrder, at: q.TimeOfStop, over: calledAt, limit: stoppedAt, unlessLateCall: true,
		message: "Enter a stop time that is not before the time of call"},
	{rule: ruleStopOutOfOrder, at: q.TimeOfStop, over: stoppedAt, limit: closedAt, unlessLateCall: true, otherwise: true,
		message: "Enter a stop time that is not after the incident was closed"},
}

const (
	longJourney      = "Check the time the appliance arrived: its journey took more than an hour"
	mobilisedOutside = "Enter a mobilised time between the call and the stop message"
)

var vehicleTimeChecks = append(vehicleOrder(), []declared{
	{rule: ruleLongTravel, at: q.TimeAtScene, over: arrivedAt, limit: mobileAt, margin: time.Hour, message: longJourney},
	{rule: ruleLongTravel, at: q.TimeAtScene, when: missing(q.TimeMobile), over: arrivedAt, limit: mobilisedAt, margin: time.Hour, message: longJourney},

	{rule: ruleMobilised, at: q.TimeMobilised, over: calledAt, limit: mobilisedAt, unlessLateCall: true, message: mobilisedOutside},
	{rule: ruleMobilised, at: q.TimeMobilised, over: mobilisedAt, limit: stoppedAt, unlessLateCall: true, otherwise: true, message: mobilisedOutside},

	{rule: ruleArrivedEarly, at: q.TimeAtScene, over: calledAt, limit: arrivedAt, unlessLateCall: true,
		message: "Enter an arrival time that is not before the time of call"},
	{rule: ruleAvailableLate, at: q.TimeAvailable, over: availableAt, limit: closedAt, margin: day, unlessLateCall: true,
		message: "Enter an available time within 24 hours of the incident closing"},
}...)

// vehicleOrder compares each of a vehicle's times with the last before it that is answered.
func vehicleOrder() (list []declared) {
	for i, later := range vehicleTimes {
		var noneBetween q.Condition
		for _, earlier := range slices.Backward(vehicleTimes[:i]) {
			c := declared{rule: ruleVehicleOrder, at: later, when: noneBetween, over: earlier.Field(), limit: later.Field(),
				message: "Check " + later.Subject + ": it is before " + earlier.Subject}
			if earlier == q.TimeAtScene {
				c.code = 3412
			}
			list, noneBetween = append(list, c), q.And(noneBetween, missing(earlier))
		}
	}
	return list
}

func checkTimes(e *evaluator) {
	const ofVehicle = len(checkedTimes) - len(vehicleTimes)
	var times readings
	for i, question := range checkedTimes[:ofVehicle] {
		times[i] = e.moment(question.Path())
	}
	e.apply(incidentTimeChecks, 0, &times)
	for row := range e.Effective.Rows(q.Vehicles) {
		for i, question := range vehicleTimes {
			times[ofVehicle+i] = e.moment(question.In(row))
		}
		e.apply(vehicleTimeChecks, row, &times)
	}
	e.reviewTimes(times.of(calledAt), times.of(stoppedAt), times.of(closedAt))
}
