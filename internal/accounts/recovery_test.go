package accounts_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pquerna/otp/totp"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/demo"
	"example.com/irs/internal/fault"
	"example.com/irs/rules"
)

const newPassword = "ladder hose hydrant"

func TestAPasswordLinkLiftsTheLockOnTwoStepCodesButStillNeedsOne(t *testing.T) {
	t.Parallel()
	f, ctx := newFixture(t), t.Context()
	officer := f.actor(demo.Officer)
	key, err := accounts.TOTPKey(officer, "")
	f.ok(err)
	code := func() string { now, _ := totp.GenerateCode(key.Secret(), f.clock.Now()); return now }
	f.ok(f.TurnOnTOTP(ctx, accounts.Visitor{Actor: officer}, "session", demo.Password, key.Secret(), code()))
	f.clock.Advance(time.Minute)
	entry, err := f.SignIn(ctx, accounts.Attempt{Name: officer.Name, Password: demo.Password})
	f.ok(err)
	for range 11 {
		_, err = f.SignInWithCode(ctx, entry.CodeTicket, "wrong", "")
	}
	f.refused("the eleventh code", err, fault.TooMany)

	link, err := f.StartReset(ctx, f.actor(demo.Admin), officer.UserID)
	f.ok(err)
	f.ok(f.FinishReset(ctx, link, newPassword, ""))
	entry, err = f.SignIn(ctx, accounts.Attempt{Name: officer.Name, Password: newPassword})
	if f.ok(err); entry.Session != "" {
		t.Fatal("no code was needed")
	}
	_, err = f.SignInWithCode(ctx, entry.CodeTicket, code(), "")
	f.ok(err)
}

func TestTheBrowserThatChangedAPasswordStaysFamiliar(t *testing.T) {
	t.Parallel()
	f := newFixture(t)
	f.ok(f.ChangePassword(t.Context(), f.actor(demo.Officer), f.session(), "own", demo.Password, newPassword))
	for range 10 {
		f.refused("a guess", f.try("guess", "192.0.2.1", "stranger's"), fault.Unauthenticated)
	}
	f.refused("another browser", f.try(newPassword, "192.0.2.1", "stranger's"), fault.TooMany)
	f.ok(f.try(newPassword, "192.0.2.1", "own"))
}

func TestANewRoleEndsSessionsButNotAnInvitation(t *testing.T) {
	t.Parallel()
	f, ctx := newFixture(t), t.Context()
	admin, id, session, promoted := f.actor(demo.Admin), f.actor(demo.Officer).UserID, f.session(), demo.Officer
	link, err := f.StartReset(ctx, admin, id)
	f.ok(err)
	promoted.Role = rules.QA
	f.ok(f.UpdateUser(ctx, admin, id, promoted))
	f.refused("the old session", f.use(session), fault.Unauthenticated)
	f.ok(f.FinishReset(ctx, link, newPassword, ""))
}

func TestAClosedStationUploadedAgainAsOpenIsReopenedAndNamed(t *testing.T) {
	t.Parallel()
	f, ctx := newFixture(t), t.Context()
	_, err := f.LoadStations(ctx, f.actor(demo.Admin), strings.NewReader("Code,Name\nFDW98,Quarry Bank (closed)\n"))
	f.ok(err)
	loaded, err := f.LoadStations(ctx, f.actor(demo.Admin), strings.NewReader("Code,Name\nFDW98,Quarry Bank\n"))
	f.ok(err)
	if station, err := f.db.Station(ctx, "DW", "FDW98"); err != nil || station.Closed || !slices.Equal(loaded.Reopened, []string{"FDW98"}) {
		t.Errorf("got %+v and %+v, %v", station, loaded, err)
	}
}
