package e2e

import (
	"net/http"
	"net/url"
	"os"
	"strings"
	"testing"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/testkit"
)

func TestEmailOutlivesTheProcessThatWasSendingIt(t *testing.T) {
	smtp := (&testkit.SMTP{Password: "sesame"}).Start(t)
	flags := []string{"--smtp-url", "smtp://irs:sesame@" + smtp.Addr, "--mail-from", "irs@example.org"}
	first := newSite(t, flags...)
	taken, killed := make(chan testkit.Letter, 10), make(chan struct{})
	smtp.BeforeAnswering(func(letter testkit.Letter) { taken <- letter; <-killed })
	next := func() testkit.Letter {
		eventually(t, "a message came", func() bool { return len(taken) > 0 })
		return <-taken
	}
	invite := func(s *site, name string) {
		s.signedIn(demo.Admin).submit(s.url+"/admin/users/new", url.Values{"name": {name}, "role": {"officer"}, "email": {name + "@example.org"}}).is(t, http.StatusOK)
	}
	invite(first, "ann")
	unmarked := next()
	must(t, first.process.Process.Kill())
	_ = first.process.Wait() // it was killed
	close(killed)
	_, err := testkit.SQL(t, first.databaseURL).Exec(`update chores set held_until = now()`)
	must(t, err)

	pooled, flags := testkit.PgBouncer(t, first.databaseURL), append(flags, "--demo", "--public-url", "http://irs.example.org")
	second := serve(t, pooled, flags...)
	serve(t, pooled, flags...)
	if again := next(); again.Header.Get("Message-ID") != unmarked.Header.Get("Message-ID") ||
		!strings.Contains(unmarked.Text, first.url+"/reset/") || !strings.Contains(again.Text, "http://irs.example.org/reset/") {
		t.Errorf("%+v, then %+v", unmarked, again)
	}
	smtp.Refuse("bob@example.org", 550)
	invite(second, "bob")
	admin := second.as(demo.Admin, withJavaScript)
	eventually(t, "the refusal was listed", func() bool {
		admin.visit("/admin/email")
		return strings.Contains(admin.textOf("main"), "550")
	})
	admin.check("admin-email")
	if log, _ := os.ReadFile(second.logFile); len(taken) > 0 || strings.Contains(string(log), "sesame") || strings.Contains(string(log), "bob@") {
		t.Errorf("%d more messages, and this log:\n%s", len(taken), log)
	}
}

func TestAWatchIsSetFromExploreAndShownWithNoMailServer(t *testing.T) {
	s := newSite(t)
	qa := s.as(demo.QA, withJavaScript)
	qa.visit("/explore?status=50&where=" + url.QueryEscape("3.1 = Fire"))
	must(t, qa.page.GetByText("Save this question").Click())
	qa.fill("Name", "Any fire")
	qa.choose("Watch it: tell me of each new incident that fits")
	qa.press("Save")
	qa.check("explore-watched")
	s.system().send(http.MethodPut, s.incidentURL("W1"), `{"status": 50, "answers": {"3.1": "Fire"}}`).is(t, http.StatusCreated)
	eventually(t, "the match was shown", func() bool {
		qa.visit("/")
		return strings.Contains(qa.textOf("main"), "Found by your watches")
	})
	qa.follow("See all notices")
	qa.sees("W1", "Fits “Any fire”")
	qa.check("notices")
	qa.press("Stop watching Any fire")
	qa.sees("You no longer watch")
}
