package mapping

import (
	"slices"
	"strings"

	"example.com/irs/internal/sheet"
	"example.com/irs/questions"
)

// mayBeKeptDistrict reports whether a cell is the postcode of an anonymised incident, which is left for the rules to judge.
// The cell that marks it as one may come later in the row.
func mayBeKeptDistrict(q *questions.Question, row sheet.Row, in *Incident) bool {
	isMark := func(cell string) bool { return strings.Contains(cell, questions.ExtraAnonymised) }
	return (q == questions.IncidentAddress.Postcode || q == questions.DeployedFromAddress.Postcode) &&
		(in.Document.Record.Extra.Get(questions.ExtraAnonymised) != "" || slices.ContainsFunc(row.Cells, isMark))
}
