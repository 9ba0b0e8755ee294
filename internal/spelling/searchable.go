package spelling

import (
	"slices"
	"strings"
)

// LongestWord is in bytes. A search ignores the rest of a longer one.
const LongestWord = 60

// Searchable returns text in the form in which a search looks through it: each word in lower case,
// without its accents or its plural, and with a space on both sides. Two spaces part one line from the next.
func Searchable(text string) string {
	var words strings.Builder
	words.Grow(len(text) + 2)
	for line := range strings.Lines(text) {
		words.WriteByte(' ')
		for _, word := range Words(line) {
			words.WriteString(singular(word))
			words.WriteByte(' ')
		}
	}
	return words.String()
}

// IrregularPlurals has the singular of each plural that no ending gives away. Treat it as read-only.
var IrregularPlurals = map[string]string{
	"children": "child", "men": "man", "women": "woman", "people": "person", "feet": "foot", "mice": "mouse", "geese": "goose",
	"knives": "knife", "leaves": "leaf", "shelves": "shelf", "calves": "calf", "rooves": "roof",
}

// singular gives a word and its plural the same form, which need not be English: "batteri" for battery and batteries.
func singular(word string) string {
	if regular, irregular := IrregularPlurals[word]; irregular {
		word = regular
	}
	if len(word) > LongestWord {
		word = strings.ToValidUTF8(word[:LongestWord], "")
	}
	endsIn := func(endings ...string) bool {
		return slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(word, ending) })
	}
	if n := len(word); endsIn("s") && !endsIn("ss", "us") && (n > 3 || n == 3 && !endsIn("as", "es", "is")) {
		word = word[:n-1]
	}
	switch n := len(word); {
	case n > 3 && endsIn("se", "xe", "ze", "che", "she", "ie", "oe"):
		return word[:n-1]
	case n > 2 && endsIn("y"):
		return word[:n-1] + "i"
	}
	return word
}
