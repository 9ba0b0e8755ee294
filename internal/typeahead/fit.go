package typeahead

import (
	"slices"
	"strings"

	"example.com/irs/internal/spelling"
)

// Only so much of a query is read, which bounds the work that one request can ask for.
const (
	maxQueryBytes = 200
	maxQueryWords = 10
)

// longWord is the length from which a word is forgiven one more slip, since so few in a list are alike.
const longWord = 9

// The likeness of a word that is only begun, that has one slip, and that has two.
const (
	begun   = 0.7
	oneSlip = 0.55
	distant = 0.4
)

// prepositions end the part of a query that names the thing: "bin behind shop" is a bin.
var prepositions = strings.Fields("at behind beside by from in inside into near next of off on onto outside through under with")

// weakWords are typed about anything, so they only settle a tie.
var weakWords = strings.Fields(`ablaze after alight area bag big blaze burning burnt call caught centre coming female fire gear got having
	incident involved involving it kit lady large male man new old out people person possible small smouldering some someone suspected
	taken took type unit used using very woman`)

// sought is the words of a query.
type sought []*soughtWord

type soughtWord struct {
	typed, stem, root, sound string
	// withNext is this word and the next run together, for "green house".
	withNext string
	// stress is how much the word matters, by its place in the query.
	stress float64
	// least is the likeness below which another word is not taken for this one.
	least float64
}

func newSought(query string) sought {
	all := spelling.Words(query)
	typed := meaningful(all)
	typed = typed[:min(len(typed), maxQueryWords)]
	if at := slices.IndexFunc(all, func(w string) bool { return slices.Contains(prepositions, w) }); at > 0 {
		all = all[:at]
	}
	s := make(sought, len(typed))
	var head *soughtWord // "school bus" is a bus
	for i, word := range typed {
		s[i] = &soughtWord{typed: word, stem: stem(word), root: root(word), sound: sound(stem(word)), stress: 1}
		if slices.Contains(weakWords, word) || slices.Contains(prepositions, word) {
			s[i].stress = 0.3
		} else if slices.Contains(all, word) {
			head = s[i]
		}
		if i > 0 {
			s[i-1].withNext = stem(typed[i-1] + word)
		}
	}
	if head != nil {
		head.stress = 1.3
	}
	return s
}

// fit is how well an option answers a query.
type fit struct {
	// nearest is each word's likeness to the closest in any phrase, and worth is what that match counts for.
	nearest, worth [maxQueryWords]float64
	// whole is for the phrase that the query most nearly is, so that "car" is Car before Car Parks.
	whole float64
}

// fit gives each word its best match in any phrase. A word counts for more the more of its phrase was typed.
func (s sought) fit(phrases []phrase) (f fit) {
	for _, p := range phrases {
		var likeness [maxQueryWords]float64
		covered := 0.0
		for _, w := range p.words {
			closest := 0.0
			for i, word := range s {
				like := word.likeness(w)
				if word.withNext == w.stem && w.stem != "" {
					like, likeness[i+1] = 1, 1
				}
				likeness[i], closest = max(likeness[i], like), max(closest, like)
			}
			covered += closest / float64(len(p.words))
		}
		if at := slices.IndexFunc(s, p.isRunTogetherAs); at >= 0 {
			likeness[at], covered = 1, 1
		}
		if covered == 0 {
			continue
		}
		used := 0.0
		for i := range s {
			if likeness[i] > 0 {
				used += 1 / float64(len(s))
				f.nearest[i], f.worth[i] = max(f.nearest[i], likeness[i]), max(f.worth[i], likeness[i]*p.weight*(0.6+0.4*covered))
			}
		}
		f.whole = max(f.whole, covered*covered*used*used*p.weight)
	}
	return f
}

// score is the mean worth of the words, each by its stress, with a bonus for a whole phrase.
func (s sought) score(f fit) float64 {
	sum, stress := 0.0, 0.0
	for i, word := range s {
		sum, stress = sum+f.worth[i]*word.stress, stress+word.stress
	}
	if sum == 0 {
		return 0
	}
	return sum/stress + f.whole/2
}

// likeness runs from 1, for the same word, down to 0 for another.
func (s *soughtWord) likeness(w word) float64 {
	// Most words neither start, end nor sound alike, and so cannot match.
	if s.typed[0] != w.text[0] && s.typed[len(s.typed)-1] != w.text[len(w.text)-1] && s.stem[len(s.stem)-1] != w.stem[len(w.stem)-1] && s.sound != w.sound {
		return 0
	}
	if likeness := s.compare(w); likeness >= s.least {
		return likeness
	}
	return 0
}

func (s *soughtWord) compare(w word) float64 {
	switch {
	case s.stem == w.stem:
		return 1
	case spelling.HasDigit(s.typed):
		return 0
	case s.root == w.root:
		return 0.8
	case strings.HasPrefix(w.text, s.typed):
		return begun
	case s.least >= begun:
		return 0
	}
	limit := spelling.Forgivable(s.typed)
	if len(s.typed) >= longWord {
		limit++
	}
	if limit == 0 {
		if len(s.typed) == 3 && isSwap(s.typed, w.text) {
			return 0.5
		}
		return 0
	}
	slips := min(spelling.Slips(s.typed, w.text, limit), spelling.Slips(s.stem, w.stem, limit))
	// The first letter is seldom the wrong one, and without it most short words are one slip from another.
	sameStart := s.typed[0] == w.text[0]
	switch {
	case slips == 1 && (sameStart || isSwap(s.typed, w.text)):
		return oneSlip
	case s.sound == w.sound && len(s.sound) > len("^cat$"):
		return 0.48
	case slips == 1 && len(s.typed) > 5: // "kettle" may be "nettle", but is not taken as understood
		return 0.45
	case len(w.stem) > 3 && (strings.HasPrefix(s.stem, w.stem) || strings.HasSuffix(s.stem, w.stem)): // "cowshed"
		return 0.45
	case slips <= limit && sameStart:
		return distant
	case sameStart && len(s.typed) > 4 && len(w.text) > len(s.typed) && spelling.Slips(s.typed, w.text[:len(s.typed)], 1) == 1:
		return 0.35
	}
	return 0
}

// isSwap reports whether two neighbouring letters have changed places.
func isSwap(a, b string) bool {
	for i := 1; len(a) == len(b) && i < len(a); i++ {
		if a[i-1] != b[i-1] {
			return a[i-1] == b[i] && a[i] == b[i-1] && a[i+1:] == b[i+1:]
		}
	}
	return false
}
