package store

import (
	"context"
	"database/sql"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/lib/pq"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/incident"
)

// summaryColumns are those of Summary that a write sets, in the order of incidentValues.
const summaryColumns = `service, id, number, version, question_set, status, national_number,
	created_at, created_by, updated_by, status_at, recorded_at, published_at,
	territory, territory_number, station, officer, called_at, listed_at, mobilise_type, category, classification,
	property_type, property_category, special_service, false_alarm_reason, motive,
	postcode, address, address_key, easting, northing, blocking, information, historical`

const (
	writtenColumns  = summaryColumns + `, address_words, answers, working`
	selectSummary   = summaryColumns + `, updated_at`
	selectIncidents = summaryColumns + `, answers, working, updated_at`
)

func incidentValues(inc *incident.Stored) ([]any, error) {
	answers, working, err := encodeIncident(inc)
	return []any{
		inc.Service, inc.ID, inc.Number, inc.Version, inc.QuestionSet, int(inc.Status), inc.NationalNumber,
		inc.CreatedAt, inc.CreatedBy, inc.UpdatedBy, inc.StatusAt, inc.RecordedAt, inc.PublishedAt,
		inc.Territory, inc.TerritoryNumber, inc.Station, inc.Officer, inc.CalledAt, inc.ListedAt, inc.MobiliseType, inc.Category, string(inc.Classification),
		inc.PropertyType, inc.PropertyCategory, inc.SpecialService, inc.FalseAlarmReason, inc.Motive,
		inc.Postcode, inc.Address, inc.AddressKey, inc.Easting, inc.Northing, inc.Blocking, inc.Information, inc.Historical,
		addressWords(&inc.Summary), answers, working,
	}, err
}

// placeholders returns "$1, $2, …", one for each of the columns.
func placeholders(columns string) string { return placeholdersAfter(0, columns) }

func placeholdersAfter(used int, columns string) string {
	marks := make([]string, countColumns(columns))
	for i := range marks {
		marks[i] = "$" + strconv.Itoa(used+i+1)
	}
	return strings.Join(marks, ", ")
}

func countColumns(columns string) int { return strings.Count(columns, ",") + 1 }

// A write is one statement. Its parameters are the row's, the coded copy's, and for an update the revision and each history entry's.
var (
	revisionParameter = countColumns(writtenColumns) + countColumns(codedColumns) + 1
	copyWritten       = `, copied as (` + upsertCoded(countColumns(writtenColumns)) + `)`
	writtenIf         = `) returning updated_at)` + copyWritten // follows the test that writeAndPlace adds

	insertIncident = `with written as (insert into incidents (` + writtenColumns + `) select ` + placeholders(writtenColumns) + ` where (`
	updateIncident = `with written as (update incidents set (` + writtenColumns + `) = (` + placeholders(writtenColumns) + `), updated_at = change_stamp()
		where ` + unchangedRow(revisionParameter) + ` and (`
)

// unchangedRow finds the incident with the service $1 and the id $2, if it has the revision in a parameter, or that is null.
// It passes over a row that another transaction has locked, so that waiting is left to a transaction, whose waits are bounded.
func unchangedRow(revisionParameter int) string {
	return `service = $1 and id = (select id from incidents where service = $1 and id = $2
		and xmin = coalesce($` + strconv.Itoa(revisionParameter) + `::xid, xmin) for update skip locked)`
}

// ErrRowBusy is the answer to a write of an incident that was read without a lock, and has since been changed or locked.
var ErrRowBusy = incident.ErrBusy

func revisionOf(inc *incident.Stored) sql.NullString {
	return sql.NullString{String: inc.Revision, Valid: inc.Revision != ""}
}

func rowBusy(err error) error {
	if fault.Is(err, fault.NotFound) {
		return ErrRowBusy
	}
	return err
}

// ErrNumberTaken is the cause of the conflict when a service already has an incident with the number.
var ErrNumberTaken = errors.New("the incident number is taken")

func numberTaken(err error) error {
	if failure, ok := errors.AsType[*pq.Error](err); ok && failure.Constraint == "incidents_service_number_key" {
		return incident.NumberInUse(ErrNumberTaken)
	}
	return err
}

// NewIncidentIDs reserves n ids, in rising order.
func (s *Store) NewIncidentIDs(ctx context.Context, n int) ([]int64, error) {
	var ids []int64
	err := s.list(ctx, &ids, `select nextval('incident_ids') from generate_series(1, $1::int)`, n)
	return ids, err
}

// InsertIncident stores a new incident, which must have its id, and sets its UpdatedAt.
func (s *Store) InsertIncident(ctx context.Context, inc *incident.Stored) error {
	return s.writeIncident(ctx, insertIncident, "", inc)
}

// UpdateIncident replaces an incident, adds any entries to its history and sets its UpdatedAt, all or nothing.
// The incident must have its Revision, or be locked by this transaction.
func (s *Store) UpdateIncident(ctx context.Context, inc *incident.Stored, entries ...*incident.HistoryEntry) error {
	history, more := "", []any{revisionOf(inc)}
	for i, entry := range entries {
		history += `, entry` + strconv.Itoa(i) + ` as (insert into history (` + historyColumns + `)
			select ` + placeholdersAfter(revisionParameter-1+len(more), historyColumns) + ` from written)`
		more = append(more, historyValues(entry)...)
	}
	return rowBusy(s.writeIncident(ctx, updateIncident, history, inc, more...))
}

func (s *Store) writeIncident(ctx context.Context, start, history string, inc *incident.Stored, more ...any) error {
	values, err := incidentValues(inc)
	if err != nil {
		return err
	}
	statement := func(onlyIf string) string { return start + onlyIf + writtenIf + history }
	return numberTaken(s.writeAndPlace(ctx, inc, statement, slices.Concat(values, codedValues(inc), more)))
}

// UpdatePending stores an incident's unfinished edits, on the same terms as UpdateIncident.
// The record itself has not changed, so no feed hears of it.
func (s *Store) UpdatePending(ctx context.Context, inc *incident.Stored) error {
	_, working, err := encodeIncident(inc)
	if err != nil {
		return err
	}
	return rowBusy(s.execOne(ctx, `update incidents set working = $3 where `+unchangedRow(4), inc.Service, inc.ID, working, revisionOf(inc)))
}

// CopyIncidents stores many new incidents at once, inside a transaction. It does not set their UpdatedAt.
func (s *Store) CopyIncidents(ctx context.Context, incidents []*incident.Stored) error {
	err := s.copyRows(ctx, "incidents", writtenColumns, len(incidents), func(i int) ([]any, error) { return incidentValues(incidents[i]) })
	if err != nil {
		return numberTaken(err)
	}
	if err := s.copyCoded(ctx, incidents); err != nil {
		return err
	}
	return s.placeCopied(ctx, incidents)
}

func (s *Store) copyRows(ctx context.Context, table, columns string, n int, row func(i int) ([]any, error)) error {
	if n == 0 {
		return nil
	}
	statement, err := s.tx.PrepareContext(ctx, `copy `+table+` (`+columns+`) from stdin`)
	if err != nil {
		return translate(err)
	}
	defer func() { _ = statement.Close() }() // the final Exec has reported any error
	for i := range n {
		values, err := row(i)
		if err != nil {
			return err
		}
		if _, err := statement.ExecContext(ctx, values...); err != nil {
			return translate(err)
		}
	}
	_, err = statement.ExecContext(ctx)
	return translate(err)
}
