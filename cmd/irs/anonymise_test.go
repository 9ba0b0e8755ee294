package main

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/internal/privacy"
	"example.com/irs/internal/retention"
	"example.com/irs/internal/testkit"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// installation runs commands against a database of its own.
type installation struct {
	t   *testing.T
	url string
}

func newInstallation(t *testing.T) installation { return installation{t, testkit.DatabaseURL(t)} }

func (in installation) try(args ...string) outcome {
	in.t.Helper()
	return irs(in.t, "", append(args, "--database-url", in.url)...)
}

func (in installation) run(args ...string) string {
	in.t.Helper()
	got := in.try(args...)
	if got.status != 0 {
		in.t.Fatalf("irs %v exited with %d:\n%.3000s\n%.3000s", args, got.status, got.stdout, got.stderr)
	}
	return got.stdout
}

func (in installation) must(err error) {
	in.t.Helper()
	if err != nil {
		in.t.Fatal(err)
	}
}

func (in installation) file(name, content string) string {
	path := filepath.Join(in.t.TempDir(), name)
	in.must(os.WriteFile(path, []byte(content), 0o600))
	return path
}

func (in installation) expect(got string, wanted ...string) {
	in.t.Helper()
	for _, text := range wanted {
		if !strings.Contains(got, text) {
			in.t.Errorf("wanted %q in:\n%.3000s", text, got)
		}
	}
}

// everything returns the text of a backup, which has every row of every table.
func (in installation) everything() string {
	unzipped, err := gzip.NewReader(strings.NewReader(in.run("backup", "-")))
	in.must(err)
	text, err := io.ReadAll(unzipped)
	in.must(err)
	return string(text)
}

// marked matches what is planted: the word, as text and as a file's bytes, and the parts that have a form of their own.
var marked = regexp.MustCompile(`(?i).{0,60}(zzq|7a7a71|9zq\b|9zq\||433123|420876|431777|100987654321).{0,60}`)

const markedQuestions = `from: 2015-01-01
questions:
  - {name: story, text: What happened?, after: "3.3", type: text, required: true}
  - {name: carer, text: Who is the carer?, after: "9.7", type: text, personal: true}
  - {name: phone, text: What is their number?, after: "3.3", type: number, personal: true}
`

// markedIncident has a marked word wherever a document can put one. 8.2 and 8.31 are set aside.
func markedIncident(number string, status int) string {
	return fmt.Sprintf(`{"status": %d, "answers": {"1.1": %q, "1.2": "DW", "1.3": "FDW20", "2.1": "2018-06-13T03:12:00Z", "2.2": "99", "2.2.other": "Zzq rang", "2.3": "1",
	"2.5": "2018-06-13T03:29:00Z", "2.6": "2018-06-13T03:41:00Z", "3.1": "SpecialService", "3.2": "1", "3.3": "251", "3.5": "yes", "3.6": "no", "6.15": "no",
	"4.1": "yes", "4.2a": "Zzq House", "4.2b": "LS6 9ZQ", "4.2c": "Flat Zzq", "4.2d": "Zzq Close", "4.2e": "Zzqton", "4.2f": "Leeds", "4.2g": "West Yorkshire", "4.2k": "By Zzq",
	"4.3a": 433123, "4.3b": 420876, "8.2": "Zzq 3000", "8.31": "ZZQ123", "local.story": "Zzq fell", "local.phone": 431777},
	"vehicles": [{"6.2": "PPL", "6.3": "L20P1", "6.4": 5, "6.8": "2018-06-13T03:19:00Z", "6.9": "2018-06-13T03:36:00Z", "6.10": "OtherLocation", "6.12": "yes",
		"6.13a": "Zzq Farm", "6.13b": "LS7 9ZQ", "6.13d": "Zzq Lane", "6.13e": "Zzqby", "6.14a": 431777, "6.14b": 420876, "deployed_to_easting": 433123, "deployed_to_northing": 420876}],
	"victims": [{"9.6": "1", "9.7": 80, "9.8": "2", "9.9": "British", "9.12": "3", "9.13": "no", "9.17": "Zzq", "9.18": "Zzq", "9.19": "Zzq", "9.20": "1", "9.22": "6", "9.26": "no",
		"local.carer": "Zzq", "extra": [{"name": "Name/PersonRequestedName", "value": "Zzq"}]}],
	"notes": {"general": "Zzq was there", "frs_queries": "Is it Zzq?"},
	"extra": [{"name": "UPRN", "value": "100987654321"}, {"name": "Zzq column", "value": "Zzq"}, {"name": "source:3.4", "value": "Zzq"}]}`, status, number)
}

// plant puts the marked word in every private place, and returns the file that it imported.
func (in installation) plant() string {
	ctx, db := in.t.Context(), testkit.OpenStore(in.t, in.url)
	in.run("questions", "load", in.file("own.yaml", markedQuestions), "--frs", "DW")
	oneLine := strings.NewReplacer("\n", " ")
	file := in.file("zzq.jsonl", oneLine.Replace(markedIncident("published", 70))+"\n"+oneLine.Replace(markedIncident("draft", 50))+"\n"+oneLine.Replace(markedIncident("queried", 65))+"\n")
	in.run("import", file)
	in.run("import", file) // which stores only the file's name
	in.run("statistics", "cut", "before")

	register := incidents.New(db, time.Now)
	qa := identity.Actor{Name: "qa", Role: rules.QA, Service: "DW", Channel: identity.Web}
	key := func(number string) incident.Key { return incident.Key{Service: "DW", Number: number} }
	set := func(question *q.Question, was, value string) incident.Edit {
		return incident.Edit{Action: incident.SetAnswer, Question: question, Was: was, Value: value}
	}
	_, err := register.Save(ctx, qa, key("draft"), []incident.Edit{
		set(q.IncidentAddress.Street, "Zzq Close", "Zzq Crescent"), set(q.IncidentAddress.Postcode, "LS6 9ZQ", "Zzq"), set(q.Easting, "433123", "near Zzq"),
	}, incident.WithNames)
	in.must(err)
	in.must(register.Remark(ctx, qa, key("draft"), incident.Remark{Text: "Ask Zzq"}))
	_, err = register.Move(ctx, identity.Actor{Name: "national", Role: rules.National}, key("published"), incidents.Move{To: rules.QueriedByNational, Note: "Who is Zzq?"})
	in.must(err)
	unapplied, err := register.Save(ctx, qa, key("queried"), []incident.Edit{set(q.IncidentAddress.Street, "Zzq Close", ""), set(q.IncidentAddress.Flat, "Flat Zzq", "Zzq 2")}, incident.WithNames)
	if in.must(err); !unapplied.Revising {
		in.t.Fatal("the edit was applied")
	}
	const report = "%PDF-1.4\nzzq\n%%EOF\n"
	_, _, err = register.Attach(ctx, qa, &unapplied.Summary, "zzq.pdf", io.NewSectionReader(strings.NewReader(report), 0, int64(len(report))))
	in.must(err)

	in.run("token", "create", "--role", "mis", "--frs", "DW")
	_, err = testkit.SQL(in.t, in.url).ExecContext(ctx, `
		update incidents set answers = jsonb_set(answers || '{"later_part": "Zzq"}', '{answers,10.1}', '"Zzq"') where number = 'draft';
		insert into users (name, role, service, created_at) values ('somebody', 'qa', 'DW', now());
		insert into news (service, title, body, posted_by, posted_at) values ('DW', 'Zzq', 'Zzq', 'admin', '2018-07-01');
		insert into help_requests (service, user_id, message, sent_at) select 'DW', id, 'Zzq', '2018-07-01' from users;
		insert into uploads (user_id, service, created_at, title, mapping_name, mapping_text, stage, heard_at) select id, 'DW', now(), 'zzq.csv', '', '', 'checked', now() from users;
		insert into unfound_searches values ('DW', '3.2', 'zzq', now());
		insert into upload_files select id, 0, 'zzq.csv', 3 from uploads;
		insert into upload_chunks select id, 0, 0, 'zzq' from uploads;
		insert into upload_problems select id, 0, 1, '{"value": "Zzq"}' from uploads;
		insert into upload_changes select id, 0, 1, '{"to": "Zzq"}' from uploads`)
	in.must(err)
	return file
}

// cleanedTables have the marked word planted in them. A table that can hold an incident's personal details belongs here.
var cleanedTables = strings.Fields(`incidents coded history queries attachments attachment_chunks imports news help_requests
	uploads upload_files upload_chunks upload_problems upload_changes unfound_searches`)

// harmlessTables says why each other table can be left alone.
var harmlessTables = map[string]string{
	"accounts and settings": `settings services stations users sessions tickets tokens throttles account_events goose_db_version chores
		saved_questions pinned_questions saved_layouts question_versions question_drafts added_tables own_words retention_periods watches mail_choices mail_state recovery_codes two_step_rules`,
	"reference data": `gazetteer_postcodes gazetteer_addresses gazetteer_words figures area_layers areas area_figures`,
	"only codes, numbers, times and staff": `name_access downloads national_sequences publishing_counts placements cuts cut_rows cut_answers cut_placements attachment_history anonymised retention_runs subject_requests subject_mentions
		notices watch_matches offline_receipts`,
	"only about what is not being anonymised": `retention_holds premises_ids`,
}

func TestAnonymisingLeavesNoMarkedWordInAnyTable(t *testing.T) {
	t.Parallel()
	in := newInstallation(t)
	file, sql := in.plant(), testkit.SQL(t, in.url)
	var tables string
	in.must(sql.QueryRowContext(t.Context(), `select string_agg(tablename, ' ') from pg_tables where schemaname = current_schema()`).Scan(&tables))
	for table := range strings.FieldsSeq(tables) {
		var rows string
		in.must(sql.QueryRowContext(t.Context(), `select coalesce(string_agg(t::text, E'\n'), '') from `+table+` t`).Scan(&rows))
		isHarmless := false
		for _, names := range harmlessTables {
			isHarmless = isHarmless || slices.Contains(strings.Fields(names), table)
		}
		if isPlanted := marked.MatchString(rows); !isHarmless && (!isPlanted || !slices.Contains(cleanedTables, table)) {
			t.Errorf("plant the marked word in the table %s and have anonymising clean it, or say why it is harmless", table)
		}
	}
	wantNone := func(when string) {
		t.Helper()
		// A time or a random id can hold the digits or the letters by chance.
		text := regexp.MustCompile(`:\d\d\.\d+|~[A-Z2-7]{16}|\\x[0-9a-f]{64}\b|\b[A-Z2-7]{26}\b`).ReplaceAllString(in.everything(), "")
		if found := marked.FindAllString(text, 10); found != nil {
			t.Fatalf("%s, the database has:\n%s", when, strings.Join(found, "\n"))
		}
	}

	anonymise := []string{"anonymise", "--frs", "dw", "--before", "2019-01-01"}
	in.expect(in.run(append(anonymise, "--dry-run")...), "Would anonymise 3 incidents", "2 not yet published, 1 attachment")
	in.expect(in.run("anonymise", "--frs", "DS", "--before", "2019-01-01"), "Anonymised 0")
	in.expect(in.run("anonymise", "--frs", "DW", "--before", "2018-06-13"), "Anonymised 0")
	in.expect(in.everything(), "Zzq Crescent")
	in.expect(in.run(anonymise...), "Anonymised 3 incidents")
	wantNone("once anonymised")
	in.expect(in.run(anonymise...), "Anonymised 0")

	exported := in.run("export", "--format", "jsonl", "--with-names", "--status", "65,80")
	in.expect(exported, `"4.2b":"LS6"`, `"4.2f":"Leeds"`, `"4.2g":"West Yorkshire"`, `"4.3a":433500`, `"9.7":80`, `"approximate_location":true`)
	if got := irs(t, exported, "check", "-", "--questions", in.file("own.yaml", markedQuestions), "--frs", "DW"); got.status != 0 {
		t.Errorf("the anonymised incidents are not valid:\n%s%s", got.stdout, got.stderr)
	}

	content, err := os.ReadFile(file)
	in.must(err)
	in.expect(in.run("import", in.file("again.jsonl", string(content)), "--json"), "This incident has been anonymised", `"rejected":0`)
	in.expect(in.run("import", "undo", "1"), "3 left alone")
	register := incidents.New(testkit.OpenStore(t, in.url), time.Now)
	for _, role := range []rules.Role{rules.Control, rules.MIS} {
		late := new(q.Document)
		in.must(late.UnmarshalJSON([]byte(strings.Replace(markedIncident("draft", 50), `"L20P1"`, `"L20P2"`, 1))))
		written, err := register.Write(t.Context(), identity.Actor{Name: "system", Role: role, Service: "DW", Channel: identity.API},
			incident.Key{Service: "DW", Number: "draft"}, incidents.Write{Document: late, Partial: role == rules.Control})
		if in.must(err); !slices.ContainsFunc(written.Evaluation.Findings, func(f rules.Finding) bool { return f.Rule == "anonymised" }) {
			t.Errorf("%s was not told that details were left out", role)
		}
	}
	wantNone("after a late message, importing again and undoing")

	qa, key := identity.Actor{Name: "qa", Role: rules.QA, Service: "DW", Channel: identity.Web}, incident.Key{Service: "DW", Number: "published"}
	saved, err := register.Save(t.Context(), qa, key, []incident.Edit{{Action: incident.SetNote, Note: incident.GeneralNote, Value: "Zzq again"}}, incident.WithNames)
	if in.must(err); saved.Revising {
		t.Errorf("an edit cannot be applied: %v", saved.Evaluation.Findings)
	}
	in.run(anonymise...)
	in.must(register.Remark(t.Context(), qa, key, incident.Remark{Text: "It was Zzq"}))
	in.expect(in.run(anonymise...), "Anonymised 1 incident")
	wantNone("after a person added more")
}

func TestOnlyAnAnonymisedDocumentMayLackWhatRetentionRemoves(t *testing.T) {
	for _, c := range []struct {
		change, extra string
		status        int
	}{
		{`"4.2b": "LS6", "4.2d": "Invented Close"}`, "", 1},
		{`"4.2b": "LS6 2ZZ"}, "not_supplied": ["4.2d"]`, "", 1},
		{`"4.2b": "LS6"}, "not_supplied": ["4.2d"]`, q.ExtraAnonymised, 0},
		{`"4.2b": "LS6"}, "not_supplied": ["4.2d", "3.4"]`, q.ExtraAnonymised, 1},
	} {
		document := automaticAlarm("1", "2024-05-01", `"4.1": "yes", "4.2a": "1", "4.2f": "Leeds", "4.3a": 433100, "4.3b": 420800, `+c.change+
			`, "extra": [{"name": "`+c.extra+`", "value": "2026-01-01"}]`)
		if got := irs(t, strings.Replace(document, `"name": ""`, `"name": "Other"`, 1), "check", "-"); got.status != c.status {
			t.Errorf("%s with %q: got %d\n%s", c.change, c.extra, got.status, got.stdout)
		}
	}
}

// automaticAlarm is a false alarm that 149i counts. The place ends its answers.
func automaticAlarm(number, day, place string) string {
	return strings.ReplaceAll(`{"status": 70, "vehicles": [{"6.2": "PPL", "6.3": "W07P1", "6.4": 4, "6.8": "DAYT10:06:00Z", "6.9": "DAYT10:25:00Z", "6.10": "HomeStation"}], `+
		`"answers": {"1.1": "`+number+`", "1.2": "DW", "1.3": "FDW07", "2.1": "DAYT10:00:00Z", "2.2": "5", "2.3": "1", "2.5": "DAYT10:20:00Z", "2.6": "DAYT10:30:00Z", `+
		`"3.1": "FalseAlarm", "3.2": "80", "3.4": "23", `+place+"}\n", "DAY", day)
}

// wards has a boundary that runs between the alarms' point and the middle of its square, and an edge that the middle of another is inside.
const wards = `{"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}, "features": [
	{"type": "Feature", "properties": {"code": "W", "name": "West"}, "geometry": {"type": "Polygon", "coordinates": [[[400200,400000],[433300,400000],[433300,460000],[400200,460000],[400200,400000]]]}},
	{"type": "Feature", "properties": {"code": "E", "name": "East"}, "geometry": {"type": "Polygon", "coordinates": [[[433300,400000],[470000,400000],[470000,460000],[433300,460000],[433300,400000]]]}}]}`

func TestAnonymisingChangesNoFigureAndLeavesIncidentsValid(t *testing.T) {
	t.Parallel()
	in := newInstallation(t)
	at := func(building, extra string) string {
		return `"4.1": "yes", "4.2a": "` + building + `", "4.2b": "LS6 2ZZ", "4.2d": "Invented Close", "4.2e": "Hyde Park", "4.3a": 433100, "4.3b": 420800}` + extra
	}
	const uprn = `, "extra": [{"name": "UPRN", "value": "12345"}]`
	alarms := automaticAlarm("both-1", "2024-05-01", at("1", uprn)) + automaticAlarm("both-2", "2025-02-01", at("1", "")) +
		automaticAlarm("both-3", "2024-06-01", at("2", "")) + automaticAlarm("both-4", "2025-02-01", at("2", uprn)) +
		automaticAlarm("old-1", "2024-05-01", at("3", "")) + automaticAlarm("old-2", "2024-09-01", at("3", "")) + automaticAlarm("alone", "2024-05-01", at("4", "")) +
		automaticAlarm("field-1", "2024-05-01", `"4.1": "no", "4.3a": 400100, "4.3b": 420800}`) + automaticAlarm("field-2", "2024-05-01", `"4.1": "no", "4.3a": 400150, "4.3b": 420800}`)
	original := in.file("all.jsonl", alarms+irs(t, "", "generate", "--count", "120", "--year", "2024").stdout)
	in.run("import", original)
	layer := in.file("wards.geojson", wards)
	in.run("areas", "load", "ward", layer)
	in.run("statistics", "cut", "before")
	figures := func(of installation) string { return of.run("report", "--frs", "DW", "--year", "2024", "--json") }
	everyFigure := func() string {
		return figures(in) + in.run("count", "--by", "area.ward", "--by", "incident_type", "--json") + in.run("count", "--of", "victims", "--by", "9.7", "--json") +
			in.run("statistics", "dataset", "daily", "--year", "2024")
	}
	before := everyFigure()
	wantSame := func(when string) {
		t.Helper()
		if after := everyFigure(); after != before {
			t.Errorf("%s, the figures changed from\n%.3000s\nto\n%.3000s", when, before, after)
		}
	}
	in.run("anonymise", "--frs", "DW", "--before", "2024-07-01")
	wantSame("after the first quarter")
	in.run("anonymise", "--frs", "DW", "--before", "2025-01-01")
	wantSame("with premises on both sides of the day")
	in.expect(in.run("export", "--format", "jsonl", "--where", `4.2d has "Invented"`), "both-2")

	// A run that is stopped keeps its whole batches.
	keeper, stopped := retention.New(testkit.OpenStore(t, in.url), time.Now), errors.New("stopped")
	for service := range strings.FieldsSeq(strings.Join(regexp.MustCompile(`\b[A-Z]{2}\b`).FindAllString(in.run("count", "--by", "1.2", "--status", "0,10,20,30,40,50,55,60,65,70,75,80,90", "--json"), -1), " ")) {
		due := privacy.Due{Service: service, Before: time.Now()}
		run, err := keeper.Anonymise(context.WithoutCancel(t.Context()), identity.CommandActor(), due, func(int, int) error { return stopped })
		if !errors.Is(err, stopped) || run.Finished || run.Incidents == 0 {
			t.Errorf("%s: got %+v and %v from a run that was stopped", service, run, err)
		}
		_, err = keeper.Anonymise(t.Context(), identity.CommandActor(), due, func(int, int) error { return nil })
		in.must(err)
	}
	wantSame("with all of them anonymised")
	if strings.Contains(strings.ToUpper(in.everything()), "INVENTEDCLOSE") {
		t.Error("a premises' random id still leads to its address")
	}
	in.run("areas", "load", "ward", layer)
	wantSame("with the layer loaded again")
	in.run("statistics", "cut", "after")
	in.expect(in.run("statistics", "revisions", "before", "after", "--year", "2024", "--json"), `"incidents":[]`)
	in.expect(in.run("import", original, "--json"), `"created":0,"updated":0`)

	for _, format := range []string{"jsonl", "xml", "csv"} {
		file, elsewhere := in.file("out."+format, in.run("export", "--format", format)), newInstallation(t)
		in.expect(in.run("import", file, "--json"), `"created":0,"updated":0`)
		if elsewhere.run("import", file); figures(elsewhere) != figures(in) {
			t.Errorf("imported elsewhere as %s, the indicators are\n%s\nand not\n%s", format, figures(elsewhere), figures(in))
		}
	}
}

func TestASenderCannotMarkAsAnonymisedWhatIsNot(t *testing.T) {
	t.Parallel()
	in := newInstallation(t)
	register := incidents.New(testkit.OpenStore(t, in.url), time.Now)
	const (
		place = `"4.1": "yes", "4.2f": "Leeds", "4.3a": 433500, "4.3b": 420500`
		mark  = `, "extra": [{"name": "` + q.ExtraAnonymised + `", "value": "2026-01-01"}]`
		clean = place + `}, "not_supplied": ["4.2a", "4.2d"]` + mark
	)
	for _, c := range []struct{ number, place, refusal string }{
		{"forged", place + `, "4.2a": "1"}, "not_supplied": ["4.2d"]` + mark, "would not have"},
		{"moved", clean, ""},
		{"moved", clean, ""},
		{"live", place + `, "4.2a": "1", "4.2d": "Invented Close"}`, ""},
		{"live", clean, "not been anonymised here"},
	} {
		document := new(q.Document)
		in.must(document.UnmarshalJSON([]byte(automaticAlarm(c.number, "2024-05-01", c.place))))
		_, err := register.Write(t.Context(), identity.Actor{Name: "system", Role: rules.MIS, Service: "DW", Channel: identity.API},
			incident.Key{Service: "DW", Number: c.number}, incidents.Write{Document: document})
		if (err == nil) != (c.refusal == "") || !strings.Contains(fmt.Sprint(incidents.FindingsOf(err)), c.refusal) {
			t.Errorf("%s with %s: got %v, %v", c.number, c.place, err, incidents.FindingsOf(err))
		}
	}
	in.expect(in.try("import", in.file("live.jsonl", automaticAlarm("live", "2024-05-01", clean)), "--json").stdout, `"rejected":1`, "not been anonymised here")
}
