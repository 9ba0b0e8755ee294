package privacy

import (
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"example.com/irs/internal/change"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// Request is one search for a person or an address. What was searched for is not kept.
type Request struct {
	ID           int64      `db:"id"`
	Reference    string     `db:"reference"`
	At           time.Time  `db:"at"`
	Actor        string     `db:"actor"`
	DownloadedAt *time.Time `db:"downloaded_at"`
	Found        int        `db:"found"`
	Forgotten    int        `db:"forgotten"` // of those found, how many have been anonymised since
}

// Mention is an incident that a search found. It says where, and never what.
type Mention struct {
	incident.Key
	IncidentID int64        `db:"incident_id"`
	CalledAt   *time.Time   `db:"called_at"`
	Status     rules.Status `db:"status"`
	Places     string       `db:"places"`
}

// Held is everything that is stored about one incident.
type Held struct {
	*incident.Stored
	History []incident.HistoryEntry
	Queries []*incident.Query
	// FileNames is those of its attachments.
	FileNames []string
}

// Subject is the words of a name or an address, folded.
type Subject []string

var (
	titles = []string{"mr", "mrs", "ms", "miss", "mx", "dr", "sir"}
	// inFull has the long form of each word that addresses shorten.
	inFull = map[string]string{"rd": "road", "st": "street", "ave": "avenue", "ln": "lane", "cl": "close", "cres": "crescent", "sq": "square", "gdns": "gardens"}
)

// foldLetter returns a letter in lower case without its accent.
func foldLetter(r rune) rune {
	if r >= utf8.RuneSelf && unicode.Is(unicode.Latin, r) {
		r, _ = utf8.DecodeRuneInString(norm.NFD.String(string(r)))
	}
	return unicode.ToLower(r)
}

func wordsOf(text string) []string {
	text = strings.Map(func(r rune) rune {
		if r >= '\u0300' && r <= '\u036f' { // an accent that was typed apart from its letter
			return -1
		}
		return foldLetter(r)
	}, text)
	words := strings.FieldsFunc(text, func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) })
	for i, word := range words {
		if long, isShort := inFull[word]; isShort {
			words[i] = long
		}
	}
	return words
}

// ParseSubject reads a name or an address. Titles and initials are passed over, since a record may not have them.
func ParseSubject(text string) (Subject, error) {
	const longest = 200
	if utf8.RuneCountInString(text) > longest {
		return nil, fault.InField(WordsField, "Shorten the name or address to %d characters or fewer", longest)
	}
	words := slices.DeleteFunc(wordsOf(strings.NewReplacer("'", "", "’", "").Replace(q.CleanText(text))), func(word string) bool {
		return slices.Contains(titles, word) || len(word) == 1 && word[0] >= 'a'
	})
	if len(Subject(words).Patterns()) == 0 {
		return nil, fault.InField(WordsField, "Enter a name, a street, a postcode or a registration")
	}
	return words, nil
}

// Patterns returns regular expressions, each of which some text of an incident must match if it is to mention the subject.
// They let the database pass over most incidents, however it folds case.
func (s Subject) Patterns() (patterns []string) {
	for _, word := range s {
		isUsual := false
		for _, long := range inFull {
			isUsual = isUsual || word == long
		}
		if len(word) < 2 || isUsual && len(s) > 1 {
			continue
		}
		var letters []string
		for _, letter := range word {
			spellings := []rune{letter, unicode.ToUpper(letter)}
			for r := rune(0xC0); r <= 0x1EFF; r++ {
				if foldLetter(r) == letter {
					spellings = append(spellings, r)
				}
			}
			letters = append(letters, "["+string(spellings)+"]")
		}
		patterns = append(patterns, strings.Join(letters, "[-'’ \u0300-\u036f]?"))
	}
	return patterns
}

// find marks the subject's words that a text has. A word may be split in two, or two joined, as O'Brien and postcodes are.
func (s Subject) find(text string, found []bool) (hasAny bool) {
	words := wordsOf(text)
	for i := range len(words) - 1 {
		words = append(words, words[i]+words[i+1])
	}
	for i, word := range s {
		if slices.Contains(words, word) {
			found[i], hasAny = true, true
		}
		if i > 0 && slices.Contains(words, s[i-1]+word) {
			found[i-1], found[i], hasAny = true, true, true
		}
	}
	return hasAny
}

// SharesWordWith reports whether a text has any word of the subject, other than a number.
func (s Subject) SharesWordWith(text string) bool {
	words := slices.DeleteFunc(slices.Clone(s), func(word string) bool { return !strings.ContainsFunc(word, unicode.IsLetter) })
	return words.find(text, make([]bool, len(words)))
}

// PlacesIn returns the parts of an incident that have any of the subject's words, if between them they have them all.
func (s Subject) PlacesIn(h Held) (places []string) {
	found := make([]bool, len(s))
	look := func(place string, texts ...string) {
		for _, text := range texts {
			if s.find(text, found) && !slices.Contains(places, place) {
				places = append(places, place)
			}
		}
	}
	given, set := h.Given(), h.Effective.QuestionSet()
	isWords := func(question *q.Question, value string) bool {
		return question == nil || question.Kind == q.KindText || set.Problem(question, value) != ""
	}
	for p, a := range given.Answers() {
		switch question := p.Question; {
		case question.PersonalName:
			look("names and personal answers", a.Value, set.FieldOf(question).Label(a.Value))
		case slices.Contains(q.IncidentAddress.Parts(), question):
			look("address", a.Value)
		case isWords(question, a.Value):
			look("answers", a.Value)
		}
	}
	look("notes", given.Notes.General, given.Notes.FRSQueries, given.Notes.NSQueries, given.Notes.Condition)
	for _, extra := range extrasOf(given) {
		look("imported details", extra.Value)
	}
	for _, edit := range h.Pending {
		look("unapplied changes", edit.Value)
	}
	for _, query := range h.Queries {
		for _, m := range query.Messages {
			look("queries", m.Text)
		}
	}
	look("names of attachments", h.FileNames...)
	for _, entry := range h.History {
		look("history", entry.Note)
		for _, c := range entry.Changes {
			p, _ := set.ParsePath(c.Path) // what is not an answer's has no question
			for _, value := range []string{c.From, c.To} {
				if incident.IsName(value) && !change.PlaceOf(set, c.Path, c.RowID).IsRow() && isWords(p.Question, value) {
					look("history", value)
				}
			}
		}
	}
	if slices.Contains(found, false) {
		return nil
	}
	return places
}

func extrasOf(r *q.Record) q.Extras {
	extras := slices.Clone(r.Extra)
	for _, g := range change.Groups {
		for _, row := range r.Rows(g) {
			extras = append(extras, row.Extra...)
		}
	}
	return extras
}
