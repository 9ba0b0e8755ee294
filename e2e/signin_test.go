package e2e

import (
	"testing"
	"time"

	"github.com/playwright-community/playwright-go"

	"example.com/irs/internal/demo"
	q "example.com/irs/questions"
)

func TestSigningInAndOut(t *testing.T) {
	b := newSite(t).browse(withJavaScript)
	b.visit("/")
	b.signIn(demo.QA.Name, "not the password")
	b.sees("The username or password is not right")
	b.check("sign-in")
	b.signIn(demo.QA.Name, demo.Password)
	b.sees("West Yorkshire", demo.QA.FullName)
	b.visit("/nowhere")
	b.sees("Page not found")
	b.check("not-found")
	b.press("Sign out")
	b.sees("You have signed out")
	b.visit("/")
	b.sees("Forgotten your password?")
}

func TestSigningOutSavesWhatWasTypedAndLeavesNothingForTheNextPerson(t *testing.T) {
	b, registry := atAnAlarmCall(t, withJavaScript)
	b.visit(alarmCallAddress.Section(4))
	_, err := b.page.Evaluate(`sessionStorage.setItem("irs unsaved earlier", "[]")`)
	must(t, err)
	must(t, b.page.Route("**/sections/4", func(route playwright.Route) {
		time.AfterFunc(300*time.Millisecond, func() { _ = route.Continue() })
	}, 1))
	b.give(q.IncidentAddress.Flat.Path(), "Flat 9")
	b.press("Sign out")
	b.sees("You have signed out")
	if got := registry.stored(alarmCall).Given.Value(q.IncidentAddress.Flat); got != "Flat 9" {
		t.Errorf("the flat is %q", got)
	}
	eventually(t, "the sign-in page has emptied the tab's storage", func() bool {
		kept, err := b.page.Evaluate(`sessionStorage.length`)
		return err == nil && kept == 0
	})
	_, err = b.page.GoBack()
	must(t, err)
	b.sees("Forgotten your password?")
	b.doesNotSee(alarmCall)
}

func TestAPageLeftOpenIsNotSentAsTheNextPersonAtTheComputer(t *testing.T) {
	b, registry := atAnAlarmCall(t, withoutJavaScript)
	b.visit(alarmCallAddress.Section(4))
	flat := q.IncidentAddress.Flat
	b.give(flat.Path(), "Flat 9")
	must(t, b.page.Context().ClearCookies(playwright.BrowserContextClearCookiesOptions{Name: "irs_session"}))
	b.submit("Save and continue")
	b.signIn(demo.QA.Name, demo.Password)
	b.sees("opened by someone else")
	b.check("anothers-form")
	if got := registry.stored(alarmCall).Given.Value(flat); got != "" {
		t.Errorf("it was sent as QA: %q", got)
	}
	b.signIn(demo.Officer.Name, demo.Password)
	b.sees("Incident " + alarmCall)
	if got := registry.stored(alarmCall); got.Given.Value(flat) != "Flat 9" || got.UpdatedBy != demo.Officer.Name {
		t.Errorf("%s made the flat %q", got.UpdatedBy, got.Given.Value(flat))
	}
}
