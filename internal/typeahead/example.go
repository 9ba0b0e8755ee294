package typeahead

import (
	"hash/fnv"
	"slices"
	"strings"
	"sync"
	"unique"

	"example.com/irs/internal/spelling"
	"example.com/irs/questions"
)

// Example is what a Model learns from one incident. It holds codes and hashes, and no text.
type Example struct {
	clues   []clue
	answers []unique.Handle[answer]
}

type answer struct{ question, code string }

// clue is the hash of one thing that is known about an incident. Its lowest bits are its class.
type clue uint32

const (
	otherClue clue = iota
	wordClue
	pairClue
	streetClue
	clueClasses
)

var classOfKind = map[string]clue{noteWords: wordClue, notePairs: pairClue, street: streetClue}

func (c clue) class() clue { return c % clueClasses }

// strength is what a clue counts for in a regression.
func (c clue) strength() float64 {
	return [clueClasses]float64{otherClue: 0.7, wordClue: 1, pairClue: 0.5, streetClue: 0.3}[c.class()]
}

func clueOf(kind, value string) clue {
	h := fnv.New32a()
	_, _ = h.Write([]byte(kind + "\x00" + value))
	c := clue(h.Sum32()) * clueClasses
	if value != "" {
		c += classOfKind[kind]
	}
	return c
}

// evidence is an incident's clues of one kind: an answer, the words of its note, its address.
type evidence struct {
	kind  string // a question's number, or one of the kinds below
	clues []clue
}

// The kinds of evidence that are not answers.
const (
	noteWords    = "words"
	notePairs    = "pairs"
	addressWords = "address words"
	street       = "street"
	building     = "building"
)

// presence is the clue that an incident has evidence of this kind at all.
func (e evidence) presence() clue { return clueOf(e.kind, "") }

// mostWords is how much of a text is read. A note says first what the incident was.
const mostWords = 40

// NewExample returns what can be learned from a recorded incident. The note is left out unless every reader may see it.
func NewExample(r *questions.Record, withNote bool) (e Example) {
	for p, a := range r.Answers() {
		if a.Value != "" && a.Origin.IsGiven() && isLearned(p.Question) {
			e.answers = append(e.answers, unique.Make(answer{p.Question.Number, a.Value}))
		}
	}
	for _, found := range evidenceOf(r, withNote) {
		e.clues = append(append(e.clues, found.presence()), found.clues...)
	}
	slices.Sort(e.clues)
	e.clues = slices.Clone(slices.Compact(e.clues))
	return e
}

// cluesBefore returns what would have been known when a question was reached, or nil if the example has no words.
func (e Example) cluesBefore(question string) []clue {
	if !slices.ContainsFunc(e.clues, func(c clue) bool { return c.class() == wordClue }) {
		return nil
	}
	clues := []clue{always}
	for _, c := range e.clues {
		if c.class() != otherClue {
			clues = append(clues, c)
		}
	}
	for _, handle := range e.answers {
		a := handle.Value()
		if a.question == question {
			break
		}
		if c := clueOf(a.question, a.code); slices.Contains(e.clues, c) { // a row's answers are not clues
			clues = append(clues, c)
		}
	}
	return clues
}

// longList is the length from which a list is searched and not read, so that its order matters.
const longList = 19

var learnedNational = sync.OnceValue(func() map[*questions.Question]bool {
	learned := map[*questions.Question]bool{questions.Category: true, questions.OriginOfCall: true, questions.UNNumber: true}
	for _, q := range questions.All() {
		learned[q] = learned[q] || isLongList(q)
	}
	return learned
})

// isLongList leaves out whatever is about a person.
func isLongList(q *questions.Question) bool {
	return IsClosedList(q) && q.Group != questions.Victims && !q.PersonalName && len(q.Options()) >= longList
}

func isLearned(q *questions.Question) bool {
	if q.IsAdded() {
		return isLongList(q)
	}
	return learnedNational()[q]
}

// evidenceOf returns the answers first, in the order of the form.
func evidenceOf(r *questions.Record, withNote bool) (all []evidence) {
	add := func(kind string, values ...string) {
		e := evidence{kind: kind}
		for _, value := range values {
			if c := clueOf(kind, value); value != "" && !slices.Contains(e.clues, c) {
				e.clues = append(e.clues, c)
			}
		}
		if len(e.clues) > 0 {
			all = append(all, e)
		}
	}
	for p, a := range r.Answers() {
		if p.Question.Group == nil && a.Origin.IsGiven() && isLearned(p.Question) {
			add(p.Question.Number, a.Value)
		}
	}

	names := NameWords(r)
	const ofTheCall = "IncidentAtCall/MobiliseIncidentType/" // where the official XML has control's description
	texts := []string{r.Extra.Get(ofTheCall + "@Description"), r.Extra.Get(ofTheCall + "@Other")}
	if withNote {
		texts = append(texts, r.Notes.General)
	}
	var words, pairs []string
	for _, text := range texts {
		read := wordsWithout(names, text)
		for i := 1; i < len(read); i++ {
			pairs = append(pairs, read[i-1]+" "+read[i])
		}
		words = append(words, read...)
	}
	add(noteWords, words...)
	add(notePairs, pairs...)

	a := questions.IncidentAddress
	add(addressWords, wordsWithout(names, r.Value(a.Building)+" "+r.Value(questions.LocationDescription))...)
	plain := func(q *questions.Question) string { return strings.Join(spelling.Words(r.Value(q)), "") }
	if road := plain(a.Street); road != "" {
		add(street, road+" "+plain(a.Town))
	}
	if where := plain(a.Postcode) + " " + plain(a.Street); where != " " && plain(a.Building) != "" {
		add(building, where+" "+plain(a.Building))
	}
	return all
}

// NameWords returns the words of an incident's casualties' names, and of its answers that are treated as names.
func NameWords(r *questions.Record) (words []string) {
	for _, victim := range r.Rows(questions.Victims) {
		words = append(words, spelling.Words(victim.Value(questions.VictimForename)+" "+victim.Value(questions.VictimSurname))...)
		for _, extra := range victim.Extra {
			if extra.IsPersonalName() {
				words = append(words, spelling.Words(extra.Value)...)
			}
		}
	}
	for _, p := range r.PersonalAnswers() {
		words = append(words, spelling.Words(r.At(p).Value)...)
	}
	return words
}

// titles come before a name.
var titles = []string{"mr", "mrs", "ms", "miss", "mx", "dr"}

// HoldsName reports whether a text has one of the words of names, or a title such as "Mrs".
func HoldsName(text string, names []string) bool {
	return slices.ContainsFunc(spelling.Words(text), func(w string) bool { return isAmongNames(names, w) || slices.Contains(titles, w) })
}

func isAmongNames(names []string, w string) bool {
	return slices.Contains(names, w) || slices.Contains(names, strings.TrimSuffix(w, "s"))
}

// wordsWithout returns the stems of a text's first words, less the names, the numbers and the small words.
func wordsWithout(names []string, text string) (stems []string) {
	const enoughBytes = 10 * mostWords
	words := spelling.Words(text[:min(len(text), enoughBytes)])
	for i, w := range words[:min(len(words), mostWords)] {
		isName := isAmongNames(names, w) || i > 0 && slices.Contains(titles, words[i-1])
		if !isName && !spelling.HasDigit(w) && !slices.Contains(fillers, w) {
			stems = append(stems, stem(w))
		}
	}
	return stems
}
