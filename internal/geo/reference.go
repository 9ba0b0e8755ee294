package geo

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"example.com/irs/internal/fault"
)

// Each letter names one of 25 squares, in five rows from the north-west. There is no I.
const (
	squareLetters = "ABCDEFGHJKLMNOPQRSTUVWXYZ"
	squareSide    = 100_000
)

func letterAt(column, row int) string { return string(squareLetters[(4-row)*5+column]) }

func squareOf(letter byte) (column, row int) {
	i := strings.IndexByte(squareLetters, letter)
	return i % 5, 4 - i/5
}

// Reference returns the ten-figure grid reference, such as "TQ 30040 80380", or "" for a point off the grid.
func (p Point) Reference() string {
	if !p.IsOnGrid() {
		return ""
	}
	column, row := p.Easting/squareSide, p.Northing/squareSide
	letters := letterAt(column%5, row%5)
	if p.Grid == British {
		// The first letter names a 500 km square, and the origin is the corner of S.
		letters = letterAt(column/5+2, row/5+1) + letters
	}
	return fmt.Sprintf("%s %05d %05d", letters, p.Easting%squareSide, p.Northing%squareSide)
}

var referencePattern = regexp.MustCompile(`^(?:(?:NGR|OSGR|GR|GRID REF(?:ERENCE)?):? *)?([A-Z]{1,2})[ ,:-]*(\d+)(?:[ ,/-]+(\d+))?$`)

// readReference reads a grid reference as the south-west corner of its square.
func readReference(text string, g Grid) (Position, error) {
	parts := referencePattern.FindStringSubmatch(text)
	if parts == nil {
		return Position{}, ErrNotPosition
	}
	letters, figures := parts[1], parts[2]+parts[3]
	// With fewer figures it is more likely the start of a postcode, or a road such as the A6120.
	if len(figures) < 4 || len(figures) < 6 && len(letters) == 1 || strings.Contains(letters, "I") {
		return Position{}, ErrNotPosition
	}
	if len(figures)%2 == 1 || len(figures) > 10 || parts[3] != "" && len(parts[2]) != len(parts[3]) {
		if len(figures) < 6 {
			return Position{}, ErrNotPosition
		}
		return Position{}, fault.New(fault.Invalid, "Enter a grid reference with the same number of figures in each half, up to five, like %s", example(g))
	}
	half := len(figures) / 2
	noughts := strings.Repeat("0", 5-half)
	// The pattern has let through only digits.
	easting, _ := strconv.Atoi(figures[:half] + noughts)
	northing, _ := strconv.Atoi(figures[half:] + noughts)
	precision, _ := strconv.Atoi("1" + noughts)

	column, row := squareOf(letters[len(letters)-1])
	p := Point{Grid: Irish}
	if len(letters) == 2 {
		bigColumn, bigRow := squareOf(letters[0])
		p.Grid, column, row = British, column+(bigColumn-2)*5, row+(bigRow-1)*5
	}
	p.Easting, p.Northing = column*squareSide+easting, row*squareSide+northing
	if !p.IsOnGrid() {
		return Position{}, fault.New(fault.Invalid, "Check the grid reference's letters: %s is not a square of the %s", letters, p.Grid)
	}
	return Position{Point: p.On(g), Precision: precision}, nil
}

func example(g Grid) string {
	if g == Irish {
		return "J 3382 7402"
	}
	return "TQ 3004 8038"
}
