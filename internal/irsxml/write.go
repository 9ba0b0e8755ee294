package irsxml

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"example.com/irs/internal/xmltree"
	"example.com/irs/questions"
	"example.com/irs/rules"
)

// outcome is what came of writing a field.
type outcome struct {
	lacks    string // the first thing that the schemas demand and the incident does not have
	given    bool   // it holds something that somebody gave
	answered bool   // it holds that, or a default
}

func (o *outcome) add(p outcome) {
	o.lacks = cmp.Or(o.lacks, p.lacks)
	o.given = o.given || p.given
	o.answered = o.answered || p.answered
}

// write adds to parent as many of f as belong there.
func (s scope) write(f *field, parent *xmltree.Element) outcome {
	s = s.within(f)
	switch {
	case f.personal && !s.withNames:
		return outcome{}
	case f.choice:
		return s.writeChoice(f, parent)
	case f.group != nil:
		return s.writeRows(f, parent)
	case f.notes:
		s.writeNotes(f, parent)
		return outcome{}
	case f.open:
		return s.writeOpen(f, parent)
	case f.kind != nil:
		return s.writeValue(f, parent)
	}
	due := f.due != nil && f.due(s)
	if f.optional && f.due != nil && !due && !s.wasSent(f) {
		return outcome{}
	}
	e, o := s.build(f)
	switch {
	case !f.optional, o.lacks == "" && (f.due != nil || o.answered):
		parent.Add(e)
		return o
	case due && o.lacks != "" && (o.given || f.essential):
		return o
	}
	return outcome{}
}

// build makes f's element, with its attributes and children.
func (s scope) build(f *field) (*xmltree.Element, outcome) {
	e := xmltree.New(f.space, f.name)
	if f.parts != nil {
		s = s.splitting(f)
	}
	var o outcome
	for _, c := range f.fields {
		o.add(s.write(c, e))
	}
	if lacking := f.unmet(e); o.lacks == "" && lacking != "" {
		o.lacks = lacking + " in " + f.name
		if f.parts != nil {
			o.lacks = s.describe(f.parts.question)
		}
	}
	return e, o
}

func (s scope) writeChoice(f *field, parent *xmltree.Element) outcome {
	i := slices.IndexFunc(f.fields, s.wasSent)
	if i < 0 {
		i = slices.IndexFunc(f.fields, func(c *field) bool { return c.due(s) })
	}
	switch {
	case i >= 0:
		return s.write(f.fields[i], parent)
	case f.fields[0].question != nil:
		return outcome{lacks: s.describe(f.fields[0].question)}
	}
	return outcome{lacks: f.label()}
}

func (s scope) writeRows(f *field, parent *xmltree.Element) outcome {
	asked := s.groupAsked(f.group)
	if !asked && !s.asSent {
		return outcome{}
	}
	var all outcome
	before := len(parent.Children)
	for _, row := range s.rows(f.group) {
		e, o := row.build(f)
		switch {
		case o.lacks == "":
			parent.Add(e)
			all.add(outcome{given: true, answered: true})
		case asked:
			all.add(outcome{lacks: o.lacks, given: true})
		}
	}
	if len(parent.Children) == before && !f.optional {
		all.add(outcome{lacks: "a " + f.name})
	}
	return all
}

func (s scope) writeValue(f *field, parent *xmltree.Element) outcome {
	v, o := s.value(f)
	switch {
	case v == "" && f.optional:
		return outcome{}
	case v == "":
		return o
	case f.attribute:
		parent.With(f.name, v)
		return o
	}
	e, attributes := s.build(f)
	if attributes.lacks != "" && f.optional {
		return outcome{}
	}
	e.Text = v
	parent.Add(e)
	o.add(attributes)
	for n := 2; f.repeated; n++ {
		more := f.kind.fit(s.extra(nth(f.path, n)))
		if more == "" {
			break
		}
		parent.Add(xmltree.Leaf(f.space, f.name, more))
	}
	return o
}

func nth(path string, n int) string { return path + "[" + strconv.Itoa(n) + "]" }

// value is f's value as the schemas accept it, or "" and what is lacking.
func (s scope) value(f *field) (string, outcome) {
	fit := func(v string) string {
		if v == "" {
			return ""
		}
		return f.kind.fit(v)
	}
	q := s.questionOf(f)
	switch {
	case f.ours != nil:
		return s.orLacking(fit(f.ours(s)), f, outcome{})
	case q == nil:
		if v := fit(s.extra(f.path)); v != "" {
			return v, outcome{given: true, answered: true}
		}
	case s.asked(q):
		return s.orLacking(fit(wellFormed(q, s.answer(q))), f, outcome{given: s.given(q) != "", answered: true})
	case s.asSent, q == questions.LateCall && rules.SentAsLateCall(s.record): // which goes on excusing the times
		if v := fit(wellFormed(q, s.given(q))); v != "" {
			return v, outcome{answered: true}
		}
	}
	return s.orLacking(fit(s.fallback(f)), f, outcome{})
}

func (s scope) orLacking(v string, f *field, o outcome) (string, outcome) {
	switch {
	case v != "":
		return v, o
	case f.question != nil:
		return "", outcome{lacks: s.describe(s.questionOf(f))}
	}
	return "", outcome{lacks: f.name}
}

// fallback is what is written for f when nobody gave it a value and nobody is asked for one.
func (s scope) fallback(f *field) string {
	switch {
	case f.derived != nil:
		return f.derived(s)
	case f.question == nil || f.optional:
		return ""
	}
	return cmp.Or(s.answer(s.questionOf(f)), f.kind.filler)
}

func (s scope) writeOpen(f *field, parent *xmltree.Element) outcome {
	kept := s.extra(f.path)
	if kept == "" {
		return outcome{}
	}
	e, err := xmltree.Parse(strings.NewReader(kept), "")
	if err != nil || e.Value() != "" {
		return outcome{}
	}
	e.Name.Space, e.Name.Local = f.space, f.name
	parent.Add(e)
	return outcome{given: true, answered: true}
}
