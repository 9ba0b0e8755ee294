package irsxml

import q "example.com/irs/questions"

// The table_*.go files are the one table of question and element. It follows the official schemas
// in order, and serves to check, read and write an incident and to describe the web service.

func incidentFields() []*field {
	return []*field{
		identifier(),
		parentIncident(),
		element("AuditDetail",
			ours("IncidentStatus", statusCode, status),
			ours("DateCreated?", dateTime, dateCreated),
			ours("CreatedBy?", shortText, createdBy),
			ours("DateUpdated?", dateTime, dateUpdated),
			ours("UpdatedBy?", shortText, updatedBy),
			dataSection(),
		),
		responsibleParty(),
		incidentLocation(),
		atCall(),
		onAttendance(),
		resourceUsage(),
		anything("AdditionalContent?"),
		additionalInfo(),
	}
}

func identifier() *field {
	return element("Identifier",
		ours("@IncidentId?", identity, incidentID),
		answer("FRSIncidentNumber", q.IncidentNumber, shortText),
		element("NationalStatisticsNumber?",
			answer("FRSId", q.Territory, serviceCode),
			ours("NominalYear?", nominalYear, statisticsYear),
			ours("SequenceNumber?", largeCount, statisticsSequence),
		).when(always),
	)
}

func parentIncident() *field {
	return element("ParentIncident?", extra("@IncidentId?", identity), extra("FRSIncidentNumber", shortText), statisticsNumber())
}

var nominalYear = matching(`[12][0-9]{3}`, "a year")

func statisticsNumber() *field {
	return element("NationalStatisticsNumber?",
		extra("FRSId", serviceCode), extra("NominalYear?", nominalYear), extra("SequenceNumber?", largeCount))
}

func dataSection() *field {
	return extra("DataSection?", matching(`[0-9A-Z]{3}`, "three digits or capital letters"))
}

func responsibleParty() *field {
	return element("ResponsibleParty?",
		answer("StationId?", q.Station, stationCode),
		answer("FireOfficerId?", q.Officer, shortText),
		answer("FRSId", q.Service, serviceCode),
	)
}

func incidentLocation() *field {
	return location("IncidentLocation", place{
		addressable: q.Addressable, Address: q.IncidentAddress,
		easting: q.Easting, northing: q.Northing, description: q.LocationDescription,
	})
}

func atCall() *field {
	return element("IncidentAtCall",
		answer("MobiliseIncidentType", q.MobiliseType, taxonomyID,
			derived("@GenericType", codes("A E F HM R CD HA"), genericType, q.MobiliseType),
			extra("@Description?", plainText).about(q.MobiliseType),
			answer("@Other?", q.MobiliseType.Other, plainText),
		),
		derived("PriorityAtCall", priority, priorityAtCall, q.MobiliseType),
		answer("LateCall", q.LateCall, yesNo),
		answer("TimeOfCall", q.TimeOfCall, dateTime),
		described("OriginOfCall", q.OriginOfCall, coded, extra("@Description?", text(longestExtra, "")).about(q.OriginOfCall)),
		answer("TimeStoppedMobilising", q.TimeOfStop, dateTime),
		answer("TimeIncidentClosed", q.TimeClosed, dateTime),
		overTheBorder("OverTheBorder"),
	)
}

func overTheBorder(name string) *field {
	return answer(name, q.OverTheBorder, yesNo, answer("@OverTheBorderFRSIncidentIdentifier?", q.TerritoryIncidentNumber, shortText))
}

func onAttendance() *field {
	return element("IncidentOnAttendance?",
		answer("IncidentCategory", q.Category, category),
		derived("PriorityOnAttendance", priority, priorityAtCall, q.MobiliseType),
		propertyType("PropertyType"),
		fire(),
		specialService(),
		falseAlarm(),
		persons(),
	).when(answered(q.Category))
}

func propertyType(name string) *field {
	categories := codes("Dwelling OtherResidential NonResidential Aircraft RoadVehicle RailVehicle Boat Outdoor OutdoorStructure")
	return described(name, q.PropertyType, taxonomyID,
		derived("@PropertyCategory", categories, propertyCategory, q.PropertyType),
		answer("@IsPropertyRegulated", q.CoveredByFireSafetyOrder, yesNo),
	)
}

func falseAlarm() *field {
	return element("FalseAlarm?", described("FalseAlarmReason", q.FalseAlarmReason, taxonomyID)).when(is(q.Category, q.FalseAlarm))
}

func specialService() *field {
	return element("SpecialService?",
		described("SpecialServiceType?", q.SpecialServiceType, taxonomyID),
		answer("HazardousMaterialsInvolved", q.HazardousMaterialsInvolved, yesNoUnknown),
		element("HazardousMaterials?",
			rows("HazardousMaterial+", q.HazardousMaterials,
				answer("UNNumber", q.UNNumber, matching(`[0-9]{4}`, "four digits")),
				answer("ActionCode?", q.EmergencyActionCode, matching(`[1-4][P-Z]E?`, "an emergency action code such as 3YE")),
				answer("IdentificationNumber?", q.HazardIdentificationNumber, matching(`X?[1-9][0-9]{1,2}`, "a hazard number such as 33 or X423")),
			),
		).when(hasRows(q.HazardousMaterials)),
		answer("IsRTC", q.RTC, yesNo),
		element("RTC?",
			element("MultipleVehicles?",
				answer("NumberOfTwoWheeledVehicles", q.RTCMotorbikes, count),
				answer("NumberOfSmallVehicles", q.RTCSmallVehicles, count),
				answer("NumberOfLargeVehicles", q.RTCLargeVehicles, count),
			).when(asked(q.RTCSmallVehicles)),
			answer("ExtricationInvolved", q.ExtricationPerformed, yesNo),
			element("Extrications?",
				rows("Extrication+", q.Extrications,
					described("VehicleType", q.ExtricationVehicle, coded),
					described("VehiclePosition", q.ExtricationPosition, coded),
					described("MethodUsed", q.ExtricationMethod, coded),
					answer("TimeTaken", q.ExtricationTime, coded),
				),
			).when(hasRows(q.Extrications)),
		).when(is(q.RTC, q.Yes)),
	).when(needsSpecialService).always()
}

func resourceUsage() *field {
	return element("ResourceUsage",
		rows("Vehicle*", q.Vehicles,
			described("Type", q.VehicleType, coded),
			answer("RCCcallsign?", q.RCCCallsign, matching(`F[A-Z]{2}[0-9]{2}[A-Z][0-9]`, "a callsign such as FFM01P1")),
			answer("FRScallsign?", q.Callsign, shortText),
			answer("TimeMobilised?", q.TimeMobilised, dateTime),
			answer("TimeMobile?", q.TimeMobile, dateTime),
			answer("TimeAtScene", q.TimeAtScene, dateTime),
			answer("TimeAvailable", q.TimeAvailable, dateTime),
			answer("IsDemountable", q.Demounted, yesNo),
			answer("NumberOfCrew", q.Crew, between(0, 20)),
			element("DeployedFrom", oneElementOf(
				station(q.HomeStation),
				station(q.OtherStation),
				location("Location", place{
					addressable: q.DeployedFromAddressable, Address: q.DeployedFromAddress,
					easting: q.DeployedFromEasting, northing: q.DeployedFromNorthing,
				}).means(q.DeployedFrom, q.OtherLocation),
			)),
			element("DeployedTo?", location("Location", place{easting: q.DeployedToEasting, northing: q.DeployedToNorthing})),
		),
		pumpingVehicles(),
		rows("Equipment*", q.Equipment,
			described("Type", q.EquipmentType, coded),
			answer("NumberUsed", q.EquipmentNumber, count),
		).withCallsign(q.EquipmentCallsign, matching(`F[A-Z]{2}N[0-9]{3}`, "a callsign such as FFMN901")),
		answer("EquipmentUsed", q.EquipmentUsed, yesNo),
		rows("FireOfficer*", q.Firefighters).
			withCallsign(q.FirefighterCallsign, matching(`F[A-Z]{2}[A-M,O-Z][0-9]{3}`, "a callsign such as FFMS011")),
		answer("NumberOfNonRiderOfficers", q.NonRiderOfficers, count),
	)
}

func station(name string) *field {
	return element(name,
		derived("FRSId", serviceCode, stationService, q.DeployedFromStation),
		answer("StationId", q.DeployedFromStation, stationCode),
	).means(q.DeployedFrom, name)
}

func pumpingVehicles() *field {
	f := answer("NumberOfVehiclesDeployed", q.PumpsDeployed, count)
	f.derived = pumpsListed
	return f
}
