package typeahead

import (
	"cmp"
	"slices"
	"strings"

	"example.com/irs/hierarchies"
	"example.com/irs/questions"
)

// FieldMatch is a field that some words name, or name answers of.
type FieldMatch struct {
	Field *questions.Field
	// Answers are the best first. A hierarchy's branches are among them, and stand for all that is beneath.
	Answers []questions.Option
	score   float64
}

// fieldSynonyms are what analysts call a field, where its wording does not.
var fieldSynonyms = map[string]string{
	"1.3": "station ground", "2.1": "date;when", "3.1": "category;incident category", "3.2": "building;premises type", "5.15": "arson;motive",
	"8.2": "brand;manufacturer;product recall", "8.28": "storeys;stories;height;high rise;tall building", "9.6": "casualty;victim;casualties",
	"9.7": "elderly;older people;children", "9.8": "sex", "response": "attendance time", "days_to_record": "late completion;overdue;timeliness",
	"fatalities": "killed;fatal;died", "injuries": "casualties;hurt", "text": "words;keyword;narrative;comments", "hour": "time of day;night",
}

// answerSynonyms are the same for an answer, by its field and code.
var answerSynonyms = map[[2]string]string{
	{"incident_type", "apparatus"}: "automatic false alarm;automatic fire alarm;AFA;unwanted fire signal;UwFS", {"incident_type", "malicious"}: "hoax call",
	{"incident_type", "dwelling"}: "house fire;home fire", {"incident_type", "road-vehicle"}: "car fire", {"classification", "Secondary"}: "secondary fire",
	{"classification", "Primary"}: "primary fire", {"3.2", "12"}: "flats of ten storeys or more;high rise flats", {"3.3", "313"}: "bariatric assist",
	{"5.15", "2"}: "deliberate;arson", {"5.15", "3"}: "deliberate;arson", {"5.15", "4"}: "deliberate;arson",
	{"9.6", "1"}: "death;died;killed;deaths and injuries", {"9.6", "2"}: "injury;hurt;deaths and injuries",
}

// SearchFields returns the fields whose names or answers have every word of the query, best first.
// The function gives a field's answers.
func SearchFields(fields []*questions.Field, answers func(*questions.Field) []questions.Option, query string) (found []FieldMatch) {
	query = strings.TrimSpace(query[:min(len(query), maxQueryBytes)])
	sought := newSought(query)
	scoreOf := func(phrases []phrase) float64 {
		if f := sought.fit(phrases); len(sought) > 0 && slices.Min(f.nearest[:len(sought)]) >= oneSlip {
			return sought.score(f)
		}
		return 0
	}
	for _, f := range fields {
		match := FieldMatch{Field: f, score: scoreOf(fieldPhrases(f))}
		if strings.EqualFold(f.Name(), query) {
			match.score = maxQueryWords
		}
		if f.Kind() != questions.KindYesNo {
			match.addAnswers(answers(f), scoreOf)
		}
		if match.score > 0 {
			found = append(found, match)
		}
	}
	slices.SortStableFunc(found, func(a, b FieldMatch) int { return cmp.Compare(b.score, a.score) })
	const nearlyAsGood = 0.55
	if len(found) > 0 {
		least := min(found[0].score, 1.5) * nearlyAsGood
		found = slices.DeleteFunc(found, func(m FieldMatch) bool { return m.score < least })
	}
	return found
}

func fieldPhrases(f *questions.Field) []phrase {
	phrases := []phrase{newPhrase(f.Title(), labelWeight), newPhrase(strings.ReplaceAll(f.Name(), "_", " "), labelWeight)}
	if question := f.Question(); question != nil {
		phrases[1] = newPhrase(question.Subject, labelWeight)
		if question.Describes != nil || question.OffForm { // seldom the one that is meant
			phrases[0].weight, phrases[1].weight = headingWeight/2, headingWeight/2
		}
	}
	for name := range strings.SplitSeq(fieldSynonyms[f.Name()], ";") {
		phrases = append(phrases, newPhrase(name, synonymWeight*laterCodeFactor))
	}
	return phrases
}

func (m *FieldMatch) addAnswers(options []questions.Option, scoreOf func([]phrase) float64) {
	question := m.Field.Question()
	var tree *hierarchies.Hierarchy
	if question != nil && question.Hierarchy != nil {
		tree, options = question.Hierarchy, append(branches(question.Hierarchy.Roots), options...)
	}
	scores, best := map[string]float64{}, 0.0
	for _, o := range options {
		phrases := slices.Clip(phrasesOf(question, o))
		if names, has := answerSynonyms[[2]string{m.Field.Name(), o.Code}]; has {
			for name := range strings.SplitSeq(names, ";") {
				phrases = append(phrases, newPhrase(name, synonymWeight))
			}
		}
		if score := scoreOf(phrases); score > 0 && scores[o.Code] == 0 {
			scores[o.Code], best, m.Answers = score, max(best, score), append(m.Answers, o)
		}
	}
	const nearlyAsGood = 0.75
	m.Answers = slices.DeleteFunc(m.Answers, func(o questions.Option) bool {
		if tree != nil && tree.Node(o.Code) != nil {
			if parent := tree.Node(o.Code).Parent; parent != nil && scores[parent.Code] >= scores[o.Code] {
				return true
			}
		}
		return scores[o.Code] < best*nearlyAsGood
	})
	slices.SortStableFunc(m.Answers, func(a, b questions.Option) int { return cmp.Compare(scores[b.Code], scores[a.Code]) })
	if question == questions.MobiliseType { // what was found matters more than what the caller said
		best *= headingWeight
	}
	m.score = max(m.score, best)
}

func branches(nodes []*hierarchies.Node) (options []questions.Option) {
	for _, n := range nodes {
		if trail := n.Trail(); !n.IsLeaf() {
			options = append(options, questions.Option{Code: n.Code, Label: n.Label, Heading: strings.Join(trail[:len(trail)-1], " > ")})
			options = append(options, branches(n.Children)...)
		}
	}
	return options
}
