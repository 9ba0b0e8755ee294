package store

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/lib/pq"

	"example.com/irs/internal/notice"
	"example.com/irs/rules"
)

const selectPeople = `
	select u.id, u.name, u.email, u.role, coalesce(u.service, '') as service, u.disabled, u.demo,
		coalesce((select frequency from mail_choices where user_id = u.id), '` + string(notice.AtOnce) + `') as frequency,
		exists (select from mail_state) as mail_is_on
	from users u `

// Person returns a user as somebody to be told.
func (s *Store) Person(ctx context.Context, userID int64) (p notice.Person, err error) {
	err = s.get(ctx, &p, selectPeople+`where id = $1`, userID)
	return p, err
}

// People returns the enabled users of a service, or with none the national ones, who have one of the roles.
// Unless names is nil, it keeps to those, in any case.
func (s *Store) People(ctx context.Context, service string, names []string, roles ...rules.Role) (people []notice.Person, err error) {
	err = s.list(ctx, &people, selectPeople+`where (service = $1 or $1 = '' and service is null) and role = any ($2) and not disabled
		and ($3::text[] is null or lower(name) in (select lower(unnest($3::text[])))) order by id`, service, pq.Array(roles), pq.StringArray(names))
	return people, err
}

// SetMailFrequency stores how often a user wants email.
func (s *Store) SetMailFrequency(ctx context.Context, userID int64, frequency notice.Frequency) error {
	return s.execOne(ctx, `insert into mail_choices (user_id, frequency) values ($1, $2)
		on conflict (user_id) do update set frequency = excluded.frequency`, userID, frequency)
}

// AddNotices stores new notices.
func (s *Store) AddNotices(ctx context.Context, notices ...notice.Notice) error {
	if len(notices) == 0 {
		return nil
	}
	rows, err := json.Marshal(notices)
	if err != nil {
		return fmt.Errorf("encode a notice: %w", err)
	}
	const columns = `user_id, kind, service, incident_id, watch_id, created_at, state, daily, due_at, problem`
	_, err = s.exec(ctx, `insert into notices (`+columns+`) select `+columns+` from jsonb_populate_recordset(null::notices, $1::jsonb)`, string(rows))
	return err
}

const selectNotices = `
	select n.id, coalesce(n.user_id, 0) as user_id, n.kind, n.service, n.incident_id, coalesce(n.watch_id, 0) as watch_id, n.created_at,
		n.state, n.daily, n.due_at, n.attempts, n.problem, coalesce(u.name, '') as user_name,
		coalesce((select number from incidents where service = n.service and id = n.incident_id), '') as number,
		coalesce((select name from watches where id = n.watch_id), '') as watch
	from notices n left join users u on u.id = n.user_id `

// NoticesTo returns part of a user's notices of some kinds since a time, newest first, without those whose incidents have gone.
func (s *Store) NoticesTo(ctx context.Context, userID int64, kinds []notice.Kind, since time.Time, limit, offset int) (notices []notice.Notice, err error) {
	err = s.list(ctx, &notices, selectNotices+`where n.user_id = $1 and n.kind = any ($2) and n.created_at >= $3
		and exists (select from incidents where service = n.service and id = n.incident_id) order by n.id desc limit $4 offset $5`,
		userID, pq.Array(kinds), since, limit, offset)
	return notices, err
}

// WithdrawNotices removes the notices of some kinds that have not been sent: one user's, or with 0 everybody's.
func (s *Store) WithdrawNotices(ctx context.Context, userID int64, kinds ...notice.Kind) error {
	_, err := s.exec(ctx, `delete from notices where $1::bigint in (user_id, 0) and kind = any ($2) and state not in ('sent', 'unmailed')`, userID, pq.Array(kinds))
	return err
}

// ForgetNotices removes the notices made before a time.
func (s *Store) ForgetNotices(ctx context.Context, before time.Time) error {
	_, err := s.exec(ctx, `delete from notices where created_at < $1`, before)
	return err
}

// OverdueDrafts returns a service's drafts whose calls were before a time, oldest first.
func (s *Store) OverdueDrafts(ctx context.Context, service string, before time.Time) (drafts []notice.Draft, err error) {
	err = s.list(ctx, &drafts, `select id, officer, listed_at from incidents
		where service = $1 and status between 10 and 55 and listed_at < $2 order by listed_at, id`, service, before)
	return drafts, err
}
