package rules_test

import (
	"encoding/csv"
	"os"
	"strings"
	"testing"

	"example.com/irs/internal/testkit"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

func locationFindings(answers map[q.Path]string) string {
	r := &q.Record{}
	for path, value := range answers {
		r.Set(path, value, q.Entered)
	}
	var found []string
	for _, f := range rules.Evaluate(r, rules.Context{}).Findings {
		if f.Severity == rules.Information && (f.Rule == "swapped-coordinates" || f.Rule == "far-outside-area") {
			found = append(found, f.Rule+" "+f.Path)
		}
	}
	return strings.Join(found, ", ")
}

func placedAt(service, easting, northing string) map[q.Path]string {
	return map[q.Path]string{q.Service.Path(): service, q.Easting.Path(): easting, q.Northing.Path(): northing}
}

func TestSwappedAndFarOffCoordinatesAreQuestioned(t *testing.T) {
	for _, c := range []struct{ name, service, easting, northing, want string }{
		{"Leeds", "DW", "428900", "435600", ""},
		{"just over the border", "DW", "433000", "395000", ""},
		{"London for West Yorkshire", "DW", "530040", "180380", "far-outside-area 4.3a"},
		{"a digit dropped", "DW", "42890", "435600", "far-outside-area 4.3a"},
		{"London swapped", "HN", "180380", "530040", "swapped-coordinates 4.3a"},
		{"Shetland", "SH", "447000", "1141000", ""},
		{"Belfast on the Irish Grid", "NR", "333800", "374000", ""},
		{"Belfast on the British grid", "NR", "146200", "529500", "far-outside-area 4.3a"},
		{"a placeholder", "DW", "0", "0", ""},
		{"an added service", "ZZ", "428900", "435600", ""},
	} {
		if got := locationFindings(placedAt(c.service, c.easting, c.northing)); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestAPointIsJudgedByTheTerritoryAndAVehicleByItsOwnService(t *testing.T) {
	answers := placedAt("HN", "428900", "435600")
	answers[q.ByNumber("1.5").Path()], answers[q.Territory.Path()] = q.Yes, "DW"
	answers[q.DeployedFrom.In(0)] = q.OtherLocation
	answers[q.DeployedFromEasting.In(0)], answers[q.DeployedFromNorthing.In(0)] = "180380", "530040"
	if got := locationFindings(answers); got != "swapped-coordinates vehicles[0].6.14a" {
		t.Errorf("got %q", got)
	}
}

func TestEveryServiceHasItsOwnArea(t *testing.T) {
	for _, service := range q.Service.Options() {
		if area := rules.ServiceArea(service.Code); area == rules.ServiceArea("") || area.West >= area.East || area.South >= area.North {
			t.Errorf("%s has %v", service.Code, area)
		}
	}
}

func TestRealStationsLieInTheirServicesAreas(t *testing.T) {
	file, err := os.Open(testkit.Shared(t, "data/geo/stations-2012.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var questioned []string
	for _, row := range rows[1:] {
		if locationFindings(placedAt(row[0], row[3], row[4])) != "" {
			questioned = append(questioned, strings.Join(row, " "))
		}
	}
	// The published list has a few slips of its own, such as a digit too many.
	if t.Log(strings.Join(questioned, "\n")); len(questioned) == 0 || len(questioned) > 10 {
		t.Errorf("%d of %d stations are questioned", len(questioned), len(rows)-1)
	}
}
