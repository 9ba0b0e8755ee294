package views

// numberTable is the one table of figures: Explore, the reports and the statistics all fill one in.
type numberTable struct {
	caption  string
	headings []tableCell // the first is that of the rows' names
	rows     []tableRow
	// total, if it has cells, is the last row.
	total tableRow
	// crossed is set when the first figure of each row is the total of those after it.
	crossed bool
}

type tableRow struct {
	name  tableCell
	cells []tableCell
	// depth indents a row beneath the one that heads it.
	depth      int
	isSubtotal bool
}

type tableCell struct {
	text, href string
	// does is what following href does, if it leads to anything but the cell's incidents.
	does linkAction
	// mark follows the text, and note goes beneath it.
	mark string
	note Link
	// bar is drawn beneath a row's name, as a fraction of the longest.
	bar float64
	// sorted is a heading's aria-sort.
	sorted string
}

// linkAction is read out before a link's text.
type linkAction string

const (
	sortsBy linkAction = "Sort by"
	opens   linkAction = "Open"
)

func plainHeadings(texts ...string) (headings []tableCell) {
	for _, text := range texts {
		headings = append(headings, tableCell{text: text})
	}
	return headings
}
