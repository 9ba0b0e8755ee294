package irsxml

import (
	"slices"
	"strconv"
	"strings"

	"example.com/irs/questions"
	"example.com/irs/rules"
)

// Extras whose names end like this say how to write the others.
const (
	sentMark = "#sent" // the sender included an element that the incident's answers do not call for
	forMark  = "#for"  // the answers that the extras within an element came with
)

// scope is an incident as seen from one place in the table.
type scope struct {
	*subject
	group  *questions.Group // nil outside a row
	row    int
	lapsed bool       // the extras here came with answers that have since changed
	split  *splitting // stands in for the extras of a composite
}

// subject is the incident being read or written.
type subject struct {
	*Incident
	record    *questions.Record
	effective *questions.Record
	class     questions.Classification
	asSent    bool // no person has edited it, so answers that are set aside are still written
	withNames bool
}

type splitting struct {
	prefix        string
	paths, values []string
}

func newScope(in *Incident) scope {
	return scope{subject: &subject{Incident: in, record: in.Document.Record}}
}

func (s scope) evaluate() {
	e := rules.Evaluate(s.record, rules.Context{IsService: func(string) bool { return true }})
	s.effective, s.class = e.Effective, e.Classification
	s.asSent = true
	for path, a := range s.record.Answers() {
		if a.Origin == questions.Entered && !path.Question.OffForm {
			s.asSent = false
			break
		}
	}
}

func (s scope) routing() questions.Scope {
	return questions.Scope{Effective: s.effective, Row: s.row, Classification: s.class}
}

func (s scope) groupAsked(g *questions.Group) bool { return s.routing().Applies(g) }

func (s scope) asked(q *questions.Question) bool {
	return (q.Group == nil || s.groupAsked(q.Group)) && s.routing().Asks(q)
}

// answer is the answer in force: given, default or fixed.
func (s scope) answer(q *questions.Question) string { return s.effective.At(q.In(s.row)).Value }

// given is what a person or a system gave, whether or not it is set aside.
func (s scope) given(q *questions.Question) string {
	if a := s.record.At(q.In(s.row)); a.Origin.IsGiven() {
		return a.Value
	}
	return ""
}

// questionOf picks between the two questions that one element can answer.
func (s scope) questionOf(f *field) *questions.Question {
	switch {
	case f.primary == nil:
		return f.question
	case s.asSent && s.given(f.primary) == "" && s.given(f.question) != "":
		return f.question
	case s.class == questions.Primary, s.asSent && s.given(f.primary) != "" && s.given(f.question) == "":
		return f.primary
	}
	return f.question
}

func (s scope) inRow(g *questions.Group, row int) scope {
	return scope{subject: s.subject, group: g, row: row}
}

func (s scope) extras() *questions.Extras {
	if s.group != nil {
		return &s.record.Rows(s.group)[s.row].Extra
	}
	return &s.record.Extra
}

func (s scope) extra(path string) string {
	if s.split != nil {
		if i := slices.Index(s.split.paths, strings.TrimPrefix(path, s.split.prefix)); i >= 0 {
			return s.split.values[i]
		}
	}
	if s.lapsed {
		return ""
	}
	return s.extras().Get(path)
}

func (s scope) hasExtrasIn(f *field) bool {
	return !s.lapsed && slices.ContainsFunc(*s.extras(), func(e questions.Extra) bool {
		rest, ok := strings.CutPrefix(e.Name, f.path)
		return ok && (rest == "" || rest[0] == '/')
	})
}

func (s scope) wasSent(f *field) bool { return s.asSent && s.extra(f.path+sentMark) != "" }

// within notices, on entering a field, that the answers its extras came with have changed.
func (s scope) within(f *field) scope {
	if len(f.qualifies) > 0 {
		if then := s.extra(f.path + forMark); then != "" && then != s.qualifier(f) {
			s.lapsed = true
		}
	}
	return s
}

func (s scope) qualifier(f *field) string {
	answers := make([]string, len(f.qualifies))
	for i, q := range f.qualifies {
		answers[i] = s.given(q)
	}
	return strings.Join(answers, "|")
}

// splitting spreads a composite's answer over its elements, unless those that it was joined from are kept.
func (s scope) splitting(f *field) scope {
	answer := s.given(f.parts.question)
	if answer == "" || s.extra(f.path+forMark) != answer {
		s.split = &splitting{prefix: f.prefix(), paths: f.parts.paths, values: f.parts.split(answer)}
	}
	return s
}

// describe names an answer that is lacking.
func (s scope) describe(q *questions.Question) string {
	words := q.Subject + " (" + q.Number
	if q.Group != nil {
		words += ", " + q.Group.RowTitle + " " + strconv.Itoa(s.row+1)
	}
	return words + ")"
}

func wellFormed(q *questions.Question, v string) string {
	if v == "" || q.Problem(v) != "" {
		return ""
	}
	return v
}

func (s scope) rows(g *questions.Group) []scope {
	rows := make([]scope, len(s.record.Rows(g)))
	for i := range rows {
		rows[i] = s.inRow(g, i)
	}
	return rows
}
