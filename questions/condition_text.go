package questions

import (
	"encoding/json"
	"strings"
)

// String returns the condition as text that ParseCondition reads. It is empty for the zero Condition.
func (c Condition) String() string {
	if c.IsZero() {
		return ""
	}
	return c.text()
}

func (c Condition) text() string {
	switch c.test {
	case TestAlways:
		return wordAlways
	case TestAnd, TestOr:
		if len(c.parts) == 0 {
			return wordNever
		}
		texts := make([]string, len(c.parts))
		for i, part := range c.parts {
			texts[i] = part.textWithin(c.test)
		}
		return strings.Join(texts, " "+string(c.test)+" ")
	case TestNot:
		return "not " + c.parts[0].textWithin(TestNot)
	case TestAnyRow:
		return c.group.Name + "(" + c.parts[0].text() + ")"
	case TestAnswered:
		return c.field.name + " answered"
	default:
		return c.field.name + " " + c.comparisonText()
	}
}

// textWithin brackets a condition that binds less tightly than the one around it.
func (c Condition) textWithin(outer Test) string {
	if len(c.parts) > 1 && c.test != outer && outer != TestOr {
		return "(" + c.text() + ")"
	}
	return c.text()
}

func (c Condition) comparisonText() string {
	values := make([]string, len(c.values))
	for i, value := range c.values {
		if values[i] = value; c.field.Kind() == KindText || strings.ContainsFunc(value, endsWord) {
			values[i] = `"` + strings.ReplaceAll(value, `"`, `""`) + `"`
		}
	}
	switch {
	case len(values) > 1:
		return string(c.test) + " (" + strings.Join(values, ", ") + ")"
	case c.test == TestIn:
		return "= " + values[0]
	}
	return string(c.test) + " " + values[0]
}

// conditionJSON is the JSON form of a condition.
type conditionJSON struct {
	Test   Test            `json:"test,omitempty"`
	Field  string          `json:"field,omitempty"`
	Values []string        `json:"values,omitempty"`
	Group  string          `json:"group,omitempty"`
	Parts  []conditionJSON `json:"parts,omitempty"`
}

// MarshalJSON writes the condition as a tree, such as {"test":"not","parts":[{"test":"in","field":"3.1","values":["Fire"]}]}.
func (c Condition) MarshalJSON() ([]byte, error) { return json.Marshal(c.tree()) }

func (c Condition) tree() conditionJSON {
	tree := conditionJSON{Test: c.test, Values: c.values}
	if c.field != nil {
		tree.Field = c.field.name
	}
	if c.group != nil {
		tree.Group = c.group.Name
	}
	for _, part := range c.parts {
		tree.Parts = append(tree.Parts, part.tree())
	}
	return tree
}
