package store

import (
	"context"
	"time"

	"example.com/irs/internal/incident"
	"example.com/irs/internal/selection"
)

// SettledIncidents is Incidents for the change feed, and must run on the main database. It leaves out every change
// dated after the start of a write that is still in flight, so a cursor can never pass a change before it is visible.
func (s *Store) SettledIncidents(ctx context.Context, v incident.Visibility, selected selection.Selection, page IncidentPage) ([]*incident.Stored, error) {
	f, err := s.listingFilter(ctx, selected)
	if err != nil {
		return nil, err
	}
	if f.changedBefore, err = s.changeHorizon(ctx); err != nil {
		return nil, err
	}
	return s.incidents(ctx, v, f, page)
}

// writesInFlight lists the locks that change_stamp has taken. Any program may take an advisory lock,
// so only those count whose key is a recent time, and whose holder is writing incidents.
const writesInFlight = `(
	with locks as materialized (select * from pg_locks where database = (select oid from pg_database where datname = current_database()))
	select pid, began from locks, lateral (select classid::bigint << 32 | objid::bigint) key (began)
	where locktype = 'advisory' and mode = 'ShareLock' and objsubid = 1 and began > extract(epoch from pg_postmaster_start_time() - interval '1 day') * 1000000
	and pid in (select pid from locks where relation = 'incidents'::regclass and mode = 'RowExclusiveLock')) writes`

// EndStalledWrites ends the transactions of processes that stopped while sending incidents, as a suspended import does,
// and returns how many. PostgreSQL's own time-outs do not fire while it waits for the rest of a copy.
func (s *Store) EndStalledWrites(ctx context.Context, silentFor time.Duration) (ended int, err error) {
	err = s.get(ctx, &ended, `select count(*) filter (where pg_terminate_backend(pid)) from pg_stat_activity
		where pid in (select pid from `+writesInFlight+`) and usename = current_user and wait_event_type = 'Client' and state_change < now() - make_interval(secs => $1)`,
		silentFor.Seconds())
	return ended, err
}

// changeHorizon returns a time before which every change is committed. It waits a little for the writes
// in flight, so that a caller usually sees all that was acknowledged before it asked. Its own transaction's writes it sees already.
func (s *Store) changeHorizon(ctx context.Context) (time.Time, error) {
	const pause, tries = 10 * time.Millisecond, 200
	var asked time.Time
	// The clock is read before the locks: a write dated before it had taken its lock by then (see change_stamp).
	if err := s.get(ctx, &asked, `select clock_timestamp()`); err != nil {
		return time.Time{}, err
	}
	for try := 1; ; try++ {
		var oldest int64
		err := s.get(ctx, &oldest, `select least(min(began), $1) from `+writesInFlight+` where pid <> pg_backend_pid()`, asked.UnixMicro())
		if err != nil || oldest == asked.UnixMicro() || try == tries {
			return time.UnixMicro(oldest), err
		}
		select {
		case <-ctx.Done():
			return time.Time{}, ctx.Err()
		case <-time.After(pause):
		}
	}
}
