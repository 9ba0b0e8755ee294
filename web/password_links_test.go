package web

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"testing"
	"time"

	"example.com/irs/internal/demo"
	"example.com/irs/views"
)

var passwordLink = regexp.MustCompile(`/reset/\w+`)

func TestAForgottenPasswordIsMailedWithoutSayingWhoHasAnAccount(t *testing.T) {
	s := newMailSite(t, true)
	const sent = "officer: Set your irs password"
	stranger, officer := s.stranger(), s.as(demo.Officer)
	stranger.get("/sign-in").expect(t, http.StatusOK, views.ForgottenPath)
	ask := func(who string) {
		t.Helper()
		got := stranger.post(views.ForgottenPath, url.Values{"username": {who}}).expect(t, http.StatusSeeOther)
		stranger.get(got.location).expect(t, http.StatusOK, "If that account has an email address")
	}
	stranger.post(views.ForgottenPath, url.Values{"username": {" "}}).expect(t, http.StatusUnprocessableEntity, "Enter your username")
	s.sql(`update users set disabled = name = 'demo-qa', password_hash = case name when 'demo-national' then '' else password_hash end`)
	for _, who := range []string{"no\x00body", demo.Control.Name, demo.QA.Name, demo.National.Name} {
		ask(who)
	}
	s.expectMail()

	shown := passwordLink.FindString(s.as(demo.Admin).post(fmt.Sprintf("/admin/users/%d/reset", s.actorNamed(demo.Officer.Name).UserID), nil).body)
	s.expectMail(sent)
	ask(" Officer@Example.org")
	ask(demo.Officer.Name)
	early := passwordLink.FindString(s.expectMail(sent)[0].Text)
	ask(demo.Officer.Name)
	s.expectMail(sent)
	ask(demo.Officer.Name)
	s.expectMail()
	officer.get("/account").expect(t, http.StatusOK)
	stranger.get(early).expect(t, http.StatusOK)

	s.clock.Advance(time.Hour + time.Second)
	stranger.get(early).expect(t, http.StatusNotFound)
	stranger.get(shown).expect(t, http.StatusOK)
	ask(demo.Officer.Name)
	link := passwordLink.FindString(s.expectMail(sent)[0].Text)
	stranger.post(link, url.Values{"password": {"three plain words"}, "password_again": {"three plain words"}}).expect(t, http.StatusSeeOther)
	stranger.get(link).expect(t, http.StatusNotFound)
	stranger.signIn(demo.Officer.Name, "three plain words").expect(t, http.StatusSeeOther)

	s.sql(`update throttles set count = 30`)
	s.stranger().post(views.ForgottenPath, url.Values{"username": {"nobody"}}).expect(t, http.StatusTooManyRequests)
}

func TestALinkThatWentToAWrongAddressEndsWhenThatIsCorrected(t *testing.T) {
	s := newMailSite(t, true)
	admin := s.as(demo.Admin)
	shown := passwordLink.FindString(admin.post("/admin/users/new", url.Values{"name": {"Zznew"}, "role": {"officer"}, "email": {"wrong@example.org"}}).body)
	mailed := passwordLink.FindString(s.expectMail("wrong: Your irs account is ready")[0].Text)
	page := fmt.Sprintf("/admin/users/%d", s.actorNamed("Zznew").UserID)
	admin.post(page, url.Values{"role": {"qa"}, "email": {"Wrong@example.org"}}).expect(t, http.StatusSeeOther)
	s.stranger().get(mailed).expect(t, http.StatusOK)
	admin.post(page, url.Values{"role": {"qa"}, "email": {"right@example.org"}}).expect(t, http.StatusSeeOther)
	s.stranger().get(mailed).expect(t, http.StatusNotFound)
	s.stranger().get(shown).expect(t, http.StatusOK)
}
