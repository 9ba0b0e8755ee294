package e2e

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/testkit"
)

const firstReleaseCommit = "1a0e0d7"

// buildFirstRelease builds that release from the clone's history.
func buildFirstRelease(t *testing.T) string {
	source, err := exec.Command("git", "-C", testkit.Root(), "archive", firstReleaseCommit).Output()
	if err != nil {
		t.Skipf("skipped: this is not a git clone that has the first release, commit %s", firstReleaseCommit)
	}
	dir := t.TempDir()
	unpack := exec.Command("tar", "-xf", "-")
	unpack.Stdin = bytes.NewReader(source)
	build := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-w", "-gcflags=example.com/irs/...=-N -l", "-o", "irs", "./cmd/irs")
	for _, step := range []*exec.Cmd{unpack, build} {
		step.Dir = dir
		if output, err := step.CombinedOutput(); err != nil {
			t.Fatalf("%v: %v\n%s", step, err, output)
		}
	}
	return filepath.Join(dir, "irs")
}

// usedService is what a service's people and systems still hold after using the first release.
type usedService struct {
	system, officer, reviewer *caller
	numbers                   []string
	twoStepSecret             string
}

func hiddenValue(t *testing.T, page answer, name string) string {
	t.Helper()
	found := regexp.MustCompile(`name="` + name + `" value="([^"]*)"`).FindStringSubmatch(page.body)
	if found == nil {
		t.Fatalf("the page has no %s:\n%.2000s", name, page.body)
	}
	return found[1]
}

// useFirstRelease adds to the demonstration what it lacks.
func useFirstRelease(s *site) usedService {
	t := s.t
	u := usedService{system: s.system(), officer: s.signedIn(demo.Officer), reviewer: s.signedIn(demo.QA)}
	var withNames struct {
		Answers struct {
			Number string `json:"1.1"`
		}
	}
	var document string
	for document = range strings.Lines(s.irs("export", "--format", "jsonl", "--frs", "DW", "--status", "70", "--with-names")) {
		if strings.Contains(document, `"9.18"`) && strings.Contains(document, `"4.2d"`) {
			must(t, json.Unmarshal([]byte(document), &withNames))
			break
		}
	}
	document = regexp.MustCompile(`"(status|national_statistics_number)":[^,]*,`).ReplaceAllString(document, "")
	qa := s.caller(s.irs("token", "create", "--role", "qa", "--frs", "DW"))
	national := s.caller(s.irs("token", "create", "--role", "national"))
	move := func(by *caller, number string, to int) {
		by.send(http.MethodPost, s.incidentURL(number)+"/status", fmt.Sprintf(`{"status": %d, "note": "Why it is %[1]d"}`, to)).is(t, http.StatusOK)
	}
	for status, from := range map[int]int{0: 50, 10: 10, 20: 20, 30: 30, 40: 40, 50: 50, 55: 60, 60: 60, 65: 60, 70: 70, 75: 60, 80: 70, 90: 70} {
		number := "S" + strconv.Itoa(status)
		u.numbers = append(u.numbers, number)
		copied := fmt.Sprintf(`{"status": %d, %s`, from, strings.Replace(document[1:], strconv.Quote(withNames.Answers.Number), strconv.Quote(number), 1))
		u.system.send(http.MethodPut, s.incidentURL(number), copied).is(t, http.StatusCreated, `"victims"`)
		if status >= 80 {
			move(national, number, status)
		} else if status != from {
			move(qa, number, status)
		}
	}
	move(national, "S70", 80)
	move(qa, "S70", 70)
	u.officer.submit(s.url+"/incidents/DW/S55/queries", url.Values{"thread": {"1"}, "text": {"An officer's reply"}}).is(t, http.StatusSeeOther)
	for _, number := range []string{"S50", "S75"} { // a draft's faulty value, and an edit that cannot be applied
		page := s.url + "/incidents/DW/" + number + "/sections/4"
		was := hiddenValue(t, u.reviewer.get(page), `_was:4\.3a`)
		u.reviewer.submit(page, url.Values{"4.3a": {"near the mill"}, "_was:4.3a": {was}}).is(t, http.StatusUnprocessableEntity)
	}
	u.officer.submit(s.url+"/help/contact", url.Values{"message": {"Is a houseboat a dwelling?"}}).is(t, http.StatusSeeOther)
	admin := s.signedIn(demo.Admin)
	admin.submit(s.url+"/admin/help/1", url.Values{"reply": {"It is if somebody lives there"}}).is(t, http.StatusSeeOther)
	admin.submit(s.url+"/admin/news", url.Values{"title": {"Drill night"}, "body": {"Tuesday"}}).is(t, http.StatusSeeOther)
	u.twoStepSecret = hiddenValue(t, admin.get(s.url+"/account/two-step"), "secret")
	code, err := totp.GenerateCode(u.twoStepSecret, time.Now())
	must(t, err)
	admin.submit(s.url+"/account/two-step", url.Values{"secret": {u.twoStepSecret}, "code": {code}, "current_password": {demo.Password}}).is(t, http.StatusSeeOther)
	return u
}

// readings gives what other programs read from a site, as decoded JSON.
func (u usedService) readings(s *site) map[string]any {
	all := map[string]any{}
	add := func(name, text string) {
		var value any
		must(s.t, json.Unmarshal([]byte(text), &value))
		all[name] = value
	}
	add("documents", "["+strings.ReplaceAll(s.irs("export", "--format", "jsonl", "--with-names"), "\n", ",")+"]")
	const some = "0,50,55,60,65,75,80,90"
	all["xml"] = s.irs("export", "--format", "xml", "--with-names", "--status", some)
	rows, err := csv.NewReader(strings.NewReader(s.irs("export", "--format", "csv", "--labels", "--status", some))).ReadAll()
	must(s.t, err)
	for i, row := range rows {
		for j, cell := range row {
			all[fmt.Sprintf("csv row %d column %d", i, j)] = cell
		}
	}
	wording := regexp.MustCompile(`"definition":"(\\.|[^"\\])*"`)
	for _, definitions := range []string{"1.2", "1.3"} {
		address := fmt.Sprintf("%s/api/v1/indicators?year=%d&definitions=%s", s.url, time.Now().AddDate(0, -9, 0).Year(), definitions)
		add("indicators "+definitions, wording.ReplaceAllString(u.system.get(address).is(s.t, http.StatusOK).body, `"definition":""`))
	}
	for _, number := range u.numbers {
		add(number, u.system.get(s.incidentURL(number)).is(s.t, http.StatusOK).body)
		add(number+" history", u.system.get(s.incidentURL(number)+"/history").is(s.t, http.StatusOK).body)
	}
	return all
}

// carriesOn checks that everything is as it was read, and that people can go on with their work.
func (u usedService) carriesOn(s *site, was map[string]any) {
	t := s.t
	if missing := testkit.Lacks(was, u.readings(s), ""); missing != "" {
		t.Errorf("%.3000s", missing)
	}
	for page, text := range map[string]string{
		"S50/sections/4": "near the mill", "S75/summary": "near the mill", "S55/queries": "An officer&#39;s reply", "S70/queries": "Why it is 70", "S0/history": "Why it is 0",
	} {
		u.reviewer.get(s.url+"/incidents/DW/"+page).is(t, http.StatusOK, text)
	}
	u.officer.get(s.url+"/help/contact").is(t, http.StatusOK, "It is if somebody lives there")
	u.officer.get(s.url+"/news").is(t, http.StatusOK, "Drill night")
	admin := s.caller("")
	asked := admin.submit(s.url+"/sign-in", url.Values{"username": {demo.Admin.Name}, "password": {demo.Password}})
	code, err := totp.GenerateCode(u.twoStepSecret, time.Now().Add(30*time.Second))
	must(t, err)
	admin.submit(s.url+"/sign-in", url.Values{"ticket": {hiddenValue(t, asked, "ticket")}, "code": {code}}).is(t, http.StatusSeeOther)
	admin.get(s.url+"/admin/stations").is(t, http.StatusOK, "Hunslet")

	counted := s.irs("count", "--json", "--status", "0,10,20,30,40,50,55,60,65,70,75,80,90")
	if want := fmt.Sprintf(`"total":%d}`, len(was["documents"].([]any))); !strings.Contains(counted, want) {
		t.Errorf("counted %s, want %s", counted, want)
	}
	u.system.send(http.MethodPatch, s.incidentURL("S60"), `{"status": 70}`).is(t, http.StatusOK, `"national_statistics_number"`)
}

// analystsRows reads an analyst's own view, as that analyst.
func analystsRows(t *testing.T, db *sql.DB) (rows string) {
	tx, err := db.Begin()
	must(t, err)
	defer func() { _ = tx.Rollback() }()
	_, err = tx.Exec(`set local role upgrade_analyst`)
	must(t, err)
	must(t, tx.QueryRow(`select (select md5(string_agg(o::text, '' order by incident_id)) from ours.incidents o where number like 'S%') || count(*) from analysis.victims`).Scan(&rows))
	return rows
}

func holdLock(t *testing.T, db *sql.DB, statement string) (release func() error) {
	tx, err := db.BeginTx(context.WithoutCancel(t.Context()), nil)
	if err != nil {
		return func() error { return err }
	}
	if _, err = tx.Exec(statement); err != nil {
		t.Error(err)
	}
	return tx.Rollback
}

func awaitBlocked(t *testing.T, db *sql.DB, statements int) {
	t.Helper()
	eventually(t, "the upgrade waits for a lock", func() bool {
		var blocked int
		must(t, db.QueryRow(`select count(*) from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock' and backend_type = 'client backend'`).Scan(&blocked))
		return blocked == statements
	})
}

func TestTheFirstReleasesDatabaseAndBackupOpenWholeThoughTheUpgradeIsKilled(t *testing.T) {
	t.Parallel()
	old := &site{t: t, program: buildFirstRelease(t), databaseURL: testkit.EmptyDatabaseURL(t), args: []string{"--demo"}}
	old.start("127.0.0.1:0")
	used, db := useFirstRelease(old), testkit.SQL(t, old.databaseURL)
	_, err := db.Exec(`create role upgrade_analyst; grant usage on schema analysis to upgrade_analyst; grant select on all tables in schema analysis to upgrade_analyst;
		create schema ours authorization upgrade_analyst create view incidents as select * from analysis.incidents`)
	must(t, err)
	was, analysed, backup := used.readings(old), analystsRows(t, db), filepath.Join(t.TempDir(), "first.backup")
	old.irs("backup", backup)
	old.stop()

	// Killed when most of the tables have been changed, it leaves a database that the first release opens.
	const lateTable = `lock name_access in access share mode`
	s, release := &site{t: t, databaseURL: old.databaseURL, args: old.args}, holdLock(t, db, lateTable)
	s.launch("127.0.0.1:0")
	awaitBlocked(t, db, 1)
	s.kill()
	must(t, release())
	old.irs("export", "--format", "jsonl", "--status", "0")

	// Killed again when all but the last incidents are ready to be counted.
	release = holdLock(t, db, lateTable)
	s.launch("127.0.0.1:0")
	awaitBlocked(t, db, 1)
	lastHeld := make(chan func() error)
	go func() { lastHeld <- holdLock(t, db, `select from incidents order by id desc limit 1 for update`) }()
	awaitBlocked(t, db, 2)
	must(t, release())
	release = <-lastHeld
	eventually(t, "some incidents are ready", func() bool { return strings.Contains(s.logged(), "ready to be counted") })
	awaitBlocked(t, db, 1)
	s.kill()
	must(t, release())
	old.refuses("newer release", "export", "--format", "jsonl")

	s.start("127.0.0.1:0")
	if now := analystsRows(t, db); now != analysed {
		t.Errorf("the analyst read %s, and now reads %s", analysed, now)
	}
	used.carriesOn(s, was)
	s.irs("anonymise", "--frs", "DW", "--before", time.Now().AddDate(0, 0, -1).Format(time.DateOnly))
	if left := used.system.get(s.incidentURL("S80")+"?with_names=true").is(t, http.StatusOK).body; strings.Contains(left, `"9.18":`) {
		t.Errorf("anonymising left a name in %s", left)
	}

	restored := &site{t: t, databaseURL: testkit.EmptyDatabaseURL(t), args: old.args}
	restored.irs("restore", backup)
	restored.start("127.0.0.1:0")
	used.carriesOn(restored, was)
}
