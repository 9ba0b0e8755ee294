package typeahead

import (
	"bytes"
	_ "embed"
	"encoding/csv"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"example.com/irs/internal/spelling"
	"example.com/irs/questions"
)

// What a match is worth in each place where an option's words can stand.
const (
	labelWeight   = 1.0
	synonymWeight = 0.97
	headingWeight = 0.75
	// borrowedWeight is for another list's words: whatever is a car in 3.2 is a small vehicle in 2.3.
	borrowedWeight = 0.7
	// Each later code on a line of synonyms is a little less likely to be meant.
	laterCodeFactor = 0.97
)

// phrase is one thing that an option is called.
type phrase struct {
	words       []word
	runTogether string
	weight      float64
}

type word struct{ text, stem, root, sound string }

func newPhrase(text string, weight float64) phrase {
	texts := meaningful(spelling.Words(text))
	p := phrase{weight: weight, runTogether: stem(strings.Join(texts, ""))}
	for _, w := range texts {
		p.words = append(p.words, word{w, stem(w), root(w), sound(stem(w))})
	}
	return p
}

// isRunTogetherAs recognises "wheeliebin".
func (p phrase) isRunTogetherAs(w *soughtWord) bool {
	return len(p.words) > 1 && p.runTogether == w.stem
}

// exclusion is the part of a label that says what the option is not, which must not find it.
var exclusion = regexp.MustCompile(`(?i)\((not|excluding|other than) [^)]*\)`)

type optionKey struct {
	question             *questions.Question
	code, label, heading string
}

// phraseCache holds the phrases of each option that has been searched.
var phraseCache sync.Map

func phrasesOf(q *questions.Question, o questions.Option) []phrase {
	key := optionKey{q, o.Code, o.Label, o.Heading}
	if cached, ok := phraseCache.Load(key); ok {
		if phrases, ok := cached.([]phrase); ok {
			return phrases
		}
	}
	label := exclusion.ReplaceAllString(o.Label, "")
	phrases := []phrase{newPhrase(label, labelWeight)}
	if names := strings.Split(label, "/"); len(names) > 1 {
		for _, name := range names {
			phrases = append(phrases, newPhrase(name, synonymWeight*laterCodeFactor))
		}
	}
	for branch := range strings.SplitSeq(exclusion.ReplaceAllString(o.Heading, ""), " > ") {
		phrases = append(phrases, newPhrase(branch, headingWeight))
	}
	// Someone who types a label out in full means that option, exclusions and all.
	phrases = append(phrases, phrase{words: newPhrase(strings.Join(exclusion.FindAllString(o.FullLabel(), -1), " "), 0).words, weight: 0.05})
	phrases = append(phrases, synonyms()[q][o.Code]...)
	phraseCache.Store(key, phrases)
	return phrases
}

var fillers = []string{
	"a", "an", "and", "at", "been", "by", "eg", "etc", "for", "from", "had", "has", "her", "his", "in", "into", "is", "its", "of", "on", "onto", "or",
	"the", "their", "to", "up", "was", "were", "with",
}

// meaningful drops the small words, unless there are no others.
func meaningful(words []string) []string {
	kept := slices.DeleteFunc(slices.Clone(words), func(w string) bool { return slices.Contains(fillers, w) })
	if len(kept) == 0 {
		return words
	}
	return kept
}

// stem brings a plural and its singular to one form. It need not be a word.
func stem(w string) string {
	for _, ending := range [][2]string{
		{"ies", "y"}, {"ie", "y"}, {"sses", "ss"}, {"ches", "ch"}, {"shes", "sh"}, {"xes", "x"}, {"buses", "bus"}, {"gases", "gas"},
		{"ss", "ss"}, {"us", "us"}, {"s", ""},
	} {
		if start, ok := strings.CutSuffix(w, ending[0]); ok && len(w) > 3 {
			return start + ending[1]
		}
	}
	return w
}

// root goes further than stem, and brings "weld", "welder" and "welding" to one form.
func root(w string) string {
	w = stem(w)
	for _, ending := range []string{"ing", "ed", "er", "e"} {
		if start, ok := strings.CutSuffix(w, ending); ok && len(start) > 3 {
			if last := len(start) - 1; start[last] == start[last-1] {
				return start[:last]
			}
			return start
		}
	}
	return w
}

//go:embed synonyms.csv
var synonymsFile []byte

// synonyms holds the further phrases of each question's codes.
var synonyms = sync.OnceValue(func() map[*questions.Question]map[string][]phrase {
	all := map[*questions.Question]map[string][]phrase{}
	add := func(l line, weight float64, phrases []phrase) {
		if all[l.question] == nil {
			all[l.question] = map[string][]phrase{}
		}
		for i, code := range l.codes {
			for _, p := range phrases {
				p.weight = max(weight*math.Pow(laterCodeFactor, float64(i)), min(weight, headingWeight))
				all[l.question][code] = append(all[l.question][code], p)
			}
		}
	}
	var borrowers []line
	for _, l := range readLines(synonymsFile) {
		if strings.HasPrefix(l.last, "=") {
			borrowers = append(borrowers, l)
			continue
		}
		var phrases []phrase
		for text := range strings.SplitSeq(l.last, ";") {
			phrases = append(phrases, newPhrase(text, 0))
		}
		add(l, synonymWeight, phrases)
	}
	for _, l := range borrowers {
		add(l, borrowedWeight, borrowed(all, strings.Fields(l.last[1:])))
	}
	return all
})

// borrowed returns the labels and synonyms of some codes, which follow their question's number.
func borrowed(all map[*questions.Question]map[string][]phrase, source []string) (phrases []phrase) {
	q, seen := questions.ByNumber(source[0]), map[string]bool{}
	for _, branch := range source[1:] {
		codes := codesWithin(q, branch)
		if len(codes) == 0 {
			panic("question " + q.Number + " has no code " + branch)
		}
		for _, code := range codes {
			own := all[q][code]
			if label := q.Label(code); !strings.HasPrefix(label, "Other") {
				own = append(slices.Clip(own), newPhrase(exclusion.ReplaceAllString(label, ""), labelWeight))
			}
			for _, p := range own {
				if p.weight > borrowedWeight && !seen[p.runTogether] {
					seen[p.runTogether], phrases = true, append(phrases, p)
				}
			}
		}
	}
	return phrases
}

// line is a row of an embedded table, for one of the questions that it names.
type line struct {
	question *questions.Question
	codes    []string
	last     string
}

// readLines reads rows of question numbers, codes and one more cell. A branch
// stands for its leaves. A fault is a fault of the build, so it panics.
func readLines(file []byte) []line {
	r := csv.NewReader(bytes.NewReader(file))
	r.Comment = '#'
	rows, err := r.ReadAll()
	if err != nil {
		panic(err)
	}
	var lines []line
	for _, row := range rows[1:] {
		for number := range strings.FieldsSeq(row[0]) {
			l := line{question: questions.ByNumber(number), last: row[2]}
			for code := range strings.FieldsSeq(row[1]) {
				codes := codesWithin(l.question, code)
				if len(codes) == 0 {
					panic("question " + number + " has no code " + code)
				}
				l.codes = append(l.codes, codes...)
			}
			lines = append(lines, l)
		}
	}
	return lines
}

// codesWithin returns the code itself, or a branch's leaves.
func codesWithin(q *questions.Question, code string) []string {
	if _, ok := q.Option(code); ok {
		return []string{code}
	}
	var codes []string
	if q.Hierarchy != nil {
		for _, leaf := range q.Hierarchy.Leaves() {
			if leaf.Within(code) {
				codes = append(codes, leaf.Code)
			}
		}
	}
	return codes
}
