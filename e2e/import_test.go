package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/form"
	"example.com/irs/internal/testkit"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

func (b *browser) upload(paths ...string) {
	b.t.Helper()
	b.visit("/import")
	must(b.t, b.field("Files").SetInputFiles(paths))
	b.submit("Upload")
}

func TestASpreadsheetIsUploadedCorrectedAndDownloaded(t *testing.T) {
	t.Parallel()
	for _, javaScript := range []scripting{withJavaScript, withoutJavaScript} {
		log := filepath.Join(t.TempDir(), "station log.csv")
		must(t, os.WriteFile(log, []byte("Tally,Time of call,Type of property,Watch\n71,14/06/2024 18:02,Car,Red\n72,15/06/2024 09:00,Bungallow,Blue\n"), 0o600))
		qa := newSite(t).as(demo.QA, javaScript)
		check := func(name string) {
			if javaScript {
				qa.check(name)
			}
		}
		qa.follow("Incidents")
		qa.follow("Import")
		check("import")
		qa.upload(log)
		qa.sees("This table cannot be read yet")
		check("import-columns")
		qa.pick("Tally", "1.1")
		qa.submit("Try a dry run")
		qa.sees("Nothing has been stored yet", "Bungalow - single occupancy")
		check("import-dry-run")
		qa.follow("say what the labels mean")
		qa.pick("Bungallow", "2")
		qa.submit("Continue to the dry run")
		qa.submit("Import 2 incidents")
		qa.sees("Import finished")
		qa.follow("Undo…")
		check("import-undo")

		qa.follow("Incidents")
		qa.follow("Download")
		qa.sees("2 incidents match")
		check("download")
		qa.choose("One CSV file")
		download, err := qa.page.ExpectDownload(func() error { return qa.page.Locator("button[name=send]").Click() })
		must(t, err)
		path, err := download.Path()
		must(t, err)
		if content, _ := os.ReadFile(path); !strings.Contains(string(content), "Road Vehicle > Car") {
			t.Errorf("the download holds %s", content)
		}
	}
}

// What London does not publish of its incident 9091 is invented.
func TestARealLondonIncidentIsImportedFinishedAndPublished(t *testing.T) {
	t.Parallel()
	incidents, mobilisations := testkit.Shared(t, "data/lfb/incidents-2009.csv"), testkit.Shared(t, "data/lfb/mobilisations-2009.csv")
	s := newSite(t)
	qa := s.as(demo.QA, withJavaScript)
	qa.upload(incidents, mobilisations)
	qa.sees("Read as London Fire Brigade", "Each row adds a vehicle")
	qa.submit("Try a dry run")
	qa.sees("Nothing has been stored yet")
	qa.submit("Import 20 incidents")
	qa.sees("Import finished")

	record := readRecord(t, "testdata/rubbish-tip-fire.json")
	record.Set(q.Station.Path(), "FHN27", q.Prepopulated)
	o := &officer{browser: s.as(demo.Officer, withJavaScript), knows: record}
	o.visit(string(form.AddressOf("DW", "9091")))
	o.record()
	o.sees("Secondary fire.")
	publishAndRestart(s, "9091", "00:13:42, 1 Jan 2009", "Refuse/rubbish tip", "Vehicle 2: G382")
	s.registry().holds(t, record, rules.Published)

	if again := s.irs("import", "--frs", "DW", incidents, mobilisations); !strings.Contains(again, "20 unchanged") {
		t.Errorf("importing again gave %s", again)
	}
	s.registry().holds(t, record, rules.Published)
}
