package questions_test

import (
	"errors"
	"strings"
	"testing"

	q "example.com/irs/questions"
)

func read(t *testing.T, text string) *q.Document {
	t.Helper()
	var d q.Document
	if err := d.UnmarshalJSON([]byte(text)); err != nil {
		t.Fatal(err)
	}
	return &d
}

func TestADocumentIsWrittenInItsOneForm(t *testing.T) {
	d := read(t, "\ufeff"+`{"not_supplied": ["vehicles[0].6.14"], "version": 3, "status": "50", "notes": {"general": "a\r\nb"},
		"answers": {"1.1": 1091.00, "2.3": 1, "3.5": false, "4.3a": "428900", "1.4": "", "1.3": null},
		"hazardous_materials": [{"5.19": 81}], "vehicles": [{"id": "a", "deployed_to_easting": 7}], "firefighters": [{"callsign": "F1"}]}`)
	const want = `{"status":50,"priority":3,"answers":{"1.1":"1091","2.3":"1","3.5":"no","4.3a":428900},"hazardous_materials":[{"5.19":"0081"}],` +
		`"vehicles":[{"id":"a","deployed_to_easting":7}],"firefighters":[{"callsign":"F1"}],"notes":{"general":"a\nb"},` +
		`"not_supplied":["vehicles[0].6.14a","vehicles[0].6.14b"]}`
	if got := string(d.AppendJSON(nil)); got != want || len(d.Faults) > 0 {
		t.Fatal(got, d.Faults)
	}
	if d.Record.At(q.Station.Path()).Origin == 0 || d.Record.At(q.Officer.Path()).Origin != 0 {
		t.Error("null must clear an answer, and empty text must leave it alone")
	}
}

func TestAFaultOfShapeNamesItsCause(t *testing.T) {
	for text, want := range map[string]string{
		`{"answer": {}}`:                           `"answer": the nearest known key is "answers"`,
		`{"3.2": "1"}`:                             `belongs in "answers"`,
		`{"answers": {"4.3": 1}}`:                  `nearest known key is "4.3a"`,
		`{"answers": {"6.2": "PPL"}}`:              `a row of "vehicles"`,
		`{"victims": [{"9.22.othre": ""}]}`:        `"9.22.other"`,
		`{"notes": {"genral": ""}}`:                `"general"`,
		`{"answers": {"3.2": [1]}}`:                "3.2 as one value",
		`{"vehicles": {}}`:                         "vehicles as an array",
		`{"vehicles": [{"id": 1}, {"id": "1"}]}`:   "an id of its own",
		`{"not_supplied": ["3.2"]}`:                "Take 3.2 out",
		`{"not_supplied": ["victims[0].9.18"]}`:    "no such row",
		`{"not_supplied": ["victims[9999].9.18"]}`: "not a path",
	} {
		if faults := read(t, text).Faults; len(faults) != 1 || !strings.Contains(faults[0].Message, want) {
			t.Errorf("%s: got %v, want %s", text, faults, want)
		}
	}
}

func TestUnreadableJSONGivesItsPosition(t *testing.T) {
	err := new(q.Document).UnmarshalJSON([]byte("{\n  \"answers\": {\"é\": tru}}"))
	if syntax, ok := errors.AsType[*q.SyntaxError](err); !ok || syntax.Line != 2 || syntax.Column != 23 {
		t.Fatal(err)
	}
}

func TestWithoutNamesLeavesNoPartOfAName(t *testing.T) {
	d := read(t, `{"victims": [{"9.7": 30, "9.18": "Sample", "extra": [{"name": "PersonNameSuffix", "value": "Sample"}, {"name": "source:9.19", "value": "Sample"}]}]}`)
	text := string(q.Document{Record: d.Record.WithoutNames()}.AppendJSON(nil))
	if text != `{"answers":{},"victims":[{"9.7":30}],"not_supplied":["victims[0].9.18"]}` || !d.Record.HasNames() {
		t.Fatal(text)
	}
}
