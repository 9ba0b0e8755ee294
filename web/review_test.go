package web

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/form"
	"example.com/irs/views"
)

// record stores a clear false alarm at a building of its own, a minute after the last.
func (s *site) record(number, station string, place int) {
	s.t.Helper()
	s.clock.Advance(time.Minute)
	s.sendDocument(demo.Control, number, strings.NewReplacer("Sample Lodge", number, "428950", fmt.Sprint(428000+300*place), "FDW20", station).Replace(sheetCall))
	s.sendDocument(demo.Officer, number, `{"status": 60, "answers": {"3.1": "FalseAlarm", "3.2": "80", "3.4": "23"}}`)
}

func reviewOf(number string) string { return form.AddressOf("DW", number).Page("review") }

func TestADecisionLeadsToTheNextIncidentOfTheFilteredQueue(t *testing.T) {
	s := newSite(t)
	for i, station := range []string{"FDW20", "FDW25", "FDW20"} {
		s.record(fmt.Sprint("R/", i), station, i)
	}
	qa := s.as(demo.QA)
	const place = "?queue=%2Fqa&station=FDW20"
	qa.get("/qa?station=fdw20").expect(t, http.StatusOK, "To review (2)", reviewOf("R/0")+"?queue=")

	first := qa.openSheet(reviewOf("R/0") + place)
	for range 2 { // a double click
		if got := first.send(form.MoveButton, "70").expect(t, http.StatusSeeOther); got.location != reviewOf("R/2")+place {
			t.Fatalf("led to %s", got.location)
		}
	}
	last := qa.openSheet(reviewOf("R/2") + place)
	s.sendDocument(demo.Officer, "R/2", `{"answers": {"2.2": "2"}}`)
	refused := last.send(form.MoveButton, "75", "note-75", "My condition").expect(t, http.StatusPreconditionFailed, "while you were reading", "My condition")
	if got := qa.sheetOf(last.path, refused).send(form.MoveButton, "75").expect(t, http.StatusSeeOther); got.location != "/qa?station=FDW20" {
		t.Fatalf("led to %s", got.location)
	}
	qa.get("/qa").expect(t, http.StatusOK, "To review (1)", "With conditions (1)")
}

func TestAPageOfTheQueueIsPublishedAndThenClosedInBulk(t *testing.T) {
	s := newSite(t)
	for i := range 3 {
		s.record(fmt.Sprint("B ", i), "FDW20", i)
	}
	s.as(demo.Officer).post(form.AddressOf("DW", "B 1").Page("queries"), url.Values{"text": {"Why?"}}).expect(t, http.StatusSeeOther)
	every := func(c *client, path string) url.Values {
		posted := url.Values{views.EveryButton: {"yes"}}
		for _, input := range regexp.MustCompile(`name="offered" value="([^"]*)"`).FindAllStringSubmatch(c.get(path).body, -1) {
			posted.Add(views.OfferedInput, input[1])
		}
		return posted
	}
	qa, national := s.as(demo.QA), s.as(demo.National)
	qa.post("/qa/publish", nil)
	qa.get("/qa").expect(t, http.StatusOK, "Nothing was ticked", "Publish the 2 with nothing to check")
	qa.post("/qa/publish", url.Values{views.TickedInput: {"nonsense"}}).expect(t, http.StatusUnprocessableEntity)
	qa.post("/qa/publish", every(qa, "/qa"))
	qa.get("/qa").expect(t, http.StatusOK, "Published 2 incidents.", "To review (1)")
	national.post("/national/close", every(national, "/national"))
	national.get("/national").expect(t, http.StatusOK, "Closed 2 incidents.", "Closed (2)")
}

func TestARefusedQueryKeepsWhatWasTypedAsText(t *testing.T) {
	s, officer := siteWithCall(t)
	const typed, shown = `<b>"Why?"</b>`, "&lt;b&gt;&#34;Why?&#34;&lt;/b&gt;"
	page := sheetAddress.Page("queries")
	officer.post(page, url.Values{"text": {typed}, "about": {"vehicles[gone].6.4"}}).expect(t, http.StatusUnprocessableEntity, shown)
	officer.post(page, url.Values{"text": {typed}, "about": {"no question"}}).expect(t, http.StatusUnprocessableEntity, shown)
	officer.post(page, url.Values{"text": {typed}, "about": {"vehicles[p1].6.4"}}).expect(t, http.StatusSeeOther)
	officer.get(sheetAddress.Section(6)).expect(t, http.StatusOK, shown)
	s.as(demo.QA).get("/").expect(t, http.StatusOK, shown)
}

func TestAReplyToAnIncidentClosedMeanwhileIsNotLost(t *testing.T) {
	s := newSite(t)
	s.record("C1", "FDW20", 0)
	s.sendDocument(demo.MIS, "C1", `{"status": 70}`)
	address, qa, national := form.AddressOf("DW", "C1"), s.as(demo.QA), s.as(demo.National)
	national.post(address.Page("queries"), url.Values{"text": {"Why?"}}).expect(t, http.StatusSeeOther)
	national.openSheet(reviewOf("C1")).send(form.MoveButton, "90").expect(t, http.StatusSeeOther)
	qa.post(address.Page("queries"), url.Values{views.ThreadInput: {"1"}, "text": {"A long reply"}}).expect(t, http.StatusForbidden, "A long reply")
}

func TestADoubleClickMakesOneTokenAndShowsItBothTimes(t *testing.T) {
	s := newSite(t)
	admin, secret := s.as(demo.Admin), regexp.MustCompile(`irs_[A-Z0-9]{52}`)
	makeToken := func(page *openSheet) string {
		return secret.FindString(page.send("role", "mis").expect(t, http.StatusOK).body)
	}
	page := admin.openSheet("/admin/tokens")
	first, second, another := makeToken(page), makeToken(page), makeToken(admin.openSheet("/admin/tokens"))
	tokens, err := s.db.Tokens(t.Context(), "DW", false)
	if s.must(err); first != second || first == another || len(tokens) != 2 {
		t.Fatalf("%d tokens were made: %q, %q and %q", len(tokens), first, second, another)
	}
	admin.send(http.MethodGet, "/api/v1/incidents", nil, http.Header{"Authorization": {"Bearer " + second}}).expect(t, http.StatusOK)
}
