// Package reference describes the question set and the rules, as JSON, plain text and Markdown.
// Everything in it is read off the declarations. It may import questions and rules.
package reference

import (
	"fmt"
	"io"
	"strings"

	q "example.com/irs/questions"
)

// QuestionSet is what `irs questions --json` and the API give.
type QuestionSet struct {
	Version   string     `json:"version"`
	Questions []Question `json:"questions"`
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
}

// Option is one code that a question can take.
type Option struct {
	Code     string `json:"code"`
	Label    string `json:"label"`
	Heading  string `json:"heading,omitempty"`
	Other    bool   `json:"other,omitempty"`
	Obsolete bool   `json:"obsolete,omitempty"`
}

// Questions returns the question set. The description of an "Other" is not listed: an option says that it needs one.
func Questions() QuestionSet {
	set := QuestionSet{Version: q.Version}
	for _, question := range q.All() {
		if question.Describes == nil && q.ByNumber(question.Number) == question {
			set.Questions = append(set.Questions, describe(question))
		}
	}
	return set
}

func describe(question *q.Question) Question {
	d := Question{
		Number: question.Number, Text: question.Text, Help: question.Help, Section: question.Section, Type: question.Kind,
		AskedWhen: question.AskedWhen(), RequiredWhen: question.RequiredWhen(),
		Defaults: question.Defaults(), FixedAnswers: question.FixedAnswers(), Options: []Option{},
	}
	if question.Group != nil {
		d.Group = &question.Group.Name
	}
	if question == q.DeathCertificate {
		d.AskedWhen = "never of the service; a national user may set it when " + d.AskedWhen
	}
	for _, o := range question.Options() {
		d.Options = append(d.Options, Option{o.Code, o.Label, o.Heading, o.Other, o.Obsolete})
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
		fmt.Fprintf(&b, "  %-8s%s\n", d.Number, d.Text)
		if d.AskedWhen != "always" {
			fmt.Fprintf(&b, "          Asked: %s\n", d.AskedWhen)
		}
	})
	_, err := io.WriteString(w, b.String())
	return err
}
