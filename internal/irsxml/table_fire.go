package irsxml

import q "example.com/irs/questions"

func fire() *field {
	return element("Fire?",
		isPrimaryFire(),
		answer("Cause", q.Motive, coded),
		answer("IsDerelict", q.Derelict, yesNo),
		element("Building?",
			answer("NormalOccupationStatus", q.NormallyOccupied, codedOr0),
			answer("OccupiedAtTimeOfIncident", q.OccupiedAtTime, yesNoUnknown),
			answer("IsChimneyFire", q.ChimneyFire, yesNo),
		).when(inBuilding),
		element("OutdoorArea?",
			answer("DamageArea", q.SecondaryDamageArea, area,
				answer("@LargeAreaSize?", q.SecondaryDamageHectares, largeCount).inPrimaryFire(q.OutdoorDamageHectares),
			).inPrimaryFire(q.OutdoorDamageArea),
			answer("IsNationalPark", q.SecondaryNationalPark, yesNo).inPrimaryFire(q.NationalPark),
		),
		primaryFire(),
	).when(is(q.Category, q.Fire))
}

func isPrimaryFire() *field {
	return derived("IsPrimaryFire", yesNo, workedOutPrimary, q.PropertyType, q.VictimsInvolved, q.Derelict, q.ChimneyFire)
}

var area = codes("0 1 2 3 4 5 6 7 8 9 10 11 12").or("0")

func primaryFire() *field {
	return element("PrimaryFire?",
		answer("IsMultiSeated", q.MultipleSeats, yesNo),
		answer("IsHeatSmokeDamageOnly", q.HeatAndSmokeOnly, yesNo),
		element("Discovery",
			answer("IgnitionToDiscovery", q.IgnitionToDiscovery, coded),
			answer("DiscoveryToCall", q.DiscoveryToCall, coded),
			described("HowDiscovered", q.HowDiscovered, coded),
		),
		element("CauseAndReason",
			described("MainCause", q.Cause, coded, answer("@MakeModelDescription?", q.MakeAndModel, plainText)),
			described("IgnitionSource", q.IgnitionSource, coded),
			described("IgnitionSourcePower", q.IgnitionPower, coded),
			described("CausedBy", q.CausedBy, coded),
			described("ItemFirstIgnited", q.ItemFirstIgnited, coded),
			described("ItemResponsibleForSpread", q.ItemSpreadingFire, coded),
			described("RapidGrowth", q.RapidGrowth, coded),
			answer("DangerousSubstances", q.DangerousSubstances, coded),
			answer("ExplosionInvolved", q.Explosion, yesNoUnknown),
			element("ExplosionDetails?",
				answer("ExplosionSubstances", q.ExplosionCause, coded),
				answer("ExplosionStage", q.ExplosionStage, coded),
				described("ExplosionContainers", q.ExplosionContainers, coded),
			).when(asked(q.ExplosionCause)),
		),
		action(),
		oneElementOf(
			building("Dwelling", "1 2 3 4 5 6 7 8 10 11 12 13 14 16 23 48 49 50 58 59 61 62 63",
				humanFactors("CauseAndReason", described("HouseholdOccupancyType", q.Household, coded))),
			building("OtherResidential", "1 2 3 4 5 6 7 8 10 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 48 49 50 51 52 58 59 62 63",
				humanFactors("CauseAndReason?")),
			building("NonResidential", "2 4 5 6 8 10 12 13 14 17 20 23 25 26 27 29 30 31 32 33 48 49 50 51 52 60 62 63",
				humanFactors("CauseAndReason?")),
			property("RoadVehicle",
				answer("VRM?", q.VehicleRegistration, registration),
				answer("VIN?", q.VehicleIdentificationNumber, matching(`[ A-Z0-9]{1,17}`, "up to 17 capital letters and digits")),
				answer("Stolen", q.VehicleReportedMissing, yesNoUnknown),
				answer("Abandoned", q.VehicleAbandoned, yesNoUnknown),
				damage("10 22 23 24 25 26 27"), origin("34 35 36 37 38 39"),
			),
			property("Aircraft", damage("1 17 18 19 20"), origin("36 37 39 42 45 46 47")),
			property("Boat", damage("1 2 3 4 11 12"), levels("DecksAboveMain", "DecksBelowMain", "DeckOfOrigin"), origin("17 37 40 41 42 53 54 55")),
			property("RailVehicle", damage("1 13 14 15 16"), origin("37 39 42 43 44 56")),
			property("Outdoor", origin("70 71 72 73 74")),
			property("OutdoorStructure"),
		),
	).when(isPrimary)
}

var registration = matching(`.{2,7}`, "two to seven characters")

func action() *field {
	return element("Action",
		answer("StartingDelay", q.FirefightingDelay, coded),
		described("MainActionNonFRS", q.PublicAction, codedOr0),
		described("MainActionFRS", q.FRSAction, coded),
		element("ManualSystems",
			rows("ManualSystem*", q.ManualSystems,
				described("Type", q.ManualSystemType, coded),
				described("Impact", q.ManualSystemEffect, coded),
			),
			answer("ManualSystemsUsed", q.ManualSystemsUsed, yesNoUnknown),
		),
		element("BuildingFacilities",
			rows("BuildingFacility*", q.Facilities,
				described("Type", q.FacilityType, coded),
				answer("Used", q.FacilityUsed, yesNo),
				answer("NotWorkingDueTo?", q.FacilityFault, coded),
			),
			answer("BuildingFacilitiesPresent", q.FacilitiesPresent, yesNoUnknown),
		),
	)
}

func property(category string, fields ...*field) *field {
	return element(category, append(fields, humanFactors("CauseAndReason?"))...).when(inCategory(category))
}

func building(category, origins string, causes *field) *field {
	return element(category,
		described("SpecialConstruction", q.SpecialConstruction, codedOr0),
		answer("EvacuationTime", q.EvacuationTime, codedNA),
		answer("EvacuationDelay", q.EvacuationDelay, codedNA),
		safetySystems(),
		damage("1 2 3 4 5 6 30 31 32 33",
			answer("FireDamageArea", q.FireDamageArea, area),
			answer("TotalDamageArea", q.TotalDamageArea, area),
			answer("OriginRoomSize", q.RoomSize, area),
			answer("OriginFloorSize", q.FloorSize, area),
		),
		levels("FloorsAboveGround", "FloorsBelowGround", "FloorOfOrigin"),
		origin(origins),
		causes,
	).when(inCategory(category))
}

func safetySystems() *field {
	return element("SafetySystems",
		described("MeansOfEscape", q.MeansOfEscape, codedNA),
		described("Compartmentation", q.Compartmentation, codedNA),
		element("AlarmSystemsPresent",
			rows("System*", q.Alarms,
				described("Type", q.AlarmType, coded),
				answer("Location", q.AlarmLocation, coded),
				answer("Operated", q.AlarmOperated, coded),
				described("ReasonForPoorOutcome?", q.AlarmFailure, coded),
			),
			answer("WereAlarmSystemsPresent", q.AlarmPresent, yesNoUnknown),
		),
		element("SafetySystemsPresent",
			rows("System*", q.SafetySystems,
				described("Type", q.SafetySystemType, coded),
				answer("Location", q.SafetySystemLocation, coded),
				answer("Operated", q.SafetySystemOperated, coded),
				answer("NumberOperated?", q.SafetySystemHeads, coded),
				answer("Impact", q.SafetySystemImpact, codedOr0),
				described("ReasonForPoorOutcome?", q.SafetySystemFailure, coded),
			),
			answer("WereSafetySystemsPresent", q.SafetySystemsPresent, yesNoUnknown),
		),
	)
}

func damage(sizes string, areas ...*field) *field {
	size := codes(sizes + " 98").or("98")
	return element("Damage", append([]*field{
		answer("FireSizeOnArrival", q.SizeOnArrival, size, answer("@DistanceToAdjoiningProperty", q.AdjacentOnArrival, coded)),
		answer("DamageRestrictedTo", q.SizeAtStop, size, answer("@DistanceToAdjoiningProperty", q.AdjacentAtStop, coded)),
	}, areas...)...)
}

func levels(above, below, ofOrigin string) *field {
	return element("FireLocation",
		answer(above, q.FloorsAbove, count),
		answer(below, q.FloorsBelow, count),
		answer(ofOrigin, q.FloorOfOrigin, floor),
	)
}

func origin(places string) *field {
	return described("FireStartLocation", q.FireStartLocation, codes(places+" 99 0"))
}

func humanFactors(name string, first ...*field) *field {
	return element(name, append(first,
		described("OtherHumanFactor", q.HumanFactors, coded),
		answer("SuspectedUnderInfluence", q.Impairment, yesNoUnknown),
	)...)
}
