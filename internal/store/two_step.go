package store

import (
	"context"
	"time"

	"github.com/lib/pq"

	"example.com/irs/internal/identity"
)

// TwoStepRule returns a service's, or with no service the national users'.
func (s *Store) TwoStepRule(ctx context.Context, service string) (rule identity.TwoStepRule, err error) {
	err = s.get(ctx, &rule, `select coalesce((select rule from two_step_rules where service = $1), $2)`, service, identity.TwoStepOptional)
	return rule, err
}

// SetTwoStepRule stores it.
func (s *Store) SetTwoStepRule(ctx context.Context, service string, rule identity.TwoStepRule) error {
	return s.execOne(ctx, `insert into two_step_rules (service, rule) values ($1, $2) on conflict (service) do update set rule = excluded.rule`, service, rule)
}

// MarkSessionByProvider notes that a session began with single sign-on.
func (s *Store) MarkSessionByProvider(ctx context.Context, hash []byte) error {
	return s.execOne(ctx, `update sessions set by_provider = true where hash = $1`, hash)
}

// EndOtherSessions ends all of a user's sessions but one, and leaves their tickets.
func (s *Store) EndOtherSessions(ctx context.Context, userID int64, keep []byte) error {
	_, err := s.exec(ctx, `delete from sessions where user_id = $1 and hash <> $2`, userID, keep)
	return err
}

// SetRecoveryCodes leaves a user with just these codes, of which any that was used stays used.
func (s *Store) SetRecoveryCodes(ctx context.Context, userID int64, hashes [][]byte, now time.Time) error {
	_, err := s.exec(ctx, `
		with gone as (delete from recovery_codes where user_id = $1 and hash <> all($2::bytea[]))
		insert into recovery_codes (user_id, hash, made_at) select $1, unnest($2::bytea[]), $3 on conflict do nothing`,
		userID, append(pq.ByteaArray{}, hashes...), now)
	return err
}

// UseRecoveryCode spends a code, and reports false if the user has no such code left.
func (s *Store) UseRecoveryCode(ctx context.Context, userID int64, hash []byte) (bool, error) {
	changed, err := s.exec(ctx, `update recovery_codes set used = true where user_id = $1 and hash = $2 and not used`, userID, hash)
	return changed == 1, err
}

// RecoveryCodesLeft counts a user's unused codes.
func (s *Store) RecoveryCodesLeft(ctx context.Context, userID int64) (left int, err error) {
	err = s.get(ctx, &left, `select count(*) from recovery_codes where user_id = $1 and not used`, userID)
	return left, err
}

// IsRecoveryCodeMadeSince reports whether a user has been given a code since a time.
func (s *Store) IsRecoveryCodeMadeSince(ctx context.Context, userID int64, hash []byte, since time.Time) (is bool, err error) {
	err = s.get(ctx, &is, `select exists (select from recovery_codes where user_id = $1 and hash = $2 and made_at > $3)`, userID, hash, since)
	return is, err
}

// LockTOTPSecrets makes whoever else would write a secret wait until this transaction ends.
func (s *Store) LockTOTPSecrets(ctx context.Context) error {
	_, err := s.exec(ctx, `select pg_advisory_xact_lock(hashtext('totp secrets'), 0)`)
	return err
}

// UsersWithTOTP returns up to limit of the users whose stored secret is not empty and starts with a prefix. A limit of 0 is none.
func (s *Store) UsersWithTOTP(ctx context.Context, prefix string, limit int) (users []identity.User, err error) {
	err = s.list(ctx, &users, `select `+userColumns+` from users u where totp_secret <> '' and starts_with(totp_secret, $1) order by id limit nullif($2::int, 0)`, prefix, limit)
	return users, err
}

// RewriteTOTPSecret stores a user's secret in another form, unless it has changed since it was read.
func (s *Store) RewriteTOTPSecret(ctx context.Context, user identity.User, stored string) error {
	_, err := s.exec(ctx, `update users set totp_secret = $3 where id = $1 and totp_secret = $2`, user.ID, user.TOTPSecret, stored)
	return err
}
