package web

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/backup"
	"example.com/irs/internal/demo"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/internal/mailserver"
	"example.com/irs/internal/notice"
	"example.com/irs/internal/notices"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/store"
	"example.com/irs/internal/testkit"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// mailSite is a site with a mail server, at which demo-NAME has the address NAME@example.org.
type mailSite struct {
	*site
	smtp   *testkit.SMTP
	mailer *notices.Mailer
}

func newMailSite(t *testing.T, isOn bool) *mailSite {
	t.Parallel()
	s := &mailSite{smtp: new(testkit.SMTP).Start(t)}
	server, err := mailserver.New("smtp://"+s.smtp.Addr, "irs@example.org")
	mail := notices.Mail{Server: server, Site: "https://irs.example.org", DailyAt: notice.TimeOfDay{Hour: 7}, ImportQuiet: time.Hour}
	s.site = newSite(t, func(c *Config) { c.Mail = &mail })
	s.must(err)
	s.mailer = notices.NewMailer(s.db, mail, accounts.Config{Now: s.clock.Now, Demo: true})
	s.sql(`update users set email = replace(name, 'demo-', '') || '@example.org'`)
	if isOn {
		s.must(s.mailer.TurnOn(t.Context()))
	}
	return s
}

func (s *mailSite) sql(statement string) {
	s.t.Helper()
	_, err := testkit.SQL(s.t, s.databaseURL).Exec(statement)
	s.must(err)
}

// crash is an incident with a death, in a neighbour's territory.
func crash(number, officer string, status rules.Status) string {
	return strings.Replace(privateIncident, `"status": 70, "answers": {`, fmt.Sprintf(`"status": %d, "answers": {"1.1": %q, "1.2": "DW", "1.4": %q, `, status, number, officer), 1)
}

func (s *mailSite) move(as identity.Profile, number string, to rules.Status) {
	s.t.Helper()
	_, err := s.server.incidents.Move(s.t.Context(), s.actorNamed(as.Name), incident.Key{Service: "DW", Number: number}, incidents.Move{To: to, Note: serviceWord})
	s.must(err)
}

func (s *mailSite) remark(as identity.Profile, number string, thread int, text string) {
	s.t.Helper()
	s.must(s.server.incidents.Remark(s.t.Context(), s.actorNamed(as.Name), incident.Key{Service: "DW", Number: number}, incident.Remark{Thread: thread, Text: text}))
}

func (s *mailSite) sendBack(number, officer string) {
	s.t.Helper()
	s.sendDocument(demo.MIS, number, crash(number, officer, rules.Recorded))
	s.move(demo.QA, number, rules.ClosedWithQueries)
}

// expectMail does the background work, and checks who got what, as "NAME: subject".
func (s *mailSite) expectMail(want ...string) []testkit.Letter {
	s.t.Helper()
	s.must(s.server.counter().LookForMatches(s.t.Context()))
	s.must(s.mailer.Schedule(s.t.Context()))
	err := s.mailer.Send(s.t.Context())
	if err != nil && strings.Contains(err.Error(), "@") {
		s.t.Errorf("an address would be logged: %v", err)
	}
	letters := s.smtp.Collect()
	slices.SortStableFunc(letters, func(a, b testkit.Letter) int { return strings.Compare(a.To, b.To) })
	var got []string
	for _, letter := range letters {
		got = append(got, strings.TrimSuffix(letter.To, "@example.org")+": "+letter.Subject)
		if private := regexp.MustCompile(`Zz[a-z]|Specimen|Barnsley|[Dd]emo`).FindString(letter.Subject + letter.Text); private != "" {
			s.t.Errorf("%q is in %+v", private, letter)
		}
	}
	if !slices.Equal(got, want) {
		s.t.Fatalf("got %q, want %q (%v)", got, want, err)
	}
	return letters
}

func sentBack(to, number string) string {
	return to + ": Incident DW " + number + " has been sent back to you"
}

func TestEachTurnOfAQueryIsOneMessageToWhoeverIsWaiting(t *testing.T) {
	s := newMailSite(t, true)
	s.sendDocument(demo.MIS, "A/1", crash("A/1", "DEMO-Officer", rules.Recorded))
	s.expectMail()
	s.remark(demo.Officer, "A/1", 0, "Is it "+deadName)
	s.expectMail("qa: Incident DW A/1 has a query to answer")
	s.remark(demo.QA, "A/1", 1, "It is")
	s.expectMail("officer: Incident DW A/1 has a reply to your query")
	s.remark(demo.QA, "A/1", 0, serviceWord)
	s.expectMail("officer: Incident DW A/1 has a query to answer")
	s.move(demo.QA, "A/1", rules.ClosedWithQueries)
	link := regexp.MustCompile(`https://irs.example.org(/incidents\S+)`).FindStringSubmatch(s.expectMail(sentBack("officer", "A/1"))[0].Text)
	officer := s.as(demo.Officer)
	officer.get(link[1]).expect(t, http.StatusOK, serviceWord)
	officer.get(notice.Path).expect(t, http.StatusOK, "Sent back to you", "A reply to your query")
	s.move(demo.Officer, "A/1", rules.Recorded)
	s.expectMail("qa: Incident DW A/1 has a reply to your query")

	s.sendDocument(demo.MIS, "B", crash("B", "demo-officer", rules.Published))
	s.remark(demo.National, "B", 0, nationalWord)
	s.expectMail("qa: Incident DW B has an NS query to answer")
	s.remark(demo.QA, "B", 1, "Yes")
	s.expectMail("national: Incident DW B has a reply to an NS query")
	s.move(demo.National, "B", rules.ClosedByNational)
	s.expectMail()
}

func TestASendBackThatCannotBeQueuedDoesNotHappen(t *testing.T) {
	s := newMailSite(t, true)
	s.sendDocument(demo.MIS, "A", crash("A", "demo-officer", rules.Recorded))
	s.sql(`alter table notices add constraint full_up check (false)`)
	if _, err := s.server.incidents.Move(t.Context(), s.actorNamed(demo.QA.Name), incident.Key{Service: "DW", Number: "A"}, incidents.Move{To: rules.ClosedWithQueries, Note: "Why"}); err == nil {
		t.Fatal("it was sent back")
	}
	s.sql(`alter table notices drop constraint full_up`)
	s.move(demo.QA, "A", rules.ClosedWithQueries)
	s.expectMail(sentBack("officer", "A"))
}

func TestMailSurvivesAServerThatRefusesOrGoesAway(t *testing.T) {
	s := newMailSite(t, true)
	admin := s.as(demo.Admin)
	s.smtp.Stop()
	s.sendBack("A", "demo-officer")
	s.remark(demo.Officer, "A", 0, "Why")
	s.expectMail()
	admin.get("/").expect(t, http.StatusOK, "email has not been sent")
	admin.get("/admin/email").expect(t, http.StatusOK, "Trying again", "connection refused")
	admin.post("/admin/email", url.Values{"email": {"me@example.org"}}).expect(t, http.StatusUnprocessableEntity, "connection refused")

	s.smtp.Start(t).Refuse("officer@example.org", 451)
	s.expectMail() // it is not yet time
	s.clock.Advance(time.Minute)
	s.expectMail("qa: Incident DW A has a query to answer")
	s.smtp.Refuse("officer@example.org", 550)
	s.clock.Advance(time.Minute)
	s.expectMail()
	s.smtp.Refuse("officer@example.org", 0)
	s.clock.Advance(10 * time.Minute)
	s.expectMail()
	admin.get("/admin/email").expect(t, http.StatusOK, "Failed", "550", "demo-officer")
	s.as(demo.NationalAdmin).get("/admin/email").expect(t, http.StatusOK, "Nothing has failed")
	admin.post("/admin/email/retry", nil).expect(t, http.StatusSeeOther)
	admin.post("/admin/email", url.Values{"email": {"me@example.org"}}).expect(t, http.StatusSeeOther)
	s.expectMail("me: A test from irs", sentBack("officer", "A"))
	admin.get("/admin/email").expect(t, http.StatusOK, "Nothing has failed")
}

func TestAMessageThatWasNotMarkedIsRepeatedWithItsID(t *testing.T) {
	s := newMailSite(t, true)
	s.sendBack("A", "demo-officer")
	s.sql(`alter table notices add constraint crash check (state <> 'sent')`)
	first := s.expectMail(sentBack("officer", "A"))[0].Header.Get("Message-ID")
	s.sql(`alter table notices drop constraint crash`)

	stopping, stop := context.WithCancel(t.Context())
	s.smtp.BeforeAnswering(func(testkit.Letter) { stop() }) // which lets the message finish
	s.must(s.mailer.Send(stopping))
	if second := s.expectMail(sentBack("officer", "A"))[0].Header.Get("Message-ID"); first == "" || first != second {
		t.Errorf("%q, then %q", first, second)
	}
}

func TestASlowMailboxDoesNotHoldUpAnother(t *testing.T) {
	s := newMailSite(t, true)
	s.sendBack("A", "demo-officer")
	s.remark(demo.Officer, "A", 0, "Why")
	other := make(chan struct{})
	s.smtp.BeforeAnswering(func(letter testkit.Letter) {
		if letter.To != "officer@example.org" {
			close(other)
		}
		<-other
	})
	s.expectMail(sentBack("officer", "A"), "qa: Incident DW A has a query to answer")
	s.clock.Advance(time.Hour)
	s.expectMail()
}

func TestAdministratorsSeeASendBackThatReachedNobody(t *testing.T) {
	s := newMailSite(t, true)
	s.sendBack("A", "nobody")
	s.sql(`update users set email = '' where name = 'demo-officer'`)
	s.sendBack("B", "demo-officer")
	s.expectMail()
	admin, officer := s.as(demo.Admin), s.as(demo.Officer)
	admin.get("/admin/email").expect(t, http.StatusOK, notice.NoAccount, notice.NoAddress)

	choose := func(address, password string) reply {
		return officer.post(notice.Path, url.Values{"frequency": {"at-once"}, "email": {address}, "current_password": {password}})
	}
	choose("new@example.org", "wrong").expect(t, http.StatusUnprocessableEntity, "current password")
	choose("QA@example.org", demo.Password).expect(t, http.StatusUnprocessableEntity, "Another user")
	choose("new@example.org\r\nBcc: x@example.org", demo.Password).expect(t, http.StatusUnprocessableEntity, "like name@example.org")
	choose("new@example.org", demo.Password).expect(t, http.StatusSeeOther)
	admin.post("/admin/email/retry", nil)
	s.expectMail(sentBack("new", "B"))
	admin.post("/admin/email/dismiss", nil)
	admin.get("/admin/email").expect(t, http.StatusOK, "Nothing has failed")

	s.sendBack("C", "demo-officer")
	s.sql(`update users set disabled = true where name = 'demo-officer'`)
	s.expectMail()
}

func TestNeitherTurningMailOnNorARestoreSendsABacklog(t *testing.T) {
	s := newMailSite(t, false)
	s.sendBack("A", "demo-officer")
	s.sendBack("B", "nobody")
	s.must(s.mailer.TurnOn(t.Context()))
	s.expectMail()
	s.as(demo.Admin).get("/admin/email").expect(t, http.StatusOK, "Nothing has failed")

	s.sendBack("C", "demo-officer")
	var file bytes.Buffer
	_, err := backup.Write(t.Context(), s.db, &file, "test", s.clock.Now())
	s.must(err)
	s.expectMail(sentBack("officer", "C"))
	restored := testkit.Store(t)
	_, err = backup.Restore(t.Context(), restored, &file)
	s.must(err)
	s.mailer = notices.NewMailer(restored, s.mailer.Mail, accounts.Config{Now: s.clock.Now, Demo: true})
	s.expectMail()
	if failed, err := restored.TroubledMail(t.Context(), "DW", 5, 0); len(failed) != 1 || failed[0].Problem != notice.Restored {
		t.Error(failed, err)
	}
}

func TestAnInvitationsLinkIsMadeAsItIsSent(t *testing.T) {
	s := newMailSite(t, true)
	admin, link := s.as(demo.Admin), regexp.MustCompile(`/reset/\w+`)
	admin.post("/admin/users/new", url.Values{"name": {"Zznew"}, "role": {"officer"}, "email": {"new@example.org"}}).expect(t, http.StatusOK, "being emailed")
	id := s.actorNamed("Zznew").UserID
	reset := fmt.Sprintf("/admin/users/%d/reset", id)
	shown := link.FindString(admin.post(reset, nil).body)
	mailed := link.FindString(s.expectMail("new: Your irs account is ready")[0].Text)
	password := url.Values{"password": {"three plain words"}, "password_again": {"three plain words"}}
	s.stranger().post(mailed, password).expect(t, http.StatusSeeOther)
	s.stranger().get(shown).expect(t, http.StatusNotFound)

	s.must(s.db.SetMailFrequency(t.Context(), id, notice.Never))
	admin.post(reset, nil)
	s.expectMail("new: Set your irs password")
	s.stranger().post(link.FindString(admin.post(reset, nil).body), password).expect(t, http.StatusSeeOther)
	s.expectMail()
}

func TestTheDailyListGoesToTheOfficerAndLaterToQA(t *testing.T) {
	s := newMailSite(t, true)
	const overdue = ": Your daily list of overdue incidents"
	lists := func(letter testkit.Letter, want string) {
		t.Helper()
		if got := strings.Join(regexp.MustCompile(`(?m)^DW \w+$`).FindAllString(letter.Text, -1), ", "); got != want {
			t.Errorf("it lists %q, want %q:\n%s", got, want, letter.Text)
		}
	}
	s.as(demo.Admin).post("/admin/deadlines", url.Values{"overdue": {"7"}, "escalate": {"2"}, "late": {"30"}}).expect(t, http.StatusSeeOther)
	s.sendDocument(demo.MIS, "Mine", crash("Mine", "demo-officer", rules.Closed))
	s.sendDocument(demo.MIS, "Lost", crash("Lost", "nobody", rules.Closed))
	s.sendDocument(demo.MIS, "Done", crash("Done", "demo-officer", rules.Recorded))
	s.clock.Advance(21*time.Hour - time.Minute)
	s.expectMail()
	s.clock.Advance(time.Minute) // 07:00 in summer, eight days after the calls
	letters := s.expectMail("officer"+overdue, "qa"+overdue)
	lists(letters[0], "DW Mine")
	lists(letters[1], "DW Lost")

	s.as(demo.Officer).post(notice.Path, url.Values{"frequency": {"daily"}}).expect(t, http.StatusSeeOther)
	s.remark(demo.QA, "Done", 0, "Why")
	s.expectMail()
	s.clock.Advance(24 * time.Hour)
	letters = s.expectMail("officer: Your daily list of incidents", "qa"+overdue)
	lists(letters[0], "DW Done, DW Mine")
	lists(letters[1], "DW Mine, DW Lost")

	s.as(demo.Officer).post(notice.Path, url.Values{"frequency": {"never"}}).expect(t, http.StatusSeeOther)
	s.remark(demo.QA, "Done", 0, "And why")
	s.clock.Advance(5 * 24 * time.Hour)
	s.expectMail("qa" + overdue)
	s.expectMail()
}

func (s *mailSite) importAll(options incidents.ImportOptions, texts ...string) {
	s.t.Helper()
	incoming := make([]incidents.Incoming, len(texts))
	for i, text := range texts {
		incoming[i].Document = new(q.Document)
		s.must(json.Unmarshal([]byte(text), incoming[i].Document))
	}
	batch, err := s.server.incidents.NewBatch(s.t.Context(), identity.CommandActor(), incoming, options)
	s.must(err)
	_, err = s.server.incidents.StoreBatch(s.t.Context(), batch)
	s.must(err)
}

func TestAWatchTellsOnceOfEachNewIncidentInView(t *testing.T) {
	s := newMailSite(t, true)
	fits := func(to, number string) string {
		return to + ": Incident DW " + number + " fits a question that you watch"
	}
	s.sendDocument(demo.MIS, "Old", crash("Old", "demo-officer", rules.Recorded))
	s.sendDocument(demo.MIS, "Worse", strings.Replace(crash("Worse", "demo-officer", rules.Recorded), `"9.7": 80`, `"9.7": 20`, 1))
	question := url.Values{"where": {"9.6 = 1 and 9.7 > 60"}, "of": {"victims"}, "status": {"60,70"}}
	save := url.Values{"question": {question.Encode()}, "name": {deadName}, "watch": {"yes"}}
	qa := s.as(demo.QA)
	qa.post("/explore/saved", save).expect(t, http.StatusSeeOther)
	s.as(demo.National).post("/explore/saved", save).expect(t, http.StatusSeeOther)
	s.sendDocument(demo.MIS, "Old", `{"notes": {"general": "Changed"}}`)
	s.expectMail()

	s.sendDocument(demo.MIS, "New", crash("New", "demo-officer", rules.Recorded))
	s.expectMail(fits("qa", "New"))
	s.move(demo.QA, "New", rules.Published)
	s.expectMail(fits("national", "New"))
	s.importAll(incidents.ImportOptions{}, crash("Worse", "demo-officer", rules.Recorded))
	s.expectMail()

	// An import is one message once it has ended, and none for its queries or for history.
	queried := strings.Replace(crash("Queried", "demo-officer", rules.RecordedWithQueries), "{", `{"notes": {"frs_queries": "Why"}, `, 1)
	s.importAll(incidents.ImportOptions{}, crash("I1", "x", rules.Recorded), crash("I2", "x", rules.Recorded), queried)
	s.importAll(incidents.ImportOptions{Historical: true}, crash("Past", "x", rules.Published))
	if past, err := s.db.IncidentSummaries(t.Context(), incident.Visibility{All: true}, selection.Selection{}, store.IncidentPage{Limit: 9}); len(past) != 7 {
		t.Fatal(len(past), err)
	}
	s.expectMail()
	s.mailer.ImportQuiet = 0
	s.expectMail("qa: 3 incidents fit questions that you watch")
	qa.get("/").expect(t, http.StatusOK, "Found by your watches", deadName)

	// The watch follows its question, and ends with it.
	question.Set("where", "9.6 = 2")
	qa.post("/explore/saved", url.Values{"question": {question.Encode()}, "name": {deadName}, "replace": {"yes"}}).expect(t, http.StatusSeeOther)
	s.sendDocument(demo.MIS, "Young", strings.Replace(crash("Young", "x", rules.Recorded), `"9.7": 80`, `"9.7": 20`, 1))
	s.expectMail(fits("qa", "Young"))
	qa.post("/explore/saved/1/remove", nil).expect(t, http.StatusSeeOther)
	s.sendDocument(demo.MIS, "Last", crash("Last", "x", rules.Recorded))
	s.expectMail()
	qa.post("/explore/saved/false-alarms/watch", url.Values{"watch": {"yes"}}).expect(t, http.StatusConflict, "threshold")
}
