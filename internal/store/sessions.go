package store

import (
	"context"
	"time"

	"github.com/lib/pq"

	"example.com/irs/internal/identity"
)

// Session is a signed-in user, with the times that decide whether they still are.
type Session struct {
	identity.User
	ServiceName string    `db:"service_name"`
	StartedAt   time.Time `db:"started_at"`
	SeenAt      time.Time `db:"seen_at"`
	ByProvider  bool      `db:"by_provider"`
	// TwoStepRule is that of the user's service, and is empty if it has set none.
	TwoStepRule identity.TwoStepRule `db:"two_step_rule"`
}

// AddSession starts a session, and notes when the user last signed in.
func (s *Store) AddSession(ctx context.Context, hash []byte, userID int64, channel string, now time.Time) error {
	return s.execOne(ctx, `
		with noted as (update users set signed_in_at = $4 where id = $2)
		insert into sessions (hash, user_id, channel, created_at, seen_at) values ($1, $2, $3, $4, $4)`, hash, userID, channel, now)
}

// Session returns a session of any age, or a NotFound fault.
func (s *Store) Session(ctx context.Context, hash []byte, channel string) (Session, error) {
	var session Session
	// Every request runs this. The limit leaves PostgreSQL no join to weigh up, which would take longer than the lookups.
	err := s.get(ctx, &session, often+`
		select `+userColumns+`, coalesce((select name from services where code = u.service), '') as service_name, s.created_at as started_at, s.seen_at,
			s.by_provider, coalesce((select rule from two_step_rules where service = coalesce(u.service, '')), '') as two_step_rule
		from sessions s cross join lateral (select * from users where id = s.user_id limit 1) u
		where s.hash = $1 and s.channel = $2`, hash, channel)
	return session, err
}

// TouchSession notes that a session is in use.
func (s *Store) TouchSession(ctx context.Context, hash []byte, now time.Time) error {
	_, err := s.exec(ctx, `update sessions set seen_at = $2 where hash = $1`, hash, now)
	return err
}

// EndSession ends one session, if it exists.
func (s *Store) EndSession(ctx context.Context, hash []byte) error {
	_, err := s.exec(ctx, `delete from sessions where hash = $1`, hash)
	return err
}

// SignOutEverywhere ends all of a user's sessions, and leaves their tickets.
func (s *Store) SignOutEverywhere(ctx context.Context, userID int64) error {
	_, err := s.exec(ctx, `delete from sessions where user_id = $1`, userID)
	return err
}

// EndSessions ends all of a user's sessions but the one given, which may be nil, and spends all their tickets.
func (s *Store) EndSessions(ctx context.Context, userID int64, keep []byte) error {
	_, err := s.exec(ctx, `
		with spent as (delete from tickets where user_id = $1)
		delete from sessions where user_id = $1 and hash is distinct from $2::bytea`, userID, keep)
	return err
}

// SaveTicket stores a short-lived secret, or extends one.
func (s *Store) SaveTicket(ctx context.Context, hash []byte, userID int64, purpose string, expires time.Time) error {
	return s.execOne(ctx, `
		insert into tickets (hash, user_id, purpose, expires_at) values ($1, $2, $3, $4)
		on conflict (hash) do update set expires_at = excluded.expires_at`, hash, userID, purpose, expires)
}

// TicketHolder returns the user of a ticket that has not expired, or a NotFound fault.
func (s *Store) TicketHolder(ctx context.Context, hash []byte, purpose string, now time.Time) (identity.User, error) {
	var user identity.User
	err := s.get(ctx, &user, `
		select `+userColumns+` from tickets t join users u on u.id = t.user_id
		where t.hash = $1 and t.purpose = $2 and t.expires_at > $3`, hash, purpose, now)
	return user, err
}

// SpendTicket removes a ticket. Of two callers at once, one gets a NotFound fault.
func (s *Store) SpendTicket(ctx context.Context, hash []byte) error {
	return s.execOne(ctx, `delete from tickets where hash = $1`, hash)
}

// SpendTickets removes all of a user's tickets for one purpose.
func (s *Store) SpendTickets(ctx context.Context, userID int64, purpose string) error {
	_, err := s.exec(ctx, `delete from tickets where user_id = $1 and purpose = $2`, userID, purpose)
	return err
}

// Throttle is how often something has been tried in a window of time.
type Throttle struct {
	Key       string    `db:"key"`
	Count     int       `db:"count"`
	ExpiresAt time.Time `db:"expires_at"`
}

// Throttles returns the counts for those keys whose windows are open.
func (s *Store) Throttles(ctx context.Context, keys []string, now time.Time) ([]Throttle, error) {
	var throttles []Throttle
	err := s.list(ctx, &throttles, `select key, count, expires_at from throttles where key = any($1) and expires_at > $2`, pq.StringArray(keys), now)
	return throttles, err
}

// CountAttempt adds one to a key's count, opening a new window if the last has closed.
func (s *Store) CountAttempt(ctx context.Context, key string, now time.Time, window time.Duration) (Throttle, error) {
	var throttle Throttle
	err := s.get(ctx, &throttle, `
		insert into throttles as t (key, count, expires_at) values ($1, 1, $3)
		on conflict (key) do update set
			count = case when t.expires_at > $2 then t.count + 1 else 1 end,
			expires_at = case when t.expires_at > $2 then t.expires_at else $3 end
		returning key, count, expires_at`, key, now, now.Add(window))
	return throttle, err
}

// ClearThrottle forgets a key's count.
func (s *Store) ClearThrottle(ctx context.Context, key string) error {
	_, err := s.exec(ctx, `delete from throttles where key = $1`, key)
	return err
}

// SweepExpired removes sessions started before a time, and the tickets and counts that have expired.
func (s *Store) SweepExpired(ctx context.Context, now, startedBefore time.Time) error {
	_, err := s.exec(ctx, `
		with tickets_gone as (delete from tickets where expires_at < $1),
			throttles_gone as (delete from throttles where expires_at < $1)
		delete from sessions where created_at < $2 and (channel <> 'soap' or seen_at < $2)`, now, startedBefore)
	return err
}
