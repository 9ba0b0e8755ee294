package e2e

import (
	"net/http"
	"strings"
	"testing"

	"github.com/playwright-community/playwright-go"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/form"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// houseFire stores the fixture as a finished draft, and returns its number.
func (r registry) houseFire(change func(*q.Record)) string {
	r.t.Helper()
	record := readRecord(r.t, "testdata/house-fire.json")
	change(record)
	r.prepopulate(record)
	r.enter(record)
	return record.Value(q.IncidentNumber)
}

func (b *browser) unfold(summary string) {
	b.t.Helper()
	must(b.t, b.page.Locator("summary", playwright.PageLocatorOptions{HasText: summary}).First().Click())
}

func (b *browser) open(name string) {
	b.t.Helper()
	b.leaveBy(b.page.GetByRole("link", playwright.PageGetByRoleOptions{Name: name, Exact: new(true)}).First())
}

func (b *browser) holdsIn(selector, text string) {
	b.t.Helper()
	shown, err := b.page.Locator(selector).First().InnerText()
	if must(b.t, err); !strings.Contains(shown, text) {
		b.t.Fatalf("%s says %q, want %q", selector, shown, text)
	}
}

func (b *browser) isRefused(path string, status int) {
	b.t.Helper()
	response, err := b.page.Goto(path)
	if must(b.t, err); response.Status() != status {
		b.t.Fatalf("%s gave %d, want %d", path, response.Status(), status)
	}
}

func TestAnIncidentGoesThroughReviewANationalQueryAReplyAndClosing(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	registry := s.registry()
	number := registry.houseFire(func(*q.Record) {})
	address := form.AddressOf("DW", number)
	officer, qa, national := s.as(demo.Officer, withJavaScript), s.as(demo.QA, withJavaScript), s.as(demo.National, withJavaScript)

	officer.visit(address.Page("summary"))
	officer.open("Queries")
	officer.pick("What is it about?", q.Motive.Number)
	officer.fill("Your query", "Is a pan left on accidental?")
	officer.submit("Raise the query")
	officer.check("queries")
	officer.open("Summary")
	officer.unfold("Record with queries")
	officer.submit("Record with queries")
	officer.sees("is Recorded with Queries")
	national.isRefused(address.Page("review"), http.StatusNotFound)

	qa.visit("/")
	qa.sees("Queries for you to answer", "Is a pan left on accidental?")
	qa.check("home-qa")
	qa.open("QA")
	qa.sees("To review (1)", "1 open query")
	qa.check("queue")
	qa.open(number)
	qa.holdsIn(`[data-answer="`+q.Motive.Number+`"]`, "Is a pan left on accidental?")
	qa.check("review")
	qa.fill("Your reply", "Yes, it is.")
	qa.submit("Send reply")
	qa.unfold("Send back to the officer")
	qa.submit("Send back to the officer")
	qa.sees("Enter the reason")
	must(t, qa.page.Locator("#note-55").Fill("The first pump had six riders."))
	qa.submit("Send back to the officer")
	qa.sees("is now Closed with Queries", "To review (0)")

	officer.visit("/")
	officer.sees("The first pump had six riders.", "Answers to your queries", "Yes, it is.")
	officer.visit(address.Section(q.Motive.Section))
	officer.holdsIn(`[data-path="`+q.Motive.Number+`"]`, "Yes, it is.")
	officer.check("question-with-query")
	officer.visit(address.Section(q.Crew.Section))
	officer.answer(q.Crew.In(0), "6")
	officer.open("Summary")
	officer.submit("Record this incident")

	qa.open("QA")
	qa.open(number)
	qa.holdsIn(".changes", "to 6")
	qa.submit("Publish")
	qa.sees("is now Published")

	national.visit("/national")
	national.open(number)
	national.doesNotSee("Is a pan left on accidental?")
	national.unfold("Raise a query")
	national.pick("What is it about?", q.PropertyType.Number)
	national.fill("Your query", "Was it really a house?")
	national.submit("Raise the query")
	national.sees("now Queried by National Statistics")
	national.visit("/national/services")
	national.holdsIn("tbody tr", "West Yorkshire")
	national.check("services")

	qa.visit("/")
	qa.sees("Was it really a house?")
	qa.open(number)
	qa.fill("Your reply", "Yes, a terraced one.")
	qa.submit("Send reply")
	qa.sees("now Published")

	national.visit("/")
	national.sees("Replies to read", "Yes, a terraced one.")
	national.open(number)
	national.submit("Close this incident")
	national.sees("is now Closed by National Statistics", "Replies (0)", "Closed (1)")
	if status := registry.stored(number).Status; status != rules.ClosedByNational {
		t.Fatalf("the incident is %s", status.Label())
	}

	qa.visit(address.Page("history"))
	qa.sees("The first pump had six riders.", "Moved from Published to", "JSON API", "Who has seen casualties' names")
	qa.doesNotSee("Siân")
	qa.check("history")

	admin := s.as(demo.Admin, withJavaScript)
	admin.visit(address.Page("erase"))
	admin.choose("Victim 1")
	admin.check("erase")
	admin.submit("Erase for good")
	admin.holdsIn("#names + table tbody tr", "Erased")
	qa.visit(address.Page("summary"))
	qa.sees("9.18")
	qa.doesNotSee("Siân")
}

func TestTheTerritoryViewsPrintsAndNumbersAnIncidentOverItsBorder(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	registry := s.registry()
	number := registry.houseFire(func(r *q.Record) {
		r.Set(q.OverTheBorder.Path(), q.Yes, q.Entered)
		r.Set(q.Territory.Path(), demo.NeighbourQA.Service, q.Entered)
	})
	address := form.AddressOf("DW", number)

	neighbour := s.as(demo.NeighbourQA, withoutJavaScript)
	neighbour.open("Over the border")
	neighbour.sees("Attended by West Yorkshire. Your number: not given")
	neighbour.open(number)
	neighbour.check("over-the-border")
	neighbour.sees("West Yorkshire attended this incident in your territory")
	if offered := neighbour.questionsInSight(); len(offered) != 1 {
		t.Errorf("the territory is asked %v", offered)
	}
	neighbour.doesNotSee("Record this incident")
	neighbour.give(q.TerritoryIncidentNumber.Path(), "SY-4471")
	neighbour.submit("Save")
	neighbour.open("Print")
	neighbour.sees("SY-4471")
	neighbour.visit("/incidents?number=SY-44")
	neighbour.sees("Your number: SY-4471")
	for _, page := range []string{"review", "queries", "history", "reassign"} {
		neighbour.isRefused(address.Page(page), http.StatusForbidden)
	}
	neighbour.visit("/qa/overdue")
	neighbour.sees("There is nothing here.")
	if stored := registry.stored(number); stored.TerritoryNumber != "SY-4471" || stored.Status != rules.Closed {
		t.Errorf("stored as %s with the number %q", stored.Status.Label(), stored.TerritoryNumber)
	}
}
