package mapping

import (
	"regexp"
	"slices"
	"strings"

	"example.com/irs/internal/sheet"
	"example.com/irs/questions"
	"example.com/irs/rules"
)

var (
	groupedDigits = regexp.MustCompile(`^[1-9][0-9]{0,2}(?:[.\p{Zs}][0-9]{3})+$`)
	placeholders  = []string{"", "na", "none", "unknown", "notknown", "tbc", "redacted"}
)

// checkNumber refuses a row whose incident number is really a total, a footnote or a stand-in for none.
// It warns of a number that a spreadsheet may have written in thousands.
func (l *Layout) checkNumber(in *Incident) (refusal *Problem) {
	number := in.Document.Record.Value(questions.IncidentNumber)
	cellOf := func(asked ...*questions.Question) bool {
		return slices.ContainsFunc(in.sources, func(s source) bool { return s.Column != "" && slices.Contains(asked, s.path.Question) })
	}
	if number == "" || l.Mapping == nil && cellOf(questions.Service) {
		return nil // our own download, in which any text may be a number
	}
	p := in.Locate(questions.IncidentNumber.Number)
	isWords := !strings.ContainsAny(number, "0123456789") || len(strings.Fields(number)) > 2
	switch {
	case isWords && (slices.Contains(placeholders, sheet.Fold(number)) || !cellOf(questions.Service, questions.TimeOfCall, questions.Category)):
		p.Severity, p.Message = rules.Error, "This looks like a note or a total, not an incident number. The row cannot be identified, so it is rejected"
		return &p
	case groupedDigits.MatchString(number):
		p.Value, p.Message = "", "A spreadsheet may have parted the thousands of these incident numbers, as in 139 091 or 139.091. They are taken as they are written"
		in.setting.Report(p)
	}
	return nil
}
