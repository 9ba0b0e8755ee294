package statistics

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"

	"example.com/irs/internal/selection"
	"example.com/irs/internal/tally"
	q "example.com/irs/questions"
)

// Result is a table's figures for one period.
type Result struct {
	*Table
	Period      Period
	Provisional bool
	Lines       []Line // the first is the total
	// LeftOut is how many historical incidents the table could not place in full.
	LeftOut int

	selected selection.Selection
}

// Line is one row of figures.
type Line struct {
	key rowKey
	// Labels has one for each division that the line is not a total over.
	Labels  []string
	Figures []Figure
}

// Figure is one cell.
type Figure struct {
	Value float64
	// Missing is why there is no value, in the shorthand of government statistics.
	Missing Mark
	Revised bool
	// Amount is the count or the sum that it was worked out from, or for a mean how many there were.
	Amount int
}

// Mark is a piece of shorthand.
type Mark string

// The marks.
const (
	NotAvailable  Mark = "[x]"
	NotApplicable Mark = "[z]"
	Provisional   Mark = "[p]"
	Revised       Mark = "[r]"
)

var isHistorical = q.National().MustParse("historical = yes")

// Tabulate works out some tables for a period.
func (s *Source) Tabulate(p Period, tables ...*Table) ([]*Result, error) {
	amounts := map[*Table]map[rowKey][]amount{}
	for _, r := range plan(tables) {
		cells, err := s.Count(r.pass(s.Select(p)))
		if err != nil {
			return nil, err
		}
		for _, t := range r.tables {
			amounts[t.Table] = t.addUp(cells)
		}
	}
	active, leftOut, err := s.coverage(p, tables)
	if err != nil {
		return nil, err
	}
	results := make([]*Result, len(tables))
	for i, t := range tables {
		results[i] = &Result{Table: t, Period: p, Provisional: s.IsProvisional(p), LeftOut: leftOut[t.Lacking.String()], selected: s.Select(p)}
		results[i].fill(amounts[t], func(row rowKey) int { return s.population(p, active, t.Rows, row) }, s.At)
	}
	return results, nil
}

func (t tableInReading) addUp(cells []tally.Cell) map[rowKey][]amount {
	rows := map[rowKey][]amount{}
	into := func(rows map[rowKey][]amount, row rowKey, column int, a amount) {
		sums := rows[row]
		if sums == nil {
			sums = make([]amount, len(t.columns))
			rows[row] = sums
		}
		sums[column].value += a.value
		sums[column].things += a.things
	}
	for _, cell := range cells {
		t.spread(cell, func(row rowKey, column int, a amount) { into(rows, row, column, a) })
	}
	withTotals := map[rowKey][]amount{totalRow: make([]amount, len(t.columns))}
	for row, sums := range rows {
		for _, total := range row.within() {
			for column, a := range sums {
				into(withTotals, total, column, a)
			}
		}
	}
	return withTotals
}

// coverage finds the territories that have incidents, and how many historical ones fit each table's Lacking, by its text.
func (s *Source) coverage(p Period, tables []*Table) (active []string, leftOut map[string]int, err error) {
	cells, err := s.monthly(p.Bounds())
	historical := 0.0
	for _, cell := range cells {
		active, historical = append(active, cell.Keys[0]), historical+cell.Values[1]
	}
	active = slices.Compact(slices.Sorted(slices.Values(active)))
	pass := tally.Pass{Selection: s.Select(p, isHistorical)}
	for _, t := range tables {
		if !t.Lacking.IsZero() && !slices.ContainsFunc(pass.Measures, func(m tally.Measure) bool { return m.Among.String() == t.Lacking.String() }) {
			pass.Measures = append(pass.Measures, tally.Measure{Among: t.Lacking})
		}
	}
	if err != nil || historical == 0 || len(pass.Measures) == 0 {
		return active, nil, err
	}
	if cells, err = s.Count(pass); err != nil {
		return nil, nil, err
	}
	leftOut = map[string]int{}
	for i, m := range pass.Measures {
		leftOut[m.Among.String()] = int(cells[0].Values[i])
	}
	return active, leftOut, nil
}

// order compares rows as a table has them.
func (t *Table) order() func(a, b rowKey) int {
	first, last := t.Rows[0].order(), t.Rows[len(t.Rows)-1].order()
	return func(a, b rowKey) int { return cmp.Or(first(a[0], b[0]), last(a[1], b[1])) }
}

func (r *Result) fill(amounts map[rowKey][]amount, population func(rowKey) int, at time.Time) {
	// A true zero is shown, where the rows are few and fixed.
	if by := r.Rows[0]; len(r.Rows) == 1 && (by.showsEmpty || by.By.Field != nil && by.By.Field.Kind() == q.KindNumber) {
		for _, key := range by.listed() {
			if row := (rowKey{key, tally.All}); amounts[row] == nil {
				amounts[row] = make([]amount, len(r.Columns))
			}
		}
	}
	for _, row := range slices.SortedFunc(maps.Keys(amounts), r.order()) {
		line := Line{key: row, Labels: r.labels(row), Figures: make([]Figure, len(r.Columns))}
		for i, c := range r.Columns {
			a, base := amounts[row][i], 1.0
			figure := Figure{Amount: int(a.value), Missing: NotApplicable}
			switch {
			case c.Measure.Statistic == tally.Mean:
				base, figure.Amount = a.things, int(a.things)
			case c.Per == PerMillion:
				base, figure.Missing = float64(population(row))/1e6, NotAvailable
			case c.Per == PerDay:
				base = r.days(row, at)
			case c.Per == OfColumn:
				base = amounts[totalRow][i].value / 100
			case c.Per == OfRow:
				base = amounts[row][0].value / 100
			}
			if base > 0 {
				figure.Value, figure.Missing = a.value/base, ""
			}
			line.Figures[i] = figure
		}
		r.Lines = append(r.Lines, line)
	}
}

func (t *Table) labels(row rowKey) (labels []string) {
	for i, by := range t.Rows {
		if row[i] != tally.All {
			labels = append(labels, by.fullLabel(row[i]))
		}
	}
	return labels
}

// days counts those of a row's period that had begun when the figures were true.
func (r *Result) days(row rowKey, at time.Time) float64 {
	from, to := r.Period.Bounds()
	for i, by := range r.Rows {
		if f := by.By.Field; f != nil && f.Kind() == q.KindPeriod && row[i] != tally.All {
			if span, known := f.Span(row[i]); known {
				from, to = slices.MaxFunc([]time.Time{from, span.From}, time.Time.Compare), slices.MinFunc([]time.Time{to, span.To}, time.Time.Compare)
			}
		}
	}
	if at.Before(to) {
		return math.Ceil(at.Sub(from).Hours() / 24)
	}
	return math.Round(to.Sub(from).Hours() / 24) // the clocks may have changed
}

// Incidents selects those behind one figure.
func (r *Result) Incidents(line Line, column int) selection.Selection {
	c := r.Columns[column]
	query := tally.Query{Selection: r.selected.Narrowed(r.Where, c.Where), Of: r.Of, Measure: c.Measure}
	for i, by := range r.Rows {
		if line.key[i] != tally.All {
			query.Selection = query.Selection.Narrowed(by.By.Condition(line.key[i]))
		}
	}
	if c.Measure.Statistic == tally.Sum {
		query.Selection, query.Measure = query.Selection.Narrowed(c.Measure.Field.Compare(q.TestMore, "0")), tally.Measure{}
	}
	return query.Incidents(tally.Everything)
}

// LeftOutIncidents selects the historical incidents that LeftOut counts.
func (r *Result) LeftOutIncidents() selection.Selection {
	return r.selected.Narrowed(isHistorical, r.Lacking)
}

// line returns the line with a key. One that the result lacks has no incidents.
func (r *Result) line(key rowKey) Line {
	if i := slices.IndexFunc(r.Lines, func(l Line) bool { return l.key == key }); i >= 0 {
		return r.Lines[i]
	}
	line := Line{key: key, Labels: r.labels(key), Figures: make([]Figure, len(r.Columns))}
	for i, c := range r.Columns {
		if c.Measure.Statistic == tally.Mean || c.Per == OfRow {
			line.Figures[i].Missing = NotApplicable
		}
	}
	return line
}

// keysOf returns every row that any of some results of one table has, in order.
func keysOf(results ...*Result) (keys []rowKey) {
	for _, r := range results {
		for _, line := range r.Lines {
			keys = append(keys, line.key)
		}
	}
	slices.SortFunc(keys, results[0].order())
	return slices.Compact(keys)
}

// MarkRevisions marks the figures that differ from those of the same table in an earlier cut. A row that has emptied stays, to be marked.
func (r *Result) MarkRevisions(earlier *Result) {
	var lines []Line
	for _, key := range keysOf(r, earlier) {
		line, before := r.line(key), earlier.line(key)
		for i, c := range r.Columns {
			line.Figures[i].Revised = c.Text(line.Figures[i]) != c.Text(before.Figures[i])
		}
		lines = append(lines, line)
	}
	r.Lines = lines
}

// Series is one column of a table over several years.
type Series struct {
	Years  []*Result // from the earliest, and all with the same lines
	Column int
}

// Series works out a table for a period and for the same period of earlier years, from the first that has incidents.
func (s *Source) Series(p Period, t *Table, column int) (Series, error) {
	const longest = 10
	series := Series{Column: column}
	for back := longest - 1; back >= 0; back-- {
		results, err := s.Tabulate(p.YearsBefore(back), t)
		if err != nil {
			return series, err
		}
		if back == 0 || len(series.Years) > 0 || !results[0].IsEmpty() {
			series.Years = append(series.Years, results[0])
		}
	}
	if f := t.Rows[0].By.Field; f != nil && f.Kind() == q.KindPeriod { // no two years share a month, so only the total runs through them
		for _, r := range series.Years {
			r.Lines = r.Lines[:1]
		}
	}
	keys := keysOf(series.Years...)
	for _, r := range series.Years {
		lines := make([]Line, len(keys))
		for i, key := range keys {
			lines[i] = r.line(key)
		}
		r.Lines = lines
	}
	return series, nil
}

// FirstColumnToChart is the table's usual column, or if that has nothing to draw, the first that has something.
func (r *Result) FirstColumnToChart() int {
	totals, usual := r.Lines[0].Figures, r.ChartedColumn()
	if first := slices.IndexFunc(totals, func(f Figure) bool { return f.Amount != 0 }); first >= 0 && totals[usual].Amount == 0 {
		return first
	}
	return usual
}

// IsEmpty reports whether the table counted nothing.
func (r *Result) IsEmpty() bool {
	return !slices.ContainsFunc(r.Lines[0].Figures, func(f Figure) bool { return f.Amount != 0 })
}
