package irsxml

import (
	"cmp"
	"regexp"
	"strings"

	"example.com/irs/questions"
)

// composite is one answer that the schemas spread over several elements. The elements are kept as
// extras only when splitting the answer would not give them back.
type composite struct {
	question *questions.Question
	paths    []string
	join     func(parts []string) string
	split    func(answer string) []string
}

var numberedBuilding = regexp.MustCompile(`^([1-9][0-9]{0,3})([A-Z])?(?:-([1-9][0-9]{0,3})([A-Z])?)?(?: (\S.*))?$`)

// buildingName joins a number or a range and a name, as in "12A-14 Mill House".
func buildingName(q *questions.Question) *composite {
	return &composite{
		question: q,
		paths:    []string{"StartRange/Number", "StartRange/Suffix", "EndRange/Number", "EndRange/Suffix", "Description"},
		join: func(p []string) string {
			number := p[0] + p[1]
			if p[2] != "" {
				number += "-" + p[2] + p[3]
			}
			return shorten(strings.TrimSpace(number+" "+p[4]), 90)
		},
		split: func(answer string) []string {
			if m := numberedBuilding.FindStringSubmatch(answer); m != nil {
				return m[1:]
			}
			return []string{"", "", "", "", answer}
		},
	}
}

// withCallsign adds the regional and the service's own callsign to a row that has one answer for both.
func (f *field) withCallsign(q *questions.Question, regional *valueType) *field {
	f.fields = append(f.fields, extra("RCCcallsign?", regional), extra("FRScallsign?", shortText))
	f.parts = &composite{
		question: q,
		paths:    []string{"RCCcallsign", "FRScallsign"},
		join:     func(p []string) string { return cmp.Or(p[1], p[0]) },
		split: func(answer string) []string {
			if regional.fit(answer) != "" {
				return []string{answer, ""}
			}
			return []string{"", answer}
		},
	}
	return f
}
