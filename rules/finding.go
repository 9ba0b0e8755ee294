package rules

import (
	q "example.com/irs/questions"
)

// Severity is how much a finding matters.
type Severity string

// The severities.
const (
	Error       Severity = "error"       // a document with one is refused
	Warning     Severity = "warning"     // blocks Recorded and every later status
	Information Severity = "information" // blocks nothing
)

// Finding is one thing that is wrong with an incident or worth a second look.
type Finding struct {
	Severity Severity `json:"severity"`
	Rule     string   `json:"rule"`           // a stable name
	Code     int      `json:"code,omitempty"` // the official number, where there is one
	Path     string   `json:"path"`           // an answer's path, a group's name or another key of the document
	Message  string   `json:"message"`
}

// Rule is one kind of finding.
type Rule struct {
	Name     string
	Severity Severity
	Codes    []int  // its official numbers, the usual one first
	When     string // what sets it off
}

var catalogue []*Rule

func rule(severity Severity, name, when string, codes ...int) *Rule {
	r := &Rule{name, severity, codes, when}
	catalogue = append(catalogue, r)
	return r
}

// Rules returns every rule that an evaluation applies.
func Rules() []Rule {
	rules := make([]Rule, len(catalogue))
	for i, r := range catalogue {
		rules[i] = *r
	}
	return rules
}

func (r *Rule) finding(path, message string) Finding {
	f := Finding{Severity: r.Severity, Rule: r.Name, Path: path, Message: message}
	if len(r.Codes) > 0 {
		f.Code = r.Codes[0]
	}
	return f
}

// numbered replaces the rule's usual number, unless code is 0.
func (f Finding) numbered(code int) Finding {
	if code != 0 {
		f.Code = code
	}
	return f
}

func (e *evaluator) add(f Finding) { e.Findings = append(e.Findings, f) }

func (e *evaluator) report(r *Rule, p q.Path, message string) { e.add(r.finding(p.String(), message)) }
