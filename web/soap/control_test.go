package soap

import (
	"testing"

	"example.com/irs/internal/incidents"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

func TestAControlRoomsMessageSentAgainChangesNothingAtAnyStatus(t *testing.T) {
	s := newSite(t)
	control, reviewer := s.as("DW", rules.Control), officer
	reviewer.Role = rules.QA
	message := edit(t, falseAlarm(t, noAttendance...), "Deployed>1<", "Deployed>2<")
	control.send(message).ok()
	s.officerAnswers(map[q.Path]string{
		q.Category.Path(): q.FalseAlarm, q.PropertyType.Path(): "1", q.FalseAlarmReason.Path(): "30",
		q.IncidentAddress.Building.Path(): "16", q.OriginOfCall.Path(): "1",
	})
	for _, status := range []rules.Status{rules.Recorded, rules.Published} {
		if _, err := s.register.Move(t.Context(), reviewer, key, incidents.Move{To: status}); err != nil {
			t.Fatal(err, incidents.FindingsOf(err))
		}
		before := control.get(number).ok().amendment()
		if after := control.send(edit(t, message, asAmend...)).ok().amendment(); after != before {
			t.Errorf("at %d,\n%s\nbecame\n%s", status, before, after)
		}
	}
}
