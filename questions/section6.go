package questions

// The answers to DeployedFrom.
const (
	HomeStation   = "HomeStation"
	OtherStation  = "OtherStation"
	OtherLocation = "OtherLocation"
)

// Section 6: resources used.
var (
	NonRiderOfficers = count("6.1", "How many officers attended who did not travel on an appliance?", "the number of non-rider officers", 0, 999).
				defaultsTo("0")

	Vehicles = group("vehicles", "Vehicles", "vehicle")

	VehicleType = choice("6.2", "Type of FRS vehicle", "the type of vehicle", "vehicle_types").in(Vehicles)

	Callsign = freeText("6.3", "Callsign", "the vehicle's callsign", 50).in(Vehicles).
			orElse(RCCCallsign).help("Your service's own callsign. The national (RCC) callsign is enough instead.")

	RCCCallsign = patterned("6.3.rcc", "National (RCC) callsign", "the national callsign", rccCallsignFormat).in(Vehicles).offForm()

	Crew = count("6.4", "How many crew were dispatched with the vehicle?", "the number of crew", 0, 20).in(Vehicles)

	Demounted = yesNo("6.5", "Did the vehicle demount a resource for use at the scene?", "whether the vehicle demounted a resource").in(Vehicles).
			defaultsTo(No).help("Such as a pod.")

	TimeMobilised = instant("6.6", "What time was the appliance mobilised?", "the time the appliance was mobilised").in(Vehicles).
			optional().help("When control alerted the crew.")
	TimeMobile = instant("6.7", "What time was the appliance mobile?", "the time the appliance went mobile").in(Vehicles).
			optional().help("When it set off.")
	TimeAtScene   = instant("6.8", "What time did the appliance arrive at the scene?", "the time the appliance arrived").in(Vehicles)
	TimeAvailable = instant("6.9", "What time was the appliance available?", "the time the appliance was available").in(Vehicles).
			help("When it was free for another call.")

	DeployedFrom = choice("6.10", "Where was the appliance deployed from?", "where the appliance was deployed from", "deployed_from").in(Vehicles)

	DeployedFromStation = station("6.11", "Which station was it deployed from?", "the station it was deployed from").in(Vehicles).
				askedWhen(is(DeployedFrom, HomeStation, OtherStation)).
				defaultsFrom(sameAs(Station), is(DeployedFrom, HomeStation))

	DeployedFromAddressable = yesNo("6.12", "Was the appliance deployed from an addressable location?", "whether it was deployed from a place with an address").in(Vehicles).
				askedWhen(is(DeployedFrom, OtherLocation))

	DeployedFromAddress = address("6.13", Vehicles, is(DeployedFromAddressable, Yes))

	DeployedFromEasting = count("6.14a", "Deployed from easting", "the easting it was deployed from", 0, maxCoordinate).in(Vehicles).
				askedWhen(is(DeployedFrom, OtherLocation)).omissible()
	DeployedFromNorthing = count("6.14b", "Deployed from northing", "the northing it was deployed from", 0, maxCoordinate).in(Vehicles).
				askedWhen(is(DeployedFrom, OtherLocation)).omissible()

	DeployedToEasting  = count("deployed_to_easting", "Deployed to easting", "the easting it was deployed to", 0, maxCoordinate).in(Vehicles).offForm()
	DeployedToNorthing = count("deployed_to_northing", "Deployed to northing", "the northing it was deployed to", 0, maxCoordinate).in(Vehicles).offForm()

	EquipmentUsed = yesNo("6.15", "Was any equipment used at the incident?", "whether any equipment was used").
			defaultsTo(No, either(falseAlarm, lateCall)).defaultsTo(Yes)

	Equipment = group("equipment", "Equipment used", "type of equipment").gatedBy(EquipmentUsed)

	EquipmentType     = choice("6.16", "Type of equipment used", "the type of equipment", "equipment_types").in(Equipment)
	EquipmentNumber   = count("6.17", "Number used", "the number used", 0, 999).in(Equipment)
	EquipmentCallsign = freeText("callsign", "Callsign of equipment", "the equipment's callsign", 50).in(Equipment).offForm()

	Firefighters = group("firefighters", "Firefighters", "firefighter").offForm()

	FirefighterCallsign = freeText("callsign", "Callsign of firefighter", "the firefighter's callsign", 50).in(Firefighters).offForm()
)
