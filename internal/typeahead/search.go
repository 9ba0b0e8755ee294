// Package typeahead finds a question's options from an officer's own words, and
// says which options are likeliest. It only ever offers: nothing here answers a question.
// It may import hierarchies, questions and internal/spelling.
package typeahead

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"example.com/irs/questions"
)

// Search is OwnWords.Search for a service that has added none.
func Search(q *questions.Question, offered []questions.Option, query string, likely []Suggestion) []questions.Option {
	found, _ := OwnWords(nil).Search(q, offered, query, likely)
	return found
}

// Search returns the offered options that match the query, best first. Among equally good matches the likely
// ones lead. An empty query matches all, the likely ones first. If a word of the query is like none in the
// list, understood is false, and the nearest heading's "Other" is among the first three.
func (own OwnWords) Search(q *questions.Question, offered []questions.Option, query string, likely []Suggestion) (found []questions.Option, understood bool) {
	query = strings.TrimSpace(query[:min(len(query), maxQueryBytes)])
	phrases := make([][]phrase, len(offered))
	for i := 0; i < len(offered) && query != ""; i++ {
		phrases[i] = own.phrasesOf(q, offered[i])
	}
	scores, understood := newSought(query).scores(phrases)
	var order []int
	for i, o := range offered {
		if strings.EqualFold(o.Code, query) {
			scores[i], understood = scores[i]+2, true
		}
		if scores[i] == 0 && query != "" {
			continue
		}
		if at := slices.IndexFunc(likely, func(s Suggestion) bool { return s.Code == o.Code }); at >= 0 {
			scores[i] += 0.05 + 0.05/float64(at+1)
		}
		if query != "" && slices.Contains(commonest()[q], o.Code) {
			scores[i] += 0.03
		}
		order = append(order, i)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(scores[b], scores[a]) })
	const worthShowing = 0.3 // of the best score
	for _, i := range order {
		if query == "" || scores[i] >= scores[order[0]]*worthShowing {
			found = append(found, offered[i])
		}
	}
	if query == "" || understood && len(found) > 0 {
		return found, true
	}
	return withNearestOther(q, offered, found, likely), false
}

// scores returns how well each list of phrases answers the query, and whether every word that matters is in one.
func (s sought) scores(options [][]phrase) (scores []float64, understood bool) {
	// A word that the list knows is not a slip for another.
	for _, word := range s {
		if slices.ContainsFunc(options, word.isAmong) {
			word.least = begun
		}
	}
	fits := make([]fit, len(options))
	for i, phrases := range options {
		fits[i] = s.fit(phrases)
	}
	understood = true
	for i, word := range s {
		nearest, having := 0.0, 0.0
		for _, f := range fits {
			nearest, having = max(nearest, f.nearest[i]), having+f.worth[i]*f.worth[i]
		}
		if nearest < oneSlip-0.05 && word.stress >= 1 {
			understood = false
		}
		// A word that many options have says less about which is meant.
		word.stress /= 1 + math.Log(max(having, 1))/4
	}
	for _, f := range fits {
		scores = append(scores, s.score(f))
	}
	return scores, understood
}

func (s *soughtWord) isAmong(phrases []phrase) bool {
	return slices.ContainsFunc(phrases, func(p phrase) bool {
		return slices.ContainsFunc(p.words, func(w word) bool { return w.stem == s.stem })
	})
}
