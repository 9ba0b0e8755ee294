package views

import (
	"fmt"
	"slices"
	"strings"

	"example.com/irs/internal/exchange"
	"example.com/irs/internal/exchange/mapping"
	"example.com/irs/internal/sheet"
	"example.com/irs/internal/uploads"
	"example.com/irs/questions"
	"example.com/irs/rules"
)

// UploadAddress returns the address of an upload's page.
func UploadAddress(id int64) string { return fmt.Sprintf("/import/%d", id) }

// UploadColumn is one column of an uploaded table.
type UploadColumn struct {
	mapping.Match
	Upload        uploads.Upload
	Table, Column int
	File, Example string
}

// UploadColumns returns the columns of one of an upload's tables.
func UploadColumns(u uploads.Upload, tables []*exchange.Table, table int) (columns []UploadColumn) {
	t := tables[table]
	for i, match := range t.Layout.Matches() {
		example := []rune(t.First.Cell(i))
		if len(example) > 60 {
			example = append(example[:60], '…')
		}
		columns = append(columns, UploadColumn{match, u, table, i, t.Name, string(example)})
	}
	return columns
}

// Anchor is the id of the column's row on the page of matches.
func (c UploadColumn) Anchor() string { return fmt.Sprintf("column-%d-%d", c.Table, c.Column) }

func (c UploadColumn) address() string {
	return fmt.Sprintf("%s/column?table=%d&column=%d", UploadAddress(c.Upload.ID), c.Table, c.Column)
}

func (c UploadColumn) readAs() string {
	var names []string
	for _, t := range c.Targets {
		names = append(names, importTargetName(t))
	}
	if c.IsClock {
		return strings.Join(names, "; ") + " (the time of day)"
	}
	return strings.Join(names, "; ")
}

func importTargetName(t mapping.Target) string {
	switch {
	case t.Field == mapping.Kept:
		return "Kept as “" + t.Name + "”"
	case t.Question != nil:
		subject := strings.TrimPrefix(t.Question.Subject, "the ")
		return t.Key() + " " + strings.ToUpper(subject[:1]) + subject[1:]
	}
	words := strings.NewReplacer("_", " ", ".", ": ").Replace(t.Key())
	return strings.ToUpper(words[:1]) + words[1:]
}

type importChoices struct {
	title   string
	options []Option
}

// importTargets lists what a column can be said to hold, section by section.
func importTargets() []importChoices {
	choices := []importChoices{{"General", []Option{
		{Value: "", Label: "Decide from its heading"}, {Value: mapping.Ignored, Label: "Nothing: do not read it"},
		{Value: mapping.TimeOfDay, Label: "The time of day of the call, where another column has its date"},
		{Value: string(mapping.Status), Label: "Status"}, {Value: string(mapping.GeneralNote), Label: "General notes"},
	}}}
	for _, section := range questions.Sections() {
		c := importChoices{title: section.Title}
		for _, q := range questions.All() {
			if t := mapping.AnswerTo(q); q.Section == section.Number {
				c.options = append(c.options, Option{Value: t.Key(), Label: importTargetName(t)})
			}
		}
		choices = append(choices, c)
	}
	return choices
}

func importLayouts() []Option {
	options := []Option{{Label: "Recognise it from the headings"}}
	for _, m := range mapping.Shipped() {
		options = append(options, Option{Value: m.Name, Label: m.Title})
	}
	return options
}

func importLimits() string {
	return fmt.Sprintf("CSV, Excel (.xlsx), JSON, JSON Lines or official XML. Choose together any that join, such as incidents and their vehicles. "+
		"Up to %d MB in all. A workbook may be %d MB, and unpack to %d MB.", uploads.MaxBytes>>20, sheet.MaxWorkbookBytes>>20, sheet.MaxUnpackedBytes>>20)
}

func importTableAbout(t *exchange.Table) string {
	about := "Matched by its headings."
	if m := t.Layout.Mapping; m != nil && m.Title != "" {
		about = "Read as " + m.Title + "."
	} else if m != nil {
		about = "Read with your mapping."
	}
	if g := t.Layout.Group; g != nil {
		about += " Each row adds a " + g.RowTitle + " to the incident with its number."
	}
	return about
}

func hasColumnsToChange(u uploads.Upload) bool {
	return !slices.ContainsFunc([]string{".json", ".jsonl", ".xml"}, func(end string) bool {
		return strings.HasSuffix(strings.ToLower(u.Title), end) && !strings.Contains(u.Title, ", ")
	})
}

func uploadStage(u uploads.Upload) (Tone, string) {
	switch {
	case u.Failure != "":
		return Red, "Stopped"
	case u.Stage == uploads.Matching:
		return Grey, "Columns to check"
	case u.Stage == uploads.Checking:
		return Blue, "Dry run under way"
	case u.Stage == uploads.Checked:
		return Amber, "Ready to confirm"
	case u.Stage == uploads.Importing:
		return Blue, "Importing"
	}
	return Green, "Imported"
}

func uploadTitle(u uploads.Upload) string {
	switch {
	case u.Failure != "":
		return "The import stopped"
	case u.Stage == uploads.Checking:
		return "Trying a dry run"
	case u.Stage == uploads.Checked:
		return "Check the dry run"
	case u.Stage == uploads.Importing:
		return "Importing"
	}
	return "Import finished"
}

type uploadFigure struct {
	label string
	count int
}

func uploadFigures(u uploads.Upload) []uploadFigure {
	if u.Stage == uploads.Checking || u.Stage == uploads.Checked {
		return []uploadFigure{{"Would be added", u.Created}, {"Would be updated", u.Updated}, {"Already here", u.Unchanged}, {"Would be rejected", u.Rejected}}
	}
	return []uploadFigure{{"Added", u.Created}, {"Updated", u.Updated}, {"Already here", u.Unchanged}, {"Rejected", u.Rejected}}
}

func importSeverity(s rules.Severity) (Tone, string) {
	switch s {
	case rules.Error:
		return Red, "Error"
	case rules.Warning:
		return Amber, "Warning"
	default:
		return Grey, "Note"
	}
}

func importProblemPlace(p exchange.Problem) string {
	switch {
	case p.Count > 1:
		return fmt.Sprintf("%s, from row %d", p.File, p.Row)
	case p.Row != 0:
		return fmt.Sprintf("%s, row %d", p.File, p.Row)
	}
	return p.File
}
