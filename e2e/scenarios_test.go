package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/form"
	"example.com/irs/internal/testkit"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// openFromList opens an incident from the officer's own list.
func (b *browser) openFromList(number string) {
	b.t.Helper()
	b.visit("/")
	b.leaveBy(b.page.Locator(fmt.Sprintf("main a[href=%q]", form.AddressOf("DW", number))).First())
}

// tableRows returns the counts in a Markdown file's table of scenarios, by the scenario's number.
func tableRows(t *testing.T, file string) map[string][]int {
	t.Helper()
	content, err := os.ReadFile(file)
	must(t, err)
	rows := map[string][]int{}
	for _, row := range regexp.MustCompile(`(?m)^\| (\d\d)\b[^|]*\|(.*)$`).FindAllStringSubmatch(string(content), -1) {
		for cell := range strings.FieldsSeq(strings.ReplaceAll(row[2], "|", " ")) {
			count, err := strconv.Atoi(cell)
			must(t, err)
			rows[row[1]] = append(rows[row[1]], count)
		}
	}
	if len(rows) != 14 {
		t.Fatalf("%s has %d scenarios, not 14", file, len(rows))
	}
	return rows
}

func TestEachScenarioTakesNoMoreAnswersThanItMust(t *testing.T) {
	t.Parallel()
	dir := testkit.Shared(t, "scenarios")
	allowed := tableRows(t, filepath.Join(dir, "README.md"))
	documented := tableRows(t, filepath.Join(testkit.Root(), "docs", "effort.md"))
	files, err := filepath.Glob(filepath.Join(dir, "[0-9][0-9]-*.json"))
	if must(t, err); len(files) != len(allowed) {
		t.Fatalf("found %d scenarios", len(files))
	}
	for _, javaScript := range []scripting{withJavaScript, withoutJavaScript} {
		t.Run(fmt.Sprintf("script=%t", javaScript), func(t *testing.T) {
			t.Parallel()
			s := newSite(t)
			registry, window := s.registry(), s.as(demo.Officer, javaScript)
			for _, file := range files {
				name := strings.TrimSuffix(filepath.Base(file), ".json")
				most, stated := allowed[name[:2]][1], documented[name[:2]]
				t.Run(name, func(t *testing.T) {
					record := readRecord(t, file)
					registry.prepopulate(record)
					o := &officer{browser: &browser{t, window.page, javaScript}, knows: record}
					o.openFromList(record.Value(q.IncidentNumber))
					o.record()
					registry.holds(t, record, rules.Recorded)
					t.Logf("%d answers, %d submits", o.answers, o.submits)
					if o.answers > most || bool(javaScript) && o.submits != 1 {
						t.Errorf("it should take %d answers at most, and one submit with the script", most)
					}
					if o.answers != stated[0] || !bool(javaScript) && o.submits != stated[1] {
						t.Errorf("docs/effort.md says %d answers, and %d submits with no script", stated[0], stated[1])
					}
				})
			}
		})
	}
}

// The fixture has two vehicles, times either side of midnight, two victims, an "Other" and seconds.
func TestAHouseFireIsRecordedFromABlankFormWithNoScript(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	record := readRecord(t, "testdata/house-fire.json")
	o := &officer{browser: s.as(demo.Officer, withoutJavaScript), knows: record}
	o.recordFromBlank()
	s.registry().holds(t, record, rules.Recorded)
}

// London Fire Brigade's incident 9091 of 2009 (Open Government Licence). The stop, the closing time, the
// origin of the call, the crews, the street, the motive, the area and the equipment are invented.
func TestLondonsRubbishTipFireGoesFromABlankFormToPublishedAndSurvivesARestart(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	record := readRecord(t, "testdata/rubbish-tip-fire.json")
	o := &officer{browser: s.as(demo.Officer, withJavaScript), knows: record}
	o.recordFromBlank()
	o.sees("Secondary fire.")
	publishAndRestart(s, "9091", "00:13:42, 1 Jan 2009", "Refuse/rubbish tip", "Vehicle 2: G382")
	s.registry().holds(t, record, rules.Published)
}

func TestTheOfficialControlRoomFileIsCompletedAndPublishedAndSurvivesARestart(t *testing.T) {
	t.Parallel()
	file := testkit.Shared(t, "spec/official/test-pack/2-01-InsertRequest-PF-Dwelling-Minimum-Cl.xml")
	const number = "IRS_WS_2_01_PF-Dwelling-Minimum"
	s := newSite(t)
	s.irs("import", "--frs", "DW", file)
	record := &q.Record{}
	for path, answer := range readRecord(t, "testdata/house-fire.json").Answers() {
		section, g := path.Question.Section, path.Question.Group
		if section != 1 && section != 2 && section != 4 && path.Question.Kind != q.KindTime && g != q.Equipment && path.Row == 0 {
			record.Put(path, answer)
		}
	}
	record.Set(q.TimeAtScene.Path(), "2007-05-01T06:45:50", q.Entered)
	record.Set(q.TimeAvailable.Path(), "2007-05-01T06:58:00", q.Entered)
	record.Set(q.PumpsDeployed.Path(), "1", q.Entered)
	record.Set(q.DeployedFromStation.Path(), "FDW20", q.Entered)
	o := &officer{browser: s.as(demo.Officer, withJavaScript), knows: record}
	o.visit(string(form.AddressOf("DW", number)))
	o.record()
	o.sees("Primary fire.")
	publishAndRestart(s, number, "06:45:47, 1 May 2007", "Primary fire.")
}

func publishAndRestart(s *site, number string, shown ...string) {
	s.t.Helper()
	summary := form.AddressOf("DW", number).Page("summary")
	qa := s.as(demo.QA, withJavaScript)
	qa.visit(summary)
	qa.submit("Publish")
	qa.sees("is now Published")
	s.restart()
	qa.visit(summary)
	qa.sees(append(shown, "National Statistics number")...)
	if head, _ := qa.page.Locator(".incident__head").InnerText(); !strings.Contains(head, "Published") {
		s.t.Errorf("after a restart the incident is headed %q", head)
	}
}
