package form

import (
	"cmp"
	"slices"

	"example.com/irs/internal/typeahead"
	"example.com/irs/questions"
)

const mostMatches = 12

// Search is the state of a long list's search box.
type Search struct {
	Words    string // what is in the box: the answer's label, or what was searched for
	Heading  string // where the answer stands in its list
	Searched bool   // the field's options are matches, not suggestions
	// NotUnderstood is true if the list has no word like one that was searched for, so the matches are only the nearest.
	NotUnderstood bool
	Browse        Branch
}

// Branch is one level of a list, to be opened in turn.
type Branch struct {
	Label     string
	Options   []Option
	Branches  []Branch
	HasAnswer bool
}

// Matches returns the options that fit a person's words, best first.
func (in *Incident) Matches(path questions.Path, words string) []questions.Option {
	matches, _ := in.Search(path, words)
	return matches
}

// Search is Matches, and also reports whether the list had all of the words.
func (in *Incident) Search(path questions.Path, words string) (matches []questions.Option, understood bool) {
	matches, understood = in.OwnWords.Search(path.Question, in.Options(path.Question, path.Row), words, in.likeliest(path))
	return matches[:min(len(matches), mostMatches)], understood
}

func (in *Incident) likeliest(path questions.Path) []typeahead.Suggestion {
	own := slices.IndexFunc(in.Stations, func(o questions.Option) bool { return o.Code == in.OwnStation })
	if path.Question.Kind == questions.KindStation && own >= 0 {
		return []typeahead.Suggestion{{Option: in.Stations[own], Reason: typeahead.BecauseCommon}}
	}
	return in.Learned.Likeliest(path.Question, in.Evaluation.Scope(path.Row), in.LastTime)
}

func (in *Incident) likeliestFirst(path questions.Path, options []questions.Option) []questions.Option {
	likely := in.likeliest(path)
	rank := func(o questions.Option) int {
		if i := slices.IndexFunc(likely, func(s typeahead.Suggestion) bool { return s.Code == o.Code }); i >= 0 {
			return i
		}
		return len(likely)
	}
	return slices.SortedStableFunc(slices.Values(options), func(a, b questions.Option) int { return rank(a) - rank(b) })
}

func (s sheet) addSearch(f *Field, path questions.Path, options []questions.Option) {
	f.Input, f.Search.Words = SearchBox, f.Text
	if words, searched := s.Searches[f.Place]; searched {
		f.Search.Words, f.Search.Searched = words, true
		matches, understood := s.Search(path, words)
		f.Search.NotUnderstood = !understood
		for _, o := range matches {
			f.Options = append(f.Options, Option{Code: o.Code, Label: o.Label, Hint: o.Heading, Checked: o.Code == f.Value})
		}
		if len(f.Options) == 0 && isOpen(path.Question) {
			f.Problem = path.Question.Problem(path.Question.Normalise(words))
		}
	} else {
		for _, o := range s.likeliest(path) {
			option := Option{Code: o.Code, Label: o.Label, Checked: o.Code == f.Value}
			if branches := trail(path.Question, o.Option); len(branches) > 0 {
				option.Hint = branches[len(branches)-1]
			}
			if o.Reason == typeahead.BecauseOfLastTime {
				option.Tag = o.Reason
			}
			f.Options = append(f.Options, option)
		}
	}
	// Two radios of one name cannot both be ticked, so the one in sight is.
	inSight := slices.ContainsFunc(f.Options, func(o Option) bool { return o.Checked })
	for _, o := range options {
		isAnswer := o.Code == f.Value
		if isAnswer && !inSight {
			f.Search.Heading = o.Heading
		}
		option := Option{Code: o.Code, Label: o.Label, Checked: isAnswer && !inSight}
		if isOpen(path.Question) {
			option.Label += " (" + o.Code + ")"
		}
		f.Search.Browse.add(trail(path.Question, o), option, isAnswer)
	}
}

func trail(question *questions.Question, o questions.Option) []string {
	if question.Hierarchy != nil {
		labels := question.Hierarchy.Node(cmp.Or(o.CountsAs, o.Code)).Trail()
		return labels[:len(labels)-1]
	}
	if o.Heading == "" {
		return nil
	}
	return []string{o.Heading}
}

func (b *Branch) add(trail []string, option Option, isAnswer bool) {
	b.HasAnswer = b.HasAnswer || isAnswer
	if len(trail) == 0 {
		b.Options = append(b.Options, option)
		return
	}
	i := slices.IndexFunc(b.Branches, func(below Branch) bool { return below.Label == trail[0] })
	if i < 0 {
		i, b.Branches = len(b.Branches), append(b.Branches, Branch{Label: trail[0]})
	}
	b.Branches[i].add(trail[1:], option, isAnswer)
}
