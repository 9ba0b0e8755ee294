package views

import (
	"math"
	"strings"

	"example.com/irs/internal/explore"
	"example.com/irs/internal/reports"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/sheet"
	"example.com/irs/internal/tally"
	q "example.com/irs/questions"
)

// ReportTable is one table of a fixed report, which the page shows and its download holds.
type ReportTable struct {
	// ID names it in the address of its download.
	ID, Caption string
	// Headings starts with that of the rows' names.
	Headings []string
	// Question is the nearest that Explore can ask.
	Question explore.Question
	rows     []reportRow
	// foldAfter is how many rows show before the rest are folded away, or 0 for all.
	foldAfter int
}

type reportRow struct {
	label, note, href string
	bar               float64 // as a fraction of the longest
	cells             []reportCell
}

type reportCell struct {
	text  string
	value sheet.Cell
	// count is the link to the incidents: in place of text, or beneath it.
	count *reports.Count
}

// Cells returns the rows as a spreadsheet holds them. Times are in seconds.
func (t *ReportTable) Cells() (rows [][]sheet.Cell) {
	for _, row := range t.rows {
		cells := []sheet.Cell{sheet.String(row.label)}
		if row.note != "" {
			cells[0] = sheet.String(row.label + " (" + row.note + ")")
		}
		for _, cell := range row.cells {
			cells = append(cells, cell.value)
		}
		rows = append(rows, cells)
	}
	return rows
}

func newReportTable(id, caption string, question explore.Question, headings ...string) *ReportTable {
	return &ReportTable{ID: id, Caption: caption, Question: question, Headings: headings}
}

func (t *ReportTable) add(label, note string, cells ...reportCell) *reportRow {
	t.rows = append(t.rows, reportRow{label: label, note: note, cells: cells})
	return &t.rows[len(t.rows)-1]
}

// withBars adds rows whose first count is drawn. With a total, a last column gives each row's share of it.
func (t *ReportTable) withBars(rows []reports.Row, total int) *ReportTable {
	largest := max(largestRow(rows), 1)
	for _, row := range rows {
		var cells []reportCell
		for _, count := range row.Counts {
			cells = append(cells, linkedCount(count))
		}
		if total > 0 {
			share := float64(row.Counts[0].N) / float64(total)
			cells = append(cells, reportCell{text: shareText(&share), value: sheet.Float(math.Round(1000*share) / 10)})
		}
		t.add(row.Label, row.Note, cells...).bar = float64(row.Counts[0].N) / float64(largest)
	}
	if total > 0 {
		t.Headings = append(t.Headings, "Share")
	}
	return t
}

// folded returns the rows that show at first, and the rest.
func (t *ReportTable) folded() (shown, rest []reportRow) {
	if t.foldAfter == 0 || len(t.rows) <= t.foldAfter {
		return t.rows, nil
	}
	return t.rows[:t.foldAfter], t.rows[t.foldAfter:]
}

func (t *ReportTable) laidOut(r ReportFrame, caption string, rows []reportRow) numberTable {
	table := numberTable{caption: caption, headings: plainHeadings(t.Headings...)}
	for _, row := range rows {
		laid := tableRow{name: tableCell{text: row.label, href: row.href, note: Link{Text: row.note}, bar: row.bar}}
		for _, cell := range row.cells {
			laid.cells = append(laid.cells, cell.laidOut(r))
		}
		table.rows = append(table.rows, laid)
	}
	return table
}

func (c reportCell) laidOut(r ReportFrame) tableCell {
	if c.count == nil {
		return tableCell{text: c.text}
	}
	count := Link{Text: thousands(c.count.N)}
	if c.count.N > 0 {
		count.Href = r.Find(*c.count)
	}
	if c.text == "" {
		return tableCell{text: count.Text, href: count.Href}
	}
	return tableCell{text: c.text, note: count}
}

func linkedCount(c reports.Count) reportCell { return reportCell{value: sheet.Int(c.N), count: &c} }

func plainCount(n int) reportCell { return reportCell{text: thousands(n), value: sheet.Int(n)} }

func wordsCell(text string) reportCell { return reportCell{text: text, value: sheet.String(text)} }

// spreadCell holds one of a spread's figures, if it has any.
func spreadCell(of reports.Spread, figure float64, write func(reports.Spread, float64) string) reportCell {
	cell := reportCell{text: write(of, figure)}
	if of.N > 0 {
		cell.value = sheet.Float(math.Round(10*figure) / 10)
	}
	return cell
}

func spreadCells(of reports.Spread, write func(reports.Spread, float64) string) []reportCell {
	return []reportCell{spreadCell(of, of.Median, write), spreadCell(of, of.Ninetieth, write)}
}

// asking returns the question that counts some incidents by national fields, such as "month" or "response:60".
// It leaves out any that cannot be counted by.
func asking(s selection.Selection, breakdowns ...string) explore.Question {
	question := explore.Question{Query: tally.Query{Selection: s}, Compare: explore.YearBefore}
	for _, text := range breakdowns {
		if by, err := tally.ParseBreakdown(q.National(), text); err == nil {
			question.By = append(question.By, by)
		}
	}
	return question
}

func largestFirst(question explore.Question) explore.Question {
	question.Order = tally.Largest
	return question
}

func medianOf(field string, question explore.Question) explore.Question {
	question.Measure = tally.Measure{Statistic: tally.Median, Field: q.National().MustField(field)}
	return question
}

func tableID(title string) string { return strings.ToLower(strings.Join(strings.Fields(title), "-")) }
