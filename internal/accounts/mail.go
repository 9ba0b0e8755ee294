package accounts

import (
	"context"
	"net/mail"
	"strings"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/notice"
	"example.com/irs/internal/store"
)

// LinkLife is how long a password link works.
const LinkLife = resettingFor

// queueLink has a password link mailed to a user, in place of any that is still waiting.
func (d *Directory) queueLink(ctx context.Context, tx *store.Store, user identity.User) error {
	person, err := tx.Person(ctx, user.ID)
	if err == nil {
		err = tx.WithdrawNotices(ctx, user.ID, notice.Invitation, notice.PasswordLink)
	}
	n := notice.Notice{Kind: notice.PasswordLink}
	if user.PasswordHash == "" && user.SignedInAt == nil {
		n.Kind = notice.Invitation
	}
	if n = person.Told(n, d.now()); err != nil || n.State == notice.Unmailed {
		return err
	}
	return tx.AddNotices(ctx, n)
}

// LinkToMail returns a second secret for a user's password link, so that none has to be stored until it is sent.
// Using either spends both. It is a NotFound fault if the link is spent or has expired.
func (d *Directory) LinkToMail(ctx context.Context, userID int64) (string, error) {
	secret := newSecret()
	return secret, d.db.CopyTicket(ctx, digest(secret), userID, resetting, d.now())
}

// SetOwnEmail changes the actor's address. It takes their password, since password links go there.
func (d *Directory) SetOwnEmail(ctx context.Context, actor identity.Actor, address, password string) error {
	user, err := d.Self(ctx, actor)
	if address = oneLine(address); err != nil || address == user.Email {
		return err
	}
	if user.OIDCSubject != "" && !strings.EqualFold(address, user.Email) {
		return fault.InField("email", "Ask your administrator to change this address, since it ties you to your work account")
	}
	if _, err := d.confirmPassword(ctx, actor, password); err != nil {
		return err
	}
	user.Email = address
	if err := d.checkEmail(ctx, user); err != nil {
		return err
	}
	return d.recorded(ctx, actor, user.Service, "Changed their email address", func(tx *store.Store) error { return tx.SetEmail(ctx, user.ID, address) })
}

func (d *Directory) checkEmail(ctx context.Context, user identity.User) error {
	if user.Email == "" {
		return nil
	}
	if err := CheckEmail(user.Email); err != nil {
		return err
	}
	if other, err := d.db.UserWithEmail(ctx, user.Email); err == nil && other.ID != user.ID {
		return fault.InField("email", "Another user has this email address")
	}
	return nil
}

// CheckEmail is a fault in the field email unless text is one bare address.
func CheckEmail(text string) error {
	if parsed, err := mail.ParseAddress(text); err != nil || parsed.Address != text || len(text) > 254 {
		return fault.InField("email", "Enter an email address like name@example.org")
	}
	return nil
}
