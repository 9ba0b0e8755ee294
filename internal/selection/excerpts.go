package selection

import (
	"regexp"
	"slices"
	"strings"

	"example.com/irs/internal/spelling"
	q "example.com/irs/questions"
)

// Excerpt is the part of a note or an answer that holds words which were searched for.
type Excerpt struct {
	Source string
	Pieces []Piece
}

// Piece is a run of an excerpt's text.
type Piece struct {
	Text    string
	Matches bool
}

// Searches returns the tests for words that an incident may have been selected by.
func Searches(c q.Condition) (tests []q.Condition) {
	switch c.Test() {
	case q.TestHas:
		return []q.Condition{c}
	case q.TestNot:
		return nil
	default:
		for _, part := range c.Parts() {
			tests = append(tests, Searches(part)...)
		}
		return tests
	}
}

// Excerpts returns where a record has the words that a condition looks for. Give it the record as its reader may see it.
func Excerpts(c q.Condition, r *q.Record) (excerpts []Excerpt) {
	const most = 3
	searches := Searches(c)
	look := func(source, text string, applies func(*q.Field) bool) {
		var spellings []string
		for _, search := range searches {
			if applies(search.Field()) {
				spellings = append(spellings, slices.Concat(search.Spellings()...)...)
			}
		}
		if len(spellings) > 0 && len(excerpts) < most {
			if pieces := marked(text, spellings); len(pieces) > 0 {
				excerpts = append(excerpts, Excerpt{source, pieces})
			}
		}
	}
	look("Notes", r.Notes.General, func(f *q.Field) bool { return f == q.AllText })
	for p, a := range r.Answers() {
		look(p.Question.Number+" "+p.Question.Text, a.Value, func(f *q.Field) bool {
			return f.Name() == p.Question.Number || f == q.AllText && p.Question.IsSearched()
		})
	}
	return excerpts
}

var word = regexp.MustCompile(`[\pL\pN\pM'’]+`)

// marked cuts text down to its first few matches and the words around them. It is empty if there are none.
func marked(text string, spellings []string) (pieces []Piece) {
	const longestPhrase, around, mostMatches = 4, 6, 4
	text = strings.Join(strings.Fields(text), " ")
	words := word.FindAllStringIndex(text, -1)
	next, shown, matches := 0, 0, 0 // the first word and the first byte that no piece has yet
	for i := 0; i < len(words) && matches < mostMatches; i++ {
		for last := min(i+longestPhrase, len(words)) - 1; last >= i; last-- {
			phrase := text[words[i][0]:words[last][1]]
			if !slices.Contains(spellings, spelling.Searchable(phrase)) {
				continue
			}
			between := text[shown:words[i][0]]
			if matches == 0 && i > around {
				between = "… " + text[words[i-around][0]:words[i][0]]
			} else if i-next > 2*around {
				between = text[shown:words[next+around-1][1]] + " … " + text[words[i-around][0]:words[i][0]]
			}
			pieces = append(pieces, Piece{Text: between}, Piece{phrase, true})
			i, next, shown, matches = last, last+1, words[last][1], matches+1
			break
		}
	}
	switch {
	case matches == 0:
		return nil
	case len(words)-next > around:
		return append(pieces, Piece{Text: text[shown:words[next+around-1][1]] + " …"})
	}
	return append(pieces, Piece{Text: text[shown:]})
}
