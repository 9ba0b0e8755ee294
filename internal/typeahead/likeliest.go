package typeahead

import (
	_ "embed"
	"slices"
	"strings"
	"sync"

	"example.com/irs/hierarchies"
	"example.com/irs/questions"
)

// MaxSuggestions is the most that Likeliest returns.
const MaxSuggestions = 8

// The reasons for a suggestion.
const (
	BecauseOfLastTime = "Last time at this address"
	BecauseOfAnswers  = "Usual for this kind of incident"
	BecauseLearned    = "Usual in your service"
	BecauseCommon     = "Often chosen"
)

// Suggestion is an option that is likely to be the answer, and why.
type Suggestion struct {
	questions.Option
	Reason string
}

// ofThePlace are the questions whose answer tends to be the same each time at one address.
var ofThePlace = []*questions.Question{
	questions.PropertyType, questions.FalseAlarmReason, questions.SpecialServiceType,
	questions.NormallyOccupied, questions.Household, questions.SpecialConstruction,
}

// Remembers reports whether last time at the address has a bearing on the question.
func Remembers(q *questions.Question) bool { return slices.Contains(ofThePlace, q) }

// Likeliest is Model.Likeliest by the shipped table alone.
func Likeliest(q *questions.Question, scope questions.Scope, last *questions.Record) []Suggestion {
	return (*Model)(nil).Likeliest(q, scope, last)
}

// Likeliest returns the offered options that are likeliest, best first. last is
// the previous incident at this address, from LastTime, and may be nil.
func (m *Model) Likeliest(q *questions.Question, scope questions.Scope, last *questions.Record) []Suggestion {
	offered := scope.Offered(q)
	var likely []Suggestion
	suggest := func(reason string, codes ...string) {
		for _, code := range codes {
			if len(likely) == MaxSuggestions {
				return
			}
			at := slices.IndexFunc(offered, func(o questions.Option) bool { return o.Code == code })
			if at >= 0 && !slices.ContainsFunc(likely, func(s Suggestion) bool { return s.Code == code }) {
				likely = append(likely, Suggestion{offered[at], reason})
			}
		}
	}
	call := hierarchies.MobiliseTypes.Leaf(scope.Effective.Value(questions.MobiliseType))
	// A car alight outside a house is not the house, so last time leads only where the call allows it.
	if last != nil && Remembers(q) {
		if branch := usualBranch(q, call); branch == "" || q.Hierarchy.Node(last.Value(q)).Within(branch) {
			suggest(BecauseOfLastTime, last.Value(q))
		}
	}
	usual := usualCodes(q, scope, call)
	suggest(BecauseLearned, m.order(q, scope.Effective, usual)...)
	suggest(BecauseOfAnswers, usual...)
	suggest(BecauseCommon, commonest()[q]...)
	return likely
}

// usualCodes returns what the shipped table says is usual given the other answers, best first.
func usualCodes(q *questions.Question, scope questions.Scope, call *hierarchies.Node) (codes []string) {
	add := func(more ...string) {
		for _, code := range more {
			if code != "" && !slices.Contains(codes, code) {
				codes = append(codes, code)
			}
		}
	}
	if q == questions.Category && call != nil {
		add(likeliestCategory(call))
	}
	for _, h := range hints()[q] {
		if h.holds(scope) {
			add(h.codes...)
		}
	}
	if branch := usualBranch(q, call); branch != "" {
		within := codesWithin(q, branch)
		add(slices.DeleteFunc(slices.Clone(commonest()[q]), func(code string) bool { return !slices.Contains(within, code) })...)
		add(within...)
	}
	return codes
}

// usualBranch returns the branch or leaf that the mobilise type points to, or "".
func usualBranch(q *questions.Question, call *hierarchies.Node) string {
	switch {
	case call != nil && q == questions.PropertyType:
		return call.UsualProperty
	case call != nil && q == questions.SpecialServiceType:
		return call.UsualSpecialService
	}
	return ""
}

func likeliestCategory(call *hierarchies.Node) string {
	const abandonedCall, notKnown = "30", "9999"
	switch {
	case call.Code == notKnown:
		return ""
	case call.GenericType == "A", call.Code == abandonedCall, strings.HasPrefix(call.Label, "Call challenged"):
		return questions.FalseAlarm
	case call.GenericType == "F", call.GenericType == "E":
		return questions.Fire
	}
	return questions.SpecialService
}

//go:embed likely.csv
var likelyFile []byte

// hint says that some codes are likely once another question has one of some answers.
type hint struct {
	codes   []string
	given   *questions.Question
	answers []string
}

func (h hint) holds(scope questions.Scope) bool {
	return slices.Contains(h.answers, scope.Effective.At(h.given.In(scope.Row)).Value)
}

var hints = sync.OnceValue(func() map[*questions.Question][]hint {
	all := map[*questions.Question][]hint{}
	for _, line := range readLines(likelyFile) {
		number, answers, conditional := strings.Cut(line.last, "=")
		if !conditional {
			continue
		}
		h := hint{codes: line.codes, given: questions.ByNumber(number)}
		for answer := range strings.FieldsSeq(answers) {
			codes := codesWithin(h.given, answer)
			if len(codes) == 0 {
				panic("question " + number + " has no code " + answer)
			}
			h.answers = append(h.answers, codes...)
		}
		all[line.question] = append(all[line.question], h)
	}
	return all
})

// commonest holds each question's commonest codes, the commonest first.
var commonest = sync.OnceValue(func() map[*questions.Question][]string {
	all := map[*questions.Question][]string{}
	for _, line := range readLines(likelyFile) {
		if line.last == "" {
			all[line.question] = line.codes
		}
	}
	return all
})
