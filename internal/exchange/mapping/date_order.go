package mapping

import (
	"errors"
	"regexp"
	"slices"

	"example.com/irs/internal/sheet"
	"example.com/irs/questions"
)

var numericDate = regexp.MustCompile(`^([0-9]{1,2})[-/. ][0-9]{1,2}[-/. ][0-9]{2,4}`)

func (l *Layout) dateColumns() (columns []int) {
	for _, b := range l.bindings {
		if q := b.target.Question; q != nil && q.Kind == questions.KindTime {
			columns = append(columns, b.columns...)
		}
	}
	return columns
}

// MayBeMonthFirst reports whether a table that starts with this row is worth OnlyMonthFirst's reading.
func (l *Layout) MayBeMonthFirst(first sheet.Row) bool {
	columns, blank := l.dateColumns(), true
	for _, column := range columns {
		if numericDate.MatchString(first.Cell(column)) {
			return true
		}
		blank = blank && first.Cell(column) == ""
	}
	return blank && columns != nil && first.Cells != nil
}

// OnlyMonthFirst returns up to two different dates of the table that can only have the month before the day.
// It returns none if any date can only be the other way round.
func (l *Layout) OnlyMonthFirst(table *sheet.Reader) (dates []string) {
	const enough, rowsWithoutAny = 2, 1000
	columns, numeric := l.dateColumns(), false
	for rows := 0; numeric || rows < rowsWithoutAny; rows++ {
		row, err := table.Next()
		if err != nil {
			break
		}
		for _, column := range columns {
			m := numericDate.FindStringSubmatch(row.Cell(column))
			if m == nil {
				continue
			}
			numeric = true
			_, err := sheet.Dates{}.Parse(m[0])
			if err == nil && len(m[1]) == 2 && m[1] > "12" {
				return nil
			}
			if errors.Is(err, sheet.ErrMonthFirst) && len(dates) < enough && !slices.Contains(dates, m[0]) {
				dates = append(dates, m[0])
			}
		}
	}
	return dates
}
