package store

import (
	"context"

	"github.com/lib/pq"

	"example.com/irs/internal/incident"
	"example.com/irs/rules"
)

// ChangeMark tells cheaply whether a service's incidents may have changed. Neither part means anything but by being different.
type ChangeMark struct {
	// Imports changes as an import that could touch the service goes on, and when one is undone.
	Imports string `db:"imports"`
	// Writes changes with any write to any service's incident.
	Writes string `db:"writes"`
}

// ChangeMark returns a service's mark as it is now.
func (s *Store) ChangeMark(ctx context.Context, service string) (m ChangeMark, err error) {
	err = s.get(ctx, &m, `select concat(sum(created + updated), ' ', count(undone_at)) as imports,
		concat((select max(updated_at) from incidents)) as writes from imports where service in ('', $1)`, service)
	return m, err
}

// IncidentRevision names an incident's row as it stood. Any write to the row makes another.
type IncidentRevision struct {
	ID       int64  `db:"id"`
	Revision string `db:"revision"`
}

// RecordedRevisions lists, by time of call and the latest first, a service's recorded incidents
// that are among its latest calls or among the latest to be added.
func (s *Store) RecordedRevisions(ctx context.Context, service string, calls, added int) (list []IncidentRevision, err error) {
	const recorded = `select id, xmin::text as revision, listed_at from incidents where service = $1 and status >= $2`
	err = s.list(ctx, &list, `select id, revision from (
			(`+recorded+` order by listed_at desc, id desc limit $3) union (`+recorded+` order by id desc limit $4)
		) latest order by listed_at desc, id desc`, service, int(rules.Recorded), calls, added)
	return list, err
}

// ReadableIncidents returns a service's incidents with these ids, less any that are damaged.
func (s *Store) ReadableIncidents(ctx context.Context, service string, ids []int64) (found []*incident.Stored, err error) {
	var rows []incidentRow
	if err := s.listIncidents(ctx, &rows, `select `+selectStored+` from incidents where service = $1 and id = any($2)`, service, pq.Array(ids)); err != nil {
		return nil, err
	}
	for i := range rows {
		if inc, err := rows[i].decode(); err == nil {
			found = append(found, inc)
		}
	}
	return found, nil
}
