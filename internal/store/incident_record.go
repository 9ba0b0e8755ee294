package store

import (
	"encoding/json"
	"fmt"
	"strings"

	"example.com/irs/internal/fault"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// An incident's answers are stored once. The answers column is the effective document, which SQL can
// read as it stands. The working column has what it takes to get back to the answers as they were given.

// workingColumn is the JSON of the working column. An answer whose path is not listed was pre-populated.
type workingColumn struct {
	Working
	Entered     string      `json:"entered,omitempty"` // paths, with spaces between
	Default     string      `json:"default,omitempty"`
	Fixed       string      `json:"fixed,omitempty"`
	Held        *q.Document `json:"held,omitempty"`
	HeldEntered string      `json:"held_entered,omitempty"` // one with no value in Held was cleared
}

// Given returns a fresh copy of the answers as they were given. From Recorded
// up it also holds the defaults and fixed answers that were frozen then.
func (inc *Incident) Given() *q.Record {
	given := inc.Effective.Clone()
	if inc.Status < rules.Recorded {
		Thaw(given)
	}
	if inc.held == nil {
		return given
	}
	for _, g := range q.Groups() {
		for _, row := range inc.held.Rows(g)[min(len(given.Rows(g)), len(inc.held.Rows(g))):] {
			i := given.AddRow(g, row.ID)
			given.Rows(g)[i].Extra = append(q.Extras(nil), row.Extra...)
		}
	}
	for p, a := range inc.held.Answers() {
		given.Put(p, a)
	}
	return given
}

// HoldsMore reports whether any answer that was given is not in force as it was given.
func (inc *Incident) HoldsMore() bool { return inc.held != nil }

// Thaw takes the defaults and fixed answers out of a record, so that they follow their inputs again.
// The officer stays, because that default comes from who was signed in and cannot be worked out.
func Thaw(r *q.Record) {
	for p, a := range r.Answers() {
		if !a.Origin.IsGiven() && p.Question != q.Officer {
			r.Put(p, q.Answer{})
		}
	}
}

// notInForce returns the given answers and rows that the effective record lacks, or nil if there are none.
func notInForce(given, effective *q.Record) *q.Record {
	held, found := &q.Record{}, false
	for _, g := range q.Groups() {
		if len(effective.Rows(g)) > 0 {
			continue
		}
		for i, row := range given.Rows(g) {
			held.AddRow(g, row.ID)
			held.Rows(g)[i].Extra, found = row.Extra, true
		}
	}
	for p, a := range given.Answers() {
		if a.Origin.IsGiven() && effective.At(p) != a {
			held.Put(p, a)
			found = true
		}
	}
	if !found {
		return nil
	}
	return held
}

func (inc *Incident) encode() (answers, working string, err error) {
	column := workingColumn{Working: inc.Working}
	paths := pathsByOrigin(inc.Effective)
	column.Entered, column.Default, column.Fixed = paths[q.Entered], paths[q.Default], paths[q.Fixed]
	if inc.held != nil {
		column.Held, column.HeldEntered = &q.Document{Record: inc.held}, pathsByOrigin(inc.held)[q.Entered]
	}
	workingJSON, err := json.Marshal(column)
	if err != nil {
		return "", "", fmt.Errorf("encode an incident: %w", err)
	}
	answersJSON := q.Document{Record: inc.Effective}.AppendJSON(make([]byte, 0, 2048))
	if len(answersJSON)+len(workingJSON) > q.MaxDocumentSize {
		return "", "", fault.New(fault.TooLarge, "An incident may hold %d MB at most.", q.MaxDocumentSize>>20)
	}
	return string(answersJSON), string(workingJSON), nil
}

func pathsByOrigin(r *q.Record) (paths [q.Fixed + 1]string) {
	var lists [q.Fixed + 1][]string
	for p, a := range r.Answers() {
		if a.Origin != q.Prepopulated {
			lists[a.Origin] = append(lists[a.Origin], p.String())
		}
	}
	for origin, list := range lists {
		paths[origin] = strings.Join(list, " ")
	}
	return paths
}

// incidentRow is a row of the incidents table as it is scanned.
type incidentRow struct {
	IncidentSummary
	Answers []byte `db:"answers"`
	Working []byte `db:"working"`
}

func (row *incidentRow) decode() (*Incident, error) {
	var (
		effective q.Document
		column    workingColumn
	)
	err := effective.UnmarshalJSON(row.Answers)
	if err == nil {
		err = json.Unmarshal(row.Working, &column)
	}
	inc := &Incident{IncidentSummary: row.IncidentSummary, Effective: effective.Record, Working: column.Working}
	restore := func(d *q.Document, paths string, origin q.Origin) {
		if err == nil {
			err = restoreOrigins(d, paths, origin)
		}
	}
	restore(&effective, column.Entered, q.Entered)
	restore(&effective, column.Default, q.Default)
	restore(&effective, column.Fixed, q.Fixed)
	if column.Held != nil {
		restore(column.Held, column.HeldEntered, q.Entered)
		inc.held = column.Held.Record
	}
	if err != nil {
		return nil, fmt.Errorf("read stored incident %d: %w", row.ID, err)
	}
	return inc, nil
}

func restoreOrigins(d *q.Document, paths string, origin q.Origin) error {
	if len(d.Faults) > 0 {
		// Going on would lose whatever could not be read at the next save.
		return fmt.Errorf("%s at %s", d.Faults[0].Rule, d.Faults[0].Path)
	}
	for text := range strings.FieldsSeq(paths) {
		p, err := q.ParsePath(text)
		if err != nil {
			return err
		}
		a := d.Record.At(p)
		a.Origin = origin
		d.Record.Put(p, a)
	}
	return nil
}

func decodeIncidents(rows []incidentRow) ([]*Incident, error) {
	incidents := make([]*Incident, len(rows))
	for i := range rows {
		var err error
		if incidents[i], err = rows[i].decode(); err != nil {
			return nil, err
		}
	}
	return incidents, nil
}
