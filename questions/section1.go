package questions

// Section 1: incident identity.
var (
	IncidentNumber = freeText("1.1", "FRS incident number", "the incident number", 50).
			help("The number that your control room gave the incident.")

	Service = service("1.2", "Fire and rescue service", "the service that attended")

	Station = station("1.3", "Station", "the station").optional().
		help("The station that handled the incident.")

	Officer = freeText("1.4", "Fire officer ID", "the officer's ID", 50).optional().
		help("The officer who is responsible for completing this record.")

	OverTheBorder = yesNo("1.5", "Was this an over the border incident?", "whether the incident was over the border").
			defaultsTo(No).
			help("Yes if your service attended in another service's territory.")

	Territory = service("1.6", "In which FRS was the incident?", "the service in whose territory it happened").
			askedWhen(is(OverTheBorder, Yes)).
			otherwiseFixedFrom(sameAs(Service))

	TerritoryIncidentNumber = freeText("1.7", "What is the other FRS's incident number?", "the other service's incident number", 50).
				askedWhen(is(OverTheBorder, Yes)).optional().
				help("That service can add it later.")
)
