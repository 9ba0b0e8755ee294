package web

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/exchange"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/imports"
	"example.com/irs/internal/testkit"
	"example.com/irs/internal/typeahead"
	"example.com/irs/views"
)

// options returns the codes that the options route gives, with spaces round each.
func (c *client) options(incident, question, words string) string {
	t := c.site.t
	t.Helper()
	var matches []optionMatch
	body := c.get("/incidents/"+incident+"/options?"+url.Values{"for": {question}, "words": {words}}.Encode()).expect(t, http.StatusOK).body
	if err := json.Unmarshal([]byte(body), &matches); err != nil {
		t.Fatal(err)
	}
	codes := " "
	for _, m := range matches {
		codes += m.Code + " "
	}
	return codes
}

// importTable imports a file into the demonstration's service, and returns how many incidents that made.
func (s *site) importTable(name, content string, historical bool) int {
	s.t.Helper()
	counts, err := exchange.New(s.db, s.clock.Now).Import(s.t.Context(), identity.CommandActor(), exchange.Import{
		Files:   []*exchange.File{{Name: name, Size: int64(len(content)), Content: strings.NewReader(content)}},
		Service: "DW", Historical: historical, Report: func(exchange.Problem) {},
	})
	if err != nil {
		s.t.Fatal(err)
	}
	return counts.Created
}

func specialServices(count, from int, code, note string) (lines string) {
	for i := range count {
		lines += fmt.Sprintf(`{"answers": {"1.1": "H%d", "1.2": "DW", "2.1": "2020-03-01T10:%02d:00Z", "3.1": "SpecialService", "3.3": %q}, "notes": {"general": %q}}`+"\n", from+i, i, code, note)
	}
	return lines
}

func draftWithNote(number, note, more string) string {
	return fmt.Sprintf(`{"answers": {"1.1": %q, "1.2": "DW", "1.3": "FDW20", "2.1": "2025-06-14T18:02:00+01:00", "3.1": "SpecialService"%s}, "notes": {"general": %q}}`+"\n", number, more, note)
}

func TestSuggestionsFollowImportsAndTheirUndoingInEveryProcess(t *testing.T) {
	s := newSite(t)
	qa, officer := s.as(demo.QA), s.as(demo.Officer)
	qa.importAll(draftWithNote("1", "Gannet in the net", "") + draftWithNote("2", "Shut in, net torn", `, "2.3": "128"`) +
		draftWithNote("3", "", `, "1.5": "yes", "1.6": "DS"`))
	shipped := officer.options("DW/1", "3.3", "")
	if !strings.HasPrefix(shipped, " 253 ") {
		t.Fatalf("with no incidents, got%s", shipped)
	}

	other := newSite(t, func(c *Config) { c.Store = s.db }).as(demo.Officer)
	other.options("DW/1", "3.3", "")
	s.importTable("old.jsonl", specialServices(15, 100, "73", "GANNET IN NET")+specialServices(30, 200, "260", "Ring on finger"), true)
	for _, c := range []*client{officer, other} {
		if got := c.options("DW/1", "3.3", ""); !strings.HasPrefix(got, " 73 260 253 ") {
			t.Errorf("after the import, got%s", got)
		}
	}
	page := officer.get("/incidents/DW/1/sections/3").expect(t, http.StatusOK).body
	if first, second := strings.Index(page, `name="3.3" value="73"`), strings.Index(page, `name="3.3" value="260"`); first < 0 || first > second || second > strings.Index(page, `name="3.3" value="253"`) {
		t.Errorf("the page has 73 at %d and 260 at %d", first, second)
	}
	if got := officer.options("DW/2", "3.3", ""); !strings.HasPrefix(got, " 243 ") {
		t.Errorf("a type of call that the service has never had gets%s", got)
	}
	if got := s.as(demo.NeighbourQA).options("DW/3", "3.3", ""); got != shipped {
		t.Errorf("another service gets%s", got)
	}

	list, err := s.db.Imports(t.Context(), "", 1)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := s.server.incidents.UndoImport(t.Context(), identity.CommandActor(), list[0].ID, func(imports.Left) {}); err != nil {
		t.Fatal(err)
	}
	if got := other.options("DW/1", "3.3", ""); got != shipped {
		t.Errorf("after the import was undone, got%s", got)
	}
}

func TestAnAdministratorSeesWhatWasNotFoundAndAddsIt(t *testing.T) {
	s := newSite(t)
	officer, admin := s.as(demo.Officer), s.as(demo.Admin)
	s.as(demo.QA).importAll(strings.Replace(draftWithNote("1", "", `, "3.5": "yes"`), `"notes"`, `"victims": [{"9.18": "Qwyxl", "9.19": "Zybq"}], "notes"`, 1))
	s.as(demo.NeighbourQA).importAll(strings.Replace(strings.Replace(draftWithNote("1", "", ""), `"DW"`, `"DS"`, 1), "FDW20", "FDS01", 1))
	for _, typed := range []string{"zqx", "zqxj", "Zqxjk <b>", "zqxjk", "wheelie bin", "qwyxl", "mrs vvqz", "vvqz 07700 900123", "vvqz@example.com"} {
		if officer.options("DW/1", "3.2", typed) == " " {
			t.Errorf("%q comes back empty", typed)
		}
	}
	officer.get("/incidents/DW/1/options?for=3.2&words=vvqz&typing=1")
	officer.options("DW/1", "2.2", "vvqz") // a short list, to which words cannot be added
	officer.post("/incidents/DW/1/sections/3", url.Values{"_was:3.2": {""}, "words:3.2": {"jjqqx"}}).expect(t, http.StatusOK, "nothing quite like")
	page := admin.get(views.WordsPath).expect(t, http.StatusOK, "zqxjk &lt;b&gt;", "jjqqx").body
	for _, unwanted := range []string{">zqx<", ">zqxjk<", "wheelie", "qwyxl", "vvqz"} {
		if strings.Contains(page, unwanted) {
			t.Errorf("the administrator is shown %q", unwanted)
		}
	}

	add := func(code, words string) reply {
		return admin.post(views.AddWordsPath, url.Values{"list": {"3.2"}, "code": {code}, "words": {words}})
	}
	admin.post(views.AddWordsPath, url.Values{"list": {"3.2"}, "words": {"jjqqx"}}).expect(t, http.StatusOK, `value="jjqqx"`, "Wheelie bin")
	add("77777", " ,").expect(t, http.StatusUnprocessableEntity, "Select the option", "Enter the words")
	add("428", strings.Repeat("a", 61)).expect(t, http.StatusUnprocessableEntity, "up to 60")
	for range 2 {
		add("428", "jjqqx, Car").expect(t, http.StatusSeeOther)
	}
	for _, typed := range []string{"JJQQX", "jjqxq", "car"} {
		if got := officer.options("DW/1", "3.2", typed); !strings.Contains(got[:min(len(got), 9)], " 428 ") {
			t.Errorf("%q finds%s", typed, got)
		}
	}
	if got := s.as(demo.NeighbourOfficer).options("DS/1", "3.2", "jjqqx"); strings.Contains(got, " 428 ") {
		t.Errorf("another service finds%s", got)
	}
	if page := admin.get(views.WordsPath).body; strings.Count(page, ">jjqqx<") != 1 {
		t.Errorf("an added word should be listed once, as added:\n%s", page)
	}
	own, _ := s.db.OwnWords(t.Context(), "DW")
	for _, w := range own {
		admin.post(views.WordsPath, url.Values{"id": {fmt.Sprint(w.ID)}}).expect(t, http.StatusSeeOther)
	}
	if got := officer.options("DW/1", "3.2", "jjqqx"); len(own) != 2 || strings.Contains(got, " 428 ") {
		t.Errorf("after %d were removed, got%s", len(own), got)
	}

	admin.post(views.WordsPath, url.Values{"list": {"3.2"}, "words": {"jjqqx"}}).expect(t, http.StatusSeeOther)
	kept := func() (n int) {
		if err := testkit.SQL(t, s.databaseURL).QueryRow(`select count(*) from unfound_searches`).Scan(&n); err != nil {
			t.Fatal(err)
		}
		return n
	}
	before := kept() // one in each service
	s.clock.Advance((typeahead.UnfoundDays + 1) * 24 * time.Hour)
	if err := s.server.adviser.Sweep(t.Context()); err != nil || before != 2 || kept() != 0 {
		t.Errorf("kept %d searches, and %d a month later: %v", before, kept(), err)
	}
}
