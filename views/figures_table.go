package views

import "example.com/irs/internal/tally"

func (f Figures) laidOut() numberTable {
	grid, ambiguous := f.Table.Grid(f.Order), ambiguousLabels(f.Table)
	compared := f.comparesLines(grid.Lines)
	t := numberTable{
		caption: f.caption(), headings: f.headings(grid, ambiguous, compared), crossed: len(grid.Across) > 0,
		total: tableRow{name: tableCell{text: "All"}, cells: f.cells(grid, tally.Everything, compared)},
	}
	for _, line := range grid.Lines {
		t.rows = append(t.rows, tableRow{
			name:  tableCell{text: partLabel(line.Part, ambiguous), href: f.open(line.By, line.Key, line.At), does: opens},
			cells: f.cells(grid, line.At, compared), depth: line.By, isSubtotal: line.Heads,
		})
	}
	return t
}

func (f Figures) headings(grid tally.Grid, ambiguous map[string]bool, compared bool) []tableCell {
	query := f.Table.Query
	measure := f.sortingHeading(f.nextOrder(), measureHeading(query))
	if len(grid.Across) > 0 {
		measure.text = "All"
	}
	measure.sorted = map[tally.Order]string{tally.Largest: "descending", tally.Smallest: "ascending"}[f.Order]
	headings := []tableCell{f.sortingHeading(tally.AsListed, f.downTitle(grid)), measure}
	for _, column := range grid.Across {
		address := f.open(len(query.By)-1, column.Key, f.inColumn(tally.Everything, column))
		headings = append(headings, tableCell{text: partLabel(column, ambiguous), href: address, does: opens})
	}
	for _, beside := range f.Table.Beside {
		headings = append(headings, tableCell{text: measureHeading(beside.Query)})
	}
	if f.showsThings() {
		headings = append(headings, tableCell{text: measureHeading(tally.Query{Of: query.Of})})
	} else if query.Measure.AddsUp() {
		headings = append(headings, tableCell{text: "Share"})
	}
	if compared {
		headings = append(headings, plainHeadings("Before", "Change")...)
	}
	return headings
}

func (f Figures) sortingHeading(order tally.Order, text string) tableCell {
	if f.Sorted == nil || order == f.Order {
		return tableCell{text: text}
	}
	return tableCell{text: text, href: f.Sorted(order), does: sortsBy}
}

func (f Figures) cells(grid tally.Grid, at tally.Position, compared bool) []tableCell {
	figure := func(t *tally.Table, at tally.Position) tableCell {
		return tableCell{text: tallyText(t, at), href: f.link(t, at)}
	}
	cells := []tableCell{figure(f.Table, at)}
	for _, column := range grid.Across {
		cell := figure(f.Table, f.inColumn(at, column))
		if share := f.Table.Share(f.inColumn(at, column), at); f.Shares && share != nil {
			cell.text = shareText(share)
		}
		cells = append(cells, cell)
	}
	for _, beside := range f.Table.Beside {
		cells = append(cells, figure(beside, at))
	}
	if f.showsThings() {
		cells = append(cells, tableCell{text: thousands(f.Table.Figures[at].Things)})
	} else if f.Table.Query.Measure.AddsUp() {
		cells = append(cells, tableCell{text: shareText(f.Table.Share(at, tally.Everything))})
	}
	if earlier, found := f.earlier(at); compared && found {
		cells = append(cells, figure(f.Before.Table, earlier), tableCell{text: f.change(at)})
	} else if compared {
		cells = append(cells, tableCell{}, tableCell{})
	}
	return cells
}
