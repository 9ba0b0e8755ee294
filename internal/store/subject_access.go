package store

import (
	"context"
	"strings"
	"time"

	"github.com/lib/pq"

	"example.com/irs/internal/incident"
	"example.com/irs/internal/privacy"
)

// IncidentsMatching returns the ids of a service's incidents in which each regular expression matches something that is stored.
func (s *Store) IncidentsMatching(ctx context.Context, service string, patterns []string) (ids []int64, err error) {
	w := &where{}
	code, tests := w.arg(service), make([]string, len(patterns))
	for i, pattern := range patterns {
		tests[i] = "bool_or(words ~ " + w.arg(pattern) + ")"
	}
	err = s.list(ctx, &ids, `select id from (
			select id, answers::text || working::text as words from incidents where service = `+code+`
			union all select incident_id, note || ' ' || changes::text from history where service = `+code+`
			union all select incident_id, messages::text from queries where service = `+code+`
			union all select incident_id, name from attachments where service = `+code+`
		) stored group by id having `+strings.Join(tests, " and ")+` order by id`, w.args...)
	return ids, err
}

// Held returns all that is stored about some of a service's incidents. One whose answers are damaged is marked Unreadable.
func (s *Store) Held(ctx context.Context, service string, ids []int64) ([]privacy.Held, error) {
	var rows []incidentRow
	if err := s.listIncidents(ctx, &rows, `select `+selectStored+` from incidents where service = $1 and id = any ($2) order by id`, service, pq.Int64Array(ids)); err != nil {
		return nil, err
	}
	held, byID, summaries := make([]privacy.Held, len(rows)), map[int64]*privacy.Held{}, make([]*incident.Summary, len(rows))
	for i, inc := range decodeIncidents(rows) {
		held[i].Stored, byID[inc.ID], summaries[i] = inc, &held[i], &inc.Summary
	}
	entries, err := s.Histories(ctx, summaries...)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		byID[entry.IncidentID].History = append(byID[entry.IncidentID].History, entry)
	}
	queries, err := s.Queries(ctx, summaries...)
	if err != nil {
		return nil, err
	}
	for _, query := range queries {
		byID[query.IncidentID].Queries = append(byID[query.IncidentID].Queries, query)
	}
	var id int64
	var name string
	return held, s.each(ctx, `select incident_id, name from attachments where service = $1 and incident_id = any ($2) order by id`,
		[]any{service, pq.Int64Array(ids)}, []any{&id, &name}, func() {
			if h := byID[id]; h != nil {
				h.FileNames = append(h.FileNames, name)
			}
		})
}

// AddSubjectRequest stores a search and what it found, and gives it its ID.
func (s *Store) AddSubjectRequest(ctx context.Context, service string, r *privacy.Request, mentions []privacy.Mention) error {
	ids, places := make(pq.Int64Array, len(mentions)), make(pq.StringArray, len(mentions))
	for i, m := range mentions {
		ids[i], places[i] = m.IncidentID, m.Places
	}
	return s.get(ctx, &r.ID, `with request as (insert into subject_requests (service, reference, at, actor) values ($1, $2, $3, $4) returning id),
			mentions as (insert into subject_mentions select request.id, m.id, m.places from request, unnest($5::bigint[], $6::text[]) m (id, places))
		select id from request`, service, r.Reference, r.At, r.Actor, ids, places)
}

const selectRequests = `select id, reference, at, actor, downloaded_at, forgotten, forgotten + (select count(*) from subject_mentions where request_id = r.id) as found
	from subject_requests r where service = $1`

// SubjectRequests returns part of a service's requests, the latest first.
func (s *Store) SubjectRequests(ctx context.Context, service string, limit, offset int) (requests []privacy.Request, err error) {
	err = s.list(ctx, &requests, selectRequests+` order by id desc limit $2 offset $3`, service, limit, offset)
	return requests, err
}

// SubjectRequest returns one of a service's requests and what it found, or a NotFound fault.
func (s *Store) SubjectRequest(ctx context.Context, service string, id int64) (r privacy.Request, mentions []privacy.Mention, err error) {
	if err := s.get(ctx, &r, selectRequests+` and id = $2`, service, id); err != nil {
		return r, nil, err
	}
	err = s.list(ctx, &mentions, `select service, number, incident_id, called_at, status, places from subject_mentions m
		join incidents i on (i.service, i.id) = ($1, m.incident_id) where request_id = $2 order by listed_at desc, i.id`, service, id)
	return r, mentions, err
}

// MarkSubjectRequestDownloaded records the latest download.
func (s *Store) MarkSubjectRequestDownloaded(ctx context.Context, id int64, at time.Time) error {
	return s.execOne(ctx, `update subject_requests set downloaded_at = $2 where id = $1`, id, at)
}
