package questions

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/irs/internal/spelling"
)

const maxSearchTerms = 12

// Spellings returns, for each term of a TestHas, the ways in which text could hold it once its case, accents and plurals are gone.
// Text needs one of each term's.
func (c Condition) Spellings() [][]string { return slices.Clone(c.spellings) }

func hasSpellings(words string, terms [][]string) bool {
	for _, spellings := range terms {
		if !slices.ContainsFunc(spellings, func(form string) bool { return strings.Contains(words, form) }) {
			return false
		}
	}
	return len(terms) > 0
}

// searchTerms splits what is searched for into terms, each of one or more words that must stand together.
// Those are words with a hyphen between them, and a lone letter with the word after it: "e bike".
func searchTerms(text string) (terms [][]string) {
	var words []string
	for chunk := range strings.FieldsSeq(text) {
		words = append(words, spelling.Words(chunk)...)
		loneLetter := len(words) == 1 && len(words[0]) == 1 && words[0] > "a" && words[0] != "i"
		if len(words) > 0 && !loneLetter {
			terms, words = append(terms, words), nil
		}
	}
	if len(words) > 0 {
		terms = append(terms, words)
	}
	return terms
}

func checkSearch(text string) error {
	switch terms := searchTerms(text); {
	case len(terms) == 0:
		return errors.New(quoteShort(text) + " has no word to look for")
	case len(terms) > maxSearchTerms:
		return fmt.Errorf("look for %d words at most", maxSearchTerms)
	}
	return nil
}

// spellingsOf lets each term be written as typed, as one word, as two, or run together with its neighbour.
func spellingsOf(text string) [][]string {
	terms := searchTerms(text)
	spellings := make([][]string, len(terms))
	whole := func(i int) string { return strings.Join(terms[i], "") }
	for i, words := range terms {
		add := func(form string) { spellings[i] = appendNew(spellings[i], spelling.Searchable(form)) }
		add(strings.Join(words, " "))
		word := whole(i)
		add(word)
		for cut := range word {
			if cut > 0 && len(word) <= spelling.LongestWord && !digitsMeet(word[:cut], word[cut:]) {
				add(word[:cut] + " " + word[cut:])
			}
		}
		if i > 0 && !digitsMeet(whole(i-1), word) {
			add(whole(i-1) + word)
		}
		if i+1 < len(terms) && !digitsMeet(word, whole(i+1)) {
			add(word + whole(i+1))
		}
	}
	return spellings
}

// digitsMeet reports whether joining two words would make one number of two.
func digitsMeet(before, after string) bool {
	last, _ := utf8.DecodeLastRuneInString(before)
	first, _ := utf8.DecodeRuneInString(after)
	return unicode.IsDigit(last) && unicode.IsDigit(first)
}
