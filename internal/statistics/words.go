package statistics

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/irs/internal/reports"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/tally"
)

// Standing is what every table and workbook says of itself.
const Standing = "These tables follow the published definitions, but are not the official tables. Their groupings of codes are model-labelled: a language model made them."

// Counting says which incidents any table is of.
const Counting = "An incident counts once, for the territory in which it happened, by its time of call, once it is published."

// Meaning explains a mark.
func (m Mark) Meaning() string {
	return string(m) + map[Mark]string{
		NotAvailable:  " is not available: a service that has incidents has no population loaded for the year.",
		NotApplicable: " is not applicable: there was nothing to work it out from.",
		Provisional:   " is provisional: records are still being completed and corrected.",
		Revised:       " is revised since the earlier cut.",
	}[m]
}

// Marks returns those that the result uses.
func (r *Result) Marks() []Mark { return r.marksIn(0, len(r.Columns)) }

// Marks returns those that the series uses.
func (s Series) Marks() (marks []Mark) {
	for _, r := range s.Years {
		marks = append(marks, r.marksIn(s.Column, s.Column+1)...)
	}
	return slices.Compact(slices.Sorted(slices.Values(marks)))
}

func (r *Result) marksIn(from, to int) (marks []Mark) {
	if r.Provisional {
		marks = append(marks, Provisional)
	}
	for _, line := range r.Lines {
		for _, f := range line.Figures[from:to] {
			if f.Missing != "" {
				marks = append(marks, f.Missing)
			}
			if f.Revised {
				marks = append(marks, Revised)
			}
		}
	}
	slices.Sort(marks)
	return slices.Compact(marks)
}

// IsTime reports whether the column is a mean of seconds.
func (c Column) IsTime() bool {
	return c.Measure.Statistic == tally.Mean && strings.HasSuffix(c.Measure.Field.Title(), "(seconds)")
}

func (c Column) isWhole() bool { return c.Per == notDividing && c.Measure.Statistic != tally.Mean }

// rounded is a figure as it is published.
func (c Column) rounded(f Figure) float64 { return math.Round(f.Value*10) / 10 }

// Text writes one of the column's figures for a page.
func (c Column) Text(f Figure) string {
	switch seconds := int(math.Round(f.Value)); {
	case f.Missing != "":
		return string(f.Missing)
	case c.IsTime():
		return fmt.Sprintf("%dm %02ds", seconds/60, seconds%60)
	case c.isWhole():
		return reports.Thousands(int(f.Value))
	}
	tenths := int(math.Round(f.Value * 10))
	return reports.Thousands(tenths/10) + "." + strconv.Itoa(tenths%10)
}

// Things names what a column's amounts are of, where that is not incidents.
func (t *Table) Things(c Column) string {
	switch {
	case c.Measure.Statistic == tally.Sum:
		return "people"
	case t.Of != nil:
		return tally.Query{Of: t.Of}.Things()
	}
	return ""
}

// Label names the line.
func (l Line) Label() string {
	if len(l.Labels) == 0 {
		return "All"
	}
	return l.Labels[len(l.Labels)-1]
}

// Scope says what the table counts.
func (t *Table) Scope() string {
	return withClauses("This table counts "+tally.Query{Of: t.Of}.Things(), selection.Clauses(t.Where))
}

// Definition says what a column holds.
func (t *Table) Definition(c Column) string {
	return withClauses(tally.Query{Of: t.Of, Measure: c.Measure}.MeasureTitle()+map[Base]string{
		PerMillion: " for each million people", PerDay: " for each day", OfColumn: " as a percentage of the column's total", OfRow: " as a percentage of the row's first column",
	}[c.Per], selection.Clauses(c.Where))
}

func withClauses(start string, clauses []string) string {
	if len(clauses) == 0 {
		return start + "."
	}
	return start + " where " + strings.Join(clauses, "; and ") + "."
}

// Omission says how many historical incidents the result could not place, and is empty if there are none.
func (r *Result) Omission() string {
	if r.LeftOut == 0 {
		return ""
	}
	return "Historical incidents left out of some figures, for want of an answer: " + reports.Thousands(r.LeftOut) + "."
}
