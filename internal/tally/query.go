// Package tally says what to count and holds the answer: a question's breakdowns and measure, its table, and
// which cells to hide before release. It is pure, and may import hierarchies, questions, rules, fault, selection and sheet.
package tally

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/selection"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// MaxBreakdowns is the most that a question may have.
const MaxBreakdowns = 3

// Query is a question of the incidents. Its URL's query is the whole of it.
type Query struct {
	Selection selection.Selection
	// Of counts a group's rows, and not incidents. That group's questions then mean the row's.
	Of      *q.Group
	By      []Breakdown
	Measure Measure
	// AtLeast leaves out the cells that have less. They still count in the totals.
	AtLeast int
	// Suppress hides counts below it, and enough other cells that they cannot be worked out.
	Suppress int
	// Per, if set, is a figure of a layer of areas. Each cell is then a rate for RateBase of it.
	Per *q.Field
}

// Parameters returns the names that Read reads.
func Parameters() []string {
	return append([]string{"by", "of", "measure", "at_least", "suppress", "per"}, selection.Parameters()...)
}

// Read reads a question from a URL's query, or from a command's flags of the same names. Statuses are 70 and up unless it says otherwise.
// Its error has a fault for each parameter that is wrong.
func Read(values url.Values, set *q.Set, now time.Time) (query Query, err error) {
	query.Selection, err = selection.Read(values, set, now)
	faults := []error{}
	if err != nil {
		for _, one := range fault.All(err) {
			faults = append(faults, one)
		}
	}
	note := func(parameter string, err error) {
		if err != nil {
			faults = append(faults, fault.InField(parameter, "%s", strings.ToUpper(err.Error()[:1])+err.Error()[1:]))
		}
	}
	if len(query.Selection.Statuses) == 0 {
		query.Selection.Statuses = selection.StatusesFrom(rules.Published, rules.ClosedByNational)
	}
	note("by", query.readBreakdowns(set, values["by"]))
	query.Measure, err = ParseMeasure(set, values.Get("measure"))
	if note("measure", err); err != nil {
		query.Measure = Measure{}
	}
	note("of", query.readGroup(values.Get("of")))
	note("per", query.readPer(set, values.Get("per")))
	query.AtLeast, err = readCount(values.Get("at_least"))
	note("at_least", err)
	query.Suppress, err = readCount(values.Get("suppress"))
	note("suppress", err)
	return query, errors.Join(faults...)
}

func (query *Query) readBreakdowns(set *q.Set, given []string) error {
	for text := range strings.SplitSeq(strings.Join(given, ","), ",") {
		if strings.TrimSpace(text) == "" {
			continue
		}
		if len(query.By) == MaxBreakdowns {
			return fmt.Errorf("break down by %d fields at most", MaxBreakdowns)
		}
		by, err := ParseBreakdown(set, text)
		if err != nil {
			return err
		}
		if slices.ContainsFunc(query.By, func(earlier Breakdown) bool { return earlier.String() == by.String() }) {
			return fmt.Errorf("%s is given twice", by)
		}
		query.By = append(query.By, by)
	}
	return nil
}

// readGroup runs after the measure is read, since measuring a group's question is counting its rows.
func (query *Query) readGroup(name string) error {
	if name = strings.ToLower(strings.TrimSpace(name)); name != "" && name != "incidents" {
		if query.Of = q.GroupByName(name); query.Of == nil {
			var names []string
			for _, g := range q.Groups() {
				names = append(names, g.Name)
			}
			return fmt.Errorf("there is no group %.40q: use incidents, %s", name, strings.Join(names, ", "))
		}
	}
	if f := query.Measure.Field; f != nil && f.Group() != nil {
		if query.Of != nil && query.Of != f.Group() {
			return fmt.Errorf("%s is asked of %s, so it cannot be measured over %s", f, f.Group().Name, query.Of.Name)
		}
		query.Of = f.Group()
	}
	return nil
}

func readCount(text string) (int, error) {
	const largest = 1_000_000_000
	n, err := strconv.Atoi(strings.TrimSpace(text))
	if text != "" && (err != nil || n < 0 || n > largest) {
		return 0, errors.New("give a whole number, such as 5")
	}
	return n, nil
}

// Values returns the question as Read reads it.
func (query Query) Values() url.Values {
	values := query.Selection.Values()
	for _, by := range query.By {
		values.Add("by", by.String())
	}
	if query.Of != nil {
		values.Set("of", query.Of.Name)
	}
	if query.Per != nil {
		values.Set("per", query.Per.Name())
	}
	if query.Measure.Field != nil {
		values.Set("measure", query.Measure.String())
	}
	for name, n := range map[string]int{"at_least": query.AtLeast, "suppress": query.Suppress} {
		if n > 0 {
			values.Set(name, strconv.Itoa(n))
		}
	}
	return values
}

// Things names what is counted, in the plural: "incidents", "victims".
func (query Query) Things() string {
	if query.Of == nil {
		return "incidents"
	}
	return strings.ReplaceAll(query.Of.Name, "_", " ")
}

// MeasureTitle names what a cell holds.
func (query Query) MeasureTitle() string {
	if m := query.Measure; m.Field != nil {
		title := Breakdown{Field: m.Field}.Title()
		return statisticWords[m.Statistic] + " " + strings.ToLower(title[:1]) + title[1:] + query.PerWords()
	}
	return "Number of " + query.Things() + query.PerWords()
}

// Title says what is counted and how it is broken down. Selection.Words says which incidents.
func (query Query) Title() string {
	title := query.MeasureTitle()
	for i, by := range query.By {
		title += [MaxBreakdowns]string{" by ", " and by ", " and by "}[i] + strings.ToLower(by.Title()[:1]) + by.Title()[1:]
	}
	return title
}

// IsAdditive reports whether each total is the sum of its cells. It is not where an incident can be in several, or for an average or a rate.
func (query Query) IsAdditive() bool {
	return query.Per == nil && (query.Measure.Statistic == Count || query.Measure.Statistic == Sum) && !slices.ContainsFunc(query.By, func(by Breakdown) bool {
		return by.Overlaps(query.Of)
	})
}

// Overlaps reports whether one thing can be in several of its parts, when the rows of a group are counted, or with nil incidents.
func (b Breakdown) Overlaps(of *q.Group) bool {
	return b.Field != nil && (b.Field.Kind() == q.KindChoices || b.Field.Group() != nil && b.Field.Group() != of)
}

// Incidents selects exactly the incidents behind a cell or a total: for a count of rows, those that have one of its rows.
func (query Query) Incidents(at Position) selection.Selection {
	s := query.BeforeRates().Selection
	parts := []q.Condition{s.Where, query.Measure.Among, query.Measure.measurable()}
	for i, by := range query.By {
		if at[i] == All {
			continue
		}
		part := by.Condition(at[i])
		if by.isBanded() && at[i] != "" && by.Field.Group() != nil && by.Field.Group() != query.Of {
			part = by.Field.Group().AnyRow(part) // both ends of a band are of one row
		}
		parts = append(parts, part)
	}
	if s.Where = q.And(parts...); query.Of != nil {
		s.Where = ofRows(query.Of, s.Where)
	}
	return s
}

// ofRows gathers the tests of a group's row into one test of the incident.
func ofRows(g *q.Group, c q.Condition) q.Condition {
	var ofIncident, ofRow []q.Condition
	for _, part := range selection.Conjuncts(c) {
		if testsRow(part, g) {
			ofRow = append(ofRow, part)
		} else {
			ofIncident = append(ofIncident, part)
		}
	}
	return q.And(append(ofIncident, g.AnyRow(ofRow...))...)
}

func testsRow(c q.Condition, g *q.Group) bool {
	if c.Field() != nil {
		return c.Field().Group() == g
	}
	return c.Test() != q.TestAnyRow && slices.ContainsFunc(c.Parts(), func(part q.Condition) bool { return testsRow(part, g) })
}
