package mapping

import (
	"cmp"
	"slices"
	"strings"

	"example.com/irs/questions"
	"example.com/irs/rules"
)

// assumedTime is the rule that says which of two readings of autumn's repeated hour was taken.
const assumedTime = "assumed-time"

// Finish leaves blank every cell that would be an error, keeps its text for the officer and reports it.
// It returns why the row is rejected if it cannot be identified.
func (l *Layout) Finish(in *Incident, row int) (refusal *Problem) {
	refusal = cmp.Or(in.unidentified(l.file, row, questions.IncidentNumber), l.checkNumber(in), in.unidentified(l.file, row, questions.Service))
	if refusal != nil {
		return refusal
	}
	in.settleSource()
	in.markNotSupplied()
	for in.blankErrors() {
		// Blanking one answer can change which others are asked, so look again.
	}
	in.reportUnread()
	return nil
}

// reportUnread reports the cells that gave no answer, or only a branch, and keeps their text.
func (in *Incident) reportUnread() {
	record := in.Document.Record
	for _, u := range in.unread {
		switch q := u.path.Question; {
		case u.target.Field == PrimaryFire && !in.isHistory(): // it is worked out
			continue
		case q != nil && branchAt(record, u.path) != nil:
			record.SetSourceText(u.path, shorten(u.Value, questions.MaxNoteLength))
			u.Message += ". It is counted under “" + branchAt(record, u.path).Label + "”"
		case q != nil && record.At(u.path).Value != "":
			continue
		case q != nil:
			if q.Group != nil {
				in.rowAt(q.Group, u.path.Row)
			}
			record.SetSourceText(u.path, shorten(u.Value, questions.MaxNoteLength))
			u.Message += ". " + q.Number + " is left unanswered"
		default:
			u.Message += ". It is left out"
		}
		in.setting.Report(u.Problem)
	}
}

func shorten(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return text
}

func (in *Incident) markNotSupplied() {
	record := in.Document.Record
	for _, from := range in.notSupplied {
		for _, text := range strings.Fields(from.Value) {
			p, err := record.QuestionSet().ParsePath(text)
			if err != nil || !record.MayOmit(p.Question) || p.Question.Group != nil && p.Row >= len(record.Rows(p.Question.Group)) {
				from.Value, from.Message = text, "This is not an answer that may be listed as not supplied"
				in.unread = append(in.unread, from)
			} else if record.At(p).Value == "" {
				record.Put(p, questions.Answer{Origin: questions.Prepopulated, NotSupplied: true})
			}
		}
	}
}

// blankErrors reports whether it blanked anything.
func (in *Incident) blankErrors() (blanked bool) {
	record := in.Document.Record
	findings := rules.Evaluate(record, in.setting.rules()).Findings
	for _, f := range findings {
		if f.Severity != rules.Error {
			continue
		}
		i := slices.IndexFunc(in.sources, func(s source) bool {
			return s.path.Question != nil && s.path.String() == f.Path || s.target.Note(&record.Notes) != nil && s.target.Key() == f.Path
		})
		if i < 0 || in.sources[i].path.Question == questions.Service {
			continue
		}
		from := in.sources[i]
		if note := from.target.Note(&record.Notes); note != nil {
			*note = ""
		} else {
			record.Put(from.path, questions.Answer{})
		}
		from.Message = f.Message
		in.unread, in.sources, blanked = append(in.unread, from), slices.Delete(in.sources, i, i+1), true
	}
	for _, f := range findings {
		if f.Rule == assumedTime && !blanked {
			p := in.Locate(f.Path)
			p.Severity, p.Message = rules.Information, f.Message
			in.setting.Report(p)
		}
	}
	return blanked
}
