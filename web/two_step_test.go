package web

import (
	"errors"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/demo"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/rules"
	"example.com/irs/views"
)

var recoveryCodePattern = regexp.MustCompile(`\d{4}(-\d{4}){4}`)

func (r reply) hiddenValue(t *testing.T, name string) string {
	t.Helper()
	found := regexp.MustCompile(`name="` + name + `" value="([^"]*)"`).FindStringSubmatch(r.body)
	if found == nil {
		t.Fatalf("the page (%d) has no %s", r.status, name)
	}
	return found[1]
}

// appCode waits for a code that has not been used.
func (s *site) appCode(secret string) string {
	s.clock.Advance(time.Minute)
	code, err := totp.GenerateCode(secret, s.clock.Now())
	s.must(err)
	return code
}

// setUpPhone does so with a double click.
func (c *client) setUpPhone(proof string) (secret string, recoveryCodes []string) {
	t := c.site.t
	t.Helper()
	secret = c.get(views.TwoStepPath+"?new=yes").hiddenValue(t, "secret")
	form := url.Values{"secret": {secret}, "code": {c.site.appCode(secret)}, "current_password": {proof}}
	for range 2 {
		c.post(views.TwoStepPath, form).expect(t, http.StatusSeeOther)
	}
	if recoveryCodes = recoveryCodePattern.FindAllString(c.get("/account").body, -1); len(recoveryCodes) != 10 {
		t.Fatalf("got the recovery codes %v", recoveryCodes)
	}
	return secret, recoveryCodes
}

func (c *client) signInWithCode(name, code string) reply {
	c.site.t.Helper()
	return c.post("/sign-in", url.Values{"ticket": {c.signIn(name, demo.Password).hiddenValue(c.site.t, "ticket")}, "code": {code}})
}

func TestARecoveryCodeIsShownOnceAndWorksOnce(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	officer, elsewhere, name := s.as(demo.Officer), s.as(demo.Officer), demo.Officer.Name
	_, codes := officer.setUpPhone(demo.Password)
	if recoveryCodePattern.MatchString(officer.get("/account").body) {
		t.Error("the codes are shown again")
	}
	elsewhere.get("/account").expect(t, http.StatusSeeOther)
	elsewhere.signInWithCode(name, " "+strings.ReplaceAll(codes[0], "-", " ")).expect(t, http.StatusSeeOther)
	elsewhere.get("/account").expect(t, http.StatusOK, "9 recovery codes")
	s.stranger().signInWithCode(name, codes[0]).expect(t, http.StatusUnprocessableEntity, "has been used")

	officer.post(views.RecoveryCodesPath, url.Values{"current_password": {"a guess"}}).expect(t, http.StatusUnprocessableEntity)
	officer.post(views.RecoveryCodesPath, url.Values{"current_password": {demo.Password}}).expect(t, http.StatusSeeOther)
	fresh := recoveryCodePattern.FindString(officer.get("/account").body)
	s.stranger().signInWithCode(name, codes[1]).expect(t, http.StatusUnprocessableEntity)
	s.stranger().signInWithCode(name, fresh).expect(t, http.StatusSeeOther)
	s.as(demo.Admin).get("/admin/log").expect(t, http.StatusOK, "Used a recovery code")
}

func TestAServiceThatRequiresTwoStepStopsOpenSessionsAndLosesNothing(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.sendDocument(demo.MIS, "1", `{"answers": {"2.2": "5"}}`)
	officer, national := s.as(demo.Officer), s.as(demo.National)
	s.as(demo.Admin).post(views.TwoStepRulePath, url.Values{"rule": {"everyone"}}).expect(t, http.StatusSeeOther)
	national.get("/").expect(t, http.StatusOK)
	if got := officer.get("/incidents"); got.location != views.TwoStepPath {
		t.Errorf("got %d to %q", got.status, got.location)
	}
	version := func() int {
		inc, err := s.db.Incident(t.Context(), incident.Visibility{All: true}, incident.Key{Service: "DW", Number: "1"})
		s.must(err)
		return inc.Version
	}
	const page = "/incidents/DW/1/sections/2"
	before := version()
	held := officer.post(page, url.Values{"2.2": {"2"}, "_was:2.2": {"5"}}).expect(t, http.StatusForbidden, "is kept on this page")
	carried := url.Values{views.CarriedField: {held.hiddenValue(t, views.CarriedField)}}
	if officer.post(page, carried).expect(t, http.StatusForbidden); version() != before {
		t.Error("a form was saved without the second step")
	}
	officer.setUpPhone(demo.Password)
	if officer.post(page, carried); version() == before {
		t.Error("what was typed is lost")
	}
	officer.post(views.TwoStepPath, url.Values{"current_password": {demo.Password}}).expect(t, http.StatusForbidden, "cannot turn it off")
}

func TestSomeoneWithNoPasswordCanMeetTheRuleOrBeLeftToTheirProvider(t *testing.T) {
	t.Parallel()
	provider := newProvider(t)
	s := newSite(t, func(config *Config) {
		config.SingleSignOn = &accounts.Provider{Issuer: provider.URL, ClientID: "irs", ClientSecret: "client-secret"}
	})
	_, err := s.server.accounts.AddUser(t.Context(), identity.CommandActor(), identity.Profile{Name: "ann", Email: "ann@example.org", Role: rules.QA, Service: "DW"}, "")
	s.must(err)
	ann, admin := s.stranger(), s.actorNamed(demo.Admin.Name)
	sent, _ := url.Parse(ann.get("/sign-in/sso").location)
	claims := `{"iss": "` + provider.URL + `", "aud": "irs", "sub": "1", "exp": 99999999999, "email": "ann@example.org", "email_verified": true,
		"nonce": "` + sent.Query().Get("nonce") + `", "challenge": "` + sent.Query().Get("code_challenge") + `"}`
	ann.get(ssoCallback+"?"+url.Values{"code": {claims}, "state": {sent.Query().Get("state")}}.Encode()).expect(t, http.StatusSeeOther)

	s.must(s.server.accounts.SetTwoStepRule(t.Context(), admin, identity.TwoStepWithPasswords))
	ann.get("/help").expect(t, http.StatusOK)
	s.as(demo.Officer).get("/help").expect(t, http.StatusSeeOther)
	s.must(s.server.accounts.SetTwoStepRule(t.Context(), admin, identity.TwoStepForEveryone))
	ann.get("/help").expect(t, http.StatusSeeOther)
	secret, _ := ann.setUpPhone("")
	ann.post(views.RecoveryCodesPath, nil).expect(t, http.StatusUnprocessableEntity)
	ann.post(views.RecoveryCodesPath, url.Values{"current_password": {s.appCode(secret)}}).expect(t, http.StatusSeeOther)
}

func TestSecretsAreEncryptedAndALostKeyNeverLetsAPasswordInAlone(t *testing.T) {
	t.Parallel()
	s, ctx, name := newSite(t), t.Context(), demo.Officer.Name
	key := func(text string) accounts.SecretKey {
		key, err := accounts.NewSecretKey([]byte(text))
		s.must(err)
		return key
	}
	first, second := strings.Repeat("first ", 8), strings.Repeat("second ", 8)
	restart := func(key accounts.SecretKey) error {
		s.server.accounts = accounts.New(s.db, accounts.Config{Demo: true, Now: s.clock.Now, SecretKey: key})
		_, err := s.server.accounts.EncryptSecrets(ctx)
		return err
	}
	secret, codes := s.as(demo.Officer).setUpPhone(demo.Password)
	s.must(restart(key(first)))
	if user, err := s.db.UserNamed(ctx, name); err != nil || strings.Contains(user.TOTPSecret, secret) {
		t.Fatalf("the secret is stored as it was: %v", err)
	}
	s.must(restart(key("\uFEFF" + first + "\r\n")))
	_, err := s.server.accounts.ChangeSecretKey(ctx, identity.CommandActor(), key(second))
	s.must(errors.Join(err, restart(key(second))))
	s.stranger().signInWithCode(name, s.appCode(secret)).expect(t, http.StatusSeeOther)

	if wrong, none := restart(key(first)), restart(accounts.SecretKey{}); !errors.Is(wrong, accounts.ErrWrongSecretKey) || !errors.Is(none, accounts.ErrNoSecretKey) {
		t.Fatalf("got %v and %v", wrong, none)
	}
	s.as(demo.QA).post(views.TwoStepPath, url.Values{"secret": {secret}, "code": {s.appCode(secret)}, "current_password": {demo.Password}}).
		expect(t, http.StatusServiceUnavailable, "does not have the key")

	_, err = s.server.accounts.ForgetSecretKey(ctx, identity.CommandActor())
	s.must(errors.Join(err, restart(key(first))))
	officer := s.stranger()
	ofNoSecret, _ := totp.GenerateCode("", s.clock.Now())
	officer.signInWithCode(name, ofNoSecret).expect(t, http.StatusUnprocessableEntity, "Enter a recovery code")
	officer.signInWithCode(name, codes[0]).expect(t, http.StatusSeeOther)
	secret, _ = officer.setUpPhone(demo.Password)
	s.stranger().signInWithCode(name, s.appCode(secret)).expect(t, http.StatusSeeOther)
}
