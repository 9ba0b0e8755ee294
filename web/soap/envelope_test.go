package soap

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/accounts"
	"example.com/irs/rules"
)

func TestBadInputGetsAFaultThatNamesTheCause(t *testing.T) {
	s := newSite(t)
	mis := s.as("DW", rules.MIS)
	good := wrap("<SecurityToken>"+mis.token+"</SecurityToken>", falseAlarm(t))
	for cause, xml := range map[string]string{
		"no XML":              "",
		"not XML":             `{"status": 50}`,
		"cut short":           good[:len(good)-9],
		"DOCTYPE":             `<!DOCTYPE e [<!ENTITY a "b">]>` + good,
		"nested more than":    edit(t, good, "<LateCall>", strings.Repeat("<a>", 100)),
		"inside a SOAP 1.1":   falseAlarm(t),
		"VersionMismatch":     edit(t, good, envelopeSpace, "http://www.w3.org/2003/05/soap-envelope"),
		"MustUnderstand":      edit(t, good, "<s:Header>", `$0<Route s:mustUnderstand="1"/>`),
		"exactly one request": edit(t, good, "</s:Body>", "<a/>$0"),
		"not DeleteIncident":  edit(t, good, "InsertIncident", "DeleteIncident"),
		"in the namespace":    edit(t, good, `schemas/Incident"`, `other"`),
		"too large":           edit(t, good, "<LateCall>", strings.Repeat(" ", 1<<20)+"$0"),
	} {
		s.post(xml).gives("F5").holds(cause)
	}
	mis.get(number).gives("E4001")
	s.post(good).ok()
}

func TestOnlyASystemsAccountLogsOnAndItsSessionEndsWhenIdle(t *testing.T) {
	s := newSite(t)
	mis := s.as("DW", rules.MIS)
	s.addUser("person", rules.QA, "DW")
	s.post(logOnRequest("person", password)).gives("F1001")
	s.post(logOnRequest("DW_mis", "wrong")).gives("F1001")
	s.post(logOnRequest("", password)).gives("F5")
	s.post(edit(t, logOnRequest("DW_mis", password), "<s:Header>.*</s:Header>", "")).gives("F1003")
	s.post(wrap("", getRequest("", ""))).gives("F1101")
	for range 2 {
		s.clock.Advance(19 * time.Minute)
		mis.get(number).gives("E4001")
	}
	s.clock.Advance(20 * time.Minute)
	mis.get(number).gives("F1101")
}

func TestAnAccountOverItsRateLimitIsToldToWait(t *testing.T) {
	s := newSite(t, accounts.Config{RequestsPerMinute: 2})
	mis := s.as("DW", rules.MIS)
	mis.get(number).gives("E4001")
	if r := mis.get(number).gives("F9999"); r.status != http.StatusTooManyRequests {
		t.Errorf("HTTP %d", r.status)
	}
	s.clock.Advance(time.Minute + time.Second)
	mis.get(number).gives("E4001")
}

func FuzzNoRequestIsAFailureOfTheServer(f *testing.F) {
	mis := newSite(f).as("DW", rules.MIS)
	for _, seed := range []string{falseAlarm(f), falseAlarm(f, asAmend...), searchRequest, getRequest(`IncidentId="1"`, "")} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, message string) {
		s := &site{t: t, url: mis.url}
		if r := (client{s, mis.token}).send(message); r.Value("faultcode") == "soap:Server" {
			t.Fatal(r)
		}
	})
}
