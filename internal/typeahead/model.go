package typeahead

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"example.com/irs/questions"
)

// Enough is how many incidents must have answered a question before the model, and not the shipped table, orders its options.
const Enough = 20

// MostExamples is the most that a Model learns from.
const MostExamples = math.MaxUint16

// Model is what one service's incidents say about which answers go with what. It never changes once made.
// A nil Model has learned nothing.
//
// Each clue multiplies a code's chance by how often the two were seen together, over how often chance would have it.
// Clues of one kind repeat each other, so they count for less the more there are. Where there are words, a regression has a say too.
type Model struct {
	having  map[clue][]uint16 // the examples that have each clue, the latest first
	lessons map[string]*lesson
}

// lesson is the examples' answers to one question.
type lesson struct {
	codes []string
	// Example i gave the codes at given[starts[i]:starts[i+1]]: none, or one for each row.
	starts []int32
	given  []int32
	// weights lets recent answers count for more, since a service's habits change. There is one for each of given.
	weights []float32
	all     tally
	tallies sync.Map // a *tally for each common clue that has been asked about

	regression regression
}

// tally is the weight of each code among some examples.
type tally struct {
	of          []float64
	sum, latest float64 // latest is the greatest single weight
	count       int
}

// Learn makes a model from examples, which come the latest first.
func Learn(examples []Example) *Model {
	examples = examples[:min(len(examples), MostExamples)]
	m := &Model{having: map[clue][]uint16{}, lessons: map[string]*lesson{}}
	places := map[answer]int32{}
	for i, e := range examples {
		for _, c := range e.clues {
			m.having[c] = append(m.having[c], uint16(i))
		}
		for _, handle := range e.answers {
			a := handle.Value()
			l := m.lessons[a.question]
			if l == nil {
				l = &lesson{starts: make([]int32, len(examples)+1)}
				m.lessons[a.question] = l
			}
			place, known := places[a]
			if !known {
				place = int32(len(l.codes))
				places[a], l.codes = place, append(l.codes, a.code)
			}
			l.given = append(l.given, place)
			l.starts[i+1]++
		}
	}
	for question, l := range m.lessons {
		l.finish()
		l.regression = l.regress(question, examples)
	}
	return m
}

func (l *lesson) finish() {
	for i := 1; i < len(l.starts); i++ {
		l.starts[i] += l.starts[i-1]
	}
	halfLife := max(float64(len(l.given))/6, 300)
	l.all.of = make([]float64, len(l.codes))
	for i := range l.given {
		l.weights = append(l.weights, float32(math.Exp2(-float64(i)/halfLife)))
		l.add(&l.all, int32(i))
	}
}

func (l *lesson) add(t *tally, at int32) {
	weight := float64(l.weights[at])
	t.of[l.given[at]] += weight
	t.sum, t.latest, t.count = t.sum+weight, max(t.latest, weight), t.count+1
}

// among returns the tally of the examples that have a clue.
func (m *Model) among(l *lesson, c clue) *tally {
	const common = 200
	examples := m.having[c]
	if len(examples) >= common {
		kept, _ := l.tallies.Load(c)
		if t, ok := kept.(*tally); ok {
			return t
		}
	}
	t := &tally{of: make([]float64, len(l.codes))}
	for _, i := range examples {
		for at := l.starts[i]; at < l.starts[int(i)+1]; at++ {
			l.add(t, at)
		}
	}
	if len(examples) >= common {
		l.tallies.Store(c, t)
	}
	return t
}

// weigh multiplies the chances of the lesson's codes by what some evidence says of them.
func (m *Model) weigh(l *lesson, e evidence, weight float64, chances []float64) {
	// A word seen once says nothing, and may be a name. A building seen once says much.
	least, doubt := 2, 0.4
	if e.kind == building {
		least, doubt = 1, 0.02
	}
	var tallies []*tally
	for _, c := range e.clues {
		if len(m.having[c]) < least {
			continue
		}
		if t := m.among(l, c); t.count >= least {
			tallies = append(tallies, t)
		}
	}
	if len(tallies) == 0 {
		return
	}
	// Old records may lack notes or calls altogether, so a clue is judged among those that could have had it.
	could := m.among(l, e.presence())
	for code := range l.codes {
		ratio := 1.0
		for _, t := range tallies {
			// A clue that was last seen long ago is as good as it was then.
			seen, expected := t.of[code]/t.latest, t.sum/t.latest*could.of[code]/could.sum
			ratio *= (seen + doubt) / (expected + doubt)
		}
		chances[code] *= math.Pow(ratio, weight/math.Sqrt(float64(len(tallies))))
	}
}

// What each kind of evidence counts for, other than an answer.
var kindWeights = map[string]float64{noteWords: 2, notePairs: 0.4, addressWords: 0.8, street: 0.3, building: 1}

// order returns codes, the likeliest first, or nil if too little has been learned about the question.
// Usual is what the shipped table says, given the other answers.
func (m *Model) order(q *questions.Question, r *questions.Record, usual []string) []string {
	if m == nil || m.lessons[q.Number] == nil || m.lessons[q.Number].all.count < Enough {
		return nil
	}
	l, all := m.lessons[q.Number], evidenceOf(r, true)
	chances := slices.Clone(l.all.of)
	support := l.all.count
	var answers []evidence
	for _, e := range all {
		switch {
		case kindWeights[e.kind] > 0 || e.kind == q.Number:
		case e.kind == questions.MobiliseType.Number:
			m.weigh(l, e, 1, chances)
			support = m.among(l, e.clues[0]).count
		case q != questions.Category: // its radios would change places as later questions were answered
			answers = append(answers, e)
		}
	}
	for _, e := range answers {
		m.weigh(l, e, min(0.6, 1.2/math.Sqrt(float64(len(answers)))), chances)
	}
	l.regression.weigh(all, chances)
	codes, chances := l.withTable(chances, usual, support)
	for _, e := range all {
		if weight := kindWeights[e.kind]; weight > 0 {
			m.weigh(l, e, weight, chances)
		}
	}
	places := make([]int, len(codes))
	for i := range places {
		places[i] = i
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(chances[b], chances[a]) })
	ordered := make([]string, len(codes))
	for i, place := range places {
		ordered[i] = codes[place]
	}
	return ordered
}

// withTable mixes in the shipped table, by as much as this type of call is new to the service: one that has
// loaded only its animal rescues is not offered a cat for a lift. Codes that only the table has go last.
func (l *lesson) withTable(chances []float64, usual []string, support int) ([]string, []float64) {
	if len(usual) == 0 {
		return l.codes, chances
	}
	const worthOfTable = 5 // in incidents
	codes, trust := slices.Clip(l.codes), min(0.99, worthOfTable/float64(worthOfTable+support))
	sum, sumOfUsual, seenOfUsual := 0.0, 0.0, 0.0
	isUsual := make([]bool, len(codes))
	for i, chance := range chances {
		if sum, isUsual[i] = sum+chance, slices.Contains(usual, codes[i]); isUsual[i] {
			sumOfUsual, seenOfUsual = sumOfUsual+chance, seenOfUsual+l.all.of[i]
		}
	}
	// The table says which codes suit the call. Among those, the service's own habits count as they become known.
	habit := seenOfUsual / (seenOfUsual + Enough)
	for i, chance := range chances {
		if chances[i] = (1 - trust) * chance / sum; isUsual[i] {
			chances[i] += trust * habit * chance / sumOfUsual
		}
	}
	share := trust * max(1-habit, 0.3) * 0.3
	for _, code := range usual[:min(len(usual), 2*MaxSuggestions)] {
		at := slices.Index(codes, code)
		if at < 0 {
			at, codes, chances = len(codes), append(codes, code), append(chances, 0)
		}
		chances[at], share = chances[at]+share, share*0.7
	}
	return codes, chances
}
