package views

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/a-h/templ"

	"example.com/irs/internal/conditionform"
	"example.com/irs/internal/explore"
	"example.com/irs/internal/tally"
	q "example.com/irs/questions"
)

// Explore is a question's form and, once one has been asked, its answer.
type Explore struct {
	Map      ShadedMap
	Question explore.Question
	Builder  *conditionform.Builder
	// Filter has the form's values, problems and lists.
	Filter FilterForm
	// Carried is what a link has narrowed the question to, beyond the form's own inputs.
	Carried []Field
	// Figures has no Table until there is an answer. TooLarge is true if the answer can only be downloaded.
	Figures  Figures
	TooLarge bool
	Clauses  []string
	// Examples are the latest incidents that have the words searched for.
	Examples IncidentList
	Saved    []explore.Saved
	// Saving is what was typed in a save that was refused.
	Saving *Saving
}

// Saving is the form that saves a question.
type Saving struct {
	Name                    string
	Shared, Pinned, Watched bool
}

// Pin is a saved question on the home page. Its Figures has no Table if the answer was not ready.
type Pin struct {
	explore.Saved
	Figures Figures
}

// savedAs returns the saved questions that ask just what the page does.
func (e *Explore) savedAs() []explore.Saved {
	asked := e.Question.Values().Encode()
	return slices.DeleteFunc(slices.Clone(e.Saved), func(s explore.Saved) bool { return s.Query != asked })
}

func (e *Explore) title() string {
	if saved := e.savedAs(); len(saved) > 0 {
		return saved[0].Name
	}
	return e.Question.Title()
}

// wording says the rest of the question, after its title.
func (e *Explore) wording() string {
	wording := e.Figures.Table.Wording(e.Clauses)
	if rest, isTitled := strings.CutPrefix(wording, e.title()+", where"); isTitled {
		return "Where" + rest
	}
	return wording
}

func (e *Explore) saving() Saving {
	if e.Saving != nil {
		return *e.Saving
	}
	return Saving{Name: shortened(e.title(), explore.LongestName)}
}

func (e *Explore) periodOptions() (options []Option) {
	for _, period := range explore.Periods {
		options = append(options, Option{Value: period.Name, Label: period.Label})
	}
	return append(options, Option{Label: "The dates below"})
}

// day is a date input, unless the question's period ends at a time of day, which one could not hold.
func (e *Explore) day(name, label string) Field {
	field := e.Filter.day(name, label)
	if len(field.Value) > len(time.DateOnly) {
		field.Type = ""
	}
	return field
}

func (e *Explore) breakdown(i int) (Field, []explore.Choices) {
	field := Field{Name: "by", Label: "Break down by", Error: e.Filter.Problems.For("by")}
	if i > 0 {
		field = Field{Name: "by", ID: "by-" + strconv.Itoa(i+1), Label: [...]string{1: "Then by", 2: "And then by"}[i]}
	}
	lists := append([]explore.Choices{{Options: []q.Option{{Label: "Nothing"}}}}, explore.BreakdownChoices(e.Builder.Set)...)
	if i < len(e.Question.By) {
		field.Value, lists = e.Question.By[i].String(), including(lists, explore.BreakdownOption(e.Question.By[i]))
	}
	return field, lists
}

func (e *Explore) show() (Field, []explore.Choices) {
	field := Field{
		Name: explore.ShowField, ID: "measure", Label: "Show", Value: explore.Show(e.Question.Query),
		Error: cmp.Or(e.Filter.Problems.For("measure"), e.Filter.Problems.For("of")),
	}
	return field, including(explore.ShowChoices(e.Builder.Set), q.Option{Code: field.Value, Label: e.Question.MeasureTitle()})
}

// including adds a choice that came from a link, so that sending the form keeps it.
func including(lists []explore.Choices, chosen q.Option) []explore.Choices {
	if listWith(lists, chosen.Code) >= 0 {
		return lists
	}
	return slices.Insert(lists, 1, explore.Choices{Options: []q.Option{chosen}})
}

func listWith(lists []explore.Choices, code string) int {
	return slices.IndexFunc(lists, func(list explore.Choices) bool {
		return slices.ContainsFunc(list.Options, func(o q.Option) bool { return o.Code == code })
	})
}

func (e *Explore) groupShown() string {
	if e.Question.Of == nil {
		return ""
	}
	return e.Question.Of.Name
}

func (e *Explore) statusOptions() []Option {
	return anyOr(e.Filter.Values.Get("status"), e.Filter.Statuses)[1:]
}

func (e *Explore) usesMoreOptions() bool {
	values := e.Question.Values()
	return slices.ContainsFunc([]string{"at_least", "suppress", "status", "frs", "territory", "compare", "sort", "shares"}, func(name string) bool {
		return values.Has(name) || e.Filter.Problems.For(name) != ""
	})
}

func (e *Explore) number(name, label, hint string) Field {
	field := e.Filter.field(name, label)
	field.Hint, field.Width = hint, 6
	field.Attributes = templ.Attributes{"inputmode": "numeric"}
	return field
}

var (
	comparisonOptions = []Option{
		{Label: "The period before"}, {Value: string(explore.YearBefore), Label: "The same dates a year before"}, {Value: string(explore.NoComparison), Label: "Nothing"},
	}
	orderOptions = []Option{
		{Label: "As listed"}, {Value: string(tally.Largest), Label: "Largest first"}, {Value: string(tally.Smallest), Label: "Smallest first"}, {Value: string(tally.ByName), Label: "By name"},
	}
)

// comparison says how the total stands against the earlier period's.
func (f Figures) comparison() string {
	if f.Before == nil {
		return ""
	}
	s := f.Before.Query.Selection
	const day = "2 January 2006"
	when := s.From.In(q.London).Format(day) + " to " + s.To.Add(-time.Microsecond).In(q.London).Format(day)
	if f.isUnfinished() {
		when += " (as far as this period has run)"
	}
	before, change := tallyText(f.Before.Table, tally.Everything), f.change(tally.Everything)
	switch {
	case f.Before.Total().IsEmpty():
		return "None from " + when
	case strings.HasPrefix(change, "+"):
		return "Up " + change[1:] + ": it was " + before + " from " + when
	case strings.HasPrefix(change, "−"):
		return "Down " + strings.TrimPrefix(change, "−") + ": it was " + before + " from " + when
	}
	return "It was " + before + " from " + when
}

func (f Figures) isUnfinished() bool {
	s := f.Table.Query.Selection
	return !s.From.IsZero() && (s.To.IsZero() || s.To.After(f.Table.CountedAt))
}

// totalUnit follows the large figure.
func totalUnit(t *tally.Table) string {
	if t.Query.Measure.Field == nil && t.Total().Value == 1 {
		if t.Query.Of == nil {
			return "incident"
		}
		return t.Query.Of.RowTitle
	}
	heading := measureHeading(t.Query)
	return strings.ToLower(heading[:1]) + heading[1:]
}

// savedLists sorts saved questions into the reader's own, their colleagues' and those that come with the product.
func savedLists(all []explore.Saved, reader int64) (lists [3][]explore.Saved) {
	for _, saved := range all {
		switch saved.OwnerID {
		case 0:
			lists[2] = append(lists[2], saved)
		case reader:
			lists[0] = append(lists[0], saved)
		default:
			lists[1] = append(lists[1], saved)
		}
	}
	return lists
}
