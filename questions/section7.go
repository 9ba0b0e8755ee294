package questions

// Section 7: action.
var (
	FirefightingDelay = choice("7.1", "Was there a delay in commencing firefighting actions?", "whether firefighting was delayed", "firefighting_delays").
				askedWhen(primary, notLateCall).
				otherwiseFixed("1", primary, lateCall)

	PublicAction = choice("7.2", "What was the main action taken by the general public prior to arrival?", "the main action taken by the public", "public_actions").
			askedWhen(primary)

	FRSAction = choice("7.3", "What was the main action taken by FRS personnel?", "the main action taken by FRS personnel", "frs_actions").
			askedWhen(primary).defaultsTo("1", lateCall).
			help("The one that did most to put the fire out.")

	ManualSystemsUsed = yesNoUnknown("7.4", "Were any manual systems used?", "whether any manual systems were used").
				askedWhen(primary).defaultsTo(No).
				help("Equipment kept at the property, such as extinguishers or a fire blanket.")

	ManualSystems = group("manual_systems", "Manual systems", "manual system").gatedBy(ManualSystemsUsed)

	ManualSystemType   = choice("7.5", "Type of firefighting equipment used", "the type of manual system", "manual_systems").in(ManualSystems)
	ManualSystemEffect = choice("7.6", "Effect of manual system on fire", "the manual system's effect", "manual_system_effects").in(ManualSystems).otherOmissible()

	FacilitiesPresent = yesNoUnknown("7.7", "Were any building firefighting facilities present?", "whether the building had firefighting facilities").
				askedWhen(primary, building).defaultsFrom(sameAs(CoveredByFireSafetyOrder)).
				help("Those built in for crews, such as risers or a firefighting lift.")

	Facilities = group("facilities", "Building firefighting facilities", "firefighting facility").gatedBy(FacilitiesPresent)

	FacilityType  = choice("7.8", "Fixed firefighting facility present", "the type of facility", "facilities").in(Facilities).otherOmissible()
	FacilityUsed  = yesNo("7.9", "Was the facility used?", "whether the facility was used").in(Facilities)
	FacilityFault = choice("7.10", "If not working, why?", "why the facility was not working", "facility_faults").in(Facilities).optional()

	SafetySystemsPresent = yesNoUnknown("7.11", "Were there any active safety systems present?", "whether there were active safety systems").
				askedWhen(primary, building).defaultsFrom(sameAs(CoveredByFireSafetyOrder)).
				help("Those that work by themselves, such as sprinklers or smoke ventilation. Alarms do not count here.")

	SafetySystems = group("safety_systems", "Active safety systems", "active safety system").gatedBy(SafetySystemsPresent)

	SafetySystemType     = choice("7.12", "Type of active safety system present", "the type of safety system", "safety_systems").in(SafetySystems)
	SafetySystemLocation = choice("7.13", "Location of active safety system in relation to fire", "where the safety system was", "system_locations").in(SafetySystems)
	SafetySystemOperated = choice("7.14", "Did the safety system operate?", "the safety system's operation", "system_operation").in(SafetySystems)

	SafetySystemHeads = choice("7.15", "How many operated?", "how many heads operated", "heads_operated").in(SafetySystems).
				askedWhen(is(SafetySystemOperated, "2", "3")).omissible().
				help("The number of sprinkler heads or other outlets.")

	SafetySystemImpact = choice("7.16", "Impact upon fire", "the safety system's impact", "safety_system_impacts").in(SafetySystems).
				askedWhen(is(SafetySystemOperated, "2", "3")).
				otherwiseFixed(NotKnown, is(SafetySystemOperated, "1"))

	SafetySystemFailure = choice("7.17", "Reason safety system did not function as intended", "why the safety system did not work as intended", "safety_system_failures").in(SafetySystems).
				askedWhen(is(SafetySystemOperated, "1", "2")).barring(NotApplicable).omissible().
				otherwiseFixed(NotApplicable, is(SafetySystemOperated, "3"))
)
