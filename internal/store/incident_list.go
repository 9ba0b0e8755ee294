package store

import (
	"context"
	"encoding/base64"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/irs/internal/incident"
	"example.com/irs/internal/selection"
	"example.com/irs/rules"
)

// Order is the order of a list of incidents.
type Order int

// The orders.
const (
	NewestCall Order = iota
	OldestCall
	LongestWaiting // since the last status move
	OldestChange   // the order of the change feed
	AsStored       // the only one that no edit can disturb
)

var orderColumns = map[Order]string{NewestCall: "listed_at", OldestCall: "listed_at", LongestWaiting: "status_at", OldestChange: "updated_at"}

// Cursor is a place in a list. Going on from one costs the same on the last page as on the first.
type Cursor struct {
	Order Order
	At    time.Time
	ID    int64 // 0 for the start of the list
}

// After returns the cursor that goes on from an incident.
func (o Order) After(inc *incident.Summary) Cursor {
	c := Cursor{Order: o, At: inc.ListedAt, ID: inc.ID}
	switch o {
	case LongestWaiting:
		c.At = inc.StatusAt
	case OldestChange:
		c.At = inc.UpdatedAt
	default:
	}
	return c
}

// String returns the cursor as text for a URL.
func (c Cursor) String() string {
	return base64.RawURLEncoding.EncodeToString(fmt.Appendf(nil, "%d %d %d", c.Order, c.At.UnixMicro(), c.ID))
}

// ParseCursor reads what String wrote.
func ParseCursor(text string) (Cursor, error) {
	var (
		c      Cursor
		micros int64
	)
	plain, err := base64.RawURLEncoding.DecodeString(text)
	if err == nil {
		_, err = fmt.Sscanf(string(plain), "%d %d %d", &c.Order, &micros, &c.ID)
	}
	c.At = time.UnixMicro(micros)
	if err != nil || c.Order < NewestCall || c.Order > AsStored || c.At.Year() < 1 || c.At.Year() > 9999 {
		return Cursor{}, incident.ErrUnknownCursor
	}
	return c, nil
}

// IncidentPage asks for part of a list.
type IncidentPage struct {
	From  Cursor // its Order is the list's
	Limit int
	// Backward asks for what comes before From, or the end of the list, nearest first.
	Backward bool
}

func pageQuery(columns string, v incident.Visibility, f filter, page IncidentPage) (string, []any) {
	w := &where{}
	branches := f.branches(v, w)
	if page.From.Order == LongestWaiting && len(f.Statuses) > 1 {
		branches = forEachStatus(branches, f.Statuses)
	}
	beyond, direction := ">", ""
	if (page.From.Order == NewestCall) != page.Backward {
		beyond, direction = "<", " desc"
	}
	order := "id" + direction
	column, timed := orderColumns[page.From.Order]
	if timed {
		order = column + direction + ", " + order
	}
	switch {
	case page.From.ID == 0:
	case timed:
		w.add("("+column+", id) "+beyond+" (?, ?)", page.From.At, page.From.ID)
	default:
		w.add("id "+beyond+" ?", page.From.ID)
	}
	ending := " order by " + order + " limit " + strconv.Itoa(page.Limit)
	hasRareWords := len(f.wordSearches()) > 0 && !f.commonWords
	if f.Condition().IsZero() || f.needsWideRow() || column != "listed_at" && (timed || !hasRareWords) {
		return firstOfBranches(columns, f.source(false), branches, w, ending), w.args
	}
	// A condition may pass few incidents, so the page is found in the narrow table, and only its own rows are read.
	fence := ""
	if hasRareWords {
		fence = " offset 0" // or PostgreSQL, which cannot tell that a word is rare, reads the list in order to find it
	}
	for i, branch := range branches {
		branches[i] = "(select * from (select service, id, listed_at from " + narrowRows + " where " + branch + " and " + w.String() + fence + ") fitting" + ending + ")"
	}
	keys := "select service, id from (" + strings.Join(branches, " union all ") + ") found" + ending
	return "select " + columns + " from incidents where (service, id) in (" + keys + ")" + ending, w.args
}

func firstOfBranches(columns, source string, branches []string, w *where, ending string) string {
	for i, branch := range branches {
		branches[i] = "(select " + columns + " from " + source + " where " + branch + " and " + w.String() + ending + ")"
	}
	return "select * from (" + strings.Join(branches, " union all ") + ") found" + ending
}

// forEachStatus splits branches by status, since the index of incidents in hand is in order only within one.
func forEachStatus(branches []string, statuses []rules.Status) (split []string) {
	for _, status := range slices.Compact(slices.Sorted(slices.Values(statuses))) {
		for _, branch := range branches {
			split = append(split, branch+" and status = "+strconv.Itoa(int(status)))
		}
	}
	return split
}

// IncidentSummaries returns a page of the filter's incidents that are in view.
func (s *Store) IncidentSummaries(ctx context.Context, v incident.Visibility, selected selection.Selection, page IncidentPage) (summaries []incident.Summary, err error) {
	f, err := s.listingFilter(ctx, selected)
	if err != nil {
		return nil, err
	}
	if f.spread, err = s.spreadOf(ctx, f.Address, f.attending(v)); err != nil {
		return nil, err
	}
	if f.commonWords, err = s.hasCommonWords(ctx, v, f); err != nil {
		return nil, err
	}
	query, args := pageQuery(selectSummary, v, f, page)
	if err = s.list(ctx, &summaries, query, args...); err != nil {
		return nil, err
	}
	return summaries, s.labelAddedCodes(ctx, summaries)
}

// Incidents is IncidentSummaries with the answers too.
func (s *Store) Incidents(ctx context.Context, v incident.Visibility, selected selection.Selection, page IncidentPage) ([]*incident.Stored, error) {
	f, err := s.listingFilter(ctx, selected)
	if err != nil {
		return nil, err
	}
	return s.incidents(ctx, v, f, page)
}

func (s *Store) incidents(ctx context.Context, v incident.Visibility, f filter, page IncidentPage) (_ []*incident.Stored, err error) {
	if f.commonWords, err = s.hasCommonWords(ctx, v, f); err != nil {
		return nil, err
	}
	query, args := pageQuery(selectStored, v, f, page)
	var rows []incidentRow
	if err := s.listIncidents(ctx, &rows, query, args...); err != nil {
		return nil, err
	}
	return s.withAreas(ctx, rows)
}

// shortCount is the most that is quicker to count along an index than any other way.
const shortCount = 10_000

// CountIncidents counts the filter's incidents that are in view, stopping at most, or never if most is 0.
func (s *Store) CountIncidents(ctx context.Context, v incident.Visibility, selected selection.Selection, most int) (n int, err error) {
	f, err := s.listingFilter(ctx, selected)
	if err != nil {
		return 0, err
	}
	short := most > 0 && most <= shortCount
	if short {
		if f.spread, err = s.spreadOf(ctx, f.Address, f.attending(v)); err != nil {
			return 0, err
		}
		if f.commonWords, err = s.hasCommonWords(ctx, v, f); err != nil {
			return 0, err
		}
	}
	w := &where{}
	branches := f.branches(v, w)
	order, limit := "", ""
	if most > 0 {
		limit = " limit " + strconv.Itoa(most)
	}
	source := f.source(most == 0 && f.Address == "" || !f.Condition().IsZero())
	if short && len(f.Statuses) == 0 && f.Number == "" && f.Where.IsZero() && (f.Address == "" || f.spread == common) {
		order = " order by listed_at desc" // or PostgreSQL would first list every row of the service in a bitmap
	}
	for i, branch := range branches {
		branches[i] = "(select from " + source + " where " + branch + " and " + w.String() + order + limit + ")"
	}
	query := "select count(*) from (select from (" + strings.Join(branches, " union all ") + ") branches" + limit + ") found"
	err = s.get(ctx, &n, query, w.args...)
	return n, err
}
