package irsxml

import (
	"cmp"
	"slices"

	"example.com/irs/internal/xmltree"
	"example.com/irs/questions"
)

const infoType = "InfoType"

// noteTypes gives each note its InfoType, and then any other that the official documents use for it.
var noteTypes = []struct {
	note  func(*questions.Notes) *string
	names []string
}{
	{func(n *questions.Notes) *string { return &n.General }, []string{"Summary"}},
	{func(n *questions.Notes) *string { return &n.FRSQueries }, []string{"Recorded with Queries", "Closed with Queries"}},
	{func(n *questions.Notes) *string { return &n.Condition }, []string{"Published with Conditions", "Published with Queries"}},
	{func(n *questions.Notes) *string { return &n.NSQueries }, []string{"Queried by National Statistics"}},
}

func additionalInfo() *field {
	f := extra("AdditionalInfo*", text(longestExtra, ""), extra("@"+infoType, relaxedText))
	f.notes = true
	return f
}

// readNote takes the first AdditionalInfo of a known type as that note, and keeps any other as extras.
func (s scope) readNote(f *field, e *xmltree.Element) {
	if s.readAnonymisedNote(e) {
		return
	}
	name, words := questions.CleanText(e.Attr(infoType)), questions.CleanText(e.Text)
	for _, t := range noteTypes {
		if note := t.note(&s.record.Notes); slices.Contains(t.names, name) && *note == "" && words != "" {
			*note = words
			if name != t.names[0] {
				s.extras().Set(f.path+"/"+t.names[0], name)
			}
			return
		}
	}
	n := 1
	for s.extra(nth(f.path, n)+"/@"+infoType) != "" {
		n++
	}
	s.extras().Set(nth(f.path, n)+"/@"+infoType, name)
	s.extras().Set(nth(f.path, n), words)
}

func (s scope) writeNotes(f *field, parent *xmltree.Element) {
	add := func(name, words string) {
		parent.Add(xmltree.Leaf(f.space, f.name, words).With(infoType, relaxedText.fit(name)))
	}
	for _, t := range noteTypes {
		if words := *t.note(&s.record.Notes); words != "" {
			add(cmp.Or(s.extra(f.path+"/"+t.names[0]), t.names[0]), words)
		}
	}
	s.writeAnonymisedNote(add)
	for n := 1; ; n++ {
		name := s.extra(nth(f.path, n) + "/@" + infoType)
		if name == "" {
			return
		}
		add(name, s.extra(nth(f.path, n)))
	}
}
