package suggesting

import (
	"context"
	"strings"
	"time"
	"unicode"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/typeahead"
	"example.com/irs/questions"
)

const (
	mostUnfound = 500
	// sameSearch is how long typing on, or deleting, is taken for one search.
	sameSearch = 30 * time.Second
)

// NoteUnfound keeps, for the service's administrators, words that a list did not understand.
// It keeps nothing that looks personal, and nothing of who searched or for which incident.
func (a *Adviser) NoteUnfound(ctx context.Context, actor identity.Actor, key incident.Key, q *questions.Question, typed string) error {
	words := strings.Join(strings.Fields(strings.ToLower(questions.CleanText(typed))), " ")
	if actor.Service != key.Service || q.PersonalName || !isLikeAnOption(words) {
		return nil
	}
	stored, err := a.db.Incident(ctx, incident.VisibleTo(actor), key)
	if err != nil || typeahead.HoldsName(words, typeahead.NameWords(stored.Given())) {
		return err
	}
	if !typeahead.IsSearchable(stored.Given().QuestionSet(), q) { // nobody could add the words
		return nil
	}
	now := a.now()
	return a.db.AddUnfound(ctx, key.Service, typeahead.Unfound{Question: q.Number, Words: words, Last: now}, now.Add(-sameSearch), mostUnfound)
}

// isLikeAnOption is false of a sentence, an email address, a telephone number or a date.
func isLikeAnOption(words string) bool {
	const fewestLetters, mostDigits, mostWords = 3, 4, 6
	letters, digits := 0, 0
	for _, r := range words {
		if unicode.IsLetter(r) {
			letters++
		} else if unicode.IsDigit(r) {
			digits++
		}
	}
	return letters >= fewestLetters && digits <= mostDigits && letters+digits <= typeahead.LongestPhrase && len(words) <= 2*typeahead.LongestPhrase &&
		strings.Count(words, " ") < mostWords && !strings.Contains(words, "@")
}

// Unfound returns the searches of the administrator's service that its lists still do not understand, the most often first.
func (a *Adviser) Unfound(ctx context.Context, actor identity.Actor, set *questions.Set, own typeahead.OwnWords) ([]typeahead.Unfound, error) {
	const mostShown = 100
	all, err := a.db.Unfound(ctx, actor.Service, a.now().AddDate(0, 0, -typeahead.UnfoundDays))
	var shown []typeahead.Unfound
	for _, u := range all {
		if q := set.ByNumber(u.Question); q != nil && len(shown) < mostShown {
			if _, understood := own.Search(q, typeahead.AllOptions(set, q), u.Words, nil); !understood {
				shown = append(shown, u)
			}
		}
	}
	return shown, err
}

// Sweep forgets the searches that are too old to be shown.
func (a *Adviser) Sweep(ctx context.Context) error {
	return a.db.SweepUnfound(ctx, a.now().AddDate(0, 0, -typeahead.UnfoundDays))
}
