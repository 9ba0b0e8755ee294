package form

import (
	"cmp"
	"slices"
	"strings"

	"example.com/irs/internal/incident"
	"example.com/irs/internal/typeahead"
	"example.com/irs/questions"
	"example.com/irs/rules"
)

// Incident is all that an incident's pages are made from.
type Incident struct {
	Address    Address
	Given      *questions.Record // faulty and set-aside answers too
	Evaluation *rules.Evaluation
	// MayEdit is false for someone who has only the summary.
	MayEdit bool
	// MaySet reports whether the person looking may change an answer.
	MaySet func(*questions.Question) bool

	Services, Stations []questions.Option
	// OwnStation is the station of the person looking, if they have one.
	OwnStation string
	// LastTime is the previous incident at the address, or nil.
	LastTime *questions.Record
	// Learned is what the service's own incidents suggest, or nil. OwnWords is needed only to search.
	Learned    *typeahead.Model
	OwnWords   typeahead.OwnWords
	Appliances []Appliance
	// Deleted holds rows that the incident once had, or is nil.
	Deleted *questions.Record
}

// Visit is what one showing of a page adds to the incident.
type Visit struct {
	Seed     string // what the ids of the page's new rows start with
	Checking bool   // say what is missing, as well as what is wrong
	// Unshown leaves out what each input offers, for a page that is only checked.
	Unshown  bool
	Searches map[Place]string
	Clashes  map[string]Clash // by the input's name
	// TakenNumber is a new number for the incident that was refused because another has it.
	TakenNumber string
	// Sent is what the person has just done, if the page answers a submit.
	Sent Submission
}

// Clash is an answer that two people changed at once. Theirs is the one in force.
type Clash struct{ Mine, Theirs string }

// QuestionSet returns the questions in force for the incident.
func (in *Incident) QuestionSet() *questions.Set { return in.Evaluation.Effective.QuestionSet() }

// Options returns what a question offers in a row.
func (in *Incident) Options(question *questions.Question, row int) []questions.Option {
	switch question.Kind {
	case questions.KindService:
		return in.Services
	case questions.KindStation:
		return in.Stations
	default:
		return in.Evaluation.Scope(row).Offered(question)
	}
}

// label returns a value as people read it.
func (in *Incident) label(path questions.Path, value string) string {
	question := path.Question
	label := in.Evaluation.Scope(path.Row).Label(question, value)
	switch {
	case question.Kind == questions.KindTime:
		return TimeText(value)
	case !isOpen(question):
		return label
	}
	options := in.Options(question, path.Row)
	if i := slices.IndexFunc(options, func(o questions.Option) bool { return o.Code == value }); i >= 0 {
		label = options[i].Label
	}
	if label == value {
		return value
	}
	return label + " (" + value + ")"
}

// isOpen reports whether the answer is a code that people know, and may type in place of choosing it.
func isOpen(question *questions.Question) bool {
	return question.Kind == questions.KindText || question.Kind == questions.KindStation || question.Kind == questions.KindService
}

// shown returns the answer that a page shows: what was given, even if it is faulty, or else the default.
func shown(given *questions.Record, e *rules.Evaluation, path questions.Path) questions.Answer {
	if answer := given.At(path); answer.Value != "" && answer.Origin.IsGiven() {
		return answer
	}
	return e.Effective.At(path)
}

func blocks(f rules.Finding) bool { return f.Severity != rules.Information }

// isGap reports whether a finding is of something not yet done, rather than something wrong.
func isGap(f rules.Finding) bool {
	return slices.Contains([]string{"required", "other-description", "no-rows", "no-vehicle"}, f.Rule)
}

func (in *Incident) isBlockedAt(path string) bool {
	return slices.ContainsFunc(in.Evaluation.Findings, func(f rules.Finding) bool { return f.Path == path && blocks(f) })
}

// Finding is a finding and the way to its question.
type Finding struct {
	rules.Finding
	Section int    // 0 for a note
	Anchor  string // the id of its question or group
	Href    string
}

// Findings returns the incident's findings in the order of the form, each saying which row it is about.
func (in *Incident) Findings() (blocking, information []Finding) {
	for _, f := range in.Evaluation.Findings {
		if incident.IsPastMending(in.Given, f) {
			continue
		}
		found := Finding{Finding: in.reworded(f), Anchor: anchor(f.Path)}
		if path, err := in.QuestionSet().ParsePath(f.Path); err == nil {
			found.Section, found.Anchor = path.Question.Section, PlaceOf(in.Given, path).Anchor()
			if g := path.Question.Group; g != nil && len(in.Given.Rows(g)) > 1 {
				found.Message += " (" + g.RowTitle + " " + ordinalText(path.Row) + ")"
			}
		} else if g := questions.GroupByName(f.Path); g != nil {
			found.Section = g.Section
		}
		switch {
		case f.Rule == "set-aside": // its questions are on no page
			found.Message = in.setAside()
		case found.Section == 0:
			found.Href = in.Address.Page("summary") + "#" + found.Anchor
		default:
			found.Href = in.Address.check(found.Section) + "#" + found.Anchor
		}
		if blocks(f) {
			blocking = append(blocking, found)
		} else {
			information = append(information, found)
		}
	}
	slices.SortStableFunc(blocking, func(a, b Finding) int { return a.Section - b.Section })
	return blocking, information
}

// reworded speaks of a time's two boxes, where the rules know only the one value that they were kept as.
func (in *Incident) reworded(f rules.Finding) rules.Finding {
	if f.Severity != rules.Error {
		return f
	}
	if path, err := in.QuestionSet().ParsePath(f.Path); err == nil && path.Question.Kind == questions.KindTime {
		f.Message = cmp.Or(halfTypedProblem(path.Question, in.Given.At(path).Value), f.Message)
	}
	return f
}

// setAside words that finding for a person, who knows questions by their numbers and not by their paths.
func (in *Incident) setAside() string {
	var numbers []string
	for _, path := range in.Evaluation.SetAside {
		if number := cmp.Or(path.Question.Describes, path.Question).Number; !slices.Contains(numbers, number) {
			numbers = append(numbers, number)
		}
	}
	return "Answers to questions that no longer apply are set aside (" + strings.Join(numbers, ", ") +
		"). They count for nothing, come back if the question does, and are dropped when a person records the incident."
}
