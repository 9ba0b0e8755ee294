package typeahead

import (
	"math"
	"slices"
)

// These bound the work of learning one question, and how far each example moves the weights.
const (
	mostRegressed = 5000
	passes        = 3
	learningRate  = 0.07
)

// regression is a multinomial logistic regression of a lesson's codes on the words of a description, and on the answers
// that come earlier in the form. The tallies judge each clue alone, and this corrects them where clues say the same thing.
// To stay small, it has a weight only for a clue and a code that were seen together.
type regression map[clue]*weights

// weights are one clue's.
type weights struct {
	strength float64
	examples int
	codes    []int32
	of       []float32
}

// always is the clue that every example has.
var always = clueOf("always", "")

// regress learns from the latest examples that have words and answered the question.
func (l *lesson) regress(question string, examples []Example) regression {
	type sample struct {
		clues []*weights
		code  int32
	}
	r := regression{}
	var samples []sample
	for i := 0; i < len(examples) && len(samples) < mostRegressed; i++ {
		for _, code := range l.given[l.starts[i]:l.starts[i+1]] {
			s := sample{code: code}
			for _, c := range examples[i].cluesBefore(question) {
				s.clues = append(s.clues, r.seenWith(c, code))
			}
			if s.clues != nil {
				samples = append(samples, s)
			}
		}
	}
	// A word seen once says nothing, and may be a name.
	for c, w := range r {
		if w.examples < 2 {
			w.codes = nil
			delete(r, c)
		}
	}
	chances := make([]float64, len(l.codes))
	for range passes {
		for _, s := range slices.Backward(samples) { // the latest has the last word
			setChances(chances, s.clues)
			chances[s.code]--
			for _, w := range s.clues {
				for i, code := range w.codes {
					w.of[i] -= float32(learningRate * w.strength * chances[code])
				}
			}
		}
	}
	return r
}

func (r regression) seenWith(c clue, code int32) *weights {
	w := r[c]
	if w == nil {
		w = &weights{strength: c.strength()}
		r[c] = w
	}
	if w.examples++; !slices.Contains(w.codes, code) {
		w.codes, w.of = append(w.codes, code), append(w.of, 0)
	}
	return w
}

// setChances gives each code its chance, given some clues.
func setChances(chances []float64, clues []*weights) {
	clear(chances)
	for _, w := range clues {
		for i, code := range w.codes {
			chances[code] += w.strength * float64(w.of[i])
		}
	}
	highest, sum := slices.Max(chances), 0.0
	for i, score := range chances {
		chances[i] = math.Exp(score - highest)
		sum += chances[i]
	}
	for i := range chances {
		chances[i] /= sum
	}
}

// weigh multiplies the chances of the lesson's codes by its own, if it knows any of the incident's words.
func (r regression) weigh(all []evidence, chances []float64) {
	clues, knowsWords := []*weights{r[always]}, false
	for _, e := range all {
		for _, c := range e.clues {
			if w := r[c]; w != nil {
				clues, knowsWords = append(clues, w), knowsWords || c.class() == wordClue
			}
		}
	}
	if !knowsWords {
		return
	}
	own := make([]float64, len(chances))
	setChances(own, clues)
	for i := range chances {
		chances[i] *= own[i]
	}
}
