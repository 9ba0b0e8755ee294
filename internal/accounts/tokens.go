package accounts

import (
	"context"
	"encoding/base32"
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/store"
	"example.com/irs/rules"
)

// CreateToken makes an API token and returns its secret, which cannot be shown again.
func (d *Directory) CreateToken(ctx context.Context, actor identity.Actor, role rules.Role, service, label string) (string, error) {
	return d.CreateTokenOnce(ctx, actor, role, service, label, newSecret())
}

// CreateTokenOnce is CreateToken for a form, which may be sent twice. The secret follows from the seed, which must
// be as hard to guess, so the same request again returns the same token.
func (d *Directory) CreateTokenOnce(ctx context.Context, actor identity.Actor, role rules.Role, service, label, seed string) (string, error) {
	if err := MustAdminister(actor); err != nil {
		return "", err
	}
	token := identity.Token{Label: oneLine(label), Role: role, Service: strings.ToUpper(oneLine(service)), CreatedBy: actor.Name, CreatedAt: d.now()}
	if !ownsToken(actor, token) {
		return "", fault.New(fault.Forbidden, "You can manage only your own service.")
	}
	err := d.checkPost(ctx, actor, role, token.Service, true)
	if utf8.RuneCountInString(token.Label) > 100 {
		err = errors.Join(fault.InField("label", "Describe the token in 100 characters or fewer"), err)
	}
	if err != nil {
		return "", err
	}
	// The prefix lets a secret scanner recognise one that has leaked.
	secret := "irs_" + base32.StdEncoding.WithPadding(base32.NoPadding).EncodeToString(digest(seed, string(role), token.Service, token.Label))
	err = d.recorded(ctx, actor, token.Service, strings.TrimSpace(fmt.Sprintf("Made a %s token %s", role, token.Label)), func(tx *store.Store) error {
		_, err := tx.AddToken(ctx, digest(secret), token)
		return err
	})
	if fault.Is(err, fault.Conflict) {
		if _, err = d.db.LiveToken(ctx, digest(secret)); fault.Is(err, fault.NotFound) {
			return "", fault.New(fault.Conflict, "This form's token has been revoked. Open the list of tokens again to make another.")
		}
	}
	return secret, err
}

func ownsToken(actor identity.Actor, token identity.Token) bool {
	return actor.Unrestricted || actor.Service == token.Service
}

// Tokens returns the tokens that the actor manages.
func (d *Directory) Tokens(ctx context.Context, actor identity.Actor) ([]identity.Token, error) {
	if err := MustAdminister(actor); err != nil {
		return nil, err
	}
	return d.db.Tokens(ctx, actor.Service, actor.Unrestricted)
}

// RevokeToken stops a token working, at once and for good.
func (d *Directory) RevokeToken(ctx context.Context, actor identity.Actor, id int64) error {
	if err := MustAdminister(actor); err != nil {
		return err
	}
	token, err := d.db.Token(ctx, id)
	if fault.Is(err, fault.NotFound) || err == nil && !ownsToken(actor, token) {
		return fault.New(fault.NotFound, "There is no token %d.", id)
	}
	if err != nil || token.RevokedAt != nil {
		return err
	}
	return d.recorded(ctx, actor, token.Service, "Revoked "+identity.TokenName(id), func(tx *store.Store) error {
		return tx.RevokeToken(ctx, id, d.now())
	})
}

// Bearer returns the actor for the value of an Authorization header, and counts the request towards its rate limit.
func (d *Directory) Bearer(ctx context.Context, authorization string) (identity.Actor, error) {
	scheme, secret, _ := strings.Cut(strings.TrimSpace(authorization), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return identity.Actor{}, fault.New(fault.Unauthenticated, "Send an API token in the header Authorization: Bearer TOKEN.")
	}
	token, err := d.db.LiveToken(ctx, digest(strings.TrimSpace(secret)))
	if fault.Is(err, fault.NotFound) {
		return identity.Actor{}, fault.New(fault.Unauthenticated, "This token is not known, or has been revoked.")
	}
	if err == nil && (token.UsedAt == nil || d.now().Sub(*token.UsedAt) > time.Minute) {
		err = unlessDiskFull(d.db.TouchToken(ctx, token.ID, d.now()))
	}
	actor := identity.Actor{TokenID: token.ID, Name: identity.TokenName(token.ID), Role: token.Role, Service: token.Service, Channel: identity.API}
	if err == nil {
		err = d.countRequest(ctx, actor)
	}
	if err != nil {
		return identity.Actor{}, err
	}
	return actor, nil
}
