// Package reference describes the question set and the rules, as JSON, plain text and Markdown.
// Everything in it is read off the declarations. It may import questions, rules and internal/additions.
package reference

import (
	"fmt"
	"io"
	"strings"

	"example.com/irs/internal/additions"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// QuestionSet is what `irs questions --json` and the API give.
type QuestionSet struct {
	Version   string      `json:"version"`
	Questions []Question  `json:"questions"`
	Rules     []AddedRule `json:"rules,omitempty"`
}

// AddedRule describes a rule that the nation or a service has added.
type AddedRule struct {
	Name     string         `json:"name"`
	When     string         `json:"when"`
	Severity rules.Severity `json:"severity"`
	Message  string         `json:"message"`
}

// Question describes one numbered question or part.
type Question struct {
	Number       string   `json:"number"`
	Text         string   `json:"text"`
	Help         string   `json:"help,omitempty"`
	Section      int      `json:"section"`
	Group        *string  `json:"group"`
	Type         q.Kind   `json:"type"`
	AskedWhen    string   `json:"asked_when"`
	RequiredWhen string   `json:"required_when"`
	Defaults     []string `json:"defaults,omitempty"`
	FixedAnswers []string `json:"fixed_answers,omitempty"`
	Options      []Option `json:"options"`
	// The rest is for an added question.
	From     string `json:"from,omitempty"`
	Personal bool   `json:"personal,omitempty"`
	Retired  bool   `json:"retired,omitempty"`
}

// Option is one code that a question can take.
type Option struct {
	Code     string `json:"code"`
	Label    string `json:"label"`
	Heading  string `json:"heading,omitempty"`
	Other    bool   `json:"other,omitempty"`
	Obsolete bool   `json:"obsolete,omitempty"`
	CountsAs string `json:"counts_as,omitempty"`
	From     string `json:"from,omitempty"`
}

// QuestionsOf describes a set, and the rules that have been added to it. The description of an "Other" is not listed: an option says that it needs one.
func QuestionsOf(of *q.Set) QuestionSet {
	set := QuestionSet{Version: q.Version}
	for _, question := range of.All() {
		if question.Describes == nil && of.ByNumber(question.Number) == question {
			set.Questions = append(set.Questions, describe(question, of.FieldOf(question).Options()))
		}
	}
	for _, r := range of.Rules() {
		severity := rules.Information
		if r.Warning {
			severity = rules.Warning
		}
		set.Rules = append(set.Rules, AddedRule{r.Name, r.When.String(), severity, r.Message})
	}
	return set
}

func describe(question *q.Question, options []q.Option) Question {
	d := Question{
		Number: question.Number, Text: question.Text, Help: question.Help, Section: question.Section, Type: question.Kind,
		AskedWhen: question.AskedWhen(), RequiredWhen: question.RequiredWhen(),
		Defaults: question.Defaults(), FixedAnswers: question.FixedAnswers(), Options: []Option{},
	}
	if question.IsAdded() {
		d.From, d.Personal, d.Retired = additions.FromText(question.Since()), question.PersonalName, question.Retired
	}
	if question.Retired {
		d.AskedWhen = "never: it is retired"
	}
	if question.Group != nil {
		d.Group = &question.Group.Name
	}
	if question == q.DeathCertificate {
		d.AskedWhen = "never of the service; a national user may set it when " + d.AskedWhen
	}
	for _, o := range options {
		d.Options = append(d.Options, Option{o.Code, o.Label, o.Heading, o.Other, o.Obsolete, o.CountsAs, additions.FromText(o.Since())})
	}
	return d
}

// bySection calls section before each section's first question, and question for every one.
func (set QuestionSet) bySection(section func(q.Section), question func(Question)) {
	for _, s := range q.Sections() {
		section(s)
		for _, d := range set.Questions {
			if d.Section == s.Number {
				question(d)
			}
		}
	}
}

// WriteText writes the questions for a terminal, without their options.
func (set QuestionSet) WriteText(w io.Writer) error {
	var b strings.Builder
	fmt.Fprintf(&b, "IRS question set %s\n", set.Version)
	set.bySection(func(s q.Section) { fmt.Fprintf(&b, "\nSection %d: %s\n", s.Number, s.Title) }, func(d Question) {
		fmt.Fprintf(&b, "  %-7s %s\n", d.Number, d.Text)
		if d.AskedWhen != "always" {
			fmt.Fprintf(&b, "          Asked: %s\n", d.AskedWhen)
		}
	})
	for _, r := range set.Rules {
		fmt.Fprintf(&b, "\nRule %s (%s): %s\n          When: %s\n", r.Name, r.Severity, r.Message, r.When)
	}
	_, err := io.WriteString(w, b.String())
	return err
}
