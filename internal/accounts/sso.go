package accounts

import (
	"context"
	"strings"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/store"
)

// SignInWithProvider finishes what Begin began. The first time, the account is found by its email address.
// It is then tied to the person, so that somebody who later gets the same address does not get the account.
func (d *Directory) SignInWithProvider(ctx context.Context, provider *Provider, back Callback, device string) (Entry, error) {
	who, findAddress, err := provider.identify(ctx, back)
	if err != nil {
		return Entry{}, err
	}
	ties := who.ties(provider.Issuer)
	user, err := d.tiedUser(ctx, ties)
	if fault.Is(err, fault.NotFound) {
		var address string
		if address, err = findAddress(); err == nil {
			user, err = d.tie(ctx, address, provider.Issuer, ties[0])
		}
	}
	if err != nil {
		return Entry{}, err
	}
	if !d.usable(user) || user.Role.IsSystem() {
		return Entry{}, noAccountFor("your work account")
	}
	entry, err := d.enter(ctx, user, device)
	if err == nil && entry.Session != "" {
		err = d.db.MarkSessionByProvider(ctx, digest(entry.Session))
	}
	return entry, err
}

func noAccountFor(whom string) error {
	return fault.New(fault.Forbidden, "There is no account here for %s. Ask your service's administrator for one.", whom)
}

// tiedUser returns the user who has one of the ties, and gives them the best. It is a NotFound fault if nobody has.
func (d *Directory) tiedUser(ctx context.Context, ties []string) (user identity.User, err error) {
	for _, tie := range ties {
		if user, err = d.db.UserWithSubject(ctx, tie); !fault.Is(err, fault.NotFound) {
			break
		}
	}
	if err == nil && user.OIDCSubject != ties[0] {
		err = d.db.TieToSubject(ctx, user.ID, user.OIDCSubject, ties[0])
	}
	return user, err
}

func (d *Directory) tie(ctx context.Context, address, issuer, tie string) (identity.User, error) {
	if address == "" {
		return identity.User{}, fault.New(fault.Forbidden, "Your organisation's sign-in service gave no verified email address for you, so your account cannot be found. Tell your administrator.")
	}
	user, err := d.db.UserWithEmail(ctx, address)
	switch {
	case fault.Is(err, fault.NotFound), err == nil && (!d.usable(user) || user.Role.IsSystem()):
		return identity.User{}, noAccountFor(address)
	case err != nil:
		return identity.User{}, err
	// A tie to another issuer is left over from before the installation changed its provider.
	case strings.HasPrefix(user.OIDCSubject, issuer+" "):
		return identity.User{}, fault.New(fault.Forbidden, "The account for %s is tied to another work account. Ask your service's administrator to clear its email address and enter it again.", address)
	}
	return user, d.recorded(ctx, ActorFor(user, identity.Web), user.Service, "Signed in with their work account for the first time", func(tx *store.Store) error {
		return tx.TieToSubject(ctx, user.ID, user.OIDCSubject, tie)
	})
}
