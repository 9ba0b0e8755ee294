package backup_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/demo"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/internal/invent"
	"example.com/irs/internal/notices"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/store"
	"example.com/irs/internal/testkit"
	"example.com/irs/questions"
	"example.com/irs/rules"
)

var record = flag.String("record", "", "add testdata/`NAME`.backup, and what it holds, for a release")

var filledAt = time.Date(2026, time.June, 1, 12, 0, 0, 0, time.UTC)

func thatDay() time.Time { return filledAt }

// fill puts a little of everything in a database, all of it invented, and returns an API token.
func fill(t *testing.T, url string) (token string) {
	t.Helper()
	ctx, db := t.Context(), testkit.OpenStore(t, url)
	must(t, demo.Load(ctx, db, filledAt))
	run(t, url, `
		delete from incidents where status = 70 and version = 1 and id % 150 <> 0 and id not in (select id from incidents where answers ? 'victims' order by id limit 3);
		delete from coded where id not in (select id from incidents);
		delete from placements where id not in (select id from incidents);
		truncate cuts, cut_rows, cut_answers, cut_placements;
		delete from history where incident_id not in (select id from incidents);
		delete from gazetteer_addresses where key not in (select key from gazetteer_addresses order by key limit 20);
		delete from gazetteer_postcodes where postcode not in (select postcode from gazetteer_addresses)`)
	officer, err := demo.Actor(ctx, db, demo.Officer)
	must(t, err)
	admin, err := demo.Actor(ctx, db, demo.Admin)
	must(t, err)
	must(t, notices.New(db, thatDay).Post(ctx, admin, "Drill night", "Tuesday,\nat seven."))
	must(t, notices.New(db, thatDay).Ask(ctx, officer, "Which property type is a houseboat?"))
	directory := accounts.New(db, accounts.Config{Demo: true, Now: thatDay})
	_, err = directory.SignIn(ctx, accounts.Attempt{Name: demo.Officer.Name, Password: demo.Password, Device: "station"})
	must(t, err)
	token, err = directory.CreateToken(ctx, admin, rules.MIS, "DW", "Invented")
	must(t, err)
	fillParts(t, db)
	return token
}

// holdings is what a backup was seen to hold by the release that made it.
type holdings struct {
	Token string
	// Incidents has each incident's document and history, as JSON.
	Incidents map[string]json.RawMessage
	// Parts has what readParts gave.
	Parts map[string]string
}

func readIncidents(t *testing.T, db *store.Store) map[string]json.RawMessage {
	t.Helper()
	ctx, actor, register := t.Context(), identity.CommandActor(), incidents.New(db, thatDay)
	all := map[string]json.RawMessage{}
	for exported, err := range register.Each(ctx, actor, selection.Selection{}, true) {
		must(t, err)
		key := incident.Key{Service: exported.Service, Number: exported.Number}
		_, err = register.Open(ctx, actor, key, true)
		must(t, err)
		entries, err := register.History(ctx, actor, key, true)
		must(t, err)
		var history []string
		for _, e := range entries {
			line := fmt.Sprintf("%d %s %s to %d %q", e.Version, e.At.UTC().Format(time.RFC3339), e.Actor, int(e.ToStatus), e.Note)
			for _, change := range e.Changes {
				line += fmt.Sprintf("; %s %s>%s", change.Path, change.From, change.To)
			}
			history = append(history, line)
		}
		all[key.Service+" "+key.Number], err = json.Marshal(map[string]any{"document": json.RawMessage(exported.Document.AppendJSON(nil)), "history": history})
		must(t, err)
	}
	return all
}

// recordRelease writes path.backup and path.json, and returns the database that it filled.
func recordRelease(t *testing.T, path string) (url string) {
	url = testkit.DatabaseURL(t)
	held, db := holdings{Token: fill(t, url)}, testkit.OpenStore(t, url)
	held.Incidents, held.Parts = readIncidents(t, db), readParts(t, db)
	for part, text := range held.Parts {
		if text == "" {
			t.Errorf("fill makes no %s", part)
		}
	}
	for table, rows := range contents(t, url) {
		if isPassing := slices.Contains([]string{"chores", "mail_state", "throttles"}, table); len(rows) == 0 && !isPassing {
			t.Errorf("have fill put something in the table %s", table)
		}
	}
	if t.Failed() {
		t.FailNow()
	}
	text, err := json.Marshal(held)
	must(t, err)
	must(t, os.WriteFile(path+".json", append(text, '\n'), 0o644))
	must(t, os.WriteFile(path+".backup", write(t, url), 0o644))
	return url
}

// Never remake or remove the files of a release that has been made. To add one:
//
//	go test ./internal/backup -run Released -record NAME
func TestEveryReleasedDatabaseStillOpensWhole(t *testing.T) {
	t.Parallel()
	if *record != "" {
		recordRelease(t, filepath.Join("testdata", *record))
	}
	files, _ := filepath.Glob("testdata/*.backup")
	if len(files) == 0 {
		t.Fatal("there are no backups in testdata")
	}
	for _, name := range files {
		t.Run(filepath.Base(name), func(t *testing.T) { openWhole(t, name) })
	}
}

func openWhole(t *testing.T, name string) {
	file, err := os.ReadFile(name)
	must(t, err)
	text, err := os.ReadFile(strings.TrimSuffix(name, ".backup") + ".json")
	must(t, err)
	var held holdings
	must(t, json.Unmarshal(text, &held))

	url := testkit.EmptyDatabaseURL(t)
	restored, err := restore(t, url, file)
	must(t, err)
	if len(restored.Added) > 0 {
		t.Errorf("a released migration was edited, and no longer makes %v", restored.Added)
	}
	tables := contents(t, url)
	for table, count := range restored.Rows {
		if rows, kept := tables[table]; kept && len(rows) < count {
			t.Errorf("%s had %d rows, and has %d", table, count, len(rows))
		}
	}

	ctx, db := t.Context(), testkit.OpenStore(t, url)
	found := readIncidents(t, db)
	if len(found) == 0 || len(found) != len(held.Incidents) {
		t.Fatalf("there were %d incidents, and are %d", len(held.Incidents), len(found))
	}
	for key := range held.Incidents {
		var was, now any
		must(t, json.Unmarshal(held.Incidents[key], &was))
		must(t, json.Unmarshal(found[key], &now))
		if missing := testkit.Lacks(was, now, key); missing != "" {
			t.Error(missing)
		}
	}
	if held.Parts != nil {
		parts := readParts(t, db)
		for part, was := range held.Parts {
			if parts[part] != was {
				t.Errorf("%s was %q, and is %q", part, was, parts[part])
			}
		}
	}

	directory := accounts.New(db, accounts.Config{Demo: true, Now: thatDay})
	_, err = directory.SignIn(ctx, accounts.Attempt{Name: "demo-officer", Password: "demo-password"})
	must(t, err)
	system, err := directory.Bearer(ctx, "Bearer "+held.Token)
	must(t, err)
	inventor := invent.Inventor{From: filledAt.AddDate(0, -1, 0), To: filledAt.AddDate(0, 0, -7), Prefix: "later-",
		Stations: []invent.Station{{Service: "DW", Code: "FDW20", Town: "Leeds", Easting: 429000, Northing: 434000}}}
	document := inventor.Incident(0, 1)
	document.Status = new(int(rules.Published))
	key := incident.Key{Service: "DW", Number: document.Record.Value(questions.IncidentNumber)}
	_, err = incidents.New(db, thatDay).Write(ctx, system, key, incidents.Write{Document: document})
	must(t, err)
}
