package accounts_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/demo"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/store"
	"example.com/irs/internal/testkit"
	"example.com/irs/rules"
)

type fixture struct {
	*accounts.Directory
	t      *testing.T
	db     *store.Store
	clock  *testkit.Clock
	config accounts.Config
}

func newFixture(t *testing.T) fixture {
	t.Helper()
	f := fixture{t: t, db: testkit.Store(t), clock: testkit.NewClock(time.Date(2025, 6, 20, 9, 0, 0, 0, time.UTC))}
	f.ok(demo.LoadAccounts(t.Context(), f.db, f.clock.Now()))
	f.config = accounts.Config{Now: f.clock.Now, Demo: true, RequestsPerMinute: 5}
	f.Directory = accounts.New(f.db, f.config)
	return f
}

func (f fixture) ok(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}

func (f fixture) refused(what string, err error, kind fault.Kind) {
	f.t.Helper()
	if !fault.Is(err, kind) {
		f.t.Errorf("%s: got %v, want a fault of kind %d", what, err, kind)
	}
}

func (f fixture) actor(profile identity.Profile) identity.Actor {
	f.t.Helper()
	actor, err := demo.Actor(f.t.Context(), f.db, profile)
	f.ok(err)
	return actor
}

func (f fixture) try(password, address, device string) error {
	_, err := f.SignIn(f.t.Context(), accounts.Attempt{Name: demo.Officer.Name, Password: password, Address: address, Device: device})
	return err
}

func (f fixture) session() string {
	f.t.Helper()
	entry, err := f.SignIn(f.t.Context(), accounts.Attempt{Name: " DEMO-Officer ", Password: demo.Password})
	f.ok(err)
	return entry.Session
}

func (f fixture) use(session string) error {
	_, err := f.Session(f.t.Context(), session, identity.Web)
	return err
}

func TestASessionEndsWhenIdleAndInAnyCaseAfterTwelveHours(t *testing.T) {
	f := newFixture(t)
	idle, busy := f.session(), f.session()
	for range 23 {
		f.clock.Advance(30 * time.Minute)
		f.ok(f.Sweep(t.Context()))
		f.ok(f.use(busy))
	}
	f.refused("idle", f.use(idle), fault.Unauthenticated)
	f.clock.Advance(30 * time.Minute)
	f.refused("busy", f.use(busy), fault.Unauthenticated)
}

func TestGuessesAreThrottledAcrossProcessesButAStrangerCannotLockAnOfficerOut(t *testing.T) {
	f := newFixture(t)
	other := f
	other.Directory = accounts.New(f.db, f.config)
	f.ok(f.try(demo.Password, "192.0.2.1", "station PC"))

	for address := range 5 {
		from := fmt.Sprintf("198.51.100.%d", address)
		for range 5 {
			f.refused("a guess", f.try("guess", from, ""), fault.Unauthenticated)
			f.refused("a guess", other.try("guess", from, ""), fault.Unauthenticated)
		}
		f.refused("the eleventh, though right", f.try(demo.Password, from, ""), fault.TooMany)
		if address == 0 {
			f.ok(f.try(demo.Password, "192.0.2.2", ""))
		}
	}
	f.refused("a new address, after fifty guesses", f.try(demo.Password, "192.0.2.3", "new tablet"), fault.TooMany)
	f.ok(f.try(demo.Password, "198.51.100.1", "station PC"))

	link, err := f.StartReset(t.Context(), f.actor(demo.Admin), f.actor(demo.Officer).UserID)
	f.ok(err)
	f.ok(f.FinishReset(t.Context(), link, "ladder hose hydrant", "new tablet"))
	f.ok(f.try("ladder hose hydrant", "192.0.2.3", "new tablet"))

	f.clock.Advance(15 * time.Minute)
	f.ok(f.try("ladder hose hydrant", "198.51.100.1", ""))
}

func TestSystemsUseOnlyTheWebServiceAndPeopleOnlyThePages(t *testing.T) {
	f, ctx := newFixture(t), t.Context()
	_, err := f.SignIn(ctx, accounts.Attempt{Name: demo.Control.Name, Password: demo.Password})
	f.refused("control on the pages", err, fault.Forbidden)
	_, err = f.LogOn(ctx, demo.Officer.Name, demo.Password, "192.0.2.1")
	f.refused("an officer on the web service", err, fault.Forbidden)

	session, err := f.LogOn(ctx, demo.Control.Name, demo.Password, "192.0.2.1")
	f.ok(err)
	f.refused("its session as a cookie", f.use(session), fault.Unauthenticated)
	visitor, err := f.Session(ctx, session, identity.SOAP)
	if err != nil || visitor.Role != rules.Control || visitor.Service != "DW" || visitor.Channel != identity.SOAP {
		t.Errorf("got %+v, %v", visitor, err)
	}
}

func TestDemonstrationAccountsDoNotWorkOutsideADemonstration(t *testing.T) {
	f := newFixture(t)
	session := f.session()
	f.Directory = accounts.New(f.db, accounts.Config{Now: f.clock.Now})
	f.refused("password", f.try(demo.Password, "", ""), fault.Unauthenticated)
	f.refused("session", f.use(session), fault.Unauthenticated)
}

func TestAResetLinkWorksOnceEndsSessionsAndExpires(t *testing.T) {
	f, ctx := newFixture(t), t.Context()
	session := f.session()
	link := func() string {
		secret, err := f.StartReset(ctx, f.actor(demo.Admin), f.actor(demo.Officer).UserID)
		f.ok(err)
		return secret
	}
	replaced, current := link(), link()
	f.refused("a replaced link", f.FinishReset(ctx, replaced, "ladder hose hydrant", ""), fault.NotFound)
	f.refused("a weak password", f.FinishReset(ctx, current, "Password", ""), fault.Invalid)
	f.ok(f.FinishReset(ctx, current, "caf\u00e9 hose hydrant", ""))
	f.refused("a used link", f.FinishReset(ctx, current, "another good one", ""), fault.NotFound)
	f.refused("the old session", f.use(session), fault.Unauthenticated)
	f.ok(f.try("cafe\u0301 hose hydrant", "", ""))

	old := link()
	f.clock.Advance(73 * time.Hour)
	f.refused("an old link", f.FinishReset(ctx, old, "another good one", ""), fault.NotFound)
}

func TestChangingAPasswordNeedsTheOldOneAndEndsOtherSessions(t *testing.T) {
	f, ctx := newFixture(t), t.Context()
	here, elsewhere := f.session(), f.session()
	f.refused("wrong current password", f.ChangePassword(ctx, f.actor(demo.Officer), here, "", "guess", "ladder hose hydrant"), fault.Invalid)
	f.ok(f.ChangePassword(ctx, f.actor(demo.Officer), here, "", demo.Password, "ladder hose hydrant"))
	f.ok(f.use(here))
	f.refused("elsewhere", f.use(elsewhere), fault.Unauthenticated)
	f.refused("the old password", f.try(demo.Password, "", ""), fault.Unauthenticated)
}

func TestASecondFactorIsNeededOnceOnAndEachCodeWorksOnce(t *testing.T) {
	f, ctx := newFixture(t), t.Context()
	officer := f.actor(demo.Officer)
	key, err := accounts.TOTPKey(officer, "")
	f.ok(err)
	code := func() string { code, _ := totp.GenerateCode(key.Secret(), f.clock.Now()); return code }
	ticket := func() string {
		entry, err := f.SignIn(ctx, accounts.Attempt{Name: officer.Name, Password: demo.Password})
		if err != nil || entry.Session != "" {
			t.Fatalf("a password alone gave %+v, %v", entry, err)
		}
		return entry.CodeTicket
	}
	f.refused("turning on with no code", f.TurnOnTOTP(ctx, accounts.Visitor{Actor: officer}, "session", demo.Password, key.Secret(), ""), fault.Invalid)
	f.ok(f.TurnOnTOTP(ctx, accounts.Visitor{Actor: officer}, "session", demo.Password, key.Secret(), code()))
	f.clock.Advance(time.Minute)

	first := ticket()
	f.refused("the ticket as a session", f.use(first), fault.Unauthenticated)
	entry, err := f.SignInWithCode(ctx, first, code()[:3]+" "+code()[3:], "")
	f.ok(err)
	f.ok(f.use(entry.Session))
	second := ticket()
	_, err = f.SignInWithCode(ctx, second, code(), "")
	f.refused("the same code again", err, fault.Invalid)

	for range 10 {
		_, err = f.SignInWithCode(ctx, second, "guess", "")
		f.refused("a guess", err, fault.Invalid)
	}
	f.clock.Advance(time.Minute)
	_, err = f.SignInWithCode(ctx, ticket(), code(), "")
	f.refused("after ten guesses", err, fault.TooMany)

	_, err = f.Rescue(ctx, identity.CommandActor(), officer.Name)
	f.ok(err)
	f.ok(f.use(f.session()))
}

func TestATokenActsInItsRoleWithinItsRateUntilRevoked(t *testing.T) {
	f, ctx := newFixture(t), t.Context()
	secret, err := f.CreateToken(ctx, f.actor(demo.Admin), rules.MIS, "dw", "Records system")
	f.ok(err)
	var actor identity.Actor
	for range 5 {
		actor, err = f.Bearer(ctx, "bearer "+secret)
		f.ok(err)
	}
	if want := (identity.Actor{TokenID: 1, Name: "token-1", Role: rules.MIS, Service: "DW", Channel: identity.API}); actor != want {
		t.Errorf("got %+v", actor)
	}
	_, err = f.Bearer(ctx, "Bearer "+secret)
	f.refused("the sixth in a minute", err, fault.TooMany)
	f.clock.Advance(time.Minute)
	_, err = f.Bearer(ctx, "Bearer "+secret)
	f.ok(err)

	f.refused("another's token", f.RevokeToken(ctx, f.actor(demo.NationalAdmin), 1), fault.NotFound)
	f.ok(f.RevokeToken(ctx, f.actor(demo.Admin), 1))
	for _, header := range []string{"Bearer " + secret, "", "Bearer ", "Basic " + secret} {
		_, err = f.Bearer(ctx, header)
		f.refused(header, err, fault.Unauthenticated)
	}
}
