package mapping

import (
	"errors"
	"regexp"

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

// MayBeMonthFirst reports whether a table that starts with this row is worth ProvesMonthFirst's reading.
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

// ProvesMonthFirst reads on until it knows whether the table puts the month before the day. It says
// so only if several dates can be nothing else and none is the other way, since one may be a slip.
func (l *Layout) ProvesMonthFirst(table *sheet.Reader) bool {
	const enough, rowsWithoutAny = 3, 1000
	columns, proofs, numeric := l.dateColumns(), map[string]bool{}, false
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
				return false
			}
			if errors.Is(err, sheet.ErrMonthFirst) && len(proofs) < enough {
				proofs[m[0]] = true
			}
		}
	}
	return len(proofs) >= enough
}
