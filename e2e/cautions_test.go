package e2e

import (
	"testing"

	q "example.com/irs/questions"
	"example.com/irs/rules"
)

func TestACautionThatArrivesWithTheLastAnswerStopsRecordOnce(t *testing.T) {
	t.Parallel()
	b, registry := atAnAlarmCall(t, withJavaScript)
	b.answer(q.Category.Path(), q.FalseAlarm)
	b.answer(q.PropertyType.Path(), "80")
	b.answer(q.FalseAlarmReason.Path(), "23")
	b.visit(alarmCallAddress.Section(6))
	b.unfold("Vehicle 1")
	b.answer(q.TimeAvailable.In(0), "")
	b.visit(alarmCallAddress.Page("finish"))
	available := b.question(q.TimeAvailable.In(0)).Locator("input[type=text]").First()
	must(t, available.Fill("1536"))
	must(t, available.Press("Enter"))
	b.sees("Not recorded yet", "hours after the incident was closed")
	b.check("cautions")
	if status := registry.stored(alarmCall).Status; status >= rules.Recorded {
		t.Fatalf("the incident is %s", status.Label())
	}
	b.submit("Record this incident")
	b.sees("is Recorded")
}

func TestOnAPhoneTheQuestionsStartOnTheFirstScreenAndNothingCoversTheButton(t *testing.T) {
	t.Parallel()
	b, _ := atAnAlarmCall(t, withJavaScript)
	must(t, b.page.SetViewportSize(360, 640))
	first, err := b.page.Locator(".questions:visible").First().BoundingBox()
	if must(t, err); first.Y > 320 {
		t.Errorf("the questions start %.0f pixels down", first.Y)
	}
	b.visit(alarmCallAddress.Section(2))
	keypad, err := b.question(q.TimeOfCall.Path()).Locator("input[type=text]").Last().GetAttribute("inputmode")
	if must(t, err); keypad != "" {
		t.Errorf("a date is typed on the %s keypad, which may have no /", keypad)
	}
	b.answer(q.OriginOfCall.Path(), "1")
	_, err = b.page.Locator(".incident__tools > .button").Evaluate(`button => scrollBy(0, button.getBoundingClientRect().bottom - innerHeight + 16)`, nil)
	must(t, err)
	button, err := b.page.Locator(".incident__tools > .button").BoundingBox()
	must(t, err)
	status, err := b.page.Locator("#save-status").BoundingBox()
	if must(t, err); status.Y+status.Height > button.Y {
		t.Errorf("the status is at %v, and the button at %v", status, button)
	}
}
