package e2e

import (
	"testing"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/form"
	q "example.com/irs/questions"
)

// atABlankCall opens section 2 of a new incident, with the keyboard on the time of call.
func atABlankCall(t *testing.T) (*browser, func(*q.Question) string) {
	t.Helper()
	const number = "9091"
	s := newSite(t)
	b := s.as(demo.Officer, withJavaScript)
	b.visit("/incidents/new")
	b.fill(q.IncidentNumber.Text, number)
	b.submit("Start")
	b.visit(form.AddressOf("DW", number).Section(2))
	must(t, b.question(q.TimeOfCall.Path()).Locator("input[type=text]").First().Focus())
	registry := s.registry()
	return b, func(question *q.Question) string { return form.TimeText(registry.stored(number).Given.Value(question)) }
}

func TestADateThatFillsItselfInUnderTheKeyboardIsTypedOver(t *testing.T) {
	b, stored := atABlankCall(t)
	b.keys("0", "0", "1", "3", "Tab")
	b.saved()
	must(t, b.page.Keyboard().Type("1/1/09"))
	b.keys("Tab")
	b.saved()
	if got := stored(q.TimeOfCall); got != "00:13, 1 Jan 2009" {
		t.Errorf("the time of call is %q", got)
	}
}

func TestTimesFollowADateOfCallThatWasMistypedAndThenCorrected(t *testing.T) {
	b, stored := atABlankCall(t)
	date := b.question(q.TimeOfCall.Path()).Locator("input[type=text]").Last()
	b.keys("0", "0", "1", "3")
	must(t, date.Fill("1/13/09"))
	b.moveOn()
	b.saved()
	b.answer(q.TimeOfStop.Path(), "0035")
	must(t, date.Fill("13/1/09"))
	b.moveOn()
	b.saved()
	if got := stored(q.TimeOfStop); got != "00:35, 13 Jan 2009" {
		t.Errorf("the time of the stop message is %q", got)
	}
}
