package conditionform

import (
	"slices"
	"strconv"
	"strings"

	"example.com/irs/internal/typeahead"
	q "example.com/irs/questions"
)

// Match is a field that was found, with the conditions on it that one press adds.
type Match struct {
	Field  *q.Field
	Offers []Offer
}

// Offer is a ready-made condition.
type Offer struct {
	Label, Heading string
	Condition      q.Condition
}

// usualFields are offered to someone who has typed nothing.
var usualFields = []string{"incident_type", "3.2", "3.3", "3.4", "5.15", "8.1", "8.4", "9.6", "1.3", "text"}

// Search returns what some words could mean. One match looks for them in the text: the last, or the first if they are a list with commas.
func (b *Builder) Search(words string) (matches []Match) {
	const mostFields = 6
	fields := b.Fields()
	if words == "" {
		for _, name := range usualFields {
			if f := b.Set.MustField(name); slices.Contains(fields, f) {
				matches = append(matches, Match{Field: f})
			}
		}
		return matches
	}
	found := typeahead.SearchFields(fields, func(f *q.Field) []q.Option { return worthSearching(b.choices(f), words) }, words)
	for _, m := range found[:min(len(found), mostFields)] {
		matches = append(matches, Match{m.Field, offers(m)})
	}
	text := &Editor{Field: q.AllText, Values: []string{words}}
	if c, err := text.words(); err == nil && len(c.Fields()) > 0 && slices.Contains(fields, q.AllText) {
		label := "Has the words “" + strings.Join(strings.Split(strings.ReplaceAll(words, ", ", ","), ","), "” or “") + "”"
		at := len(matches)
		if strings.Contains(words, ",") {
			at = 0
		}
		matches = slices.Insert(matches, at, Match{q.AllText, []Offer{{Label: label, Condition: c}}})
	}
	if len(matches) == 0 {
		return b.Search("")
	}
	return matches
}

// worthSearching cuts a very long list down to the labels that have the words as typed, since forgiving slips in it all is slow.
func worthSearching(options []q.Option, words string) (kept []q.Option) {
	if len(options) <= mostTicks {
		return options
	}
	typed := strings.Fields(strings.ToLower(words))
	for _, o := range options {
		label := strings.ToLower(o.Label)
		if len(kept) < mostTicks && !slices.ContainsFunc(typed, func(word string) bool { return !strings.Contains(label, word) }) {
			kept = append(kept, o)
		}
	}
	return kept
}

func offers(m typeahead.FieldMatch) (offers []Offer) {
	const mostAnswers = 4
	if m.Field.Kind() == q.KindYesNo {
		m.Answers = []q.Option{{Code: q.Yes, Label: "Yes"}, {Code: q.No, Label: "No"}}
	}
	var codes []string
	for _, o := range m.Answers[:min(len(m.Answers), mostAnswers)] {
		if c, err := anyOf(m.Field, []string{o.Code}); err == nil {
			offers, codes = append(offers, Offer{o.Label, o.Heading, c}), append(codes, o.Code)
		}
	}
	// With more matches than are shown, "any of these" would quietly leave some out.
	if all, err := anyOf(m.Field, codes); err == nil && len(codes) > 1 && len(codes) == len(m.Answers) && m.Field.Kind() != q.KindYesNo {
		offers = append(offers, Offer{Label: "Any of these " + strconv.Itoa(len(codes)), Condition: all})
	}
	return offers
}
