package questions

import (
	"slices"
	"strconv"
)

// Test is what a condition does.
type Test string

// The tests. Those from TestIn on are of one field, and are false while it has no value.
const (
	TestAlways Test = ""
	TestAnd    Test = "and"
	TestOr     Test = "or"
	TestNot    Test = "not"
	TestAnyRow Test = "any_row" // one and the same row of a group fits

	TestIn       Test = "in"
	TestUnder    Test = "under"
	TestLess     Test = "<"
	TestAtMost   Test = "<="
	TestMore     Test = ">"
	TestAtLeast  Test = ">="
	TestAnswered Test = "answered"
	TestHas      Test = "has"
)

// Condition is a test of an incident, held as data. The same value says when a question is asked,
// what a search finds and what a statistic counts. It never changes once made, and the zero value always holds.
type Condition struct {
	test   Test
	field  *Field
	values []string
	group  *Group
	parts  []Condition
	words  string // in place of the generated ones

	// The values, in the form that evaluation wants.
	codes     []string
	isCode    map[string]bool // codes again, where there are many
	listed    *Question       // the question, where the test is only whether its answer is among the codes
	number    int
	spans     []Span
	spellings [][]string
}

var never = Condition{test: TestOr}

// Test returns what the condition does.
func (c Condition) Test() Test { return c.test }

// Field returns the field that is tested, or nil for a condition made of parts.
func (c Condition) Field() *Field { return c.field }

// Values returns what the field is tested against: codes, numbers, times, headings or words.
func (c Condition) Values() []string { return slices.Clone(c.values) }

// Codes returns every value that passes a TestIn or a TestUnder. Text is in lower case, since its case is ignored.
func (c Condition) Codes() []string { return slices.Clone(c.codes) }

// Group returns the group of a TestAnyRow.
func (c Condition) Group() *Group { return c.group }

// Parts returns the conditions that this one is made of.
func (c Condition) Parts() []Condition { return slices.Clone(c.parts) }

// IsZero reports whether the condition tests nothing, and so always holds.
func (c Condition) IsZero() bool { return c.test == TestAlways }

// Fields returns each field that the condition tests, once.
func (c Condition) Fields() (fields []*Field) {
	if c.field != nil {
		return []*Field{c.field}
	}
	for _, part := range c.parts {
		for _, f := range part.Fields() {
			if !slices.Contains(fields, f) {
				fields = append(fields, f)
			}
		}
	}
	return fields
}

// reads returns the questions whose answers decide the condition.
func (c Condition) reads() (questions []*Question) {
	for _, f := range c.Fields() {
		questions = append(questions, f.reads()...)
	}
	return questions
}

// Saying returns the condition with plainer words for Describe to use.
func (c Condition) Saying(words string) Condition {
	c.words = words
	return c
}

// And holds when all the parts do.
func And(parts ...Condition) Condition {
	if parts = slices.DeleteFunc(slices.Clone(parts), Condition.IsZero); len(parts) == 0 {
		return Condition{}
	}
	return join(TestAnd, parts)
}

// Or holds when any of the parts does, and so never if there are none.
func Or(parts ...Condition) Condition {
	if slices.ContainsFunc(parts, Condition.IsZero) {
		return Condition{}
	}
	return join(TestOr, parts)
}

func join(test Test, parts []Condition) Condition {
	joined := Condition{test: test}
	for _, part := range parts {
		if part.test == test && part.words == "" {
			joined.parts = append(joined.parts, part.parts...)
		} else {
			joined.parts = append(joined.parts, part)
		}
	}
	if len(joined.parts) == 1 {
		return joined.parts[0]
	}
	return joined
}

// Not holds when the condition does not, as when its question is unanswered.
func Not(c Condition) Condition { return Condition{test: TestNot, parts: []Condition{c}} }

// AnyRow holds when one and the same row of the group fits all the parts.
func (g *Group) AnyRow(parts ...Condition) Condition {
	return Condition{test: TestAnyRow, group: g, parts: []Condition{And(parts...)}}
}

// Is holds when the field has one of the values, which must be as a record holds them.
func (f *Field) Is(values ...string) Condition { return f.test(TestIn, values) }

// Under holds when the field is at or beneath one of the headings of its hierarchy, given by code.
func (f *Field) Under(headings ...string) Condition { return f.test(TestUnder, headings) }

// Compare holds when a number or a time is less than, at most, more than or at least the value.
func (f *Field) Compare(test Test, value string) Condition { return f.test(test, []string{value}) }

// Answered holds when the field has a value.
func (f *Field) Answered() Condition { return f.test(TestAnswered, nil) }

func (f *Field) test(test Test, values []string) Condition {
	if len(values) == 0 && test != TestAnswered {
		return never
	}
	c := Condition{test: test, field: f, values: slices.Clone(values)}
	switch {
	case test == TestAnswered:
	case test == TestHas:
		c.spellings = spellingsOf(values[0])
	case f.isTime():
		for _, value := range values {
			c.spans = append(c.spans, f.spanPassing(test, value))
		}
	case test == TestUnder:
		for _, heading := range values {
			c.codes = appendCodesFrom(c.codes, f.question.Hierarchy.Node(heading))
		}
	case test == TestIn && f.Kind() == KindText:
		for _, value := range values {
			c.codes = append(c.codes, lowerASCII(value))
		}
	case test == TestIn:
		c.codes = c.values
	default:
		c.number, _ = strconv.Atoi(values[0]) // ParseCondition refuses any other
	}
	if f.question != nil && f.list != nil {
		c.codes = f.list.withAddedCodes(c.codes)
	}
	if kind := f.Kind(); c.codes != nil && f.list == nil && kind != KindText && kind != KindChoices {
		c.listed = f.question
	}
	const quickerToLookUp = 6
	if len(c.codes) > quickerToLookUp {
		c.isCode = make(map[string]bool, len(c.codes))
		for _, code := range c.codes {
			c.isCode[code] = true
		}
	}
	return c
}

// lowerASCII leaves other letters alone, as a database does whatever its locale.
func lowerASCII(text string) string {
	lower := []byte(text)
	for i, b := range lower {
		if b >= 'A' && b <= 'Z' {
			lower[i] += 'a' - 'A'
		}
	}
	return string(lower)
}
