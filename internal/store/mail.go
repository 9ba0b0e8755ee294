package store

import (
	"context"
	"time"

	"github.com/lib/pq"

	"example.com/irs/internal/notice"
)

// MailIsOn reports whether some process sends email.
func (s *Store) MailIsOn(ctx context.Context) (isOn bool, err error) {
	err = s.get(ctx, &isOn, `select exists (select from mail_state)`)
	return isOn, err
}

// KeepMailOn notes that a process sends email, and returns when the daily messages were last queued or else when mail came on.
func (s *Store) KeepMailOn(ctx context.Context, now time.Time) (dailyAt time.Time, err error) {
	err = s.get(ctx, &dailyAt, `insert into mail_state (seen_at, daily_at) values ($1, $1)
		on conflict (only_row) do update set seen_at = excluded.seen_at returning daily_at`, now)
	return dailyAt, err
}

// TurnMailOff stops email being queued, if no process that sends it has been seen since a time.
func (s *Store) TurnMailOff(ctx context.Context, unseenSince time.Time) error {
	_, err := s.exec(ctx, `delete from mail_state where seen_at < $1`, unseenSince)
	return err
}

// ReleaseDailyMail makes due all that was kept for the daily messages, and notes when.
func (s *Store) ReleaseDailyMail(ctx context.Context, now time.Time) error {
	return s.execOne(ctx, `with released as (update notices set state = 'waiting', due_at = $1 where state = 'for-daily')
		update mail_state set daily_at = $1`, now)
}

// ReleaseImportedMail makes due all that was kept until the end of an import, if no incident has been imported
// for a while, or if some of it has waited since a time.
func (s *Store) ReleaseImportedMail(ctx context.Context, quiet time.Duration, waitedSince time.Time) error {
	_, err := s.exec(ctx, `update notices set state = 'waiting' where state = 'after-import' and (
		exists (select from notices where state = 'after-import' and created_at < $2) or not exists (
			select from (select service, id, version from incidents where updated_at > now() - make_interval(secs => $1) order by updated_at desc limit 1000) i
			where `+lastChangedByImport+`))`, quiet.Seconds(), waitedSince)
	return err
}

const lastChangedByImport = `exists (select from history where service = i.service and incident_id = i.id and version = i.version and channel = 'import')`

// DueMail returns all the due notices of the first so many users who have any, in order of user and then of age.
func (s *Store) DueMail(ctx context.Context, now time.Time, users int) (notices []notice.Notice, err error) {
	err = s.list(ctx, &notices, selectNotices+`where n.state = 'waiting' and n.due_at <= $1 and n.user_id in (
		select user_id from notices where state = 'waiting' and due_at <= $1 group by user_id order by min(due_at) limit $2) order by n.user_id, n.id`, now, users)
	return notices, err
}

// SettleMail stores the outcome of a try at sending some notices. At is when to try again, or else now.
func (s *Store) SettleMail(ctx context.Context, notices []notice.Notice, state notice.State, problem string, at time.Time) error {
	ids := make(pq.Int64Array, len(notices))
	for i, n := range notices {
		ids[i] = n.ID
	}
	_, err := s.exec(ctx, `update notices set state = $2, problem = $3, due_at = $4, attempts = attempts + 1 where id = any ($1)`, ids, state, problem, at)
	return err
}

const (
	// administeredFrom keeps to the notices of the users whom the administrators of the service $1, or with none the nation's, look after.
	administeredFrom = `(case when n.user_id is null then n.service::text = $1 else coalesce(u.service, '') = $1 or $1 = '' and u.role = 'admin' end)`
	inTrouble        = `(n.state = 'failed' or n.state = 'waiting' and n.problem <> '')`
)

// Outbox counts the notices that a service's administrators look after. Those sent are counted from a time.
func (s *Store) Outbox(ctx context.Context, service string, since time.Time) (box notice.Outbox, err error) {
	err = s.get(ctx, &box, `
		select exists (select from mail_state) as is_on, count(distinct (n.user_id, n.due_at)) filter (where state = 'sent' and due_at >= $2) as sent,
			count(*) filter (where state in ('waiting', 'for-daily', 'after-import')) as waiting, count(*) filter (where `+inTrouble+`) as troubled,
			(select count(*) from users where coalesce(service, '') = $1 and email = '' and not disabled and role in ('officer', 'qa', 'national')) as without_address
		from notices n left join users u on u.id = n.user_id where `+administeredFrom, service, since)
	return box, err
}

// TroubledMail returns part of those notices that failed or are being tried again, newest first.
func (s *Store) TroubledMail(ctx context.Context, service string, limit, offset int) (notices []notice.Notice, err error) {
	err = s.list(ctx, &notices, selectNotices+`where `+inTrouble+` and `+administeredFrom+` order by n.id desc limit $2 offset $3`, service, limit, offset)
	return notices, err
}

// RetryMail makes due those of them whose users have an address, and returns how many.
func (s *Store) RetryMail(ctx context.Context, service string, now time.Time) (int64, error) {
	return s.exec(ctx, `update notices n set state = 'waiting', due_at = $2, attempts = 0, problem = '' from users u
		where u.id = n.user_id and u.email <> '' and `+inTrouble+` and `+administeredFrom, service, now)
}

// DismissFailedMail gives up on those that failed. Their users can still read them in the product.
func (s *Store) DismissFailedMail(ctx context.Context, service string) error {
	_, err := s.exec(ctx, `update notices set state = 'unmailed' where id in (
		select n.id from notices n left join users u on u.id = n.user_id where n.state = 'failed' and `+administeredFrom+`)`, service)
	return err
}

// stopRestoredMail keeps a restored database from sending what its original may have sent since.
func (s *Store) stopRestoredMail(ctx context.Context) error {
	_, err := s.exec(ctx, `with off as (delete from mail_state)
		update notices set state = 'failed', problem = $1 where state in ('waiting', 'for-daily', 'after-import')`, notice.Restored)
	return err
}

// CopyTicket makes a ticket for another purpose that ends when a user's live one does. With none, it is a NotFound fault.
func (s *Store) CopyTicket(ctx context.Context, hash []byte, userID int64, purpose, copyPurpose string, now time.Time) error {
	return s.execOne(ctx, `insert into tickets (hash, user_id, purpose, expires_at)
		select $1, user_id, $5, expires_at from tickets where user_id = $2 and purpose = $3 and expires_at > $4 limit 1 for share`, hash, userID, purpose, now, copyPurpose)
}

// SetEmail replaces a user's address.
func (s *Store) SetEmail(ctx context.Context, userID int64, address string) error {
	return s.execOne(ctx, `update users set email = $2 where id = $1`, userID, address)
}
