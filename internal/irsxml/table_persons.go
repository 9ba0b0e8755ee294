package irsxml

import q "example.com/irs/questions"

func persons() *field {
	return element("InvolvementOfPersons?",
		answer("EvacuationAssistanceInvolved", q.Evacuation, yesNo),
		element("EvacuationAssistance?",
			answer("WithAssistance?", q.EvacuatedAssisted, largeCount),
			answer("WithoutAssistance?", q.EvacuatedUnassisted, largeCount),
			answer("FRSAssistance?", q.EvacuatedByFRS, coded),
		),
		answer("VictimsInvolved", q.VictimsInvolved, yesNo),
		victims(),
		answer("AttackOnFirefightersInvolved", q.AttackOnPersonnel, yesNo),
		element("AttackOnFirefighters?",
			answer("TypeOfAttack", q.AttackType, coded),
			answer("FirefighterSeriousInjuries", q.AttackSeriousInjuries, count),
			answer("FirefighterSlightInjuries", q.AttackSlightInjuries, count),
		).when(asked(q.AttackType)),
	).when(always).always()
}

func victims() *field {
	totals := func(name string) *field {
		return element(name, extra("NumberExtricated?", largeCount), extra("NumberReleased?", largeCount))
	}
	summary := element("VictimSummary",
		totals("FatalVictims"), totals("CasualtyVictims"), totals("UnInjuredVictims"),
		element("FirefighterCasualties",
			extra("Fatalities?", largeCount), extra("SeriousInjuries?", largeCount), extra("SlightInjuries?", largeCount)),
	)
	listed, summed := hasRows(q.Victims), hasExtrasIn(summary)
	summedOnly := func(s scope) bool { return !listed(s) && summed(s) }
	return element("Victims?", oneElementOf(summary.when(summedOnly), victim().when(always))).
		when(func(s scope) bool { return listed(s) || summed(s) })
}

func victim() *field {
	return rows("Victim+", q.Victims,
		derived("@Id?", victimID, position),
		answer("Type", q.VictimType, coded),
		described("LocationAtFireStart", q.VictimLocationAtStart, codedNA),
		described("WhereFound", q.VictimLocationFound, codedNA),
		described("Role", q.VictimRole, coded),
		element("PersonName?",
			answer("pdt:PersonNameTitle*", q.VictimTitle, personName),
			answer("pdt:PersonGivenName*", q.VictimForename, personName),
			answer("pdt:PersonFamilyName", q.VictimSurname, personName),
			extra("pdt:PersonNameSuffix*", personName),
			extra("pdt:PersonRequestedName?", fullName),
		).private(),
		answer("Age", q.VictimAge, count),
		answer("Gender", q.VictimGender, coded),
		answer("Ethnicity", q.VictimEthnicity, coded),
		answer("WasRescued", q.VictimRescued, yesNoUnknown),
		element("RescueDetails?",
			answer("Location", q.RescuedFrom, codedNA),
			answer("By", q.RescuedBy, rescuer),
			described("Method", q.RescueMethod, coded),
		).when(asked(q.RescuedBy)),
		oneElementOf(
			element("Fatality",
				answer("Circumstances", q.FatalityCircumstances, codedOr0),
				described("CauseOfDeath", q.NatureOfInjury, codes("1 2 4 5 6 10 14 15 16 17 18 19 20 21 22 23 99 0").or("0")),
				answer("DeathCertificateMarker?", q.DeathCertificate, coded),
				answer("WasFireRelated", q.FireRelated, yesNoUnknown),
				answer("OxygenProvided", q.OxygenProvided, yesNo),
				described("OtherCircumstances", q.VictimCircumstances, codedNA),
			).when(is(q.VictimType, q.Fatality)),
			element("Injured",
				described("NatureOfInjury", q.NatureOfInjury, codes("1 2 3 4 5 6 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 99 0").or("0")),
				answer("SeverityOfInjury", q.InjurySeverity, coded),
				described("OtherCircumstances", q.VictimCircumstances, codedNA),
				answer("OxygenProvided", q.OxygenProvided, yesNo),
				answer("WasFireRelated", q.FireRelated, yesNoUnknown),
			).when(is(q.VictimType, q.Injury)),
			element("Rescued", described("OtherCircumstances", q.VictimCircumstances, codedNA)).when(is(q.VictimType, q.Rescue)),
		),
	)
}

var victimID = matching(`[0-9A-Z@#+.,/?\-!_() ]{1,255}`, "digits and capital letters")

// rescuer is the one list whose "not known" is 5 in the questions and 0 in the schemas.
var rescuer = &valueType{xsd: coded.xsd, wanted: coded.wanted, fit: func(code string) string {
	if code == "5" {
		return q.NotKnown
	}
	return code
}}
