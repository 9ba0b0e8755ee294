package typeahead

import (
	"slices"
	"strings"

	"example.com/irs/hierarchies"
	"example.com/irs/questions"
)

// Words is what a browser needs to search as Search does, with no server.
type Words struct {
	// Options has, under each question's number and each option's key, the runs of phrases that the option is found by.
	Options map[string]map[string][]Run `json:"options"`
	// Phrases holds each run once, with semicolons between its phrases.
	Phrases      []string `json:"phrases"`
	Fillers      []string `json:"fillers"`
	Weak         []string `json:"weak"`
	Prepositions []string `json:"prepositions"`

	own    OwnWords
	places map[string]int
}

// Run is phrases of one weight: that weight, and their place in Words.Phrases.
type Run [2]float64

// Words returns the words of no list yet.
func (own OwnWords) Words() *Words {
	return &Words{Options: map[string]map[string][]Run{}, Fillers: fillers, Weak: weakWords, Prepositions: prepositions, own: own, places: map[string]int{}}
}

// Add takes in the words of a question's options.
func (w *Words) Add(q *questions.Question, options []questions.Option) {
	if w.Options[q.Number] == nil {
		w.Options[q.Number] = map[string][]Run{}
	}
	for _, o := range options {
		var runs []Run
		var texts []string
		phrases := slices.DeleteFunc(slices.Clone(w.own.phrasesOf(q, o)), func(p phrase) bool { return len(p.words) == 0 })
		for i, p := range phrases {
			texts = append(texts, p.text())
			if i+1 == len(phrases) || phrases[i+1].weight != p.weight {
				runs, texts = append(runs, Run{p.weight, float64(w.placeOf(strings.Join(texts, ";")))}), nil
			}
		}
		w.Options[q.Number][o.Code+"|"+o.Label+"|"+o.Heading] = runs
	}
}

func (w *Words) placeOf(run string) int {
	if _, known := w.places[run]; !known {
		w.places[run], w.Phrases = len(w.Phrases), append(w.Phrases, run)
	}
	return w.places[run]
}

func (p phrase) text() string {
	texts := make([]string, len(p.words))
	for i, w := range p.words {
		texts[i] = w.text
	}
	return strings.Join(texts, " ")
}

// Hint is a line of the shipped table: codes that are likely once another question has one of some answers.
// With no such question, they are the commonest of all.
type Hint struct {
	Codes   []string `json:"codes"`
	Given   string   `json:"given,omitempty"`
	Answers []string `json:"answers,omitempty"`
}

// Hints returns the shipped table under each question's number. Earlier lines lead.
func Hints() map[string][]Hint {
	all := map[string][]Hint{}
	for q, lines := range hints() {
		for _, h := range lines {
			all[q.Number] = append(all[q.Number], Hint{h.codes, h.given.Number, h.answers})
		}
	}
	for _, call := range hierarchies.MobiliseTypes.Leaves() {
		record := &questions.Record{}
		record.Set(questions.MobiliseType.Path(), call.Code, questions.Entered)
		for _, q := range []*questions.Question{questions.Category, questions.PropertyType, questions.SpecialServiceType} {
			h := Hint{Given: questions.MobiliseType.Number, Answers: []string{call.Code}}
			for _, s := range Likeliest(q, questions.Scope{Effective: record}, nil) {
				if s.Reason == BecauseOfAnswers {
					h.Codes = append(h.Codes, s.Code)
				}
			}
			if h.Codes != nil {
				all[q.Number] = append(all[q.Number], h)
			}
		}
	}
	for q, codes := range commonest() {
		all[q.Number] = append(all[q.Number], Hint{Codes: codes})
	}
	return all
}
