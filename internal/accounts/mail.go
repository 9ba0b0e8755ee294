package accounts

import (
	"context"
	"net/mail"
	"strings"
	"time"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/notice"
	"example.com/irs/internal/store"
)

const (
	// mailed is the purpose of a password link that has gone by email.
	mailed = "reset-mailed"
	// asked is the purpose of a ticket whose secret nobody has. It stands for a person's own request until that is mailed.
	asked    = "reset-asked"
	askedFor = time.Hour

	asksPerUser    = 3 // in askedFor
	asksPerAddress = 30
	// askingTakes is longer than the work, so that the wait does not tell whether there is such an account.
	askingTakes = 300 * time.Millisecond
)

// LinkLife is how long the password link in a kind of notice works.
func LinkLife(kind notice.Kind) time.Duration {
	if kind == notice.AskedLink {
		return askedFor
	}
	return resettingFor
}

// AskForLink has a password link mailed to the person with a username or an email address, if they have a password to forget.
// Its result is the same whether or not there is one. Anybody can ask, so it spends no link and ends no session.
func (d *Directory) AskForLink(ctx context.Context, who, address string) error {
	if who = oneLine(who); who == "" {
		return fault.InField("username", "Enter your username or email address")
	}
	throttle, err := d.db.CountAttempt(ctx, allow(asksPerAddress, "asking from", network(address)).key, d.now(), guessWindow)
	if err != nil {
		return err
	}
	if throttle.Count > asksPerAddress {
		return fault.New(fault.TooMany, "Too many links have been asked for from here. Try again in %s, or ask your administrator.", d.minutesLeft(throttle))
	}
	answerAt := time.Now().Add(askingTakes)
	defer func() { time.Sleep(time.Until(answerAt)) }()
	user, err := d.db.UserNamed(ctx, who)
	if fault.Is(err, fault.NotFound) {
		user, err = d.db.UserWithEmail(ctx, who)
	}
	switch {
	case err != nil && !fault.Is(err, fault.NotFound):
		return err
	case !d.usable(user) || user.Role.IsSystem() || user.PasswordHash == "" || user.Email == "":
		return nil
	}
	return d.db.Transact(ctx, func(tx *store.Store) error { return d.queueAskedLink(ctx, tx, user) })
}

func (d *Directory) queueAskedLink(ctx context.Context, tx *store.Store, user identity.User) error {
	throttle, err := tx.CountAttempt(ctx, allow(asksPerUser, "asking for", user.Name).key, d.now(), askedFor)
	if err != nil || throttle.Count > asksPerUser {
		return err
	}
	person, err := tx.Person(ctx, user.ID)
	if err != nil || !person.Wants(notice.AskedLink) {
		return err
	}
	if err := tx.WithdrawNotices(ctx, user.ID, notice.AskedLink); err != nil {
		return err
	}
	if err := tx.SpendTickets(ctx, user.ID, asked); err != nil {
		return err
	}
	if err := tx.SaveTicket(ctx, digest(newSecret()), user.ID, asked, d.now().Add(askedFor)); err != nil {
		return err
	}
	return tx.AddNotices(ctx, person.Told(notice.Notice{Kind: notice.AskedLink}, d.now()))
}

// spendMisdirectedLinks ends the links that went to an address which is no longer the user's, since it may be a stranger's.
func spendMisdirectedLinks(ctx context.Context, tx *store.Store, before, after identity.User) error {
	if strings.EqualFold(before.Email, after.Email) {
		return nil
	}
	return tx.SpendTickets(ctx, after.ID, mailed)
}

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
func (d *Directory) LinkToMail(ctx context.Context, n notice.Notice) (string, error) {
	secret, purpose := newSecret(), resetting
	if n.Kind == notice.AskedLink {
		purpose = asked
	}
	return secret, d.db.CopyTicket(ctx, digest(secret), n.UserID, purpose, mailed, d.now())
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
	before := user
	user.Email = address
	if err := d.checkEmail(ctx, user); err != nil {
		return err
	}
	return d.recorded(ctx, actor, user.Service, "Changed their email address", func(tx *store.Store) error {
		if err := spendMisdirectedLinks(ctx, tx, before, user); err != nil {
			return err
		}
		return tx.SetEmail(ctx, user.ID, address)
	})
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
