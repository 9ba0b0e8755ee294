package e2e

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/playwright-community/playwright-go"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/form"
	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// drawOnePage puts the browser's own form on a page, for a new incident.
func (b *browser) drawOnePage() {
	b.t.Helper()
	b.visit("/help")
	_, err := b.page.Evaluate(`async () => {
		const [{drawForm}, data] = await Promise.all([import("/assets/0/onepage/form.js"), fetch("/questions.json").then(r => r.json())])
		const sheet = Object.assign(document.createElement("div"), {className: "incident"})
		document.querySelector(".page").replaceChildren(document.querySelector("h1"), sheet)
		window.edits = []
		window.sheet = drawForm(sheet, {data, document: {answers: {"1.2": "DW"}}, onEdit: edit => edits.push(edit)})
	}`)
	must(b.t, err)
}

// editedRecord returns what the edits that the form has reported make of a new incident.
func (b *browser) editedRecord() *q.Record {
	b.t.Helper()
	text, err := b.page.Evaluate(`JSON.stringify(edits)`)
	must(b.t, err)
	var edits []struct{ Action, Question, Group, Row, Note, Value string }
	must(b.t, json.Unmarshal([]byte(text.(string)), &edits))
	record := &q.Record{}
	record.Set(q.Service.Path(), "DW", q.Entered)
	for _, e := range edits {
		incident.Edit{
			Action: incident.Action(e.Action), Question: q.ByNumber(e.Question), Group: q.GroupByName(e.Group), RowID: e.Row, Note: incident.Note(e.Note), Value: e.Value,
		}.Normalised().Perform(record)
	}
	return record
}

// giveNextAnswer gives the first of a record's answers that the form asks for and lacks, or adds a row. It reports whether there was any.
func (b *browser) giveNextAnswer(knows *q.Record, done map[string]bool) bool {
	b.t.Helper()
	_, err := b.page.Evaluate(`document.querySelectorAll(".part").forEach(part => part.open = true)`)
	must(b.t, err)
	for _, shown := range b.questionsInSight() {
		path, err := q.ParsePath(shown.Path)
		must(b.t, err)
		if want := knows.At(path).Value; want != "" && want != shown.Value && !done[shown.ID] {
			b.give(path, want)
			done[shown.ID] = true
			return true
		}
	}
	for _, g := range q.Groups() {
		rows, err := b.page.Locator(fmt.Sprintf("#%s .row", form.GroupAnchor(g))).Count()
		if must(b.t, err); rows > 0 && rows < len(knows.Rows(g)) {
			must(b.t, b.page.Locator(fmt.Sprintf("#%s .group__add button", form.GroupAnchor(g))).Click())
			return true
		}
	}
	return false
}

func TestTheBrowsersOwnFormTakesAHouseFireWithNoServer(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	b, knows := s.as(demo.Officer, withJavaScript), readRecord(t, "testdata/house-fire.json")
	b.drawOnePage()
	s.stop()

	passes := func() bool {
		passed, err := b.page.Evaluate(`sheet.check()`)
		must(t, err)
		return passed == true
	}
	if passes() {
		t.Error("an empty form passes its check")
	}
	b.sees("There is a problem", "Enter the time of call")
	b.fill("Find the place", "SE 289 356")
	b.keys("Enter")
	b.sees("Placed at SE 28900 35600")
	b.hasValue(q.Northing.Path(), "435600")

	for done := map[string]bool{}; b.giveNextAnswer(knows, done); {
	}
	b.sees("Primary fire.", "Ready to record")
	if !passes() {
		t.Error("the whole incident does not pass its check")
	}
	_, err := b.page.Evaluate(`scrollTo(0, document.body.scrollHeight)`) // where the progress bar covers nothing
	must(t, err)
	b.check("one-page-form")
	got, want := rules.Evaluate(b.editedRecord(), rules.Context{}).Effective, rules.Evaluate(knows, rules.Context{}).Effective
	for _, record := range []*q.Record{got, want} {
		for path := range record.Answers() {
			if edited, wanted := got.At(path).Value, want.At(path).Value; edited != wanted {
				t.Errorf("%s is %q, not %q", path, edited, wanted)
			}
		}
	}
}

func TestQuestionsComeAndGoBeforeTheServerReplies(t *testing.T) {
	t.Parallel()
	b, registry := atAnAlarmCall(t, withJavaScript)
	b.visit(alarmCallAddress.Section(3))
	b.has("html[data-routes]")
	release := make(chan struct{})
	must(t, b.page.Route("**/sections/3", func(route playwright.Route) {
		go func() { <-release; _ = route.Continue() }()
	}))
	isGone := func(question *q.Question) {
		t.Helper()
		must(t, b.question(question.Path()).WaitFor(playwright.LocatorWaitForOptions{State: playwright.WaitForSelectorStateHidden}))
	}

	b.give(q.Category.Path(), q.Fire)
	b.sees(q.PumpsDeployed.Text)
	b.give(q.Category.Path(), q.FalseAlarm)
	b.sees(q.FalseAlarmReason.Text)
	isGone(q.PumpsDeployed)
	b.give(q.AttackOnPersonnel.Path(), q.Yes)
	b.give(q.AttackSlightInjuries.Path(), "2")
	if category := registry.stored(alarmCall).Given.Value(q.Category); category != "" {
		t.Fatalf("the server already has %q", category)
	}

	close(release)
	b.saved()
	b.hasValue(q.AttackSlightInjuries.Path(), "2")
	isGone(q.PumpsDeployed)
	if given := registry.stored(alarmCall).Given; given.Value(q.Category) != q.FalseAlarm || given.Value(q.AttackSlightInjuries) != "2" {
		t.Errorf("the server has %s", q.Document{Record: given}.AppendJSON(nil))
	}
}
