package store

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/lib/pq"

	"example.com/irs/rules"
)

// QueryKind says who is asking.
type QueryKind string

// The kinds of query.
const (
	FRSQuery QueryKind = "frs" // between an officer and the service's QA team
	NSQuery  QueryKind = "ns"  // from national statisticians to the service
)

// QueryState is how far a query has got.
type QueryState string

// The states.
const (
	QueryOpen     QueryState = "open"
	QueryAnswered QueryState = "answered"
	QueryClosed   QueryState = "closed"
)

// Query is a thread about an incident, or about one of its answers.
type Query struct {
	Service    string     `db:"service" json:"service"`
	IncidentID int64      `db:"incident_id" json:"incident_id"`
	Number     int        `db:"number" json:"number"`
	Kind       QueryKind  `db:"kind" json:"kind"`
	Question   string     `db:"question" json:"question"`
	RowID      string     `db:"row_id" json:"row_id"`
	State      QueryState `db:"state" json:"state"`
	Awaits     rules.Role `db:"awaits" json:"awaits"`
	RaisedBy   string     `db:"raised_by" json:"raised_by"`
	ChangedAt  time.Time  `db:"changed_at" json:"changed_at"`
	Messages   Messages   `db:"messages" json:"messages"`
}

// Message is one turn in a thread: some text, a status move, or both.
type Message struct {
	At      time.Time     `json:"at"`
	Actor   string        `json:"actor"`
	Role    rules.Role    `json:"role"`
	Text    string        `json:"text,omitempty"`
	MovedTo *rules.Status `json:"moved_to,omitempty"`
}

// Messages is a thread's messages, oldest first. It is never empty.
type Messages []Message

// Last returns the latest message.
func (m Messages) Last() Message { return m[len(m)-1] }

// Scan reads the column.
func (m *Messages) Scan(column any) error {
	data, _ := column.([]byte)
	if err := json.Unmarshal(data, m); err != nil {
		return fmt.Errorf("read a query: %w", err)
	}
	return nil
}

// identities returns the incidents' keys as two arrays, to unnest.
func identities(incidents []*IncidentSummary) (services *pq.StringArray, ids *pq.Int64Array) {
	services, ids = new(pq.StringArray), new(pq.Int64Array)
	for _, inc := range incidents {
		*services, *ids = append(*services, inc.Service), append(*ids, inc.ID)
	}
	return services, ids
}

// Queries returns the incidents' threads, oldest first.
func (s *Store) Queries(ctx context.Context, incidents ...*IncidentSummary) ([]*Query, error) {
	if len(incidents) == 0 {
		return nil, nil
	}
	var queries []*Query
	services, ids := identities(incidents)
	err := s.list(ctx, &queries, `select queries.* from unnest($1::text[], $2::bigint[]) as wanted (service, incident_id)
		join queries using (service, incident_id) order by number`, services, ids)
	return queries, err
}

// SaveQueries adds or replaces threads, whose incidents this transaction has locked or created.
func (s *Store) SaveQueries(ctx context.Context, queries ...*Query) error {
	if len(queries) == 0 {
		return nil
	}
	rows, err := json.Marshal(queries)
	if err != nil {
		return fmt.Errorf("encode a query: %w", err)
	}
	_, err = s.exec(ctx, `insert into queries select * from jsonb_populate_recordset(null::queries, $1::jsonb)
		on conflict (service, incident_id, number) do update
		set state = excluded.state, awaits = excluded.awaits, changed_at = excluded.changed_at, messages = excluded.messages`, string(rows))
	return err
}

// ListedQuery is a thread and the number of its incident.
type ListedQuery struct {
	Query
	IncidentNumber string `db:"incident_number"`
}

// QueryFilter selects threads.
type QueryFilter struct {
	Service string
	Awaits  rules.Role
	// Officer keeps to that officer's incidents, and to unclaimed ones that they have worked on.
	Officer string
	// AnsweredFor selects the answered queries that somebody raised, if they were answered since a time.
	AnsweredFor string
	Since       time.Time
}

// ListQueries returns the first of the filter's threads, those that have waited longest first.
func (s *Store) ListQueries(ctx context.Context, f QueryFilter, limit int) ([]ListedQuery, error) {
	w := &where{}
	w.addIf("t.service = ?", f.Service)
	w.addIf("t.awaits = ? and t.awaits <> ''", string(f.Awaits))
	order := "t.changed_at"
	if f.AnsweredFor != "" {
		w.add("t.state = 'answered' and t.kind = 'frs' and t.raised_by = ? and t.changed_at >= ?", f.AnsweredFor, f.Since)
		w.add("t.messages -> -1 ->> 'actor' <> t.raised_by")
		order += " desc"
	}
	if f.Officer != "" {
		w.add(`exists (select from incidents where service = t.service and id = t.incident_id and (officer = ? or `+unclaimed+`
			and exists (select from history where service = t.service and incident_id = t.incident_id and actor = ?)))`, f.Officer, f.Officer)
	}
	var queries []ListedQuery
	err := s.list(ctx, &queries, `select t.*, (select number from incidents where service = t.service and id = t.incident_id) as incident_number
		from queries t where `+w.String()+` order by `+order+`, t.incident_id, t.number limit `+w.arg(limit), w.args...)
	return queries, err
}
