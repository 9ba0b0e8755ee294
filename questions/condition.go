package questions

import (
	"slices"
	"strconv"
	"strings"
)

// condition is a test of the answers that can describe itself. The zero value always holds.
type condition struct {
	test  func(Scope) bool
	words string
	joins string // "and" or "or", if the words are a list
	reads []*Question
}

var never = condition{test: func(Scope) bool { return false }, words: "never"}

func (c *condition) holds(s Scope) bool { return c.test == nil || c.test(s) }

func (c condition) String() string {
	if c.test == nil {
		return "always"
	}
	return c.words
}

// saying replaces the generated words with plainer ones.
func (c condition) saying(words string) condition {
	c.words, c.joins = words, ""
	return c
}

func (q *Question) mention() string { return q.Subject + " (" + q.Number + ")" }

// answerTest builds a condition on one question's answer.
func answerTest(q *Question, words string, test func(value string) bool) condition {
	return condition{
		test:  func(s Scope) bool { return test(s.value(q)) },
		words: words,
		reads: []*Question{q},
	}
}

func (q *Question) labels(codes []string) string {
	var labels []string
	for _, code := range codes {
		if label := `"` + q.Label(code) + `"`; !slices.Contains(labels, label) {
			labels = append(labels, label)
		}
	}
	return strings.Join(labels, " or ")
}

// verb keeps a yes-or-no question's sentence readable: "the answer to 3.5 (whether …) is".
func (q *Question) verb() string {
	if q.Kind == KindYesNo {
		return "the answer to " + q.Number + " (" + q.Subject + ") is "
	}
	return q.mention() + " is "
}

func is(q *Question, codes ...string) condition {
	return answerTest(q, q.verb()+q.labels(codes), func(v string) bool { return slices.Contains(codes, v) })
}

// isNot also holds while the question is unanswered.
func isNot(q *Question, codes ...string) condition {
	return not(is(q, codes...), q.verb()+"not "+q.labels(codes))
}

func answered(q *Question) condition {
	return answerTest(q, q.mention()+" is answered", func(v string) bool { return v != "" })
}

func unanswered(q *Question) condition { return not(answered(q), q.mention()+" is not answered") }

func atLeast(q *Question, least int) condition {
	return answerTest(q, q.verb()+strconv.Itoa(least)+" or more", func(v string) bool {
		if v == "" {
			return false
		}
		n, err := strconv.Atoi(v)
		return err == nil && n >= least
	})
}

func isOther(q *Question) condition {
	return answerTest(q, q.mention()+` is an "Other"`, func(v string) bool {
		if v == "" {
			return false
		}
		o := q.list.find(v, "")
		return o != nil && o.Other
	})
}

func not(c condition, words string) condition {
	return condition{test: func(s Scope) bool { return !c.test(s) }, words: words, reads: c.reads}
}

func all(parts ...condition) condition { return join("and", false, parts) }

func either(parts ...condition) condition { return join("or", true, parts) }

// join combines conditions. The first part whose result is decisive decides.
func join(word string, decisive bool, parts []condition) condition {
	parts = slices.DeleteFunc(slices.Clone(parts), func(c condition) bool { return c.test == nil })
	switch len(parts) {
	case 0:
		return condition{}
	case 1:
		return parts[0]
	}
	joined := condition{joins: word}
	words := make([]string, len(parts))
	for i, part := range parts {
		joined.reads = append(joined.reads, part.reads...)
		if words[i] = part.words; part.joins == "or" && word == "and" {
			words[i] = "either " + part.words
		} else if part.joins == "and" && word == "or" {
			words[i] = "(" + part.words + ")"
		}
	}
	joined.words = strings.Join(words, ", "+word+" ")
	joined.test = func(s Scope) bool {
		for i := range parts {
			if parts[i].test(s) == decisive {
				return decisive
			}
		}
		return !decisive
	}
	return joined
}
