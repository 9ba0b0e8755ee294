package form

import (
	"slices"

	"example.com/irs/questions"
)

// fireSections are those that a primary fire shows whole: their defaults and optional questions are the officer's to see.
var fireSections = []int{5, 7, 8, 9}

const mostRowDefaults = 2

// Finish is the one page that completes an incident which another system began.
type Finish struct {
	Open     Blocks  // what is left to answer, and what a person has answered
	Parts    Parts   // the same, by section
	Defaults []Field // the other defaults in force
	// RowDefaults holds those of rows instead, when there are enough to bury the rest.
	RowDefaults []Field
	// Details is the optional details of a place that was sent whole.
	Details []Field
	Note    Field
	Sent    []AnsweredSection
}

// Fields returns every question on the page.
func (f Finish) Fields() []Field { return slices.Concat(f.Open.Fields(), f.Defaults, f.RowDefaults) }

// IsPrimary reports whether the incident is a primary fire.
func (in *Incident) IsPrimary() bool { return in.Evaluation.Classification == questions.Primary }

// Finish returns the questions that are still open.
func (in *Incident) Finish(visit Visit) Finish {
	s := sheet{in, visit}
	finish := Finish{Sent: in.sent(), Note: in.Notes(true, visit)[0]}
	isWhole := func(section int) bool { return in.IsPrimary() && slices.Contains(fireSections, section) }
	certain := in.openWhateverTheCategory()
	openAlone := func(path questions.Path) bool {
		return isWhole(path.Question.Section) || certain(path.String()) && s.isOpen(path)
	}
	// A place that needs any work shows whole. A detail alone does not open it, or its box would move while it is typed in.
	placeIsOpen := slices.ContainsFunc(in.Evaluation.Asked, func(path questions.Path) bool {
		return isOfPlace(path) && openAlone(path) && (!isPlaceDetail(path) || in.isBlockedAt(path.String()))
	})
	open := func(path questions.Path) bool {
		if isOfPlace(path) {
			return placeIsOpen
		}
		return openAlone(path)
	}
	finish.Open = s.blocks(open, func(g *questions.Group) bool {
		return certain(g.Name) && in.isBlockedAt(g.Name) ||
			slices.ContainsFunc(in.Evaluation.Asked, func(path questions.Path) bool { return path.Question.Group == g && open(path) })
	})
	finish.Parts = s.parts(finish.Open)
	for _, path := range in.Evaluation.Asked {
		if isPlaceDetail(path) && !placeIsOpen {
			finish.Details = append(finish.Details, s.field(path))
		}
		if in.Evaluation.Effective.At(path).Origin != questions.Default || open(path) || !in.hasCategory() && in.opensGroup(path) {
			continue
		}
		finish.Defaults = append(finish.Defaults, s.fieldOutOfRow(path))
	}
	inRow := func(f Field) bool { return f.Question.Group != nil }
	if inRows := slices.DeleteFunc(slices.Clone(finish.Defaults), func(f Field) bool { return !inRow(f) }); len(inRows) > mostRowDefaults {
		finish.Defaults, finish.RowDefaults = slices.DeleteFunc(finish.Defaults, inRow), inRows
	}
	return finish
}

func isOfPlace(path questions.Path) bool {
	return path.Question.Section == questions.Addressable.Section
}

func isPlaceDetail(path questions.Path) bool {
	return path.Question == questions.IncidentAddress.Flat || path.Question == questions.LocationDescription
}

// isOpen reports whether a question belongs among those to answer. One that a person has answered stays, so
// that the page holds still and the answer can be changed.
func (s sheet) isOpen(path questions.Path) bool {
	place := PlaceOf(s.Given, path)
	_, searched := s.Searches[place]
	_, clashed := s.Clashes[place.Name()]
	answer := shown(s.Given, s.Evaluation, path)
	switch {
	case s.Given.At(path).Origin == questions.Entered, s.isBlockedAt(path.String()), searched, clashed, s.opensGroup(path):
		return true
	case path.Question.IsAdded() && answer.Value == "":
		return true // no other system will have asked it
	case path.Question.Group != nil && !s.isPrepopulated(path.Question.Group, path.Row):
		return true // a person's own row shows whole
	}
	return !answer.Origin.IsGiven() && s.Given.SourceText(path) != ""
}

// opensGroup reports whether a default yes calls for rows, so that it can stand above them for a person to say no.
func (in *Incident) opensGroup(path questions.Path) bool {
	return in.Evaluation.Effective.At(path) == questions.Answer{Value: questions.Yes, Origin: questions.Default} &&
		slices.ContainsFunc(questions.Groups(), func(g *questions.Group) bool { return g.Gate == path.Question })
}

func (in *Incident) isPrepopulated(g *questions.Group, row int) bool {
	return slices.ContainsFunc(g.Questions, func(question *questions.Question) bool {
		return in.Given.At(question.In(row)).Origin == questions.Prepopulated
	})
}

func (in *Incident) hasCategory() bool {
	return in.Evaluation.Effective.Value(questions.Category) != ""
}

// openWhateverTheCategory holds back, until 3.1 is answered, each question or group that some answer to 3.1 would
// settle. Otherwise the officer at a false alarm would be asked about casualties and equipment.
func (in *Incident) openWhateverTheCategory() func(path string) bool {
	if in.hasCategory() {
		return func(string) bool { return true }
	}
	var trials []*Incident
	for _, option := range questions.Category.Options() {
		trial := &Incident{Given: in.Given.Clone()}
		trial.Given.Set(questions.Category.Path(), option.Code, questions.Entered)
		trial.Evaluation = suppose(trial.Given)
		trials = append(trials, trial)
	}
	return func(text string) bool {
		path, err := in.QuestionSet().ParsePath(text)
		if err == nil && (path.Question == questions.Category || in.Given.At(path).Origin.IsGiven() || path.Question.Group != nil) {
			return true
		}
		return !slices.ContainsFunc(trials, func(trial *Incident) bool { return !trial.isBlockedAt(text) })
	}
}
