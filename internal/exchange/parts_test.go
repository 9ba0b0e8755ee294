package exchange_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"example.com/irs/internal/exchange"
	"example.com/irs/internal/exchange/mapping"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

func recognised(table string) exchange.Import {
	return exchange.Import{Files: []*exchange.File{file("a.csv", table)}, Service: "DW", Historical: true, Choices: mapping.Choices{Recognise: true}}
}

func TestPartsOfATotalDegreesAndBareTimesAreReadAsThePageAndItsMappingSay(t *testing.T) {
	job := recognised(`Incident Ref,Date,Time,Stop Time,Category,Easting,Northing,Lat,Long,Grid Ref,Serious Injuries,Slight Injuries
P1,03/06/2024,2350,00:20,Fire,,,52.657977,1.716038,,1,2
P2,03/06/2024,954,10:20,Fire,428900,435600,52.657977,1.716038,,-,2
P3,03/06/2024,1000,10:20,Fire,,,0,0,SU 123 456,1,<5
P4,03/06/2024,1000,10:20,Fire,,,51.48,-5e-04,,,
P5,03/06/2024,1000,10:20,Fire,,,40.7128,-74.0060,,0,0
P6,03/06/2024,1000,10:20,Fire,,,51.2,-2,,,
`)
	tables, err := exchange.Tables(job.Files[0], nil, job.Choices)
	must(t, err)
	text, err := exchange.MappingOf("a", "DW", tables)
	must(t, err)
	mapped := exchange.Import{Files: job.Files, Historical: true, Mapping: readMapping(t, string(text))}
	for _, job := range []exchange.Import{job, mapped} {
		in := install(t)
		o := in.run(job).counted(t, 6, 0, 0, 0)
		records := in.records()
		expect(t, records["P1"], "2.1", "2024-06-03T23:50:00+01:00", "2.5", "2024-06-04T00:20:00+01:00")
		expect(t, records["P2"], "2.1", "2024-06-03T09:54:00+01:00", "4.3a", "428900", "4.3b", "435600")
		expect(t, records["P3"], "4.3a", "412350", "4.3b", "145650")
		expect(t, records["P5"], "4.3a", "", "4.3b", "")
		// Caister water tower, which Ordnance Survey puts at 651409, 313177.
		for question, want := range map[*q.Question]int{q.Easting: 651409, q.Northing: 313177} {
			if got, _ := strconv.Atoi(records["P1"].Value(question)); got < want-10 || got > want+10 {
				t.Errorf("%s is %d, want %d", question, got, want)
			}
		}
		for number, want := range map[string]string{"P1": "3 false", "P2": "2 false", "P3": " true", "P4": " false", "P5": "0 false", "P6": " true"} {
			if s := records[number].Source; fmt.Sprint(s.Get("totals.injuries"), " ", s.ApproximateLocation) != want {
				t.Errorf("%s has %+v, want %s", number, s, want)
			}
		}
		if p := o.about(t, "total that it is a part of"); p.Column != "Slight Injuries" || p.Row != 4 {
			t.Errorf("%+v", p)
		}
		o.about(t, "not in the United Kingdom. 4.3a")
	}
}

func TestASecondColumnForOneAnswerIsNotPassedOverInSilence(t *testing.T) {
	job := recognised("Incident Ref,Category,Ours,Theirs\nR1,Fire,1,1\nR2,Fire,1,2\n")
	job.Choices.Columns = map[string]string{"Ours": "3.7", "Theirs": "3.7"}
	o := install(t).run(job)
	if p := o.about(t, "Ours also holds"); p.Column != "Theirs" || p.Row != 3 || p.Count != 1 {
		t.Errorf("%+v", p)
	}
	o.about(t, "Nothing gives the time of call")
}

func TestAColumnOfKindsDoesNotHideAnEmptyCell(t *testing.T) {
	const header = "Incident Ref,Date,Incident Type,False Alarm Reason\n"
	in := install(t)
	in.run(recognised(header + "K1,03/06/2024 10:00,False Alarm - Malicious,Malicious\n"))
	corrected := recognised(header + "K1,03/06/2024 10:00,Secondary Fire,\n")
	in.run(corrected).about(t, "stored answer is kept")
	corrected.ClearEmpty = true
	in.run(corrected)
	expect(t, in.records()["K1"], "3.1", "Fire", "3.4", "")
}

func TestNumbersThatLostTheirZerosAreOneIncidentAndOneNote(t *testing.T) {
	in, rows := install(t), ""
	for i := range 30 {
		rows += fmt.Sprintf("00%d,03/06/2024 10:00\n", 100+i)
	}
	in.run(recognised("1.1,2.1\n"+rows+"100,03/06/2024 10:00\n")).counted(t, 30, 0, 1, 0)
	o := in.run(recognised(strings.ReplaceAll("1.1,2.1\n"+rows, "\n00", "\n"))).counted(t, 0, 0, 30, 0)
	if len(o.problems) > 11 {
		t.Errorf("%+v", o.problems)
	}
}

func TestADryRunRemembersItsEarlierBatches(t *testing.T) {
	d, number := published(t)
	d.Status = new(int(rules.Closed))
	documents := []string{string(d.AppendJSON(nil)), `{"answers": {"1.1": "007", "2.1": "2024-06-03T10:00:00Z"}}`}
	for i := range 500 {
		documents = append(documents, fmt.Sprintf(`{"answers": {"1.1": "filler %d"}}`, i))
	}
	job := lines(append(documents,
		fmt.Sprintf(`{"status": 60, "answers": {"1.1": %q}}`, number),
		`{"answers": {"1.1": "7", "2.1": "2024-06-03T10:00:00Z"}}`,
		`{"answers": {"1.1": "007", "2.1": "2024-09-03T10:00:00Z"}}`)...)
	in := install(t)
	for _, job.DryRun = range []bool{true, false} {
		in.run(job).counted(t, 502, 1, 1, 1)
	}
}

func TestUndoPutsBackTheNationalNumberThatADraftHad(t *testing.T) {
	d, number := published(t)
	with := func(status rules.Status, national string) exchange.Import {
		d.Status, d.NationalStatisticsNumber = new(int(status)), national
		return lines(string(d.AppendJSON(nil)))
	}
	const held = "DW-2015-000007"
	for before, later := range map[string]exchange.Import{held: with(rules.Published, ""), "": with(rules.Recorded, held)} {
		in := install(t)
		in.run(with(rules.Closed, before))
		in.undo(in.run(later).counted(t, 0, 1, 0, 0).ID)
		if got := in.stored(number).NationalNumber; got != before {
			t.Errorf("got %q, want %q", got, before)
		}
	}
}
