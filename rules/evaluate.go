// Package rules evaluates an incident's answers: which questions are asked,
// the defaults and fixed answers, the class of fire and the findings. It also
// holds the status workflow.
//
// It is pure: it does no I/O, and the clock is an argument. It imports only
// questions and hierarchies.
package rules

import (
	"time"

	"example.com/irs/questions"
)

// Context is what an evaluation needs to know besides the answers.
type Context struct {
	// Now is the present, against which future times are judged. If it is zero, they are not.
	Now time.Time
	// IsService reports whether a service exists. If it is nil, the question set's own list decides.
	IsService func(code string) bool
	// IsUnlistedStation reports whether a station is missing from its service's list. It may be nil.
	IsUnlistedStation func(id string) bool
	// ServiceName gives what a service is called, for messages. If it is nil, the question set's own list does.
	ServiceName func(code string) string
	// AdditionsBlock makes an added question that is required, and an added warning, stand in the way of Recorded,
	// as they do for a person on the pages. Otherwise they are information.
	AdditionsBlock bool
	// WasInForce reports whether a code that is not in its list was stored as good, as by a later release, and so stands. It may be nil.
	WasInForce func(question *questions.Question, code string) bool
}

// Evaluation is all that follows from an incident's answers.
type Evaluation struct {
	Classification questions.Classification
	Effective      *questions.Record // with defaults and fixed answers in, and set-aside and faulty ones out
	Asked          []questions.Path  // in the order of the form
	SetAside       []questions.Path  // answers given to questions that are not asked
	Findings       []Finding

	given *questions.Record
}

// Evaluate works everything out from the answers given, which it does not
// change. The questions are those of the record's set at its time of call.
// Defaults and fixed answers that the record already holds were frozen
// when it was recorded, and stand in place of today's.
func Evaluate(given *questions.Record, c Context) *Evaluation {
	effective := given.Blank()
	effective.Notes, effective.Extra, effective.Source = given.Notes, given.Extra, given.Source
	e := evaluators.Get().(*evaluator)
	defer e.release()
	e.Evaluation, e.Context, e.plan = &Evaluation{given: given, Effective: effective}, c, planOf(effective.QuestionSet())
	e.route()
	effective.KeepUnknown(given)
	e.settleClockChange()
	e.walkForm()
	for _, check := range checks {
		check(e)
	}
	return e.Evaluation
}

// checks are the rules that compare answers. Each adds its findings.
var checks = []func(*evaluator){
	checkContradictions, checkPlaceholders, checkTimes, checkResources, checkDamage,
	checkNotes, reviewAgainstCall, reviewPlausibility, reviewLocation, checkAddedRules, listSetAside, checkSource,
}

// Check evaluates a document, adding the faults of its shape and of what its sender stated.
func Check(d *questions.Document, c Context) *Evaluation {
	e := Evaluate(ordinaryIfUnfinished(d), c)
	e.Findings = append(DocumentFindings(d, e), e.Findings...)
	return e
}

// IsPrimaryFire returns the flag, and whether the incident has one: only a classified fire does.
func (e *Evaluation) IsPrimaryFire() (primary, classified bool) {
	return e.Classification == questions.Primary, e.Classification != ""
}

// Scope returns what a question in a row (0 outside a group) is read against:
// its offered options, its labels and whether it is required.
func (e *Evaluation) Scope(row int) questions.Scope {
	return questions.Scope{Effective: e.Effective, Row: row, Classification: e.Classification}
}

// HasErrors reports whether a document with these answers must be refused.
func (e *Evaluation) HasErrors() bool { return e.has(Error) }

// Blocked reports whether an error or a warning stands in the way of Recorded.
func (e *Evaluation) Blocked() bool { return e.has(Error) || e.has(Warning) }

func (e *Evaluation) has(severity Severity) bool {
	for i := range e.Findings {
		if e.Findings[i].Severity == severity {
			return true
		}
	}
	return false
}
