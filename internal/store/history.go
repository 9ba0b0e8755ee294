package store

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/lib/pq"

	"example.com/irs/rules"
)

// Stamp says who did something, when, and by which channel.
type Stamp struct {
	At      time.Time  `db:"at"`
	Actor   string     `db:"actor"`
	Role    rules.Role `db:"role"`
	Channel string     `db:"channel"`
}

// HistoryEntry is what made one version of an incident.
type HistoryEntry struct {
	Service    string `db:"service"`
	IncidentID int64  `db:"incident_id"`
	Version    int    `db:"version"`
	Stamp
	FromStatus rules.Status `db:"from_status"` // rules.New for the entry that created the incident
	ToStatus   rules.Status `db:"to_status"`
	Note       string       `db:"note"` // the query, reply, reason or condition
	Changes    Changes      `db:"changes"`
}

// Change is one answer's change. Path can also be "notes.general" and the like, a row such as
// "vehicles[0]" that was added or removed (with "listed" as To or From), or an extra, as in "extra.UPRN".
type Change struct {
	Path     string
	RowID    string
	From, To string
}

// Changes is stored as an array of [path, row id, from, to], which halves its size.
type Changes []Change

func (changes Changes) encode() string {
	b := append(make([]byte, 0, 2+32*len(changes)), '[')
	for i, c := range changes {
		if i > 0 {
			b = append(b, ',')
		}
		separator := byte('[')
		for _, text := range [...]string{c.Path, c.RowID, c.From, c.To} {
			b, _ = jsontext.AppendQuote(append(b, separator), text) // the only error is for bad UTF-8, which it replaces
			separator = ','
		}
		b = append(b, ']')
	}
	return string(append(b, ']'))
}

// Scan reads the column.
func (changes *Changes) Scan(column any) error {
	data, _ := column.([]byte)
	var stored [][4]string
	if err := json.Unmarshal(data, &stored); err != nil {
		return fmt.Errorf("read a history entry: %w", err)
	}
	*changes = make(Changes, len(stored))
	for i, c := range stored {
		(*changes)[i] = Change{c[0], c[1], c[2], c[3]}
	}
	return nil
}

const historyColumns = `service, incident_id, version, at, actor, role, channel, from_status, to_status, note, changes`

var insertHistory = `insert into history (` + historyColumns + `) values (` + placeholders(historyColumns) + `)`

func (h *HistoryEntry) values() []any {
	return []any{h.Service, h.IncidentID, h.Version, h.At, h.Actor, string(h.Role), h.Channel, int(h.FromStatus), int(h.ToStatus), h.Note, h.Changes.encode()}
}

// AppendHistory adds entries, inside the transaction that made their versions.
func (s *Store) AppendHistory(ctx context.Context, entries ...*HistoryEntry) error {
	if len(entries) == 1 {
		return s.execOne(ctx, insertHistory, entries[0].values()...)
	}
	return s.copyRows(ctx, "history", historyColumns, len(entries), func(i int) ([]any, error) { return entries[i].values(), nil })
}

// History returns an incident's entries, oldest first.
func (s *Store) History(ctx context.Context, inc *IncidentSummary) ([]HistoryEntry, error) {
	var entries []HistoryEntry
	err := s.list(ctx, &entries, `select `+historyColumns+` from history where service = $1 and incident_id = $2 order by version`, inc.Service, inc.ID)
	return entries, err
}

// NameAction is what was done with a casualty's name.
type NameAction string

// The actions that are logged.
const (
	NamesViewed     NameAction = "viewed"
	NamesDownloaded NameAction = "downloaded"
	NameErased      NameAction = "erased"
)

// NameAccess is one entry of the log of casualties' names.
type NameAccess struct {
	Stamp
	Action NameAction `db:"action"`
}

// LogNameAccess logs the same access to the names in each of the incidents.
func (s *Store) LogNameAccess(ctx context.Context, access NameAccess, incidents ...*IncidentSummary) error {
	if len(incidents) == 0 {
		return nil
	}
	services, ids := make([]string, len(incidents)), make([]int64, len(incidents))
	for i, inc := range incidents {
		services[i], ids[i] = inc.Service, inc.ID
	}
	_, err := s.exec(ctx, `insert into name_access (service, incident_id, at, actor, role, channel, action)
		select service, id, $3, $4, $5, $6, $7 from unnest($1::text[], $2::bigint[]) as given (service, id)`,
		pq.Array(services), pq.Array(ids), access.At, access.Actor, access.Role, access.Channel, access.Action)
	return err
}

// NameAccessLog returns the log of an incident's names, oldest first.
func (s *Store) NameAccessLog(ctx context.Context, inc *IncidentSummary) ([]NameAccess, error) {
	var log []NameAccess
	err := s.list(ctx, &log, `select at, actor, role, channel, action from name_access where service = $1 and incident_id = $2 order by id`, inc.Service, inc.ID)
	return log, err
}
