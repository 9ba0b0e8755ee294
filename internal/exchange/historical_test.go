package exchange_test

import (
	"fmt"
	"strings"
	"testing"

	"example.com/irs/internal/exchange"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/incidents"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

func asHistory(job exchange.Import) exchange.Import { job.Historical = true; return job }

const oldFire = `{"answers": {"1.1": "H", "2.1": "2015-03-01T10:00:00Z", "3.1": "Fire", "3.2": "2000", "8.28": 2, "4.3a": 359500, "4.3b": 412500},` +
	` "is_primary_fire": true, "approximate_location": true, "totals": {"injuries": 2}}`

func TestHistoryTakesItsStatusAndNumberAsTheRulingsSay(t *testing.T) {
	in := install(t)
	documents := []string{oldFire}
	for _, status := range []int{0, 50, 75, 80, 90} {
		documents = append(documents, fmt.Sprintf(`{"status": %d, "answers": {"1.1": "S%[1]d"}}`, status))
	}
	documents = append(documents, `{"national_statistics_number": "DW-2015-000007", "answers": {"1.1": "ours"}}`,
		`{"national_statistics_number": "15/88", "answers": {"1.1": "theirs"}}`)
	in.run(asHistory(lines(documents...))).counted(t, 8, 0, 0, 0).about(t, "not as history")
	in.run(asHistory(lines(documents...))).counted(t, 0, 0, 8, 0)
	for number, want := range map[string]string{
		"H": "70 true ", "S0": "0 true ", "S50": "50 false ", "S75": "75 true ", "S80": "80 true ", "S90": "90 true ",
		"ours": "70 true DW-2015-000007", "theirs": "70 true 15/88",
	} {
		if inc := in.stored(number); fmt.Sprint(int(inc.Status), inc.Historical, " "+inc.NationalNumber) != want {
			t.Errorf("%s: want %s: %+v", number, want, inc.Summary)
		}
	}
	if expect(t, in.records()["H"], "1.6", "DW", "1.5", "", "8.28", "2"); in.stored("H").Classification != q.Primary {
		t.Error("it has not the stated class")
	}
}

func TestOnlyAHistoricalImportMakesOrChangesHistory(t *testing.T) {
	in := install(t)
	in.run(lines(`{"historical": true, "answers": {"1.1": "new"}}`)).counted(t, 0, 0, 0, 1)
	if _, err := in.send(reviewer, "new", `{"historical": true}`, false); !fault.Is(err, fault.Invalid) {
		t.Errorf("a write made history: %v", err)
	}
	in.run(asHistory(lines(oldFire)))
	before := in.everything()

	_, sent := in.send(reviewer, "H", `{"answers": {"8.28": 3}}`, true)
	_, totals := in.send(reviewer, "H", `{"totals": {"injuries": 3}}`, true)
	_, message := in.send(controlRoom, "H", `{"answers": {"2.2": "1"}}`, true)
	if entered := in.enter("H", q.FloorsAbove, "2", "3"); sent == nil || totals == nil || message == nil || entered == nil {
		t.Errorf("an edit was allowed: %v, %v, %v, %v", sent, totals, message, entered)
	}
	in.run(lines(`{"status": 75, "answers": {"1.1": "H", "8.28": 3}, "notes": {"condition": "Late"}}`, `{"status": 50, "answers": {"1.1": "H"}}`)).counted(t, 0, 0, 0, 2)
	for _, echo := range []string{before, strings.Replace(before, `"is_primary_fire":true,`, "", 1)} {
		if written, err := in.send(reviewer, "H", echo, false); err != nil || written.Outcome != incidents.Unchanged {
			t.Errorf("writing back what was read: %v", err)
		}
	}
	if in.everything() != before {
		t.Fatalf("it changed to %s", in.everything())
	}

	id := in.run(asHistory(lines(`{"answers": {"1.1": "H", "8.28": 3}, "totals": {"rescues": 1}}`))).counted(t, 0, 1, 0, 0).ID
	if r := in.records()["H"]; r.Source != withTotal(withTotal(q.Source{Historical: true, ApproximateLocation: true, PrimaryFire: q.Yes}, "injuries", "2"), "rescues", "1") {
		t.Errorf("%+v", r.Source)
	}
	if in.undo(id); in.everything() != before {
		t.Errorf("undone, it is %s", in.everything())
	}
}

func TestHistoryMovesThroughTheWorkflowFromPublishedUp(t *testing.T) {
	in := install(t)
	in.run(asHistory(lines(oldFire)))
	for _, step := range []struct{ to, want rules.Status }{{80, 80}, {70, 70}, {75, 75}, {0, 0}, {50, 70}, {90, 90}} {
		by := reviewer
		if step.to >= rules.QueriedByNational {
			by = statistician
		}
		inc, err := in.register().Move(t.Context(), by, keyOf("H"), incidents.Move{To: step.to, Note: "Because"})
		if must(t, err); inc.Status != step.want || !inc.Historical || inc.NationalNumber != "" || inc.Classification != q.Primary {
			t.Fatalf("to %d: %+v", step.to, inc.Summary)
		}
	}
	in.run(asHistory(lines(`{"status": 70, "answers": {"1.1": "H", "8.28": 3}}`))).counted(t, 0, 1, 0, 0).about(t, "stays Closed by National")
}

func TestHistoryReplacesADraftOnlyIfImportsAloneMadeIt(t *testing.T) {
	in, job := install(t), calls("imported,FDW20,01/07/2015 11:00,Fire,2,Mill Lane,", "edited,FDW20,01/07/2015 12:00,Fire,3,Mill Lane,")
	in.run(job)
	must(t, in.enter("edited", q.IncidentAddress.Building, "3", "3b"))
	o := in.run(asHistory(job)).counted(t, 0, 1, 0, 1)
	if inc := in.stored("imported"); !inc.Historical || inc.Status != rules.Published || o.about(t, "worked on in irs").Row != 3 {
		t.Errorf("%+v", inc.Summary)
	}
	if in.undo(o.ID); in.stored("imported").Historical || in.stored("imported").Status != rules.Closed {
		t.Errorf("undone: %+v", in.stored("imported").Summary)
	}
}

func TestAServicesPeopleLoadHistoryOnlyFromBeforeItsFirstDay(t *testing.T) {
	in, job := install(t), asHistory(calls("before,,31/03/2026 23:59,Fire,,,", "on,,01/04/2026 00:00,Fire,,,", "undated,,,Fire,,,"))
	job.Report = func(exchange.Problem) {}
	if _, err := in.Import(t.Context(), reviewer, job); !fault.Is(err, fault.Conflict) {
		t.Errorf("with no first day: %v", err)
	}
	must(t, in.db.SetStartDay(t.Context(), "DW", "2026-04-01"))
	if counts, err := in.Import(t.Context(), reviewer, job); err != nil || counts.Created != 1 || counts.Rejected != 2 || !in.stored("before").Historical {
		t.Errorf("%+v, %v", counts, err)
	}
}

func TestAWholeInstallationLoadsAsHistoryInEveryFormat(t *testing.T) {
	from := install(t)
	var documents []string
	for line := range strings.Lines(complete(25)) {
		var d q.Document
		must(t, d.UnmarshalJSON([]byte(line)))
		d.Status = new(int(rules.Published))
		documents = append(documents, string(d.AppendJSON(nil)))
	}
	from.run(lines(documents...)).counted(t, 25, 0, 0, 0)
	moved := 0
	for _, r := range from.records() {
		if moved++; moved <= 6 {
			key := keyOf(r.Value(q.IncidentNumber))
			key.Service = r.Value(q.Service)
			_, err := from.register().Move(t.Context(), statistician, key, incidents.Move{To: rules.Status(80 + moved%2*10), Note: "Is this right?"})
			must(t, err)
		}
	}
	ordinary := strings.Split(strings.TrimSpace(from.everything()), "\n")
	xml := from.export("xml", exchange.Export{WithNames: true})
	from.run(asHistory(lines(oldFire)))
	want := strings.Split(strings.TrimSpace(from.everything()), "\n")

	for _, format := range []string{"jsonl", "csv", "xlsx", "xml"} {
		to, content, want := install(t), xml, want
		if format == "xml" {
			want = ordinary
		} else {
			content = from.export(format, exchange.Export{WithNames: true})
		}
		job := asHistory(exchange.Import{Files: []*exchange.File{file("all."+format, content)}})
		if o := to.run(job).counted(t, len(want), 0, 0, 0); o.Troubled {
			t.Errorf("%s: %+v", format, o.problems)
		}
		to.run(job).counted(t, 0, 0, len(want), 0)
		for _, line := range want {
			var d q.Document
			must(t, d.UnmarshalJSON([]byte(line)))
			key := keyOf(d.Record.Value(q.IncidentNumber))
			key.Service = d.Record.Value(q.Service)
			was, err := from.register().Get(t.Context(), commandActor, key, true)
			must(t, err)
			is, err := to.register().Get(t.Context(), commandActor, key, true)
			if must(t, err); !is.Historical || is.Status != was.Status || is.NationalNumber != was.NationalNumber || is.Classification != was.Classification {
				t.Errorf("%s:\ngot  %+v\nwant %+v", format, is.Summary, was.Summary)
			}
			for p, a := range was.Evaluation.Effective.Answers() {
				if format == "xml" && a.Value == "Zoë" {
					a.Value = "Zoe" // the schemas forbid the accent
				}
				// The XML has no place for some answers, such as a fire's 5.22.
				if got := is.Evaluation.Effective.At(p).Value; got != a.Value && (format != "xml" || got != "" || p.Question == q.IgnitionPower) {
					t.Errorf("%s: %s of %s is %q, want %q", format, p, key.Number, got, a.Value)
				}
			}
			if source := is.Evaluation.Effective.Source; was.Historical && source != was.Evaluation.Effective.Source {
				t.Errorf("%s: %+v", format, source)
			}
		}
	}
}

func withTotal(source q.Source, name, count string) q.Source {
	if err := source.Set("totals."+name, count); err != nil {
		panic(err)
	}
	return source
}
