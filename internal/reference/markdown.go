package reference

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	q "example.com/irs/questions"
	"example.com/irs/rules"
)

const preamble = `# Questions, rules and workflow

<!-- Generated from the declarations. To refresh: go test ./internal/reference -update -->

` + "`irs questions --json`" + ` gives the same questions with every code and label.
A question in a group is asked once for each row. An "Other" also asks for ` + "`<number>.other`" + `, of up to 255 characters.
`

// Markdown returns docs/reference.md.
func Markdown() string {
	var b strings.Builder
	b.WriteString(preamble)
	row := func(cells ...string) { b.WriteString("| " + strings.Join(cells, " | ") + " |\n") }
	table := func(title string, headings ...string) {
		b.WriteString("\n## " + title + "\n\n")
		row(headings...)
		b.WriteString(strings.Repeat("|---", len(headings)) + "|\n")
	}

	QuestionsOf(q.National()).bySection(func(s q.Section) {
		table(fmt.Sprintf("Section %d: %s", s.Number, s.Title), "No.", "Question", "Answer", "Asked when", "Default, or fixed answer when not asked")
	}, func(d Question) {
		var derived []string
		if len(d.Defaults) > 0 {
			derived = append(derived, "Default: "+strings.Join(d.Defaults, "; otherwise ")+".")
		}
		if len(d.FixedAnswers) > 0 {
			derived = append(derived, "Fixed: "+strings.Join(d.FixedAnswers, "; otherwise ")+".")
		}
		row(d.Number, d.Text, answerColumn(d), d.AskedWhen, strings.Join(derived, " "))
	})

	table("Findings", "Severity", "Rule", "Official numbers", "When")
	all := rules.Rules()
	rank := func(r rules.Rule) int {
		return slices.Index([]rules.Severity{rules.Error, rules.Warning, rules.Information}, r.Severity)
	}
	slices.SortFunc(all, func(a, b rules.Rule) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a.Name, b.Name)) })
	for _, r := range all {
		row(string(r.Severity), "`"+r.Name+"`", strings.ReplaceAll(strings.Trim(fmt.Sprint(r.Codes), "[]"), " ", ", "), r.When)
	}

	roles := []rules.Role{rules.Officer, rules.QA, rules.Control, rules.National}
	table("Status moves", "From", "officer", "qa", "control", "national")
	for _, from := range append([]rules.Status{rules.New}, rules.Statuses()...) {
		cells := []string{strings.TrimPrefix(fmt.Sprintf("%d %s", from, from.Label()), "-1 ")}
		for _, role := range roles {
			cells = append(cells, movesColumn(from, role))
		}
		row(cells...)
	}
	b.WriteString("\nA move to 60, 65, 70 or 75 needs the incident to have no error or warning. " +
		"A `mis` account, and an import, may set any status from 0 to 75 unless the incident is at 90.\n")
	return b.String()
}

func answerColumn(d Question) string {
	question := q.ByNumber(d.Number)
	text := strings.ReplaceAll(string(d.Type), "_", " or ")
	switch d.Type {
	case q.KindNumber:
		text = fmt.Sprintf("%d to %d", question.Min, question.Max)
	case q.KindText:
		text = fmt.Sprintf("text (%d)", question.Max)
	case q.KindChoice, q.KindHierarchy:
		text = fmt.Sprintf("one of %d", len(d.Options))
	default:
		if _, unsure := question.Option(q.Unknown); unsure {
			text = "yes, no or unknown"
		}
	}
	if d.Group != nil {
		text += ", in `" + *d.Group + "`"
	}
	switch d.RequiredWhen {
	case "always":
		return text
	case "never":
		return text + "; optional"
	}
	return text + "; required when " + d.RequiredWhen
}

func movesColumn(from rules.Status, role rules.Role) string {
	var moves []string
	for _, move := range rules.Moves(from, role) {
		moves = append(moves, strings.TrimSuffix(fmt.Sprintf("%d (%s)", move.To, move.Note), " ()"))
	}
	return strings.Join(moves, ", ")
}
