package views

import (
	"maps"
	"net/url"
	"slices"
	"strconv"

	"example.com/irs/internal/incident"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/statistics"
)

// Where the national statistics are.
const (
	StatisticsPath   = "/statistics"
	JointQueriesPath = StatisticsPath + "/queries"
)

// StatisticsFrame is what surrounds each page of the national statistics.
type StatisticsFrame struct {
	Period statistics.Period
	// Values is the query that chose the period, the cut and the service.
	Values          url.Values
	Years, Services []Option
	// National is whether the reader may check, cut, compare and query.
	National bool
	Cuts     []statistics.Cut
	// Find returns the address of the list behind a figure, given what it counted if that was not incidents.
	Find func(s selection.Selection, n int, things string) string
}

func (f StatisticsFrame) field(name, label string) Field {
	return Field{Name: name, Label: label, Value: f.Values.Get(name)}
}

// address keeps the same choices, with more names and values.
func (f StatisticsFrame) address(path string, more ...string) string {
	query := maps.Clone(f.Values)
	for pair := range slices.Chunk(more, 2) {
		query.Set(pair[0], pair[1])
	}
	return StatisticsPath + path + "?" + query.Encode()
}

func (f StatisticsFrame) tabs() []Link {
	return []Link{
		{"Tables", f.address("")}, {"Checks", f.address("/checks")}, {"Queries", f.address("/queries")},
		{"Cuts", f.address("/cuts")}, {"Revisions", f.address("/revisions")}, {"Added tables", f.address("/added")},
	}
}

func statisticsPeriods() []Option {
	options := []Option{{Label: "April to March"}}
	for i, months := range []string{"April to June", "July to September", "October to December", "January to March"} {
		options = append(options, Option{Value: statistics.Period{Quarter: i + 1}.Part(), Label: "Quarter " + strconv.Itoa(i+1) + ": " + months})
	}
	for i, month := range []string{"June", "September", "December"} {
		options = append(options, Option{Value: statistics.Period{Quarter: i + 1, Rolling: true}.Part(), Label: "Twelve months to " + month})
	}
	return options
}

func (f StatisticsFrame) cutOptions(first ...Option) []Option {
	for _, cut := range f.Cuts {
		first = append(first, Option{Value: cut.Name, Label: cut.Name})
	}
	return first
}

// JointQueryAddress is where one query is raised on a selection's incidents.
func JointQueryAddress(s selection.Selection) string {
	return JointQueriesPath + "/new?" + s.Values().Encode()
}

// StatisticsTable is one table's page.
type StatisticsTable struct {
	StatisticsFrame
	Release *statistics.Release
	Result  *statistics.Result
	// Column is the one in the chart, and in the series if there is one.
	Column int
	Series statistics.Series
}

func (t StatisticsTable) columnOptions() (options []Option) {
	for i, c := range t.Result.Columns {
		options = append(options, Option{Value: strconv.Itoa(i), Label: c.Title})
	}
	return options
}

// results is those that the page shows.
func (t StatisticsTable) results() []*statistics.Result {
	if t.Series.Years != nil {
		return t.Series.Years
	}
	return []*statistics.Result{t.Result}
}

func (t StatisticsTable) laidOut() numberTable {
	r := t.Result
	table := numberTable{caption: r.Title, headings: plainHeadings(append([]string{r.Rows[len(r.Rows)-1].Title}, t.headings()...)...)}
	for i, line := range t.results()[0].Lines {
		row := tableRow{name: tableCell{text: line.Label()}, isSubtotal: len(line.Labels) < len(r.Rows)}
		for _, year := range t.Series.Years {
			row.cells = append(row.cells, t.cell(year, year.Lines[i], t.Column))
		}
		for column := 0; t.Series.Years == nil && column < len(r.Columns); column++ {
			row.cells = append(row.cells, t.cell(r, line, column))
		}
		table.rows = append(table.rows, row)
	}
	return table
}

func (t StatisticsTable) cell(r *statistics.Result, line statistics.Line, column int) tableCell {
	figure, c := line.Figures[column], r.Columns[column]
	cell := tableCell{text: c.Text(figure)}
	if figure.Amount > 0 {
		cell.href = t.Find(r.Incidents(line, column), figure.Amount, r.Things(c))
	}
	if figure.Revised {
		cell.mark = string(statistics.Revised)
	}
	return cell
}

func (t StatisticsTable) headings() (headings []string) {
	for _, year := range t.Series.Years {
		if headings = append(headings, year.Period.String()); year.Provisional {
			headings[len(headings)-1] += " " + string(statistics.Provisional)
		}
	}
	for i := 0; t.Series.Years == nil && i < len(t.Result.Columns); i++ {
		headings = append(headings, t.Result.Columns[i].Title)
	}
	return headings
}

func (t StatisticsTable) chart() Figures {
	title := t.Result.Columns[t.Column].Title
	if t.Result.Columns[t.Column].IsTime() {
		title += ", mean time"
	}
	if t.Series.Years != nil {
		return Figures{Table: t.Series.Chart(), Caption: title + ", by year"}
	}
	return Figures{Table: t.Result.Chart(t.Column), Caption: title}
}

func (t StatisticsTable) marks() []statistics.Mark {
	if t.Series.Years != nil {
		return t.Series.Marks()
	}
	return t.Result.Marks()
}

// RevisionsView is the comparison of two cuts.
type RevisionsView struct {
	StatisticsFrame
	Old string
	// Table is the one whose cells are shown.
	Table     string
	Revisions *statistics.Revisions // nil until there are two cuts
}

// tables offers those in which a cell moved.
func (v RevisionsView) tables() (options []Option) {
	moved := map[string]int{}
	for _, cell := range v.Revisions.Cells {
		moved[cell.Table]++
	}
	for _, id := range slices.Sorted(maps.Keys(moved)) {
		options = append(options, Option{Value: id, Label: id + " (" + counted(moved[id], "cell", "cells") + ")"})
	}
	return options
}

func (v RevisionsView) cells() []statistics.MovedCell {
	all := v.Revisions.Cells
	if !slices.ContainsFunc(all, func(cell statistics.MovedCell) bool { return cell.Table == v.Table }) && len(all) > 0 {
		v.Table = all[0].Table
	}
	return slices.DeleteFunc(slices.Clone(all), func(cell statistics.MovedCell) bool { return cell.Table != v.Table })
}

// A page names only so many revised incidents, in all and under one cell.
const mostRevisionsShown, mostMoversShown = 200, 20

// JointQueryForm raises one query on many incidents.
type JointQueryForm struct {
	Action, Next string
	Clauses      []string
	Incidents    []incident.Summary
	Text         string
	Ticked       []string
	Problems     Problems
}

func tickValue(inc incident.Summary) string { return inc.Service + " " + inc.Number }

func (f JointQueryForm) isTicked(inc incident.Summary) bool {
	return len(f.Problems) == 0 || slices.Contains(f.Ticked, tickValue(inc))
}

func incidentAddress(service, number string) string {
	return "/incidents/" + service + "/" + url.PathEscape(number)
}

func authorityOptions() []Option {
	options := []Option{{Label: "None yet"}}
	for _, o := range statistics.Authority.Options() {
		options = append(options, Option{Value: o.Code, Label: o.Label})
	}
	return options
}

// AddedTablesForm is the text of the added tables, as saved and as typed.
type AddedTablesForm struct {
	StatisticsFrame
	Saved statistics.AddedTables
	// Text is an edit of the version Version. It is Stale if somebody else has just saved another.
	Text     string
	Version  int
	Stale    bool
	Problems Problems
}

const exampleTable = `groupings:
  candles:
    title: Source
    rest: Anything else
    groups: {Matches: 8.4 = 44, Candles: 8.4 = 47}
tables:
  - id: FIRE0699
    title: Primary fires started by matches and candles
    where: classification = Primary
    rows: [nation, candles]
    columns:
      - {title: Fires}
      - {title: In dwellings per million, where: incident_type = dwelling, per: million}
      - {title: Casualties, measure: "sum:injuries"}`
