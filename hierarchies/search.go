package hierarchies

import (
	"slices"
	"strings"
	"unicode"
)

// Search returns the offered leaves whose trail has every word of the query,
// whole or as the start of a word, and the leaf whose code is the query.
// Case, punctuation and plurals are ignored. The closest come first.
func (h *Hierarchy) Search(query string) []*Node {
	sought := words(query)
	scores := map[*Node]int{}
	var found []*Node
	for _, n := range h.leaves {
		if score := n.score(sought); score > 0 && !n.Obsolete {
			scores[n] = score
			found = append(found, n)
		}
	}
	slices.SortStableFunc(found, func(a, b *Node) int { return scores[b] - scores[a] })
	return found
}

// score is 0 unless every word is found. A word counts for more when it is
// whole, and when it is in the leaf's own label rather than in a branch's.
func (n *Node) score(sought []string) int {
	const exactCode, perPoint = 1 << 30, 100
	if len(sought) == 1 && sought[0] == n.Code {
		return exactCode
	}
	own, all := words(n.Label), words(n.Path())
	points := 0
	for _, word := range sought {
		starts := func(w string) bool { return strings.HasPrefix(w, word) }
		switch {
		case slices.Contains(own, word):
			points += 4
		case slices.Contains(all, word):
			points += 3
		case slices.ContainsFunc(own, starts):
			points += 2
		case slices.ContainsFunc(all, starts):
			points++
		default:
			return 0
		}
	}
	return points*perPoint - len(own)
}

func words(text string) []string {
	text = strings.NewReplacer("'", "", "’", "").Replace(strings.ToLower(text))
	found := strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	for i, word := range found {
		if len(word) > 3 && !strings.HasSuffix(word, "ss") {
			found[i] = strings.TrimSuffix(word, "s")
		}
	}
	return found
}
