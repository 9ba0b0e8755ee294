package accounts

import (
	"context"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/store"
)

// Self returns the actor's own account.
func (d *Directory) Self(ctx context.Context, actor identity.Actor) (identity.User, error) {
	return d.db.User(ctx, actor.UserID)
}

// confirmPassword guards what someone at an unattended screen must not be able to do.
func (d *Directory) confirmPassword(ctx context.Context, actor identity.Actor, password string) (identity.User, error) {
	user, err := d.Self(ctx, actor)
	if err != nil {
		return user, err
	}
	right, err := d.guess(ctx, []allowance{allowFor(user, guessesPerSource, "confirm", user.Name)}, func() bool { return passwordMatches(user.PasswordHash, password) })
	if err == nil && !right {
		err = fault.InField("current_password", "Enter your current password")
	}
	return user, err
}

// ChangePassword replaces the actor's password, and ends all their sessions but the one given. Only its device stays familiar.
func (d *Directory) ChangePassword(ctx context.Context, actor identity.Actor, session, device, current, password string) error {
	user, err := d.confirmPassword(ctx, actor, current)
	if err != nil {
		return err
	}
	hash, err := hashNewPassword(ctx, user.Name, password)
	if err != nil {
		return err
	}
	return d.recorded(ctx, actor, user.Service, "Changed their password", func(tx *store.Store) error {
		return d.replacePassword(ctx, tx, user, hash, digest(session), device)
	})
}

func hashNewPassword(ctx context.Context, name, password string) (string, error) {
	if err := checkNewPassword(name, password); err != nil {
		return "", err
	}
	return HashPassword(ctx, password)
}

func (d *Directory) replacePassword(ctx context.Context, tx *store.Store, user identity.User, hash string, keepSession []byte, device string) error {
	if err := tx.SetPasswordHash(ctx, user.ID, hash); err != nil {
		return err
	}
	if err := tx.EndSessions(ctx, user.ID, keepSession); err != nil {
		return err
	}
	return d.makeFamiliar(ctx, tx, user, device)
}

// StartReset returns the secret of a link with which a user can set their password once, within three days.
// Any earlier link stops working. If the user gets email, they are sent a link too.
func (d *Directory) StartReset(ctx context.Context, actor identity.Actor, userID int64) (string, error) {
	user, err := d.User(ctx, actor, userID)
	if err != nil {
		return "", err
	}
	if user.ID == actor.UserID {
		return "", fault.New(fault.Forbidden, "Change your own password from your account page.")
	}
	if user.Disabled {
		return "", fault.New(fault.Conflict, "%s is disabled. Enable the account first.", user.Name)
	}
	secret := newSecret()
	return secret, d.recorded(ctx, actor, user.Service, "Made a password link for "+user.Name, func(tx *store.Store) error {
		for _, purpose := range []string{resetting, asked, mailed} {
			if err := tx.SpendTickets(ctx, user.ID, purpose); err != nil {
				return err
			}
		}
		if err := d.queueLink(ctx, tx, user); err != nil {
			return err
		}
		return tx.SaveTicket(ctx, digest(secret), user.ID, resetting, d.now().Add(resettingFor))
	})
}

var errLinkSpent = fault.New(fault.NotFound, "This link has been used or has expired. Ask your administrator for a new one.")

// ResetHolder returns whose reset link this is, without spending it.
func (d *Directory) ResetHolder(ctx context.Context, secret string) (identity.User, error) {
	user, err := d.db.TicketHolder(ctx, digest(secret), resetting, d.now())
	if fault.Is(err, fault.NotFound) {
		user, err = d.db.TicketHolder(ctx, digest(secret), mailed, d.now())
	}
	if fault.Is(err, fault.NotFound) || err == nil && !d.usable(user) {
		return identity.User{}, errLinkSpent
	}
	return user, err
}

// FinishReset spends a reset link, sets the password and ends the user's sessions.
// The device becomes familiar, so it can sign in even while a stranger is using up the name's guesses.
func (d *Directory) FinishReset(ctx context.Context, secret, password, device string) error {
	user, err := d.ResetHolder(ctx, secret)
	if err != nil {
		return err
	}
	hash, err := hashNewPassword(ctx, user.Name, password)
	if err != nil {
		return err
	}
	err = d.recorded(ctx, ActorFor(user, identity.Web), user.Service, "Set their password from a link", func(tx *store.Store) error {
		if err := tx.SpendTicket(ctx, digest(secret)); err != nil {
			return err
		}
		return d.replacePassword(ctx, tx, user, hash, nil, device)
	})
	if fault.Is(err, fault.NotFound) {
		return errLinkSpent
	}
	return err
}

// Rescue lets a user back in whatever is keeping them out, and returns the secret of a reset link.
func (d *Directory) Rescue(ctx context.Context, actor identity.Actor, name string) (string, error) {
	user, err := d.db.UserNamed(ctx, oneLine(name))
	if err == nil {
		err = d.SetDisabled(ctx, actor, user.ID, false)
	}
	if err == nil && user.TOTPSecret != "" {
		err = d.RemoveTOTP(ctx, actor, user.ID)
	}
	if err != nil {
		return "", err
	}
	return d.StartReset(ctx, actor, user.ID)
}
