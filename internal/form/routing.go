package form

import (
	"fmt"
	"strings"

	"example.com/irs/questions"
)

// IsSearched reports whether a question with these options is asked with a search box.
func IsSearched(question *questions.Question, options []questions.Option) bool {
	return isOpen(question) || len(options) > mostRadios
}

// ForRouting returns the given answers as a document, from which a browser works out what to ask before the server replies.
// It leaves out names and whatever else no condition can test.
func ForRouting(given *questions.Record) string {
	r := given.Blank()
	r.Notes.General, r.Source.ApproximateLocation = given.Notes.General, given.Source.ApproximateLocation
	if uprn := given.Extra.Get(questions.ExtraUPRN); uprn != "" {
		r.Extra.Set(questions.ExtraUPRN, uprn)
	}
	for _, g := range questions.Groups() {
		for _, row := range given.Rows(g) {
			r.AddRow(g, row.ID)
		}
	}
	for path, answer := range given.Answers() {
		if path.Question.PersonalName && answer.Value != "" {
			answer.Value, answer.NotSupplied = "", true
		}
		if answer.Origin != questions.Fixed {
			r.Put(path, answer)
		}
	}
	return string(questions.Document{Record: r}.AppendJSON(nil))
}

// WholeForPrimary returns the numbers of the sections that the one-page finish shows whole for a primary fire, with spaces between.
func WholeForPrimary() string { return strings.Trim(fmt.Sprint(fireSections), "[]") }
