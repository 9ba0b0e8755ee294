package irsxml

import (
	"fmt"
	"slices"

	"example.com/irs/internal/xmltree"
	"example.com/irs/questions"
)

// mostFaults bounds the reply to a message that is wrong throughout.
const mostFaults = 50

// checker holds XML against the table. It lets elements come in any order and in any namespace: their
// names alone say what they are, and SOAP toolkits given the official WSDL get the namespaces wrong.
type checker struct{ faults []questions.Fault }

func (c *checker) report(e *xmltree.Element, message string) {
	if len(c.faults) < mostFaults {
		c.faults = append(c.faults, questions.Fault{Rule: "invalid", Message: fmt.Sprintf("Line %d: %s", e.Line, message)})
	}
}

func (c *checker) check(f *field, e *xmltree.Element) {
	if f.open {
		if e.Value() != "" {
			c.report(e, f.name+" holds elements, not text")
		}
		return
	}
	for _, a := range e.Attrs {
		known := slices.ContainsFunc(f.fields, func(g *field) bool { return g.attribute && g.name == a.Name.Local })
		if a.Name.Space != xsiSpace && (!known || a.Name.Space != "") {
			c.report(e, f.name+" has no attribute called "+a.Name.Local)
		}
	}
	if f.kind != nil {
		c.value(f, e, e.Value())
	} else if e.Value() != "" {
		c.report(e, f.name+" holds elements, not text")
	}
	for _, child := range e.Children {
		if child.Tail != "" {
			c.report(child, "There is stray text after "+child.Name.Local)
		}
		if g := f.child(child.Name.Local); g == nil {
			c.report(child, f.name+" has no element called "+child.Name.Local)
		} else if !isNil(child) {
			c.check(g, child)
		}
	}
	for _, g := range f.fields {
		c.occurrences(f, g, e)
	}
	if lacking := f.unmet(e); lacking != "" {
		c.report(e, f.name+" needs "+lacking)
	}
}

func (c *checker) occurrences(parent, f *field, e *xmltree.Element) {
	if f.attribute {
		c.value(f, e, e.Attr(f.name))
		return
	}
	var first *field
	for _, child := range e.Children {
		g := f.match(child.Name.Local)
		switch {
		case g == nil || isNil(child):
		case first == nil:
			first = g
		case g != first || !g.repeated:
			c.report(child, parent.name+" already has "+first.name+", so it cannot have this "+g.name)
		}
	}
	if first == nil && !f.optional {
		c.report(e, parent.name+" needs "+f.label())
	}
}

// value leaves the answer to a question to the rules, which know its official number.
func (c *checker) value(f *field, e *xmltree.Element, v string) {
	switch {
	case v == "" && f.attribute && !f.optional:
		c.report(e, e.Name.Local+" needs the attribute "+f.name)
	case v == "" && !f.optional && f.kind.wanted != anyText:
		c.report(e, f.name+" is empty; it must be "+f.kind.wanted)
	case v != "" && f.question == nil && f.kind.fit(v) == "":
		c.report(e, misfit(f, v))
	case len(v) > longestExtra:
		c.report(e, fmt.Sprintf("%s is longer than %d characters", f.name, longestExtra))
	}
}

func misfit(f *field, v string) string {
	return fmt.Sprintf("%s must be %s, not %q", f.name, f.kind.wanted, shorten(v, 60))
}

// isNil is true of the <Element xsi:nil="true"/> that some toolkits write for one that is absent.
func isNil(e *xmltree.Element) bool {
	for _, a := range e.Attrs {
		if a.Name.Space == xsiSpace && a.Name.Local == "nil" {
			return a.Value == "true" && len(e.Children) == 0 && e.Value() == ""
		}
	}
	return false
}

// child finds the declaration of a child element, which may be one of a choice.
func (f *field) child(name string) *field {
	for _, g := range f.fields {
		if found := g.match(name); found != nil {
			return found
		}
	}
	return nil
}

func (f *field) match(name string) *field {
	switch {
	case f.choice:
		return f.child(name)
	case f.name == name && !f.attribute:
		return f
	}
	return nil
}
