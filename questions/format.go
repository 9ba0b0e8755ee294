package questions

import (
	"regexp"
	"strings"
)

// format is the pattern of a coded text answer, and how to read one as a person means it.
type format struct {
	pattern   *regexp.Regexp
	maxLength int
	advice    string // completes "Enter the postcode …"
	arrangement
}

// arrangement is what is done to the upper-case text without its spaces.
type arrangement struct {
	Prefix      string `json:"prefix,omitempty"`      // is taken off
	SpaceBefore int    `json:"spaceBefore,omitempty"` // this many characters at the end, if two or more come first
}

var (
	serviceFormat      = newFormat(`[A-Z]{2}`, 2, "as its two-letter code, like DW")
	stationFormat      = newFormat(`F[A-Z]{2}[0-9]{2}`, 5, "as F, two letters and two digits, like FDW21")
	rccCallsignFormat  = newFormat(`F[A-Z]{2}[0-9]{2}[A-Z][0-9]`, 7, "as the station, a letter and a digit, like FDW21P1")
	actionCodeFormat   = newFormat(`[1-4][P-Z]E?`, 3, "as a digit from 1 to 4, a letter from P to Z and perhaps E, like 3YE")
	hazardNumberFormat = newFormat(`X?[1-9][0-9]{1,2}`, 4, "as two or three digits, perhaps after an X, like 33 or X423")
	registrationFormat = newFormat(`.{2,7}`, 7, "as 2 to 7 characters, like AB12CDE")
	vinFormat          = newFormat(`[A-Z0-9]{1,17}`, 17, "as up to 17 letters and digits")

	postcodeFormat = newFormat(`[A-Z]{1,2}[0-9R][0-9A-Z]? [0-9][ABD-HJLNP-UW-Z]{2}`, 8, "in full, like LS6 2ZZ").
			arranged(arrangement{SpaceBefore: 3})

	unNumberFormat = newFormat(`[0-9]{4}`, 4, "as four digits, like 1203").
			arranged(arrangement{Prefix: "UN"})
)

func newFormat(pattern string, maxLength int, advice string) *format {
	return &format{pattern: regexp.MustCompile("^(?:" + pattern + ")$"), maxLength: maxLength, advice: advice}
}

func (f *format) arranged(a arrangement) *format { f.arrangement = a; return f }

// tidy returns the text in its proper form, or unchanged if it has none.
func (f *format) tidy(text string) string {
	tidied := strings.TrimPrefix(strings.ToUpper(strings.ReplaceAll(text, " ", "")), f.Prefix)
	if cut := len(tidied) - f.SpaceBefore; f.SpaceBefore > 0 && cut >= 2 {
		tidied = tidied[:cut] + " " + tidied[cut:]
	}
	if tidied == text || f.pattern.MatchString(tidied) {
		return tidied
	}
	return text
}
