// Package wording lists the labels that a code can have, for the data dictionary and the SQL views.
// It imports only hierarchies and questions.
package wording

import (
	"example.com/irs/hierarchies"
	"example.com/irs/questions"
)

// Wording is a code's label for one category of property, or for all if Category is empty.
type Wording struct {
	Category hierarchies.Category
	Label    string
}

// Of returns an option's label, or its label for each category of property where they differ: a boat has decks, not floors.
func Of(q *questions.Question, o questions.Option) (wordings []Wording) {
	differ := false
	for _, scope := range scopeOfEachCategory {
		if scope.Accepts(q, o.Code) {
			label := scope.Label(q, o.Code)
			wordings = append(wordings, Wording{hierarchies.PropertyTypes.Leaf(scope.Effective.Value(questions.PropertyType)).Category, label})
			differ = differ || label != o.Label
		}
	}
	if !differ {
		return []Wording{{Label: o.Label}}
	}
	return wordings
}

var scopeOfEachCategory = func() (scopes []questions.Scope) {
	seen := map[hierarchies.Category]bool{"": true}
	for _, leaf := range hierarchies.PropertyTypes.Leaves() {
		if !seen[leaf.Category] {
			seen[leaf.Category] = true
			record := &questions.Record{}
			record.Set(questions.PropertyType.Path(), leaf.Code, questions.Prepopulated)
			scopes = append(scopes, questions.Scope{Effective: record})
		}
	}
	return scopes
}()
