package questions_test

import (
	"strings"
	"testing"

	q "example.com/irs/questions"
)

const conditionIncident = `{"answers": {"1.1": "7", "1.2": "HN", "1.6": "HN", "2.1": "2025-03-31T23:30:00+01:00", "2.6": "2025-04-01T00:30:00+01:00",
	"3.1": "Fire", "3.2": "12", "3.5": "yes", "4.2f": "Leeds", "8.2": "ACME Tumble-Dryers", "8.28": 12, "8.30": 99},
	"vehicles": [{"6.4": 5, "6.8": "2025-03-31T23:40:00+01:00"},
		{"6.4": 3, "6.6": "2025-03-31T23:31:00+01:00", "6.7": "2025-03-31T23:32:30+01:00", "6.8": "2025-03-31T23:36:00+01:00"}],
	"victims": [{"9.6": "1", "9.7": 40, "9.18": "Quillfeather"}, {"9.6": "2", "9.7": 70}, {"9.6": "1", "9.7": 999, "9.21": "no"}],
	"notes": {"general": "Two E Bikes on charge, with lithium batteries. The carer was out."}}`

func conditionScope(t testing.TB, text string) q.Scope {
	t.Helper()
	var d q.Document
	if err := d.UnmarshalJSON([]byte(text)); err != nil || len(d.Faults) > 0 {
		t.Fatal(err, d.Faults)
	}
	s := q.Scope{Effective: d.Record, Standing: &q.Standing{Status: 70}}
	s.Classification, _ = s.Classify()
	return s
}

var conditionsThatHold = []string{
	``, `3.1 = Fire`, `3.1 = fire AND NOT 3.1 = FalseAlarm`, `3.2 in (10, 11, 12)`, `3.2 = "10 or more storeys"`,
	`3.2 under "building>dwelling"`, `3.2 under 3000`, `3.2 under “Dwelling”`, `8.28 >= 10`, `8.30 = 99`, `8.2 answered`, `not 8.4 answered`, `not 8.4 = 1`,
	`2.1 < 2025-04-01`, `2.1 <= 2025-03-31`, `2.1 = 2025-03-31`, `2.1 > 2025-03-31T22:00Z`, `4.2f = "LEEDS"`, `8.4 != 1`, `3.2 not in (1, 2)`,
	`8.2 has "acme"`, `8.2 has "tumble dryer"`, `8.2 has tumbledryer`, `text has "e-bike"`, `text has ebike`, `text has "E Bikes"`, `text has "battery lithium"`, `text has leeds`,
	`9.6 = 1 and 9.7 >= 65`, `victims(9.6 = 2 and 9.7 >= 65)`, `vehicles(6.4 < 4)`, `3.1 = Fire or 3.1 = FalseAlarm and 8.28 = 1`,
	`status >= 70`, `classification = primary`, `historical = no`, `year = 2024`, `year = 2024/25`, `quarter = 2024-q4`, `calendar_year = 2025`, `month >= 2025-03`,
	`day = 2025-03-31`, `weekday = 1`, `weekday = monday`, `hour = 23`, `response = 360`, `call_handling = 60`, `turnout = 90`, `drive = 210`, `duration = 3600`,
	`official_response = 360`, `incident_type = dwelling`, `authority = E31000046`, `authority = "Greater London"`, `nation = england`,
	`fatalities = 2`, `fire_fatalities = 1`, `injuries = 1`, `rescues = 0`,
}

var conditionsThatFail = []string{
	`never`, `3.2 under 2020`, `8.30 >= 10`, `8.30 < 10`, `8.29 < 1`, `2.1 > 2025-03-31`, `victims(9.6 = 1 and 9.7 >= 65)`, `not 9.6 = 1`,
	`text has quillfeather`, `text has "car"`, `text has "e-scooter"`, `8.2 has "lithium"`, `(3.1 = Fire or 3.1 = FalseAlarm) and 8.28 = 1`, `year = 2025`, `alarms(always)`,
}

func TestAConditionHoldsAsItsTextSays(t *testing.T) {
	scope := conditionScope(t, conditionIncident)
	for want, texts := range map[bool][]string{true: conditionsThatHold, false: conditionsThatFail} {
		for _, text := range texts {
			if c, err := q.National().ParseCondition(text); err != nil || c.Holds(scope) != want {
				t.Errorf("%s: holds is not %t (%v)", text, want, err)
			}
		}
	}
}

func TestAWordIsFoundHoweverItIsSpelt(t *testing.T) {
	for _, same := range [][]string{{"e-bike", "ebike", "E Bikes", "E‑BIKES"}, {"battery", "Batteries"}, {"box", "boxes"}, {"café", "CAFES"}, {"chip pan", "chip-pans", "chippan"}, {"EV", "evs"}} {
		for _, written := range same {
			scope := q.Scope{Effective: &q.Record{Notes: q.Notes{General: "Found the " + written + "."}}}
			for _, sought := range same {
				if !q.AllText.Compare(q.TestHas, sought).Holds(scope) {
					t.Errorf("%q does not find %q", sought, written)
				}
			}
		}
	}
	if q.AllText.Compare(q.TestHas, "e-bike").Holds(q.Scope{Effective: &q.Record{Notes: q.Notes{General: "The bike was in flat E"}}}) {
		t.Error("e-bike finds the bike")
	}
}

func TestABranchHasTheTypeThatAllItsLeavesShare(t *testing.T) {
	for answers, want := range map[string]string{
		`"3.1": "Fire", "3.5": "yes", "3.2": "2000"`: "dwelling", `"3.1": "Fire", "3.5": "yes", "3.2": "1000"`: "", `"3.1": "Fire", "3.5": "yes"`: "",
		`"3.1": "FalseAlarm", "3.4": "1000"`: "", `"3.1": "FalseAlarm", "3.4": "12"`: "non-fire-false-alarm", `"3.1": "FalseAlarm", "3.4": "1010"`: "apparatus",
	} {
		if got := q.National().MustField("incident_type").Value(conditionScope(t, `{"answers": {`+answers+`}}`)); got != want {
			t.Errorf("%s: got %q, want %q", answers, got, want)
		}
	}
}

func TestAnUnreadableConditionNamesThePlaceTheCauseAndTheNearest(t *testing.T) {
	for text, want := range map[string]string{
		`3.1 = Fier`:                        `at character 7: the kind of incident (3.1) has no value "Fier": the nearest is "Fire"`,
		`3.1 = Fire and clasification`:      `at character 16: there is no question or field "clasification": the nearest is classification`,
		`3.2 = "Wheely bin"`:                `the nearest is "Wheelie bin"`,
		`3.2 = Dwelling`:                    `write 3.2 under "Dwelling"`,
		`3.2 under "Building > Dweling"`:    `the nearest is "Building > Dwelling"`,
		`victim(9.6 = 1)`:                   `the nearest is "victims"`,
		`victims(vehicles(alarms(always)))`: `two deep at most`,
		`3.1 > 2`:                           `at character 5: the kind of incident (3.1) cannot be tested with ">"`,
		`8.28 >= tall`:                      `is a whole number`,
		`2.1 < 31/02/2025`:                  `like 2025-04-01`,
		`quarter = 2024-Q5`:                 `like 2024-Q1`,
		`(3.1 = Fire`:                       `closing bracket`,
		`3.1 = Fire 3.2 = 1`:                `at character 12`,
		`8.2 has "acme`:                     `at character 9: this quotation mark is never closed`,
		`text has "--"`:                     `no word`,
		strings.Repeat("(", 50):             `levels deep`,
		strings.Repeat("not ", 5000):        `4000 characters at most`,
	} {
		_, err := q.National().ParseCondition(text)
		if err == nil || !strings.HasPrefix(err.Error(), "at character ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %s", text, err, want)
		}
	}
}

func TestAConditionIsSaidInWords(t *testing.T) {
	for text, want := range map[string]string{
		`3.2 under 2000 and (hour >= 22 or hour < 6)`: `the type of property (3.2) is under "Dwelling", and either the hour of the call is 22:00 or more, or the hour of the call is less than 06:00`,
		`not victims(9.7 >= 65)`:                      `there is no victim where the person's age (9.7) is 65 or more`,
		`2.1 < 2025-04-01 and historical = no`:        `the time of call (2.1) is before 1 April 2025, and it was recorded here`,
	} {
		if got := q.National().MustParse(text).Describe(); got != want {
			t.Errorf("%s:\n got %s\nwant %s", text, got, want)
		}
	}
}

func TestEveryCodeOfEveryFieldReadsBackAsItself(t *testing.T) {
	for _, f := range q.National().Fields() {
		for _, o := range f.Options() {
			text := f.Is(o.Code).String()
			if c, err := q.National().ParseCondition(text); err != nil || c.String() != text {
				t.Errorf("%s reads back as %s (%v)", text, c, err)
			}
		}
	}
}

func FuzzAConditionThatIsReadIsWrittenAndReadAgain(f *testing.F) {
	for _, text := range append(conditionsThatHold[:len(conditionsThatHold):len(conditionsThatHold)], conditionsThatFail...) {
		f.Add(text)
	}
	scope := conditionScope(f, conditionIncident)
	f.Fuzz(func(t *testing.T, text string) {
		set := q.National()
		c, err := set.ParseCondition(text)
		if err != nil || len(c.String()) > q.MaxConditionLength {
			return
		}
		again, err := set.ParseCondition(c.String())
		if err != nil || again.String() != c.String() || again.Holds(scope) != c.Holds(scope) || c.Describe() == "" {
			t.Fatalf("%q was written %q, and read back as %q (%v)", text, c, again, err)
		}
	})
}
