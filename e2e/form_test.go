package e2e

import (
	"strings"
	"testing"

	"github.com/playwright-community/playwright-go"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/form"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

const alarmCall = "25061802"

var alarmCallAddress = form.AddressOf("DW", alarmCall)

// atAnAlarmCall opens the one-page finish of an alarm call that the control room has sent.
func atAnAlarmCall(t *testing.T, javaScript scripting) (*browser, registry) {
	t.Helper()
	s := newSite(t)
	registry := s.registry()
	registry.prepopulate(readRecord(t, "testdata/alarm-call.json"))
	b := s.as(demo.Officer, javaScript)
	b.visit(string(alarmCallAddress))
	b.sees("Finish this incident", "From the control room")
	return b, registry
}

func (b *browser) keys(keys ...string) {
	b.t.Helper()
	for _, key := range keys {
		must(b.t, b.page.Keyboard().Press(key))
	}
}

// tabTo presses Tab until the focus is within what the selector matches.
func (b *browser) tabTo(selector string) {
	b.t.Helper()
	for range 40 {
		b.keys("Tab")
		there, err := b.page.Evaluate(`selector => !!document.activeElement.closest(selector)`, selector)
		if must(b.t, err); there == true {
			return
		}
	}
	b.t.Fatalf("Tab does not reach %s", selector)
}

func (b *browser) searchFor(words, best string) {
	b.t.Helper()
	must(b.t, b.page.Keyboard().InsertText(words))
	must(b.t, b.page.Locator("[role=option][aria-selected=true]").Filter(playwright.LocatorFilterOptions{HasText: best}).WaitFor())
}

func (b *browser) hasValue(path q.Path, want string) {
	b.t.Helper()
	got, err := b.question(path).Locator("input[type=text]").First().InputValue()
	if must(b.t, err); got != want {
		b.t.Fatalf("the box for %s holds %q, not %q", path, got, want)
	}
}

func TestAFalseAlarmIsFinishedFromTheKeyboardAndTheNextIncidentOffered(t *testing.T) {
	b, registry := atAnAlarmCall(t, withJavaScript)
	next := readRecord(t, "testdata/alarm-call.json")
	next.Set(q.IncidentNumber.Path(), "25061803", q.Prepopulated)
	registry.prepopulate(next)
	b.doesNotSee(q.VictimsInvolved.Text)

	b.tabTo(`[data-path="3.1"]`)
	b.keys("Space") // the likeliest is first
	b.saved()
	must(t, b.page.Locator("#announcements").GetByText("New question: "+q.FalseAlarmReason.Text).WaitFor())
	b.tabTo(`[data-path="3.2"]`)
	b.searchFor("care hom", "Nursing/Care")
	b.check("finish-searching")
	if got := registry.stored(alarmCall).Given.Value(q.PropertyType); got != "" {
		t.Fatalf("typing alone chose %s", got)
	}
	b.keys("Enter")
	b.saved()
	b.keys("Tab") // straight to the next question
	b.searchFor("toast", "toast")
	b.keys("Enter")
	b.saved()
	b.check("finish")
	b.tabTo(".incident__tools")
	b.keys("Enter")
	b.sees("is Recorded")
	b.check("recorded")
	if inc := registry.stored(alarmCall); inc.Status != rules.Recorded || inc.Category != q.FalseAlarm {
		t.Fatalf("the incident is a %s at %s", inc.Category, inc.Status.Label())
	}
	b.keys("Enter")
	b.sees("Incident 25061803", "Last time at this address")
}

func TestAnswersAreKeptWhileOfflineAndSavedOnReturn(t *testing.T) {
	b, registry := atAnAlarmCall(t, withJavaScript)
	must(t, b.page.Context().SetOffline(true))
	b.give(q.Category.Path(), q.SpecialService)
	b.saveState("offline")
	b.give(q.PropertyType.Path(), "410") // the search falls back on the page's own list
	b.press("Record this incident")
	b.sees("Offline")
	b.check("offline")
	must(t, b.page.Context().SetOffline(false))
	b.saved()
	b.sees(q.SpecialServiceType.Text)
	if given := registry.stored(alarmCall).Given; given.Value(q.Category) != q.SpecialService || given.Value(q.PropertyType) != "410" {
		t.Fatalf("3.1 is %q and 3.2 is %q", given.Value(q.Category), given.Value(q.PropertyType))
	}
}

func TestWhatWasTypedOutlastsTheSession(t *testing.T) {
	t.Parallel()
	for _, javaScript := range []scripting{withJavaScript, withoutJavaScript} {
		b, registry := atAnAlarmCall(t, javaScript)
		b.visit(alarmCallAddress.Section(4))
		cookies, err := b.page.Context().Cookies()
		must(t, err)
		for _, cookie := range cookies {
			if strings.Contains(cookie.Name, "session") {
				must(t, b.page.Context().ClearCookies(playwright.BrowserContextClearCookiesOptions{Name: cookie.Name}))
			}
		}
		b.give(q.IncidentAddress.Flat.Path(), "Flat 9")
		if javaScript {
			b.follow("Sign in to save them")
		} else {
			b.submit("Save and continue")
		}
		b.signIn(demo.Officer.Name, demo.Password)
		b.sees("Incident " + alarmCall)
		if b.saved(); javaScript {
			b.hasValue(q.IncidentAddress.Flat.Path(), "Flat 9")
		}
		if got := registry.stored(alarmCall).Given.Value(q.IncidentAddress.Flat); got != "Flat 9" {
			t.Errorf("with script %t, the flat is %q", javaScript, got)
		}
	}
}

func TestASlowSaveNeverOverwritesTypingOrTakesTheFocus(t *testing.T) {
	b, registry := atAnAlarmCall(t, withJavaScript)
	b.visit(alarmCallAddress.Section(4))
	held := make(chan playwright.Route, 1)
	must(t, b.page.Route("**/sections/4", func(route playwright.Route) { held <- route }, 1))
	flat, locality := q.IncidentAddress.Flat.Path(), q.IncidentAddress.Locality.Path()
	b.give(flat, "Flat 1")
	slow := <-held
	b.give(flat, "Flat 12") // a change to an answer that is still on its way
	must(t, b.question(locality).Locator("input[type=text]").Fill("Hyde "))
	must(t, slow.Continue())
	b.saved() // once the pause in typing has saved the locality too
	must(t, b.page.Keyboard().InsertText("Park"))
	b.hasValue(locality, "Hyde Park")
	b.moveOn()
	b.saved()
	b.doesNotSee("Somebody else")
	given := registry.stored(alarmCall).Given
	if given.At(flat).Value != "Flat 12" || given.At(locality).Value != "Hyde Park" {
		t.Errorf("the flat is %q and the locality %q", given.At(flat).Value, given.At(locality).Value)
	}
}

func TestAClashStaysInSightUntilItIsSettled(t *testing.T) {
	t.Parallel()
	b, registry := atAnAlarmCall(t, withJavaScript)
	page, err := b.page.Context().NewPage()
	must(t, err)
	other := &browser{t, page, withJavaScript}
	other.visit(alarmCallAddress.Page("finish"))
	other.answer(q.Category.Path(), q.Fire)

	b.answer(q.Category.Path(), q.FalseAlarm)
	b.answer(q.PropertyType.Path(), "410")
	b.sees("They put Fire", "You put False alarm")
	b.check("clash")
	b.submit("Use my answer")
	if got := registry.stored(alarmCall).Category; got != q.FalseAlarm {
		t.Errorf("3.1 is %s", got)
	}
}

func TestALongListIsSearchedWithNoScript(t *testing.T) {
	t.Parallel()
	b, registry := atAnAlarmCall(t, withoutJavaScript)
	must(t, b.question(q.PropertyType.Path()).Locator("input[type=text]").Fill("skip"))
	b.submit("Search for " + q.PropertyType.Subject)
	b.sees("Choose from these matches")
	b.check("finish-no-script")
	b.choose("Large refuse/rubbish container")
	b.submit("Record this incident")
	b.sees("There is a problem", "Select the kind of incident")
	if got := registry.stored(alarmCall).Given.Value(q.PropertyType); got != "426" {
		t.Errorf("3.2 is %q", got)
	}
}

func TestAChangedDefaultJoinsTheAnswersAndKeepsTheFocus(t *testing.T) {
	b, _ := atAnAlarmCall(t, withJavaScript)
	b.answer(q.Category.Path(), q.FalseAlarm)
	must(t, b.page.Locator(".defaults summary").GetByText(q.AttackOnPersonnel.Text).Click())
	b.answer(q.AttackOnPersonnel.Path(), q.Yes)
	b.sees(q.AttackType.Text)
	must(t, b.page.Locator(`.questions [data-path="3.10"] :focus`).WaitFor())
}

func TestEveryFormPageIsAccessibleAndFitsAPhone(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	record := readRecord(t, "testdata/house-fire.json")
	registry := s.registry()
	registry.prepopulate(record)
	address := form.AddressOf("DW", record.Value(q.IncidentNumber))
	b := s.as(demo.Officer, withJavaScript)
	b.visit("/incidents/new")
	b.check("new-incident")
	b.visit(address.Page("summary"))
	b.submit("Record this incident")
	b.sees("There is a problem")
	b.check("summary-blocked")
	b.visit(address.Page("tasks"))
	b.check("tasks")

	registry.enter(record)
	for _, section := range q.Sections() {
		b.visit(address.Section(section.Number))
		b.check("section-" + strings.ToLower(strings.Fields(section.Title)[0]))
	}
	b.visit(address.Page("summary"))
	b.check("summary")

	b.follow("Print")
	b.sees("Withheld")
	b.doesNotSee("Siân")
	b.follow("Include casualties' names")
	b.sees("Siân")
	b.check("print")
	pdf, err := b.page.PDF(playwright.PagePdfOptions{PreferCSSPageSize: new(true)})
	must(t, err)
	if pages := strings.Count(string(pdf), "/Type /Page\n"); pages < 1 || pages > 2 {
		t.Errorf("a house fire with two victims prints on %d pages", pages)
	}
}

func TestTheKeyboardStartsWhereTheWorkIs(t *testing.T) {
	b, _ := atAnAlarmCall(t, withJavaScript)
	hasFocus := func(selector string) { t.Helper(); must(t, b.page.Locator(selector+":focus").WaitFor()) }
	hasFocus("h1")
	b.keys("Tab")
	hasFocus(`[data-path="3.1"] input`)

	b.visit(alarmCallAddress.Page("summary"))
	b.leaveBy(b.page.Locator(`[data-answer="2.5"] a`))
	hasFocus(`[data-path="2.5"] input`)

	b.visit(alarmCallAddress.Section(6))
	b.submit("Add another vehicle")
	hasFocus(`[data-path="vehicles[1].6.2"] input`)
}

func TestAChangeToARecordedIncidentIsNotCalledSavedUntilItIsApplied(t *testing.T) {
	t.Parallel()
	b, registry := atAnAlarmCall(t, withJavaScript)
	b.answer(q.Category.Path(), q.SpecialService)
	must(t, b.page.Locator("#announcements").GetByText("Check the kind of incident").WaitFor())
	b.answer(q.Category.Path(), q.FalseAlarm)
	b.answer(q.PropertyType.Path(), "80")
	b.answer(q.FalseAlarmReason.Path(), "23")
	b.submit("Record this incident")
	b.visit(alarmCallAddress.Section(4))
	b.answer(q.IncidentAddress.Flat.Path(), "Flat 3")
	b.sees("Saved aside")
	b.submit("Apply the changes")
	if inc := registry.stored(alarmCall); inc.Given.Value(q.IncidentAddress.Flat) != "Flat 3" || inc.Revising {
		t.Error("the change was not applied")
	}
}
