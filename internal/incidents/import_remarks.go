package incidents

import (
	"fmt"
	"slices"

	"example.com/irs/internal/change"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/imports"
	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// mostListed bounds what is said about one incident, which could otherwise run to tens of thousands of lines.
const mostListed = 200

func atMost(findings []rules.Finding) []rules.Finding {
	if len(findings) <= mostListed {
		return slices.Clone(findings) // lets go of a longer array beneath
	}
	rest := findings[mostListed:]
	return slices.Concat(findings[:mostListed], []rules.Finding{{
		Severity: rest[0].Severity, Message: fmt.Sprintf("This incident has %d more problems, which are not listed", len(rest)),
	}})
}

func (im *importing) remark(severity rules.Severity, path, message string) {
	im.remarks = append(im.remarks, rules.Finding{Severity: severity, Path: path, Message: message})
}

// compareWithSent finds where the merged answers are not the document's. It clears those that an empty cell may, and reports the rest.
func (im *importing) compareWithSent() {
	sent := im.sentWithStoredRowIDs()
	for _, c := range change.Diff(im.Given, sent).Changes {
		at := change.PlaceOf(im.Was.QuestionSet(), c.Path, c.RowID)
		switch {
		case c.To == incident.NotSupplied, c.To != "" && (at.In(im.Given) == c.To || at.In(im.Stored.Effective) == c.To):
		case im.Withheld != nil && at.IsAlteredByRetention(): // one remark covers them all, and repeats none of their words
		case c.To != "" && at.IsRow():
			im.remark(rules.Information, c.Path, "This row is not put back, because a person removed it")
		case c.To != "" && at.Exists(im.Given):
			im.remark(rules.Information, c.Path, "An import cannot change what a person has given or erased, so what is stored is kept")
		case c.To != "" || c.From == incident.NotSupplied || im.doc.HasEmptyCell == nil:
		case at.IsRow() && im.doc.HasEmptyCell(at.Group.Name):
			im.clearOrKeep(at, c, at.Group.Name)
		case at.Exists(sent) && im.doc.HasEmptyCell(c.Path):
			im.clearOrKeep(at, c, c.Path)
		}
	}
}

func (im *importing) sentWithStoredRowIDs() *q.Record {
	sent, m := im.doc.Record.Clone(), change.Merger{Change: im.Change, Incoming: im.doc.Record}
	for _, g := range change.Groups {
		if len(sent.Rows(g)) == 0 {
			continue
		}
		for _, pair := range m.Match(g) {
			sent.Rows(g)[pair.Sent].ID = pair.ID
		}
	}
	return sent
}

func (im *importing) clearOrKeep(at change.Place, c incident.Change, column string) {
	switch {
	case !im.ClearEmpty:
		im.remark(rules.Information, column, "The cell is empty, so the stored answer is kept. To clear it, let empty cells clear answers (--clear-empty)")
	case at.IsPersons(im.Given) || !im.importGave(c.Path, c.RowID):
		im.remark(rules.Information, column, "The cell is empty, but the stored answer is kept, because it did not come from an import")
	default:
		at.Put(im.Given, "")
	}
}

// remarkOnEvaluation reports what the rules did with the document's own values.
func (im *importing) remarkOnEvaluation(e *rules.Evaluation) {
	if len(e.SetAside) > 0 {
		sent := im.sentWithStoredRowIDs()
		for _, p := range e.SetAside {
			inSent := p
			if g := p.Question.Group; g != nil {
				inSent.Row = sent.RowByID(g, im.Given.Rows(g)[p.Row].ID)
			}
			if sent.At(inSent).Value != "" {
				im.remark(rules.Information, inSent.String(), fmt.Sprintf(
					"This is set aside and has no effect, because %s is asked only when %s", p.Question.Number, p.Question.AskedWhen()))
			}
		}
	}
	isTable := im.doc.HasEmptyCell != nil
	for _, f := range e.Findings {
		if f.Rule == "unlisted-station" && isTable {
			im.remark(rules.Warning, f.Path, f.Message)
		} else if f.Rule == "unlisted-station" || f.Rule == "assumed-time" && !isTable { // a table's reader says that itself
			im.remark(rules.Information, f.Path, f.Message)
		}
	}
}

var nationalNumberTaken = rules.Finding{
	Severity: rules.Information, Path: "national_statistics_number", Message: "The National Statistics number was left out: another incident has it",
}

// describeChange puts a new version into words, as the actor may read them.
func describeChange(actor identity.Actor, before *incident.Stored, v *change.Version) *imports.Change {
	described := &imports.Change{Service: before.Service, Number: before.Number, Status: before.Status}
	if v.Status != before.Status {
		described.Answers = append(described.Answers, imports.AnswerChange{Path: "status", Label: "Status", From: before.Status.Label(), To: v.Status.Label()})
	}
	entry := []incident.HistoryEntry{*v.Entry}
	entry[0].Changes = slices.Clone(v.Entry.Changes[:min(len(v.Entry.Changes), mostListed)])
	described.More = len(v.Entry.Changes) - len(entry[0].Changes)
	incident.Reader{Actor: actor}.History(v.Stored, entry)
	for _, c := range entry[0].Changes {
		set := v.Effective.QuestionSet()
		at := change.PlaceOf(set, c.Path, c.RowID)
		if c.From == "" && !c.IsOfName(set) {
			c.From = at.In(before.Effective) // a default
		}
		described.Answers = append(described.Answers, imports.AnswerChange{Path: c.Path, Label: incident.PathInWords(set, c.Path), From: at.InWords(c.From), To: at.InWords(c.To)})
	}
	return described
}
