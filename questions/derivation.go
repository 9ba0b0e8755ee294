package questions

// derivation is a default or a fixed answer, and when it applies.
type derivation struct {
	from source
	when condition
}

// source is a constant, or else a value worked out from other answers.
type source struct {
	constant string
	work     func(Scope) string
	words    string
	reads    []*Question
}

func sameAs(q *Question) source {
	return source{
		work:  func(s Scope) string { return s.value(q) },
		words: "the answer to " + q.Number,
		reads: []*Question{q},
	}
}

// impliedBy is the answer that q's chosen option names, if it names one.
func impliedBy(q *Question, words string) source {
	return source{
		work: func(s Scope) string {
			if o := q.list.find(s.value(q), ""); o != nil {
				return o.implies
			}
			return ""
		},
		words: words,
		reads: []*Question{q},
	}
}

// isEmpty holds when the source has no value to give.
func (from source) isEmpty(words string) condition {
	return condition{test: func(s Scope) bool { return from.work(s) == "" }, words: words, reads: from.reads}
}

func derive(derivations []derivation, s Scope) string {
	for i := range derivations {
		d := &derivations[i]
		switch {
		case !d.when.holds(s):
		case d.from.work != nil:
			return d.from.work(s)
		default:
			return d.from.constant
		}
	}
	return ""
}

func describe(q *Question, derivations []derivation) []string {
	lines := make([]string, len(derivations))
	for i, d := range derivations {
		if lines[i] = d.from.words; d.from.work == nil {
			lines[i] = `"` + q.Label(d.from.constant) + `"`
		}
		if d.when.test != nil {
			lines[i] += " if " + d.when.words
		}
	}
	return lines
}
