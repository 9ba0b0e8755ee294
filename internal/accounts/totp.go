package accounts

import (
	"cmp"
	"context"
	"crypto/subtle"
	"encoding/base32"
	"errors"
	"strings"
	"time"

	"github.com/pquerna/otp"
	"github.com/pquerna/otp/totp"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/store"
)

const (
	codePeriod     = 30 * time.Second
	secretBytes    = 20
	wrongCodeWords = "Enter the 6-digit code that your authenticator app shows now"
)

// SignInWithCode finishes a sign-in that gave a CodeTicket. A wrong code is an Invalid fault, and can be tried again.
func (d *Directory) SignInWithCode(ctx context.Context, ticket, code, device string) (Entry, error) {
	user, err := d.db.TicketHolder(ctx, digest(ticket), awaitingCode, d.now())
	if err != nil && !fault.Is(err, fault.NotFound) {
		return Entry{}, err
	}
	if !d.usable(user) || user.TOTPSecret == "" {
		return Entry{}, fault.New(fault.Unauthenticated, "That took too long. Sign in again.")
	}
	if err := d.spendCode(ctx, user, "code", code); err != nil {
		return Entry{}, err
	}
	if err := d.db.SpendTicket(ctx, digest(ticket)); err != nil {
		return Entry{}, err
	}
	session, err := d.startSession(ctx, user, identity.Web, device)
	return Entry{Session: session, UsedRecoveryCode: isRecoveryCode(code)}, err
}

// spendCode takes a code from the user's app, or one of their recovery codes. A wrong one is a fault in the field.
func (d *Directory) spendCode(ctx context.Context, user identity.User, field, code string) (err error) {
	secret, unreadable := d.config.SecretKey.decrypt(user)
	if unreadable != nil && !isRecoveryCode(code) {
		return fault.InField(field, "The server does not have the key that checks your app's codes. Enter a recovery code, or tell your administrator")
	}
	var step int64
	right, refused := d.guess(ctx, []allowance{allowFor(user, guessesPerSource, "code", user.Name)}, func() (right bool) {
		if isRecoveryCode(code) {
			right, err = d.useRecoveryCode(ctx, user, code)
			return right
		}
		step = stepOf(secret, code, d.now())
		return step != 0
	})
	switch err = cmp.Or(err, refused); {
	case err != nil:
		return err
	case !right && isRecoveryCode(code):
		return fault.InField(field, "That recovery code is wrong, or has been used. Check it, or enter another")
	case !right:
		return fault.InField(field, wrongCodeWords)
	case isRecoveryCode(code):
		return nil
	}
	fresh, err := d.db.UseTOTPStep(ctx, user.ID, step)
	if err == nil && !fresh {
		return fault.InField(field, "That code has been used. Wait for the next one, and enter that")
	}
	return err
}

// confirmProof is confirmPassword for a change to the second step, which someone with no password must be able to make.
func (d *Directory) confirmProof(ctx context.Context, v Visitor, proof string) (identity.User, error) {
	user, err := d.Self(ctx, v.Actor)
	const appDigits = 6 // too few for a password
	isCode := len(strings.TrimSpace(proof)) < identity.MinPassword && len(digitsOf(proof)) == appDigits || isRecoveryCode(proof)
	switch needed := identity.ProofFor(user, v.ByProvider); {
	case err != nil || needed == identity.BySigningIn:
		return user, err
	case needed == identity.ByCode || needed == identity.ByPasswordOrCode && isCode:
		return user, d.spendCode(ctx, user, "current_password", proof)
	}
	return d.confirmPassword(ctx, v.Actor, proof)
}

// stepOf returns the time step that a code belongs to, allowing a clock to be one step out, or 0.
func stepOf(secret, code string, now time.Time) int64 {
	code = strings.Join(strings.Fields(code), "")
	for _, at := range []time.Time{now, now.Add(-codePeriod), now.Add(codePeriod)} {
		if want, err := totp.GenerateCode(secret, at); err == nil && subtle.ConstantTimeCompare([]byte(want), []byte(code)) == 1 {
			return at.Unix() / int64(codePeriod.Seconds())
		}
	}
	return 0
}

// TOTPKey returns the key for an authenticator app: the one with the given secret if that is sound, or else a new one.
func TOTPKey(actor identity.Actor, secret string) (*otp.Key, error) {
	options := totp.GenerateOpts{Issuer: "IRS", AccountName: actor.Name, SecretSize: secretBytes}
	if raw, err := base32.StdEncoding.DecodeString(secret); err == nil && len(raw) == secretBytes {
		options.Secret = raw
	}
	return totp.Generate(options)
}

// TurnOnTOTP gives the visitor a second factor in place of any other, once they have given their proof and a code from the new secret.
// Their other sessions end, since those never passed it. NewRecoveryCodes then returns their codes, given the secret's RecoverySeed.
func (d *Directory) TurnOnTOTP(ctx context.Context, v Visitor, session, proof, secret, code string) error {
	if made, err := d.NewRecoveryCodes(ctx, v.Actor, session, RecoverySeed(secret)); made != nil || err != nil {
		return err // the second of a double click
	}
	step := stepOf(secret, code, d.now())
	if key, err := TOTPKey(v.Actor, secret); err != nil || key.Secret() != secret || step == 0 {
		return fault.InField("code", wrongCodeWords)
	}
	user, err := d.confirmProof(ctx, v, proof)
	if err != nil {
		return err
	}
	action := "Turned on their two-step sign-in"
	if user.TOTPSecret != "" {
		action = "Moved their two-step sign-in to a new phone"
	}
	return d.recorded(ctx, v.Actor, user.Service, action, func(tx *store.Store) error {
		if err := d.lockWithRightKey(ctx, tx); errors.Is(err, ErrNoSecretKey) || errors.Is(err, ErrWrongSecretKey) {
			return &fault.Error{Kind: fault.Unavailable, Cause: err, Message: "This server does not have the key for two-step sign-in. Tell your administrator."}
		} else if err != nil {
			return err
		}
		if err := tx.SetTOTP(ctx, user.ID, d.config.SecretKey.encrypt(user.ID, secret), step); err != nil {
			return err
		}
		if err := tx.EndOtherSessions(ctx, user.ID, digest(session)); err != nil {
			return err
		}
		return d.storeRecoveryCodes(ctx, tx, user.ID, session, RecoverySeed(secret))
	})
}

// TurnOffTOTP removes the visitor's second factor, once they have given their proof, unless their service requires it.
func (d *Directory) TurnOffTOTP(ctx context.Context, v Visitor, proof string) error {
	if state, err := d.TwoStep(ctx, v); err != nil || state.Required {
		return cmp.Or(err, fault.New(fault.Forbidden, "Your service requires two-step sign-in, so you cannot turn it off."))
	}
	if _, err := d.confirmProof(ctx, v, proof); err != nil {
		return err
	}
	return d.recorded(ctx, v.Actor, v.Service, "Turned off their two-step sign-in", func(tx *store.Store) error {
		return d.clearTOTP(ctx, tx, v.UserID)
	})
}

func (d *Directory) clearTOTP(ctx context.Context, tx *store.Store, userID int64) error {
	if err := tx.SetTOTP(ctx, userID, "", 0); err != nil {
		return err
	}
	return tx.SetRecoveryCodes(ctx, userID, nil, d.now())
}

// RemoveTOTP is how an administrator lets in someone who has lost their phone.
func (d *Directory) RemoveTOTP(ctx context.Context, actor identity.Actor, userID int64) error {
	user, err := d.User(ctx, actor, userID)
	if err != nil {
		return err
	}
	if user.ID == actor.UserID {
		return fault.New(fault.Forbidden, "Turn off your own two-step sign-in from your account page.")
	}
	return d.recorded(ctx, actor, user.Service, "Turned off two-step sign-in for "+user.Name, func(tx *store.Store) error {
		return d.clearTOTP(ctx, tx, user.ID)
	})
}
