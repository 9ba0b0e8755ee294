package e2e

import (
	"io"
	"net/http"
	"os"
	"regexp"
	"strings"
	"testing"

	"example.com/irs/internal/demo"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// soap sends a request to the XML web service, and fails the test if it is refused.
func (s *site) soap(security, request string) string {
	s.t.Helper()
	response, err := http.Post(s.url+"/irsis/irsis.asmx", "text/xml", strings.NewReader(
		`<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Header><Security>`+security+
			`</Security></s:Header><s:Body>`+request+`</s:Body></s:Envelope>`))
	must(s.t, err)
	defer response.Body.Close()
	reply, err := io.ReadAll(response.Body)
	if must(s.t, err); response.StatusCode != http.StatusOK || strings.Contains(string(reply), `Cat="E"`) {
		s.t.Fatalf("refused: %s", reply)
	}
	return string(reply)
}

// controlRoomSession logs the control room on, and returns its token.
func (s *site) controlRoomSession() string {
	s.t.Helper()
	logOn := s.soap("<UsernameToken><Username>"+demo.Control.Name+"</Username><Password>"+demo.Password+"</Password></UsernameToken>",
		"<RequestSecurityToken><RequestType>http://schemas.xmlsoap.org/ws/2005/02/trust/Issue</RequestType></RequestSecurityToken>")
	return regexp.MustCompile(`<SecurityToken>(?s:.*)</SecurityToken>`).FindString(logOn)
}

// attendance is the part of a message that only an officer can supply.
var attendance = regexp.MustCompile(`(?s)<IncidentOnAttendance>.*</IncidentOnAttendance>`)

func TestAControlRoomsCallIsFinishedByAnOfficerAndALateMessageUndoesNothing(t *testing.T) {
	t.Parallel()
	const number = "25060001"
	s := newSite(t)
	session := s.controlRoomSession()
	file, err := os.ReadFile("../web/soap/testdata/false-alarm.xml")
	must(t, err)
	whole := strings.Replace(string(file), "<FRSId>DW", "<FireOfficerId>"+demo.Officer.Name+"</FireOfficerId><FRSId>DW", 1)
	call := attendance.ReplaceAllString(whole, "")

	s.soap(session, strings.Replace(call, "Status>50", "Status>20", 1))
	b := s.as(demo.Officer, withJavaScript)
	b.sees(number, "14 Example Road")
	s.soap(session, strings.ReplaceAll(call, "InsertIncident", "AmendIncident"))

	b.follow(number)
	b.sees("From the control room")
	b.give(q.Category.Path(), q.FalseAlarm)
	b.give(q.PropertyType.Path(), "2")
	b.give(q.FalseAlarmReason.Path(), "31")
	b.saved()
	b.press("Record this incident")
	b.sees("is Recorded")

	// The late message has its own idea of the property and the reason, and a crew that nobody else has spoken for.
	s.soap(session, strings.NewReplacer("InsertIncident", "AmendIncident", "Crew>5", "Crew>4").Replace(whole))
	inc := s.registry().stored(number)
	for question, want := range map[*q.Question]string{q.PropertyType: "2", q.FalseAlarmReason: "31", q.Crew: "4"} {
		if got := inc.Given.Value(question); got != want || inc.Status != rules.Recorded {
			t.Errorf("%s is %q at %s, not %q at Recorded", question, got, inc.Status.Label(), want)
		}
	}
}
