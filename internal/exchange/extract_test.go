package exchange_test

import (
	"regexp"
	"strings"
	"testing"

	"example.com/irs/internal/exchange"
	"example.com/irs/internal/exchange/mapping"
	q "example.com/irs/questions"
)

const extract = `Day,Month,Year,Time,Number,Status,Type,Category,Property,Easting,Northing,Injured
3,July,2024.0,01:54:02,E1,,Primary Fire - accidental,Dwelling,,359***,1612**,2
4,7,2024,06:13,E2,,Chimney fire,Dwelling,House - single occupancy,359123,161456,
5,Jul,24,10:00,E3,,False alarm due to apparatus,Non Residential,Wigwam,,,0
6,July,2024,11:00,E4,50,RTC,Road Vehicle,Cars,,,1
31,June,2024,11:00,E5,,Flooding,Dwelling,N/A,,,many
`

const extractMapping = `service: DW
files:
  - columns:
      - {column: Number, answer: 1.1}
      - {column: Status, answer: status}
      - {join: [Day, Month, Year], clock: Time, answer: 2.1}
      - {column: Type, answer: 3.1, holds: kinds}
      - {column: Type, answer: is_primary_fire, holds: kinds}
      - {column: Type, answer: 3.9, holds: kinds}
      - {column: Type, answer: 3.3, holds: kinds, when: {answer: 3.1, is: SpecialService}}
      - {column: Type, answer: 3.4, holds: kinds, when: {answer: 3.1, is: FalseAlarm}}
      - {join: [Category, Property], answer: 3.2}
      - {column: Easting, answer: 4.3a}
      - {column: Northing, answer: 4.3b}
      - {column: Injured, answer: totals.injuries}
`

func readMapping(t *testing.T, text string) *mapping.Mapping {
	t.Helper()
	m, err := mapping.Read(strings.NewReader(text))
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return m
}

func TestAnExtractsPartsTotalsMasksAndBranchesAreReadAsHistory(t *testing.T) {
	in := install(t)
	o := in.run(exchange.Import{Files: []*exchange.File{file("a.csv", extract)}, Mapping: readMapping(t, extractMapping), Historical: true})
	records := in.records()
	expect(t, records["E1"], "2.1", "2024-07-03T01:54:02+01:00", "3.2", "2000", "4.3a", "359500", "4.3b", "161250")
	expect(t, records["E2"], "2.1", "2024-07-04T06:13:00+01:00", "3.2", "1", "3.9", "yes")
	expect(t, records["E3"], "2.1", "2024-07-05T10:00:00+01:00", "3.2", "2020", "3.4", "1010")
	expect(t, records["E4"], "3.2", "340", "3.3", "") // unfinished, so not history
	for number, want := range map[string]q.Source{
		"E1": withTotal(q.Source{Historical: true, ApproximateLocation: true, PrimaryFire: q.Yes}, "injuries", "2"),
		"E2": {Historical: true, PrimaryFire: q.No},
		"E3": withTotal(q.Source{Historical: true}, "injuries", "0"),
		"E4": {},
	} {
		if got := records[number].Source; got != want {
			t.Errorf("%s has %+v, want %+v", number, got, want)
		}
	}
	for words, value := range map[string]string{"counted under “Non Residential”": "Wigwam", "not a date": "31 June 2024", "totals.injuries as a whole number": "many", "Only a historical incident has totals": ""} {
		if p := o.about(t, words); p.Value != value {
			t.Errorf("%+v", p)
		}
	}
}

func TestAJoinThatLacksAColumnNamesIt(t *testing.T) {
	o := install(t).run(exchange.Import{Files: []*exchange.File{file("a.csv", strings.Replace(extract, "Month", "Mth", 1))}, Mapping: readMapping(t, extractMapping), DryRun: true})
	if p := o.about(t, "does not answer 2.1"); p.Column != "Month" {
		t.Errorf("%+v", p)
	}
}

func TestLondonsHistoryHasItsBranchesAndItsRoundedPlacesMarked(t *testing.T) {
	for _, historical := range []bool{true, false} {
		in := install(t)
		in.run(exchange.Import{Files: []*exchange.File{file("a.csv", read(t, "testdata/london-incidents.csv"))}, Historical: historical})
		stored := in.everything()
		for _, part := range []string{`"historical":true`, `"approximate_location":true`, `"is_primary_fire":`, `"3.4":"10`} {
			if strings.Contains(stored, part) != historical {
				t.Errorf("historical is %v, and %s is in the wrong export:\n%s", historical, part, stored)
			}
		}
	}
}

func TestADownloadedMappingReadsFilesAsThePageDid(t *testing.T) {
	source := install(t)
	source.load(file("a.jsonl", invented(20)))
	choices := mapping.Choices{Recognise: true, Labels: map[string]map[string]string{"3.2": {"Wigwam": "1", "Car": "341", "N/A": ""}}}
	for name, contents := range map[string][]string{
		"an extract":   {extract},
		"London's":     {read(t, "testdata/london-mobilisations.csv"), read(t, "testdata/london-incidents.csv")},
		"our own CSV":  {source.export("csv", exchange.Export{Labels: true})},
		"our workbook": {source.export("xlsx", exchange.Export{})},
	} {
		var files []*exchange.File
		var tables []*exchange.Table
		for _, content := range contents {
			files = append(files, file(name, content))
			found, err := exchange.Tables(files[len(files)-1], nil, choices)
			if err != nil {
				t.Fatal(err)
			}
			tables = append(tables, found...)
		}
		text, err := exchange.MappingOf(name, "DW", tables)
		if err != nil {
			t.Fatal(err)
		}
		in := install(t)
		first := in.run(exchange.Import{Files: files, Service: "DW", Choices: choices, Historical: true})
		before := in.everything()
		other := install(t)
		other.run(exchange.Import{Files: files, Service: "DW", Mapping: readMapping(t, string(text)), Historical: true})
		if after := other.everything(); first.Created == 0 || rowID.ReplaceAllString(before, "") != rowID.ReplaceAllString(after, "") {
			t.Errorf("%s: the page read\n%.1500s\nand its mapping\n%.1500s\n%.1500s", name, before, after, text)
		}
	}
}

var rowID = regexp.MustCompile(`"id":"[^"]*"`)
