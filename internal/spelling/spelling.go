// Package spelling compares words as people type them: in any case, with or
// without accents and apostrophes, and with slips. It imports nothing of irs.
package spelling

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Words returns the words of a text in lower case, without accents or apostrophes.
func Words(text string) []string {
	return strings.Fields(strings.Map(func(r rune) rune {
		switch {
		case r == '\'', r == '’', r > unicode.MaxASCII && unicode.Is(unicode.Mn, r):
			return -1
		case unicode.IsLetter(r), unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return ' '
	}, norm.NFKD.String(text)))
}

// HasDigit reports whether the word holds a digit. A number with a slip in it is another number.
func HasDigit(word string) bool { return strings.ContainsAny(word, "0123456789") }

// Forgivable returns how many slips a word may have and still be recognised.
func Forgivable(word string) int {
	switch {
	case len(word) < 4, HasDigit(word):
		return 0
	case len(word) < 6:
		return 1
	}
	return 2
}

// Slips counts the letters added, dropped, changed or swapped with a neighbour
// that turn one word into the other. Past limit it returns limit+1.
func Slips(a, b string, limit int) int {
	if len(a)-len(b) > limit || len(b)-len(a) > limit {
		return limit + 1
	}
	width := len(b) + 1
	rows := make([]int, 3*width)
	older, old, row := rows[:width], rows[width:2*width], rows[2*width:]
	for j := range old {
		old[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		least := i
		for j := 1; j <= len(b); j++ {
			row[j] = min(old[j], row[j-1], old[j-1]) + 1
			if a[i-1] == b[j-1] {
				row[j] = old[j-1]
			} else if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
			least = min(least, row[j])
		}
		if least > limit {
			return limit + 1
		}
		older, old, row = old, row, older
	}
	return min(old[len(b)], limit+1)
}

// Nearest returns the known name that a mistyped one most likely meant, or "" if none is close.
func Nearest(typed string, known []string) (nearest string) {
	typed = strings.ToLower(typed)
	fewest := 2 + min(len(typed)/6, 1)
	for _, name := range known {
		slips := Slips(typed, name, fewest)
		if min(len(typed), len(name)) > 2 && (strings.HasPrefix(name, typed) || strings.HasPrefix(typed, name)) {
			slips = min(slips, 1)
		}
		if slips < fewest {
			nearest, fewest = name, slips
		}
	}
	return nearest
}
