package questions

import (
	"slices"
	"strconv"
	"strings"

	"example.com/irs/internal/spelling"
)

// Holds reports whether the condition is true of an incident. A test of a group's question holds if any row passes it.
func (c Condition) Holds(s Scope) bool { return c.holds(&s, nil) }

// HoldsInRow is Holds for the scope's row of a group, to which the group's questions then refer.
func (c Condition) HoldsInRow(s Scope, g *Group) bool { return c.holds(&s, g) }

func (c *Condition) holds(s *Scope, within *Group) bool {
	// Most tests are of this kind, so they take the shortest way.
	if q := c.listed; q != nil && q.Group == nil {
		value := s.Effective.at(q).Value
		return value != "" && c.hasCode(s.Effective.set.countsAs(q, value))
	}
	switch c.test {
	case TestAlways:
		return true
	case TestAnd, TestOr:
		decisive := c.test == TestOr
		for i := range c.parts {
			if c.parts[i].holds(s, within) == decisive {
				return decisive
			}
		}
		return !decisive
	case TestNot:
		return !c.parts[0].holds(s, within)
	case TestAnyRow:
		return c.parts[0].holdsInAnyRow(*s, c.group)
	default:
		if g := c.field.Group(); g != nil && g != within {
			return c.holdsInAnyRow(*s, g)
		}
		return c.passes(c.field.value(s))
	}
}

func (c *Condition) holdsInAnyRow(s Scope, g *Group) bool {
	for s.Row = range s.Effective.Rows(g) {
		if c.holds(&s, g) {
			return true
		}
	}
	return false
}

// rowsFitting counts the rows of a TestAnyRow's group that fit it.
func (c *Condition) rowsFitting(s Scope) (n int) {
	for s.Row = range s.Effective.Rows(c.group) {
		if c.parts[0].holds(&s, c.group) {
			n++
		}
	}
	return n
}

func (c *Condition) hasCode(value string) bool {
	if c.isCode != nil {
		return c.isCode[value]
	}
	// Codes are short, and comparing their ends settles most without a call.
	last := len(value) - 1
	for _, code := range c.codes {
		if len(code) == len(value) && code[last] == value[last] && code == value {
			return true
		}
	}
	return false
}

func (c *Condition) passes(value string) bool {
	switch {
	case value == "":
		return false
	case c.codes != nil:
		if kind := c.field.Kind(); kind == KindText {
			value = lowerASCII(value)
		} else if kind == KindChoices {
			if first, rest, several := strings.Cut(value, ChoiceSeparator); several {
				return c.passes(first) || c.passes(rest)
			}
		}
		return c.hasCode(value)
	case c.test == TestAnswered:
		return true
	case c.test == TestHas:
		return hasSpellings(spelling.Searchable(value), c.spellings)
	case c.spans != nil:
		at, known := c.field.instant(value)
		return known && slices.ContainsFunc(c.spans, func(span Span) bool { return span.includes(at) })
	}
	n, err := strconv.Atoi(value)
	if err != nil || value == c.field.NotKnown() {
		return false
	}
	switch c.test {
	case TestLess:
		return n < c.number
	case TestAtMost:
		return n <= c.number
	case TestMore:
		return n > c.number
	default:
		return n >= c.number
	}
}
