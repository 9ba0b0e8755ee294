package store

import (
	"context"
	"slices"

	"github.com/lib/pq"

	"example.com/irs/internal/incident"
)

// inView is Visibility.Includes as SQL.
func inView(v incident.Visibility, w *where) string {
	switch {
	case v.All:
		return "true"
	case v.Published:
		return "published_at is not null"
	case v.Service != "":
		service := w.arg(v.Service)
		return "(service = " + service + " or territory = " + service + " and territory <> service)"
	}
	return "false"
}

func isOneService(v incident.Visibility) bool { return v.Service != "" && !v.All && !v.Published }

// ErrNoIncident is the answer for an incident that does not exist, and equally for one that is out of view.
var ErrNoIncident = incident.ErrNotFound

// Incident returns an incident that is in view.
func (s *Store) Incident(ctx context.Context, v incident.Visibility, key incident.Key) (*incident.Stored, error) {
	w := &where{}
	w.add("service = ? and number = ?", key.Service, key.Number)
	w.add(inView(v, w))
	var rows []incidentRow
	if err := s.listIncidents(ctx, &rows, `select `+selectStored+` from incidents where `+w.String(), w.args...); err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, ErrNoIncident
	}
	return rows[0].decode()
}

// LockIncidents returns those of the incidents that exist, locked until the transaction ends.
// The caller decides who may see them.
func (s *Store) LockIncidents(ctx context.Context, keys ...incident.Key) ([]*incident.Stored, error) {
	w := &where{}
	if len(keys) == 1 {
		w.add("service = ? and number = ?", keys[0].Service, keys[0].Number)
	} else {
		services, numbers := make([]string, len(keys)), make([]string, len(keys))
		for i, key := range keys {
			services[i], numbers[i] = key.Service, key.Number
		}
		w.add("(service, number) in (select * from unnest(?::text[], ?::text[]))", pq.Array(services), pq.Array(numbers))
	}
	var rows []incidentRow
	// Locking in one order keeps two imports from deadlocking.
	if err := s.listIncidents(ctx, &rows, `select `+selectStored+` from incidents where `+w.String()+` order by id for update`, w.args...); err != nil {
		return nil, err
	}
	return decodeAll(rows)
}

// IsUnlistedStation reports whether a station is on no list although the service that its id names keeps one.
func (s *Store) IsUnlistedStation(ctx context.Context, code string) (bool, error) {
	var unlisted bool
	err := s.get(ctx, &unlisted, `select exists (select from stations where service = substr($1, 2, 2))
		and not exists (select from stations where code = $1)`, code)
	return unlisted, err
}

// UnlistedStations is IsUnlistedStation for many stations, with one query.
func (s *Store) UnlistedStations(ctx context.Context) (func(code string) bool, error) {
	var lists struct {
		Services pq.StringArray `db:"services"`
		Codes    pq.StringArray `db:"codes"`
	}
	err := s.get(ctx, &lists, `select array_agg(distinct service) as services, array_agg(code order by code collate "C") as codes from stations`)
	return func(code string) bool {
		_, listed := slices.BinarySearch(lists.Codes, code)
		return !listed && len(code) >= 3 && slices.Contains(lists.Services, code[1:3])
	}, err
}
