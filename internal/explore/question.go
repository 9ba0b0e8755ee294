// Package explore holds a question as the Explore page asks it: what to count, over which period, and how to show it.
// It is pure, and may import hierarchies, questions, rules, fault, identity, selection and tally.
package explore

import (
	"errors"
	"maps"
	"net/url"
	"slices"
	"time"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/tally"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// Comparison is the earlier period that an answer is set beside.
type Comparison string

// The comparisons.
const (
	PeriodBefore Comparison = ""
	YearBefore   Comparison = "year"
	NoComparison Comparison = "none"
)

// Question is a count and how it is shown. Its URL's query is the whole of it.
type Question struct {
	tally.Query
	// Period names one of the Periods, which moves with the calendar. It is empty if the selection has dates of its own.
	Period  string
	Compare Comparison
	Order   tally.Order
	// Shares shows each cell as a share of its line.
	Shares bool
}

// Answer is a question's table, and the earlier one if there is any to compare with.
type Answer struct {
	Table  *tally.Table
	Before *tally.Before
	// Clauses says which incidents were counted.
	Clauses []string
}

// Read reads a question from a URL's query. Its error has a fault for each parameter that is wrong.
func Read(values url.Values, set *q.Set, now time.Time) (Question, error) {
	question := Question{
		Period: values.Get("period"), Compare: Comparison(values.Get("compare")), Order: tally.Order(values.Get("sort")), Shares: values.Get("shares") == q.Yes,
	}
	query, err := tally.Read(values, set, now)
	var faults []error
	if err != nil {
		for _, one := range fault.All(err) {
			faults = append(faults, one)
		}
	}
	s := &query.Selection
	switch i := slices.IndexFunc(Periods, func(p Period) bool { return p.Name == question.Period }); {
	case q.CleanText(values.Get("from")+values.Get("to")) != "":
		question.Period = ""
	case question.Period == "":
		question.Period = AllTime
	case i < 0:
		faults = append(faults, fault.InField("period", "Select a period from the list"))
	default:
		s.From, s.To = Periods[i].span(now)
	}
	if !slices.Contains([]Comparison{PeriodBefore, YearBefore, NoComparison}, question.Compare) {
		faults = append(faults, fault.InField("compare", "Select what to compare with from the list"))
	}
	if !slices.Contains([]tally.Order{tally.AsListed, tally.Largest, tally.Smallest, tally.ByName}, question.Order) {
		faults = append(faults, fault.InField("sort", "Select an order from the list"))
	}
	question.Query = query
	return question, errors.Join(faults...)
}

// Values returns the question as Read reads it, without what Read would assume.
func (question Question) Values() url.Values {
	if question.Period != "" {
		question.Selection.From, question.Selection.To = time.Time{}, time.Time{}
	}
	if slices.Equal(question.Selection.Statuses, selection.StatusesFrom(rules.Published, rules.ClosedByNational)) {
		question.Selection.Statuses = nil
	}
	values := question.Query.Values()
	values.Set("period", question.Period)
	values.Set("compare", string(question.Compare))
	values.Set("sort", string(question.Order))
	if question.Shares {
		values.Set("shares", q.Yes)
	}
	maps.DeleteFunc(values, func(_ string, given []string) bool { return given[0] == "" })
	return values
}

// Address returns where the question is answered.
func (question Question) Address() string { return AddressOf(question.Values().Encode()) }

// AddressOf returns where an encoded question is answered.
func AddressOf(query string) string { return "/explore?" + query }

// Shift says how far back to compare. There is nothing to compare with if the period has no start, has not begun,
// or is narrowed by a condition, which would not move with it. The two periods never overlap.
func (question Question) Shift(now time.Time) (shift tally.Shift, compared bool) {
	from, to := question.Selection.From, question.Selection.To
	isDated := func(f *q.Field) bool { return f.Kind() == q.KindPeriod || f.Kind() == q.KindTime }
	if question.Compare == NoComparison || from.IsZero() || !from.Before(now) || slices.ContainsFunc(question.Selection.Where.Fields(), isDated) {
		return shift, false
	}
	if to.IsZero() {
		to = now
	}
	if question.Compare == YearBefore && !tally.YearBefore.Back(to).After(from) {
		return tally.YearBefore, true
	}
	return tally.PeriodBefore(from, to), true
}

// Stages returns the same question of each stage of a response, where it times the whole response down one column.
// Under suppression there are none, since each could give another away.
func (question Question) Stages() (stages []tally.Query) {
	if m := question.Measure; m.Field == nil || m.Field.Name() != "response" || len(question.By) > 1 || question.Suppress > 0 {
		return nil
	}
	for _, name := range []string{"call_handling", "turnout", "drive"} {
		stage := question.Query
		stage.Measure.Field, stage.AtLeast = q.National().MustField(name), 0
		stages = append(stages, stage)
	}
	return stages
}
