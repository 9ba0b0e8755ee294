package store

import (
	"slices"
	"strings"

	"example.com/irs/internal/fault"
)

// term names a member of a set of bits, or several members together.
type term[S ~int64] struct {
	set         S
	name, words string
}

// cover returns the terms that make up a set, taking the first that fits.
func cover[S ~int64](terms []term[S], set S) []term[S] {
	var found []term[S]
	for _, t := range terms {
		if set&t.set == t.set {
			found, set = append(found, t), set&^t.set
		}
	}
	return found
}

func meanings[S ~int64](terms []term[S], set S) []string {
	var words []string
	for _, t := range cover(terms, set) {
		words = append(words, t.words)
	}
	return words
}

func termNames[S ~int64](terms []term[S], set S) string {
	var names []string
	for _, t := range cover(terms, set) {
		names = append(names, t.name)
	}
	return strings.Join(names, " ")
}

func parseTerms[S ~int64](terms []term[S], names string) (S, error) {
	var set S
	for name := range strings.FieldsSeq(names) {
		i := slices.IndexFunc(terms, func(t term[S]) bool { return t.name == name })
		if i < 0 {
			return 0, fault.New(fault.Invalid, "The address asks for incidents by %.40q, which no report uses. Open the report and follow its link again.", name)
		}
		set |= terms[i].set
	}
	return set, nil
}
