package questions_test

import (
	"strings"
	"testing"

	q "example.com/irs/questions"
)

func TestValuesAreReadAsAPersonMeansThem(t *testing.T) {
	for _, c := range []struct {
		question    *q.Question
		typed, want string
	}{
		{q.IncidentAddress.Postcode, " ls6  2zz", "LS6 2ZZ"},
		{q.IncidentAddress.Postcode, "ec1a1bb", "EC1A 1BB"},
		{q.VehicleRegistration, "ab12 cde", "AB12CDE"},
		{q.EmergencyActionCode, "3ye", "3YE"},
		{q.UNNumber, "un 1203", "1203"},
		{q.Station, "fdw21", "FDW21"},
		{q.Category, "falsealarm", q.FalseAlarm},
		{q.VehicleType, "ppl", "PPL"},
		{q.PropertyType, "080.0", "80"},
		{q.Explosion, "Don't know", q.Unknown},
		{q.Derelict, "TRUE", q.Yes},
		{q.RescueMethod, "10", "99"},
		{q.VictimEthnicity, "Other Ethnic group", "Any Other"},
		{q.Easting, "428,900", "428900"},
		{q.FloorOfOrigin, "−1", "-1"},
		{q.MakeAndModel, "Acme\x00 Dry\r\nomatic\u200b", "Acme Dry omatic"},
		{q.TimeOfCall, "2025-06-14 18:02", "2025-06-14T18:02:00+01:00"},
		{q.TimeOfCall, "2025-06-14T17:02:09.25Z", "2025-06-14T18:02:09.25+01:00"},
		{q.TimeOfCall, "2025-01-14T18:02:00", "2025-01-14T18:02:00+00:00"},
		{q.TimeOfCall, "2025-10-26T01:30:00+00:00", "2025-10-26T01:30:00+00:00"},
		{q.TimeOfCall, "2025-10-26T01:30", "2025-10-26T01:30:00"},
	} {
		got := c.question.Normalise(c.typed)
		if got != c.want || c.question.Problem(got) != "" || c.question.Normalise(got) != got {
			t.Errorf("%s: %q became %q (%s), want %q", c.question, c.typed, got, c.question.Problem(got), c.want)
		}
	}
}

func TestAFaultyValueIsKeptAndItsProblemSaysWhatToDo(t *testing.T) {
	for _, c := range []struct {
		question    *q.Question
		typed, want string
	}{
		{q.IncidentAddress.Postcode, "ls6 2cc", "like LS6 2ZZ"},
		{q.Crew, "4.5", "from 0 to 20"},
		{q.Easting, "42,89", "whole number"},
		{q.PropertyType, "2000", `under "Dwelling"`},
		{q.Derelict, "unknown", "not in it"},
		{q.TimeOfCall, "2025-02-30T10:00", "real date"},
		{q.TimeOfCall, "2025-03-30T01:30:00", "clocks went forward"},
		{q.VictimSurname, strings.Repeat("x", 36), "35 characters"},
	} {
		if got := c.question.Normalise(c.typed); got != c.typed || !strings.Contains(c.question.Problem(got), c.want) {
			t.Errorf("%s: %q became %q: %s", c.question, c.typed, got, c.question.Problem(got))
		}
	}
}
