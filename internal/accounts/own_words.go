package accounts

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/spelling"
	"example.com/irs/internal/store"
	"example.com/irs/internal/typeahead"
	"example.com/irs/questions"
)

const mostOwnWords = 2000

// AddOwnWords has type-ahead find an option, in the administrator's service, by each of some phrases.
// Commas, semicolons or new lines part them.
func (d *Directory) AddOwnWords(ctx context.Context, actor identity.Actor, set *questions.Set, q *questions.Question, code, typed string) error {
	if err := mustAdministerService(actor); err != nil {
		return err
	}
	phrases, problems := readPhrases(typed)
	if !slices.ContainsFunc(typeahead.AllOptions(set, q), func(o questions.Option) bool { return o.Code == code }) {
		problems = errors.Join(problems, fault.InField("code", "Select the option that the words should find"))
	}
	if problems != nil {
		return problems
	}
	held, err := d.db.OwnWords(ctx, actor.Service)
	if err != nil {
		return err
	}
	phrases = slices.DeleteFunc(phrases, func(phrase string) bool {
		return slices.ContainsFunc(held, func(w typeahead.OwnWord) bool {
			return w.Question == q.Number && w.Code == code && strings.EqualFold(w.Words, phrase)
		})
	})
	switch {
	case len(phrases) == 0:
		return nil
	case len(held)+len(phrases) > mostOwnWords:
		return fault.InField("words", "Remove some phrases first: a service can have %d, and yours has %d", mostOwnWords, len(held))
	}
	return d.recorded(ctx, actor, actor.Service, fmt.Sprintf("Added search words for code %s of question %s", code, q.Number), func(tx *store.Store) error {
		for _, phrase := range phrases {
			if err := tx.AddOwnWord(ctx, actor.Service, typeahead.OwnWord{Question: q.Number, Code: code, Words: phrase}); err != nil {
				return err
			}
		}
		return nil
	})
}

func readPhrases(typed string) (phrases []string, err error) {
	for part := range strings.FieldsFuncSeq(typed, func(r rune) bool { return strings.ContainsRune(",;\r\n", r) }) {
		switch phrase := strings.Join(strings.Fields(questions.CleanText(part)), " "); {
		case phrase == "":
		case utf8.RuneCountInString(phrase) > typeahead.LongestPhrase:
			return nil, fault.InField("words", "Enter phrases of up to %d characters, with commas between", typeahead.LongestPhrase)
		case len(spelling.Words(phrase)) == 0:
			return nil, fault.InField("words", "Enter phrases that have letters or digits: “%s” has none", phrase)
		default:
			phrases = append(phrases, phrase)
		}
	}
	if len(phrases) == 0 {
		return nil, fault.InField("words", "Enter the words that people type")
	}
	return phrases, nil
}

// RemoveOwnWord takes one of those phrases away. One that has gone already is no fault.
func (d *Directory) RemoveOwnWord(ctx context.Context, actor identity.Actor, id int64) error {
	if err := mustAdministerService(actor); err != nil {
		return err
	}
	held, err := d.db.OwnWords(ctx, actor.Service)
	at := slices.IndexFunc(held, func(w typeahead.OwnWord) bool { return w.ID == id })
	if at < 0 {
		return err
	}
	action := fmt.Sprintf("Removed search words for code %s of question %s", held[at].Code, held[at].Question)
	return d.recorded(ctx, actor, actor.Service, action, func(tx *store.Store) error { return tx.RemoveOwnWord(ctx, actor.Service, id) })
}
