package e2e

import (
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/playwright-community/playwright-go"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/form"
	"example.com/irs/internal/incidents"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

func TestADoubleClickDoesNotDecideTheNextIncident(t *testing.T) {
	s := newSite(t)
	registry := s.registry()
	numbers := []string{"D1", "D2", "D3", "D4", "D5"}
	for _, number := range numbers {
		registry.houseFire(func(r *q.Record) { r.Set(q.IncidentNumber.Path(), number, q.Entered) })
		_, err := registry.Move(t.Context(), registry.actor(demo.Officer), registry.stored(number).Key, incidents.Move{To: rules.Recorded})
		must(t, err)
	}
	decidedOnly := func(qa *browser, i int) {
		t.Helper()
		qa.sees("Incident " + numbers[i] + " is now Published")
		if next := registry.stored(numbers[i+1]); next.Status != rules.Recorded {
			t.Fatalf("the second click made the next incident %s", next.Status.Label())
		}
	}
	clickOnPublish := func(qa *browser) (click func()) {
		button, err := qa.page.Locator(".moves__main").BoundingBox()
		must(t, err)
		return func() { must(t, qa.page.Mouse().Click(button.X+button.Width/2, button.Y+button.Height/2)) }
	}

	// However slow this machine is, the next page's clock reads 300 ms when the second click comes.
	qa := s.as(demo.QA, withJavaScript)
	qa.visit(form.AddressOf("DW", numbers[0]).Page("review"))
	must(t, qa.page.Locator(".moves__main").Click(playwright.LocatorClickOptions{Trial: new(true)}))
	chrome, err := qa.page.Context().NewCDPSession(qa.page)
	must(t, err)
	setRate := func(rate int) {
		_, err := chrome.Send("Animation.setPlaybackRate", map[string]any{"playbackRate": rate})
		must(t, err)
	}
	setRate(0)
	qa.submit("Publish")
	_, err = qa.page.Evaluate(`() => document.getAnimations().forEach(one => one.currentTime = 300)`)
	must(t, err)
	clickOnPublish(qa)()
	time.Sleep(300 * time.Millisecond)
	decidedOnly(qa, 0)
	setRate(1)
	qa.submit("Publish")
	decidedOnly(qa, 1)

	// With no script, the next page is not there to be clicked on.
	qa = s.as(demo.QA, withoutJavaScript)
	qa.visit(form.AddressOf("DW", numbers[2]).Page("review"))
	answer, err := qa.page.ExpectResponse(regexp.MustCompile(`/D3/review`), func() error { clickOnPublish(qa)(); return nil })
	must(t, err)
	if waited := answer.Request().Timing().ResponseStart; waited < 500 {
		t.Errorf("the next page set out after %.0f ms, within a double click", waited)
	}
	decidedOnly(qa, 2)
	qa.submit("Publish")
	decidedOnly(qa, 3)
}

func TestAnIncidentGoesFromTheControlRoomToClosedByNationalStatistics(t *testing.T) {
	t.Parallel()
	const number, note = "25060001", "Ring the keyholder about the panel."
	s := newSite(t)
	address := form.AddressOf("DW", number)
	file, err := os.ReadFile("../web/soap/testdata/false-alarm.xml")
	must(t, err)
	s.soap(s.controlRoomSession(), attendance.ReplaceAllString(strings.Replace(string(file), "<FRSId>DW", "<FireOfficerId>"+demo.Officer.Name+"</FireOfficerId><FRSId>DW", 1), ""))
	officer, qa, national := s.as(demo.Officer, withJavaScript), s.as(demo.QA, withoutJavaScript), s.as(demo.National, withJavaScript)

	// The officer is refused for an answer that they cannot give, and asks.
	officer.open(number)
	officer.answer(q.Category.Path(), q.FalseAlarm)
	officer.answer(q.PropertyType.Path(), "2")
	officer.submit("Record this incident")
	officer.sees("There is a problem", "If you cannot answer a question")
	officer.leaveBy(officer.question(q.FalseAlarmReason.Path()).GetByRole("button", playwright.LocatorGetByRoleOptions{Name: "Ask QA"}))
	officer.fill("Your query", "The panel gave no cause. Which reason?")
	officer.answer(q.PropertyType.Path(), "1") // which refreshes the page around the query
	officer.check("ask-qa")
	officer.submit("Send to QA")
	officer.sees("Your query has been sent. The incident is Closed with Queries")

	qa.visit("/")
	qa.open(number)
	qa.fill("Your reply", "The keyholder says that it was toast.")
	qa.submit("Send reply")

	// A query that is half typed outlasts a look at another page, and goes with the green button.
	officer.visit(address.Page("finish"))
	officer.holdsIn(`[data-path="`+q.FalseAlarmReason.Number+`"]`, "it was toast")
	officer.answer(q.FalseAlarmReason.Path(), "31")
	officer.open("Summary")
	officer.fill("FRS Queries", note)
	officer.unfold("Record with queries")
	must(t, officer.page.Locator("#note-65").Fill("Was the crew five?"))
	officer.open("History")
	officer.open("Summary")

	// QA changes an answer meanwhile, and the officer is shown it before recording.
	qa.visit(address.Section(q.Crew.Section))
	qa.unfold("Vehicle 1")
	qa.give(q.Crew.In(0), "6")
	qa.submit("Save and continue")
	officer.submit("Record this incident")
	officer.sees("Since you opened this page", "from 5 to 6")
	officer.check("changed-meanwhile")
	officer.submit("Record this incident")
	officer.sees("is Recorded with Queries")

	// The officer leaves a change unapplied while QA is reading.
	qa.open("QA")
	qa.open(number)
	qa.sees("Was the crew five?", note)
	officer.visit(address.Section(q.IncidentAddress.Flat.Section))
	officer.answer(q.IncidentAddress.Flat.Path(), "Flat 3")
	qa.submit("Publish")
	qa.sees("while you were reading", "Flat 3")
	qa.check("unapplied")
	qa.submit("Apply the changes")
	qa.submit("Publish")
	qa.sees("is now Published")
	qa.visit(address.Page("history"))
	qa.holdsIn(`.history > li:has-text("Flat 3")`, demo.Officer.Name)

	national.visit("/national")
	national.open(number)
	national.unfold("Raise a query")
	national.fill("Your query", "Is a house with a flat a house?")
	national.submit("Raise the query")
	qa.visit("/")
	qa.open(number)
	qa.fill("Your reply", "It is an annexe.")
	qa.submit("Send reply")

	national.submit("Close this incident")
	national.sees("while you were reading", "It is an annexe.")
	national.submit("Close this incident")
	national.sees("is now Closed by National Statistics")
	for _, page := range []string{"review", "summary", "print", "history", "queries"} {
		national.visit(address.Page(page))
		for _, private := range []string{note, "Was the crew five?", "it was toast"} {
			national.doesNotSee(private)
		}
	}
	if inc := s.registry().stored(number); inc.Status != rules.ClosedByNational || inc.Given.Notes.FRSQueries != note {
		t.Fatalf("the incident is %s, with the note %q", inc.Status.Label(), inc.Given.Notes.FRSQueries)
	}
}

func TestWithNoScriptALinkCannotLoseAQueryUnannounced(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.registry().houseFire(func(r *q.Record) { r.Set(q.IncidentNumber.Path(), "D1", q.Entered) })
	officer := s.as(demo.Officer, withoutJavaScript)
	officer.visit(form.AddressOf("DW", "D1").Page("queries"))
	leave, history := officer.page.GetByLabel("Let me leave"), officer.page.Locator(".tabs a[href$='/history']")
	if shown, err := leave.IsVisible(); shown || err != nil {
		t.Fatalf("the warning shows before anything is written (%v)", err)
	}
	must(t, officer.page.GetByLabel("Your query").Fill("Was it a drill?"))
	must(t, history.Click(playwright.LocatorClickOptions{Force: new(true)}))
	officer.sees("Links are off", "Raise a query")
	must(t, leave.Check())
	officer.leaveBy(history)
}

func TestAQueryOutlastsAFailedConnectionAndNotItsSending(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.registry().houseFire(func(r *q.Record) { r.Set(q.IncidentNumber.Path(), "D1", q.Entered) })
	const words = "Was it a drill?"
	qa, queries := s.as(demo.QA, withJavaScript), form.AddressOf("DW", "D1").Page("queries")
	boxHolds := func(want string) {
		t.Helper()
		qa.visit(queries)
		if got, err := qa.field("Your query").InputValue(); got != want || err != nil {
			t.Fatalf("the box holds %q (%v), want %q", got, err, want)
		}
	}
	boxHolds("")
	qa.fill("Your query", words)
	must(t, qa.page.Context().SetOffline(true))
	qa.press("Raise the query")
	must(t, playwright.NewPlaywrightAssertions().Locator(qa.page.Locator("body")).ToContainText("ERR_"))
	must(t, qa.page.Context().SetOffline(false))
	boxHolds(words)
	qa.submit("Raise the query")
	qa.sees("Your query has been raised")
	boxHolds("")
}
