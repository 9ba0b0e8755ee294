package mapping

import (
	"slices"
	"strings"
	"testing"

	"example.com/irs/hierarchies"
	"example.com/irs/questions"
)

func TestAFaultyMappingNamesItsFault(t *testing.T) {
	const start = "files:\n  - columns:\n      - {column: Ref, answer: 1.1}\n"
	for text, want := range map[string]string{
		"": "at least one table",
		"files:\n  - columns:\n      - {column: Ref, answer: 3.1}\n":                          "incident number",
		start + "      - {colum: A, answer: 3.1}\n":                                           `line 4: "colum" is not a key`,
		start + "      - {column: A, answer: 3.99}\n":                                         "nearest known key",
		start + "      - {column: A, answer: 3.2, labels: x}\n":                               `called "x"`,
		start + "      - {column: A, answer: 3.2, labels: x}\nlabels: {x: {Shed: Shedd}}\n":   `"Shedd"`,
		start + "      - {column: A, answer: 3.2, labels: x}\nlabels: {x: {A-b: 1, ab: 2}}\n": "twice",
		start + "    time_zone: Mars/Olympus\n":                                               "time_zone",
	} {
		if _, err := Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\nwant %q, got %v", text, want, err)
		}
	}
}

func TestEveryLabelThatIsWrittenReadsBackAsItsCode(t *testing.T) {
	scopes, seen := []questions.Scope{noScope}, map[hierarchies.Category]bool{}
	for _, leaf := range hierarchies.PropertyTypes.Leaves() {
		if !seen[leaf.Category] {
			record := &questions.Record{}
			record.Set(questions.PropertyType.Path(), leaf.Code, questions.Entered)
			scopes, seen[leaf.Category] = append(scopes, questions.Scope{Effective: record}), true
		}
	}
	for _, q := range questions.All() {
		for _, scope := range scopes {
			for _, o := range scope.Offered(q) {
				if label := Label(q, o.Code, scope); hasList(q) && !slices.Equal(codesFor(q, label, holdsCodes, scope), []string{o.Code}) {
					t.Errorf("%s: %s is written as %q", q, o.Code, label)
				}
			}
		}
	}
}

func TestEveryHeadingThatIsWrittenReadsBackAsItsTarget(t *testing.T) {
	all := slices.Concat(IncidentTargets(), GroupTargets())
	for _, g := range questions.Groups() {
		all = append(all, RowTargets(g)...)
	}
	for _, want := range all {
		if got, byKey, _ := headingTarget(want.Heading()); got != want || !byKey {
			t.Errorf("%q is read as %q", want.Heading(), got.Key())
		}
	}
}

func TestANumberThatIsOneOptionsCodeAndAnothersLabelIsNotGuessed(t *testing.T) {
	heads := questions.ByNumber("7.15")
	for holds, want := range map[string][]string{"": {"2", "3"}, holdsCodes: {"2"}, holdsLabels: {"3"}} {
		if got := codesFor(heads, "2", holds, noScope); !slices.Equal(got, want) {
			t.Errorf("holds %q: %q", holds, got)
		}
	}
}

func TestLondonsWordingReachesNearlyEveryTypeOfProperty(t *testing.T) {
	synonyms, err := compileSynonyms(questions.PropertyType, Named("lfb").Labels["properties"])
	if err != nil {
		t.Fatal(err)
	}
	// Those that London words as the list does, and that the sample files lack.
	for label := range strings.SplitSeq("Agricultural equipment;Airport - fuel storage;Airport - hangar;Ambulance station;Athletics Stadium;Barn;"+
		"Caravan on tow;Cathedral;Cricket ground;Docks;Estate Agent;Ferry terminal;Fishing boat;Freight Train;Freight plane;Gas works;"+
		"Greenhouse (commercial) glass;Greenhouse (commercial) polytunnel;Greyhound stadium;Helicopter;Houseboat (permanent dwelling);Indoor stadium;"+
		"Intensive Farming Sheds (chickens/ pigs etc);Light aircraft;Military helicopter;Military plane;Military/barracks;Milking Parlour;Mill;"+
		"Motor racing circuit;Naval vessel;Nurseries/ market garden;Oil refinery;Other merchant vessel;Other tent/marquee;Private greenhouse;"+
		"Public toilets;Racecourse;Rugby Stadium;Sea;Sheltered Housing : not self contained;Silo;Temple;Tenement Building;Theme Park;Tractor Shed;"+
		"Trains - engine shed;Tram;Water works;Zoo", ";") {
		if codes := codesFor(questions.PropertyType, label, "", noScope); len(codes) != 1 && len(synonyms[labelKey(label)]) != 1 {
			t.Errorf("%q fits %q", label, codes)
		}
	}
}
