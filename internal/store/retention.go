package store

import (
	"context"
	"time"

	"github.com/lib/pq"

	"example.com/irs/internal/incident"
	"example.com/irs/internal/privacy"
)

// RetentionPeriods returns a service's period if it has one, or with no service all of them.
func (s *Store) RetentionPeriods(ctx context.Context, service string) (periods []privacy.Period, err error) {
	err = s.list(ctx, &periods, `select service, years, set_at, set_by, done_before from retention_periods where $1 in ('', service) order by service`, service)
	return periods, err
}

// SetRetentionPeriod replaces a service's period, or with no years removes it.
func (s *Store) SetRetentionPeriod(ctx context.Context, p privacy.Period) (err error) {
	if p.Years == 0 {
		_, err = s.exec(ctx, `delete from retention_periods where service = $1`, p.Service)
		return err
	}
	return s.execOne(ctx, `insert into retention_periods (service, years, set_at, set_by) values ($1, $2, $3, $4)
		on conflict (service) do update set years = $2, set_at = $3, set_by = $4, done_before = null`, p.Service, p.Years, p.SetAt, p.SetBy)
}

// SetRetentionDone records how far an unattended run got.
func (s *Store) SetRetentionDone(ctx context.Context, service string, before time.Time) error {
	_, err := s.exec(ctx, `update retention_periods set done_before = $2 where service = $1`, service, before)
	return err
}

// Holds lists a service's holds, the latest first.
func (s *Store) Holds(ctx context.Context, service string) (holds []privacy.Hold, err error) {
	err = s.list(ctx, &holds, `select h.service, number, incident_id, reason, held_at, held_by
		from retention_holds h join incidents i on (i.service, i.id) = (h.service, h.incident_id) where h.service = $1 order by held_at desc, number`, service)
	return holds, err
}

// AddHold holds an incident that this transaction has locked. If it is held already, only the reason changes.
func (s *Store) AddHold(ctx context.Context, h privacy.Hold) error {
	return s.execOne(ctx, `insert into retention_holds (service, incident_id, reason, held_at, held_by) values ($1, $2, $3, $4, $5)
		on conflict (service, incident_id) do update set reason = coalesce(nullif($3, ''), retention_holds.reason)`, h.Service, h.IncidentID, h.Reason, h.HeldAt, h.HeldBy)
}

// ReleaseHold removes a hold, and returns its incident's number. It is a NotFound fault if there is none.
func (s *Store) ReleaseHold(ctx context.Context, service string, incidentID int64) (number string, err error) {
	err = s.get(ctx, &number, `delete from retention_holds h using incidents i
		where (h.service, h.incident_id) = ($1, $2) and (i.service, i.id) = (h.service, h.incident_id) returning number`, service, incidentID)
	return number, err
}

// RetentionRuns lists a service's latest runs.
func (s *Store) RetentionRuns(ctx context.Context, service string, limit int) (runs []privacy.Run, err error) {
	err = s.list(ctx, &runs, `select id, at, actor, called_before, incidents, finished from retention_runs
		where service = $1 and incidents > 0 order by id desc limit $2`, service, limit)
	return runs, err
}

// AddRetentionRun records the start of a run, and gives it its ID.
func (s *Store) AddRetentionRun(ctx context.Context, service string, run *privacy.Run) error {
	return s.get(ctx, &run.ID, `insert into retention_runs (service, at, actor, called_before) values ($1, $2, $3, $4) returning id`,
		service, run.At, run.Actor, run.CalledBefore)
}

// CountInRetentionRun adds to a run's count, and says whether it has finished.
func (s *Store) CountInRetentionRun(ctx context.Context, id int64, incidents int, finished bool) error {
	return s.execOne(ctx, `update retention_runs set incidents = incidents + $2, finished = $3 where id = $1`, id, incidents, finished)
}

// Both are about the incidents i of the service $1. One is due again if anything has been added to it since it was anonymised.
const (
	dueIncidents = ` from incidents i where service = $1 and listed_at < $2 and not exists (
		select from anonymised a where (a.service, a.id, a.version) = (i.service, i.id, i.version) and i.working -> 'pending' is null
			and not exists (select from queries t where (t.service, t.incident_id) = (a.service, a.id) and t.changed_at > a.at)
			and not exists (select from attachments f where (f.service, f.incident_id) = (a.service, a.id)))`
	isOnHold = `exists (select from retention_holds h where (h.service, h.incident_id) = (i.service, i.id))`
)

// PreviewRetention counts what anonymising would do.
func (s *Store) PreviewRetention(ctx context.Context, due privacy.Due) (privacy.Preview, error) {
	p := privacy.Preview{Due: due}
	err := s.get(ctx, &p, `with due as (select id, status, `+isOnHold+` as held`+dueIncidents+`)
		select count(*) filter (where not held) as incidents, count(*) filter (where held) as held,
			count(*) filter (where not held and status between 10 and 65) as unpublished,
			(select count(*) from attachments f where f.service = $1 and f.incident_id in (select id from due where not held)) as attachments
		from due`, due.Service, due.Before)
	return p, err
}

// DueIncidents returns the ids of the incidents to anonymise, the oldest first.
func (s *Store) DueIncidents(ctx context.Context, due privacy.Due) (ids []int64, err error) {
	err = s.list(ctx, &ids, `select id`+dueIncidents+` and not `+isOnHold+` order by listed_at, id`, due.Service, due.Before)
	return ids, err
}

// LockDueIncidents locks some incidents, and returns those that are still due, and the numbers of any that cannot be read.
// It waits for a single one. Among several, it passes over those that somebody has locked.
func (s *Store) LockDueIncidents(ctx context.Context, due privacy.Due, ids []int64) (incidents []*incident.Stored, damaged []string, err error) {
	lock := `select id from incidents where service = $1 and id = any ($2) for update`
	if len(ids) > 1 {
		lock += ` skip locked`
	}
	var locked []int64
	if err := s.list(ctx, &locked, lock, due.Service, pq.Int64Array(ids)); err != nil {
		return nil, nil, err
	}
	// A second statement sees a hold that was made while the first waited.
	var rows []incidentRow
	err = s.listIncidents(ctx, &rows, `select `+selectStored+` from incidents where service = $1 and id in (
		select id`+dueIncidents+` and id = any ($3) and not `+isOnHold+`)`, due.Service, due.Before, pq.Int64Array(locked))
	if err != nil {
		return nil, nil, err
	}
	for i := range rows {
		if inc, unreadable := rows[i].decode(); unreadable != nil {
			damaged = append(damaged, rows[i].Number)
		} else {
			incidents = append(incidents, inc)
		}
	}
	return incidents, damaged, nil
}

// Histories returns the entries of some of a service's incidents, oldest first.
func (s *Store) Histories(ctx context.Context, incidents ...*incident.Summary) (entries []incident.HistoryEntry, err error) {
	services, ids := identities(incidents)
	err = s.list(ctx, &entries, `select `+historyColumns+` from unnest($1::text[], $2::bigint[]) as wanted (service, incident_id)
		join history using (service, incident_id) order by incident_id, version`, services, ids)
	return entries, err
}

// MarkAnonymised records that incidents have just been stored without their personal details.
// It removes their attachments, their places in subject access requests, and their history, for the caller to append as it should now read.
func (s *Store) MarkAnonymised(ctx context.Context, at time.Time, incidents ...*incident.Summary) error {
	services, ids := identities(incidents)
	_, err := s.exec(ctx, `with done as (select * from unnest($1::text[], $2::bigint[]) as given (service, id)),
			files as (delete from attachments f using done where (f.service, f.incident_id) = (done.service, done.id)),
			entries as (delete from history h using done where (h.service, h.incident_id) = (done.service, done.id)),
			mentions as (delete from subject_mentions m using done where m.incident_id = done.id returning request_id),
			requests as (update subject_requests r set forgotten = forgotten + gone.n
				from (select request_id, count(*) as n from mentions group by 1) gone where r.id = gone.request_id)
		insert into anonymised (service, id, version, at, easting, northing)
		select service, id, version, $3, easting, northing from done join incidents using (service, id)
		on conflict (service, id) do update set version = excluded.version, at = excluded.at, easting = excluded.easting, northing = excluded.northing`, services, ids, at)
	return err
}

// ForgetLeftovers removes what belongs to no one incident but may tell of those that have been anonymised: the service's news
// and requests for help from before the day, and the file names of imports whose incidents are all anonymised, or that stored none before the day.
func (s *Store) ForgetLeftovers(ctx context.Context, due privacy.Due) error {
	_, err := s.exec(ctx, `with help as (delete from help_requests where service = $1 and sent_at < $2),
			posts as (delete from news where service = $1 and posted_at < $2)
		update imports m set files = $3 where files <> $3 and service in ('', $1) and (created + updated > 0 or at < $2) and not exists (
			select from history h where h.import_id = m.id and h.import_id <> 0
				and not exists (select from anonymised a where (a.service, a.id) = (h.service, h.incident_id)))`, due.Service, due.Before, incident.Erased)
	return err
}

// ForgetUnlinked removes at once what may tell of any of a service's incidents without saying which: its uploads, other than any that has been
// running since a time, what type-ahead did not find, and the file names of imports that stored nothing.
func (s *Store) ForgetUnlinked(ctx context.Context, service string, runningSince time.Time) error {
	_, err := s.exec(ctx, `with searches as (delete from unfound_searches where service = $1),
			names as (update imports set files = $3 where service in ('', $1) and created + updated = 0)
		delete from uploads where service = $1 and not (stage in ('checking', 'importing') and failure = '' and heard_at >= $2)`, service, runningSince, incident.Erased)
	return err
}
