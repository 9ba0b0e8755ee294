package tally

import (
	"slices"
	"strconv"

	"example.com/irs/internal/selection"
	q "example.com/irs/questions"
)

// Pass asks for some measures of the selected incidents, broken down, from one reading of them.
type Pass struct {
	Selection selection.Selection
	Of        *q.Group // counts its rows, and not incidents
	By        []Breakdown
	Measures  []Measure
	// AtLeast leaves out the cells whose first measure is less.
	AtLeast int
	// Limit is the most cells to return, or 0 for all. With Largest, they are those whose first measure is greatest, in that order.
	Limit   int
	Largest bool
	// Totals also asks, if the same reading can give them, for the cells whose key is All in the breakdowns by a group's rows.
	Totals bool
	// EachOf keeps to the incidents with these ids, and counts each apart: a cell's last key is its id.
	EachOf []int64
}

// Fields returns those that its breakdowns and measures read.
func (p Pass) Fields() (fields []*q.Field) {
	for _, by := range p.By {
		fields = append(fields, by.Field)
		for _, group := range by.Groups {
			fields = append(fields, group.When.Fields()...)
		}
	}
	for _, m := range p.Measures {
		fields = slices.Concat(fields, []*q.Field{m.Field}, m.Among.Fields(), m.Rows.Fields())
	}
	return slices.DeleteFunc(fields, func(f *q.Field) bool { return f == nil })
}

// Cell is one cell of a pass that is not empty.
type Cell struct {
	Keys   []string  // one for each breakdown; empty for no answer
	Values []float64 // one for each measure; 0 if it had nothing to measure
}

// Count returns the first measure as a whole number.
func (c Cell) Count() int { return int(c.Values[0]) }

// Number returns the key of a breakdown by a number, or 0 for no answer.
func (c Cell) Number(by int) int {
	n, _ := strconv.Atoi(c.Keys[by]) // it is a number or empty
	return n
}
