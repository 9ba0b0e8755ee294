package form

import (
	"slices"
	"strings"

	"example.com/irs/internal/incident"
	"example.com/irs/questions"
)

// AnsweredSection is a section's answers, for reading.
type AnsweredSection struct {
	questions.Section
	Href string
	Runs []Run
}

// Run is answers that stand together: a row, which has a title, or the questions between groups.
type Run struct {
	Title string
	Lines []Line
}

// Line is one answer, for reading.
type Line struct {
	Place
	Path        string
	Label       string // the question
	Name        string // the question in a few words
	Text        string // empty if it is unanswered
	Heading     string // where the answer stands in its list
	Origin      questions.Origin
	NotSupplied bool
	// Removed is true of what anonymising took away.
	Removed    bool
	Needed     bool // unanswered, and it must be
	Faulty     bool
	SourceText string
	Href       string // empty if the person cannot change it
}

// Answers returns every question that is asked and every answer in force, in the order of the form.
func (in *Incident) Answers() []AnsweredSection {
	var sections []AnsweredSection
	for _, section := range questions.Sections() {
		answered := AnsweredSection{Section: section, Href: in.Address.Section(section.Number)}
		for _, question := range in.QuestionSet().All() {
			switch g := question.Group; {
			case question.Section != section.Number:
			case g == nil:
				answered.add("", in.line(question.Path()))
			case question == g.Questions[0]:
				for row := range in.Evaluation.Effective.Rows(g) {
					for _, member := range in.QuestionSet().Members(g) {
						answered.add(in.rowTitle(g, row), in.line(member.In(row)))
					}
				}
			}
		}
		if len(answered.Runs) > 0 {
			sections = append(sections, answered)
		}
	}
	return sections
}

func (s *AnsweredSection) add(title string, line *Line) {
	if line == nil {
		return
	}
	if len(s.Runs) == 0 || s.Runs[len(s.Runs)-1].Title != title {
		s.Runs = append(s.Runs, Run{Title: title})
	}
	run := &s.Runs[len(s.Runs)-1]
	run.Lines = append(run.Lines, *line)
}

// line returns nil for a question that is not asked and has no answer in force.
func (in *Incident) line(path questions.Path) *Line {
	question, answer := path.Question, in.Evaluation.Effective.At(path)
	asked := slices.Contains(in.Evaluation.Asked, path)
	// Nobody can answer what history lacks, so it is not listed.
	unanswerable := in.Given.Source.Historical && !answer.NotSupplied && in.Given.SourceText(path) == ""
	if answer.Value == "" && (!asked || unanswerable) {
		return nil
	}
	if asked && answer.Value == "" {
		answer = shown(in.Given, in.Evaluation, path)
	}
	blocked := in.isBlockedAt(path.String())
	line := &Line{
		Place: PlaceOf(in.Given, path), Path: path.String(), Label: question.Text, Name: brief(question),
		Text: in.label(path, answer.Value), Origin: answer.Origin, NotSupplied: answer.NotSupplied,
		Removed: answer.NotSupplied && question.IsRemovedByRetention() && incident.IsAnonymised(in.Given),
		Needed:  blocked && answer.Value == "", Faulty: blocked && answer.Value != "",
	}
	switch option, listed := in.QuestionSet().FieldOf(question).Option(answer.Value); {
	case !listed:
	case question.Hierarchy != nil || option.Other && !isJustOther(option):
		line.Heading = option.Heading
	case isJustOther(option):
		line.Text = option.FullLabel()
	}
	if !answer.Origin.IsGiven() {
		line.SourceText = in.Given.SourceText(path)
	}
	switch {
	case !in.MaySet(question) || answer.Origin == questions.Fixed:
	case in.MayEdit && !asked && !isAlternative(question): // it is on no page
	case in.MayEdit:
		line.Href = in.Address.Change(line.Place)
	default:
		line.Href = in.Address.Page("summary") + "#" + line.Anchor()
	}
	return line
}

// isJustOther reports whether an option's label says nothing without its heading.
func isJustOther(o questions.Option) bool {
	return o.Heading != "" && strings.EqualFold(o.Label, "Other")
}

// StandAloneLabel returns a code's label, with its heading if it would not be understood alone.
func StandAloneLabel(set *questions.Set, question *questions.Question, code string) string {
	if option, listed := set.FieldOf(question).Option(code); listed && (option.Other || isJustOther(option)) {
		return option.FullLabel()
	} else if listed {
		return option.Label
	}
	return question.Label(code)
}

// Only returns the sections cut down to the lines that are wanted, with each address on one line.
func Only(sections []AnsweredSection, wanted func(Line) bool) []AnsweredSection {
	var kept []AnsweredSection
	for _, section := range sections {
		cut := AnsweredSection{Section: section.Section, Href: section.Href}
		for _, run := range section.Runs {
			lines := slices.DeleteFunc(slices.Clone(run.Lines), func(line Line) bool { return !wanted(line) })
			for _, line := range joinAddress(joinAddress(lines, questions.IncidentAddress), questions.DeployedFromAddress) {
				cut.add(run.Title, &line)
			}
		}
		if len(cut.Runs) > 0 {
			kept = append(kept, cut)
		}
	}
	return kept
}

func joinAddress(lines []Line, address questions.Address) []Line {
	isPart := func(line Line) bool { return line.Text != "" && slices.Contains(address.Parts(), line.Question) }
	first := slices.IndexFunc(lines, isPart)
	if first < 0 {
		return lines
	}
	parts := map[*questions.Question]string{}
	for _, line := range lines {
		parts[line.Question] = line.Text
	}
	joined := lines[first]
	joined.Faulty = slices.ContainsFunc(lines, func(line Line) bool { return isPart(line) && line.Faulty })
	joined.Name, joined.Text = "Address", addressText(address, func(part *questions.Question) string { return parts[part] })
	return slices.Insert(slices.DeleteFunc(lines, isPart), first, joined)
}

func addressText(a questions.Address, value func(*questions.Question) string) string {
	building, street := value(a.Building), value(a.Street)
	if building != "" && building[0] >= '0' && building[0] <= '9' {
		building, street = "", strings.TrimSpace(building+" "+street)
	}
	parts := []string{value(a.Flat), building, street, value(a.Locality), value(a.Town), value(a.County), value(a.Postcode)}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), ", ")
}

// Headline says in a line when, to what and where the call was, as far as that is known.
func (in *Incident) Headline() string {
	value := in.Evaluation.Effective.Value
	call, _ := in.QuestionSet().FieldOf(questions.MobiliseType).Option(in.Evaluation.Effective.At(questions.MobiliseType.Path()).Value)
	calledTo := call.Label
	if !strings.HasPrefix(call.Label, call.Heading) {
		calledTo = call.Heading + ": " + call.Label
	}
	parts := []string{TimeText(value(questions.TimeOfCall)), calledTo, addressText(questions.IncidentAddress, value), value(questions.LocationDescription)}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
}

func (in *Incident) sent() []AnsweredSection {
	return Only(in.Answers(), func(line Line) bool {
		return line.Origin == questions.Prepopulated && line.Text != "" &&
			line.Question != questions.IncidentNumber && line.Question != questions.Service && line.Question != questions.Addressable
	})
}
