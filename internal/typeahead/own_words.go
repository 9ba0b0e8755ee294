package typeahead

import (
	"slices"
	"time"

	"example.com/irs/questions"
)

// ownWeight puts a service's own words ahead of a label that happens to be the same.
const ownWeight = 1.15

// OwnWord is a phrase by which a service's administrator has said that an option is to be found.
type OwnWord struct {
	ID       int64  `db:"id"`
	Question string `db:"question"`
	Code     string `db:"code"`
	Words    string `db:"words"`
}

// OwnWords is all that one service has added.
type OwnWords []OwnWord

// phrasesOf returns everything that an option is found by, the service's own words included.
func (own OwnWords) phrasesOf(q *questions.Question, o questions.Option) []phrase {
	phrases := slices.Clip(phrasesOf(q, o))
	for _, w := range own {
		if w.Code == o.Code && w.Question == q.Number {
			phrases = append(phrases, newPhrase(w.Words, ownWeight))
		}
	}
	return phrases
}

// Unfound is something that a service's people have searched a list for, and that the list had no word for.
type Unfound struct {
	Question string    `db:"question"`
	Words    string    `db:"words"`
	Times    int       `db:"times"`
	Last     time.Time `db:"last"`
}

// UnfoundDays is how long such a search is kept.
const UnfoundDays = 30

// LongestPhrase is the most characters in a phrase that is added or kept.
const LongestPhrase = 60

// Searchable returns the questions of a set that have a long list, to which words may be added.
func Searchable(set *questions.Set) []*questions.Question {
	return slices.DeleteFunc(slices.Clone(set.All()), func(q *questions.Question) bool { return !IsSearchable(set, q) })
}

// IsSearchable reports whether a question is one of those.
func IsSearchable(set *questions.Set, q *questions.Question) bool {
	return q == questions.UNNumber || IsClosedList(q) && len(AllOptions(set, q)) >= longList
}

// AllOptions returns every option that a question of the set can offer.
func AllOptions(set *questions.Set, q *questions.Question) []questions.Option {
	return slices.DeleteFunc(slices.Clone(set.FieldOf(q).Options()), func(o questions.Option) bool { return o.Obsolete })
}
