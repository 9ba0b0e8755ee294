package questions

import "example.com/irs/hierarchies"

// Section 2: at call.
var (
	TimeOfCall = instant("2.1", "What was the time and date of call?", "the time of call")

	OriginOfCall = choice("2.2", "What was the origin of this call?", "the origin of the call", "call_origins")

	MobiliseType = tree("2.3", "What was the incident type when the call was received by the control room?",
		"the incident type at call", hierarchies.MobiliseTypes).
		help("What crews were sent to, even if they found something else.")

	LateCall = yesNo("2.4", "Was this incident a late call?", "whether it was a late call").
			askedWhen(either(fire, unanswered(Category))).
			defaultsTo(Yes, is(MobiliseType, "49")).defaultsTo(No).
			help("Yes if the fire was known to be out well before anyone called.")

	TimeOfStop = instant("2.5", "Time and date of stop message", "the time of the stop message").
			help("When the officer in charge told control that no more resources were needed.")

	TimeClosed = instant("2.6", "Time and date incident closed", "the time the incident was closed")
)
