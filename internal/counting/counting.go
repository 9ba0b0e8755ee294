// Package counting answers a question of the incidents, within what the asker may see.
// It may import questions, the pure packages of internal, and store.
package counting

import (
	"context"
	"maps"
	"slices"
	"time"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/store"
	"example.com/irs/internal/tally"
	q "example.com/irs/questions"
)

// MostCells is the most that any answer may have.
const MostCells = 100_000

// Counter counts the incidents of a database, on its replica if it has one.
type Counter struct {
	db  *store.Store
	now func() time.Time
}

// New returns the counter of a database.
func New(db *store.Store, now func() time.Time) *Counter { return &Counter{db, now} }

// Options says how much of an answer is wanted.
type Options struct {
	// MostCells refuses a larger answer. With 0 it is the package's MostCells.
	MostCells int
	// Subtotals asks for every total, and not only the grand one, even where that takes a pass for each.
	Subtotals bool
}

// Count answers a question. All its figures are of the same moment.
func (c *Counter) Count(ctx context.Context, actor identity.Actor, query tally.Query, options Options) (*tally.Table, error) {
	view := incident.VisibleTo(actor)
	if view == (incident.Visibility{}) {
		return nil, fault.New(fault.Forbidden, "Your account cannot see incidents, so it cannot count them.")
	}
	if options.MostCells == 0 {
		options.MostCells = MostCells
	}
	table := &tally.Table{Query: query, CountedAt: c.now(), Figures: map[tally.Position]tally.Figure{}}
	err := c.db.Survey(ctx, func(tx *store.Store) error {
		if err := fillWithRates(ctx, tx, view, table, options); err != nil {
			return err
		}
		return name(ctx, tx, view, table)
	})
	return table, err
}

func fill(ctx context.Context, tx *store.Store, view incident.Visibility, table *tally.Table, options Options) error {
	query := table.Query
	count := tally.Pass{
		Selection: query.Selection, Of: query.Of, By: query.By, AtLeast: query.AtLeast, Limit: options.MostCells + 1,
		Measures: []tally.Measure{query.Measure},
	}
	if m := query.Measure; m.Field != nil {
		count.Measures = append(count.Measures, tally.Measure{Field: m.Field, Among: m.Among})
	}
	if query.Suppress > 0 {
		count.AtLeast = 0 // the cells that are left out still have a part in the totals
	}
	if err := refuseBySample(ctx, tx, view, count, options.MostCells); err != nil {
		return err
	}
	cells, hasTotals, err := countCells(ctx, tx, view, count, options.MostCells)
	if err != nil {
		return err
	}
	spellings := newSpellings(query)
	for _, cell := range cells {
		table.Figures[spellings.position(tally.At(cell.Keys...))] = figureOf(cell)
	}
	if hasTotals || query.IsAdditive() && count.AtLeast == 0 {
		addUp(table)
	} else if err := countTotals(ctx, tx, view, count, table, spellings, options.Subtotals); err != nil {
		return err
	}
	if query.Suppress > 0 {
		cutOff := belowThreshold(table)
		table.Suppress(query.Suppress)
		for _, at := range cutOff {
			delete(table.Figures, at)
		}
		if query.AtLeast > 0 { // that a hidden cell passed the threshold would say how large it is
			maps.DeleteFunc(table.Figures, func(at tally.Position, f tally.Figure) bool {
				return f.Suppressed && at != tally.Everything && table.IsCell(at)
			})
		}
	}
	maps.DeleteFunc(table.Figures, func(_ tally.Position, f tally.Figure) bool { return f.IsEmpty() })
	return nil
}

// countCells refuses more than so many cells. Among them may be the totals that cannot be added up.
func countCells(ctx context.Context, tx *store.Store, view incident.Visibility, count tally.Pass, most int) (cells []tally.Cell, hasTotals bool, err error) {
	count.Totals, count.Limit = count.AtLeast == 0, most+1
	for _, by := range count.By {
		if by.Overlaps(count.Of) {
			count.Limit *= 2 // each cell may bring a total
		}
	}
	if cells, err = tx.Count(ctx, view, count); err != nil {
		return nil, false, err
	}
	totals := 0
	for _, cell := range cells {
		if slices.Contains(cell.Keys, tally.All) {
			totals++
		}
	}
	if len(cells) == count.Limit || len(cells)-totals > most {
		return nil, false, tooLarge(count.By, most)
	}
	return cells, totals > 0, nil
}

func belowThreshold(table *tally.Table) (cells []tally.Position) {
	for at, figure := range table.Figures {
		if least := table.Query.AtLeast; least > 0 && at != tally.Everything && table.IsCell(at) && figure.Value < float64(least) {
			cells = append(cells, at)
		}
	}
	return cells
}

func figureOf(cell tally.Cell) tally.Figure {
	return tally.Figure{Value: cell.Values[0], Things: int(cell.Values[len(cell.Values)-1])}
}

// addUp gives the totals over each breakdown whose parts do not overlap.
func addUp(table *tally.Table) {
	for i, by := range table.Query.By {
		if by.Overlaps(table.Query.Of) {
			continue
		}
		for _, at := range slices.Collect(maps.Keys(table.Figures)) {
			cell := table.Figures[at]
			at[i] = tally.All
			total := table.Figures[at]
			table.Figures[at] = tally.Figure{Value: total.Value + cell.Value, Things: total.Things + cell.Things}
		}
	}
}

// countTotals takes a pass for each kind of total.
func countTotals(ctx context.Context, tx *store.Store, view incident.Visibility, count tally.Pass, table *tally.Table, spellings spellings, subtotals bool) error {
	breakdowns := count.By
	count.Limit = 0
	for _, shape := range table.Totals(tally.At(make([]string, len(breakdowns))...)) {
		if shape != tally.Everything && !subtotals {
			continue
		}
		pass := count
		if pass.By = nil; shape == tally.Everything || !table.Query.IsAdditive() {
			pass.AtLeast = 0 // otherwise a total is at least as large as its cells
		}
		var kept []int
		for i, by := range breakdowns {
			if shape[i] != tally.All {
				pass.By, kept = append(pass.By, by), append(kept, i)
			}
		}
		totals, err := tx.Count(ctx, view, pass)
		if err != nil {
			return err
		}
		for _, total := range totals {
			for j, i := range kept {
				shape[i] = total.Keys[j]
			}
			table.Figures[spellings.position(shape)] = figureOf(total)
		}
	}
	return nil
}

// spellings keeps to one spelling of each key of free text, where cells have it in different cases.
type spellings []map[string]string

func newSpellings(query tally.Query) spellings {
	s := make(spellings, len(query.By))
	for i, by := range query.By {
		if by.Field != nil && by.Field.Kind() == q.KindText {
			s[i] = map[string]string{}
		}
	}
	return s
}

func (s spellings) position(at tally.Position) tally.Position {
	for i, first := range s {
		if first == nil || at[i] == "" || at[i] == tally.All {
			continue
		}
		caseless := q.IncidentNumber.Field().Is(at[i]).Codes()[0] // as any test of text reads it
		if first[caseless] == "" {
			first[caseless] = at[i]
		}
		at[i] = first[caseless]
	}
	return at
}
