package store

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
)

// IncidentError is a failure that belongs to one incident, so that work on many can leave that one out and go on.
type IncidentError struct {
	incident.Key
	Err error
}

func (e *IncidentError) Error() string { return e.Err.Error() }
func (e *IncidentError) Unwrap() error { return e.Err }

func unreadable(summary *incident.Summary, cause error) error {
	return &IncidentError{summary.Key, incident.Damaged(fmt.Errorf("read stored incident %d: %w", summary.ID, cause))}
}

// compact undoes the spaces that PostgreSQL adds to JSON, where they take a document past the size that can be read.
func compact(document []byte) []byte {
	var out bytes.Buffer
	if len(document) <= q.MaxDocumentSize || json.Compact(&out, document) != nil {
		return document
	}
	return out.Bytes()
}

// isTooManyExtras is the one fault that loses nothing, and one that the first release could store.
func isTooManyExtras(f q.Fault) bool {
	return f.Rule == "too-many" && strings.HasSuffix(f.Path, "extra")
}

func countExtras(record *q.Record) int {
	count := len(record.Extra)
	for _, g := range q.Groups() {
		for _, row := range record.Rows(g) {
			count += len(row.Extra)
		}
	}
	return count
}

const (
	// exportRoom is for the status and the numbers that a download adds, so that it can be imported again.
	exportRoom = 200
	// smallIncident is too few bytes to pass any of a document's limits on how many.
	smallIncident = 8 << 10
)

// checkReadsBack refuses an encoded incident that could not be read again, from the database or from a download.
// Merging two sound documents can make one.
func checkReadsBack(inc *incident.Stored, answers, working []byte) error {
	size := len(answers) + len(working)
	switch {
	case inc.Unreadable:
		return unreadable(&inc.Summary, fmt.Errorf("version %d would replace it", inc.Version))
	case size+exportRoom > q.MaxDocumentSize:
		return &IncidentError{inc.Key, incident.ErrTooLarge}
	case size < smallIncident && hasFewRowsWithSoundIDs(inc.Effective) && hasFewRowsWithSoundIDs(inc.NotInForce):
		return nil // nearly every incident, which is spared the cost of reading it
	}
	_, faults, err := (&incidentRow{Answers: answers, Working: working, set: inc.Effective.QuestionSet()}).read()
	if countExtras(inc.Given()) <= inc.ExcessExtras {
		faults = slices.DeleteFunc(faults, isTooManyExtras)
	}
	switch {
	case len(faults) > 0:
		return &IncidentError{inc.Key, incident.NotStorable(faults[0])}
	case err != nil:
		return &IncidentError{inc.Key, fmt.Errorf("the incident would not read back: %w", err)}
	}
	return nil
}

func hasFewRowsWithSoundIDs(record *q.Record) bool {
	const fewRows, shortID = 50, 32
	if record == nil {
		return true
	}
	for _, g := range q.Groups() {
		for i, row := range record.Rows(g) {
			if i >= fewRows || len(row.ID) > shortID || row.ID != "" && record.RowByID(g, row.ID) != i {
				return false
			}
		}
	}
	return true
}

// decodeIncidents reads a list's rows, of which one that is bad must not hide the rest.
// It keeps its place, marked as unreadable and with no answers but those that name it.
func decodeIncidents(rows []incidentRow) []*incident.Stored {
	incidents := make([]*incident.Stored, len(rows))
	for i := range rows {
		var err error
		if incidents[i], err = rows[i].decode(); err != nil {
			named := &incident.Stored{Summary: rows[i].Summary, Effective: &q.Record{}}
			named.Unreadable = true
			named.Effective.Set(q.Service.Path(), named.Service, q.Prepopulated)
			named.Effective.Set(q.IncidentNumber.Path(), named.Number, q.Prepopulated)
			incidents[i] = named
		}
	}
	return incidents
}
