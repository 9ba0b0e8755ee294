package store

import (
	"context"
	"time"

	"example.com/irs/rules"
)

// Token is an API token, without its secret.
type Token struct {
	ID        int64      `db:"id"`
	Label     string     `db:"label"`
	Role      rules.Role `db:"role"`
	Service   string     `db:"service"`
	CreatedBy string     `db:"created_by"`
	CreatedAt time.Time  `db:"created_at"`
	UsedAt    *time.Time `db:"used_at"`
	RevokedAt *time.Time `db:"revoked_at"`
}

const tokenColumns = `id, label, role, coalesce(service, '') as service, created_by, created_at, used_at, revoked_at`

// AddToken stores a token under the hash of its secret, and returns its id.
func (s *Store) AddToken(ctx context.Context, hash []byte, token Token) (int64, error) {
	var id int64
	err := s.get(ctx, &id, `
		insert into tokens (hash, label, role, service, created_by, created_at) values ($1, $2, $3, nullif($4, ''), $5, $6) returning id`,
		hash, token.Label, token.Role, token.Service, token.CreatedBy, token.CreatedAt)
	return id, err
}

// Token returns the token with an id, or a NotFound fault.
func (s *Store) Token(ctx context.Context, id int64) (Token, error) {
	var token Token
	err := s.get(ctx, &token, `select `+tokenColumns+` from tokens where id = $1`, id)
	return token, err
}

// LiveToken returns the token with a hash, or a NotFound fault if there is none or it is revoked.
func (s *Store) LiveToken(ctx context.Context, hash []byte) (Token, error) {
	var token Token
	err := s.get(ctx, &token, `select `+tokenColumns+` from tokens where hash = $1 and revoked_at is null`, hash)
	return token, err
}

// Tokens returns every token of a service, or of everyone, live ones first.
func (s *Store) Tokens(ctx context.Context, service string, everyones bool) ([]Token, error) {
	var tokens []Token
	err := s.list(ctx, &tokens, `select `+tokenColumns+` from tokens where $2 or coalesce(service, '') = $1 order by revoked_at is not null, id desc`, service, everyones)
	return tokens, err
}

// TouchToken notes that a token is in use.
func (s *Store) TouchToken(ctx context.Context, id int64, now time.Time) error {
	return s.execOne(ctx, `update tokens set used_at = $2 where id = $1`, id, now)
}

// RevokeToken stops a token working.
func (s *Store) RevokeToken(ctx context.Context, id int64, now time.Time) error {
	return s.execOne(ctx, `update tokens set revoked_at = coalesce(revoked_at, $2) where id = $1`, id, now)
}
