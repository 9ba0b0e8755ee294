package selection

import (
	"strconv"

	q "example.com/irs/questions"
)

// OnIrishGrid holds where an incident's co-ordinates are on the Irish grid.
var OnIrishGrid = q.Territory.Field().Is("NR")

// InSquare holds for the incidents in a square of a grid, in metres. A co-ordinate of 0 is no place.
func InSquare(west, south, side int, irish bool) q.Condition {
	between := func(axis *q.Question, from int) q.Condition {
		return q.And(axis.Field().Compare(q.TestAtLeast, strconv.Itoa(max(from, 1))), axis.Field().Compare(q.TestLess, strconv.Itoa(from+side)))
	}
	grid := OnIrishGrid
	if !irish {
		grid = q.Not(grid)
	}
	return q.And(between(q.Easting, west), between(q.Northing, south), grid)
}
