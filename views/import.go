package views

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"time"

	"example.com/irs/internal/exchange/mapping"
	"example.com/irs/internal/imports"
	"example.com/irs/internal/sheet"
	"example.com/irs/internal/upload"
	"example.com/irs/rules"
)

// UploadAddress returns the address of an upload's page.
func UploadAddress(id int64) string { return fmt.Sprintf("/import/%d", id) }

// ImportAddress returns the address of a past import's page.
func ImportAddress(id int64) string { return fmt.Sprintf("/imports/%d", id) }

func importedIncidents(id int64) string { return fmt.Sprintf("/incidents?import=%d", id) }

// ImportOptions is the choices about an import as a whole.
type ImportOptions struct {
	upload.Options
	// StartDay is when the service began to use irs. While it is zero, history is not offered.
	StartDay       time.Time
	MaySetStartDay bool
	Problems       Problems
}

func (o ImportOptions) kinds() []Option {
	return []Option{
		{"no", "Incidents to finish or keep up to date here", "Those that state no status arrive as Closed drafts, for officers to complete."},
		{"yes", "History, completed in another system", "For calls before " + o.StartDay.Format("2 January 2006") +
			", when your service began to use irs. They are published as they are, count in reports, and join no queue."},
	}
}

func (o ImportOptions) kind() string {
	if o.Historical {
		return "yes"
	}
	return "no"
}

// ImportStart is what the import page shows.
type ImportStart struct {
	ImportOptions
	Layout  string
	Uploads []upload.Upload
	Past    []imports.Import
}

// UploadResult is what a dry run or an import came to.
type UploadResult struct {
	upload.Upload
	FirstProblems []mapping.Problem
	// SomeChanges is a page of the changes, and Previous and Next the addresses of those beside it.
	SomeChanges    []imports.Change
	Previous, Next string
	Errors         Problems
	// Undone is set once the import that it made has been undone.
	Undone bool
}

func (r UploadResult) isDryRun() bool { return !r.IsConfirmed() }

func (r UploadResult) confirmLabel() string {
	if r.Published > 0 {
		return "Import"
	}
	return "Import " + counted(r.Created+r.Updated, "incident", "incidents")
}

func (r UploadResult) changesTitle() string {
	switch {
	case r.isDryRun():
		return "What would change"
	case r.Published > 0 && !r.ChangePublished:
		return "What differed"
	}
	return "What changed"
}

func (r UploadResult) hasUnplaced() bool {
	for _, p := range r.FirstProblems {
		if p.Unplaced != "" {
			return true
		}
	}
	return false
}

func importLayouts() []Option {
	options := []Option{{Label: "Recognise it from the headings"}}
	for _, m := range mapping.Shipped() {
		options = append(options, Option{Value: m.Name, Label: m.Title})
	}
	return options
}

func importLimits() string {
	return fmt.Sprintf("CSV, Excel (.xlsx), OpenDocument (.ods), JSON, JSON Lines or official XML. Choose together any that join, such as incidents and their vehicles. "+
		"Up to %d MB in all. A workbook may be %d MB, and unpack to %d MB.", upload.MaxBytes>>20, sheet.MaxWorkbookBytes>>20, sheet.MaxUnpackedBytes>>20)
}

func uploadStage(u upload.Upload) (Tone, string) {
	switch {
	case u.Failure != "":
		return Red, "Stopped"
	case u.Stage == upload.Matching:
		return Grey, "Columns to check"
	case u.Stage == upload.Checking:
		return Blue, "Dry run under way"
	case u.Stage == upload.Checked:
		return Amber, "Ready to confirm"
	case u.Stage == upload.Importing:
		return Blue, "Importing"
	}
	return Green, "Imported"
}

func uploadTitle(u upload.Upload) string {
	switch {
	case u.Failure != "" && u.IsConfirmed():
		return "The import stopped"
	case u.Failure != "":
		return "The dry run stopped"
	case u.Stage == upload.Checking:
		return "Trying a dry run"
	case u.Stage == upload.Checked:
		return "Check the dry run"
	case u.Stage == upload.Importing:
		return "Importing"
	}
	return "Import finished"
}

type importFigure struct {
	label string
	count int
}

func (f importFigure) text() string { return strings.TrimSpace(counted(f.count, "", "")) }

func uploadFigures(u upload.Upload) []importFigure {
	if !u.IsConfirmed() {
		return []importFigure{{"Would be added", u.Created}, {"Would be updated", u.Updated}, {"Already here", u.Unchanged}, {"Would be rejected", u.Rejected}}
	}
	return []importFigure{{"Added", u.Created}, {"Updated", u.Updated}, {"Left as they were", u.Unchanged}, {"Rejected", u.Rejected}}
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

func importProblemPlace(p mapping.Problem) string {
	switch {
	case p.Count > 1 && p.Row != 0:
		return fmt.Sprintf("%s, from row %d", p.File, p.Row)
	case p.Row != 0:
		return fmt.Sprintf("%s, row %d", p.File, p.Row)
	}
	return p.File
}

func importedBy(i imports.Import) string {
	return dayAndTime(i.At) + " by " + cmp.Or(i.Actor, "a command")
}

func importedCounts(i imports.Import) string {
	return strconv.Itoa(i.Created) + " added, " + strconv.Itoa(i.Updated) + " updated"
}
