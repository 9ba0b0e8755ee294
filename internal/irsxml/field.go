package irsxml

import (
	"cmp"
	"slices"
	"strings"

	"example.com/irs/internal/xmltree"
	"example.com/irs/questions"
)

// The namespaces of the official schemas.
const (
	Namespace    = "http://www.fire.gov.uk/schemas/Incident"
	fireSpace    = "http://www.fire.gov.uk/schemas"
	addressSpace = "http://www.govtalk.gov.uk/people/bs7666"
	personSpace  = "http://www.govtalk.gov.uk/people/PersonDescriptives"
	xsiSpace     = "http://www.w3.org/2001/XMLSchema-instance"
)

var prefixes = []xmltree.Prefix{
	{Space: Namespace}, {Name: "fire", Space: fireSpace}, {Name: "bs7666", Space: addressSpace}, {Name: "pdt", Space: personSpace},
}

// field declares an element or an attribute, and where its value lives in a record. A value that
// is bound to nothing is kept as an extra, named by the field's path.
type field struct {
	space, name string
	path        string // from the incident, or from the row
	attribute   bool
	optional    bool
	repeated    bool
	choice      bool // no element of its own: exactly one of fields
	open        bool // holds any XML, which is kept as it came
	kind        *valueType
	fields      []*field

	question *questions.Question
	primary  *questions.Question // takes question's place in a primary fire
	group    *questions.Group    // each element is a row
	code     string              // the answer to question that this element gives by being there
	parts    *composite
	derived  func(scope) string // the value, unless a sender gave another
	ours     func(scope) string // the value, whatever a sender gave
	notes    bool

	// due says whether an optional element, or one of a choice, belongs in this incident. Without
	// it, an optional element is written if there is something to put in it and nothing is lacking.
	due       condition
	essential bool                  // leaving it out would say "no", so it is never left out for a lack
	personal  bool                  // names a casualty
	qualifies []*questions.Question // extras within lapse when one of these answers changes
	needsOne  []string              // of these children
	follows   string                // it may not be there without this sibling
}

type condition func(scope) bool

// declare reads a name such as "@Other?", "fire:Address" or "Vehicle*".
func declare(name string) *field {
	f := &field{}
	f.optional = strings.ContainsAny(name, "?*")
	f.repeated = strings.ContainsAny(name, "+*")
	f.name, f.attribute = strings.CutPrefix(strings.TrimRight(name, "?*+"), "@")
	if !f.attribute {
		f.space = Namespace
	}
	for _, p := range prefixes {
		if local, ok := strings.CutPrefix(f.name, p.Name+":"); ok {
			f.space, f.name = p.Space, local
		}
	}
	return f
}

func element(name string, fields ...*field) *field {
	f := declare(name)
	f.fields = fields
	return f
}

func oneElementOf(fields ...*field) *field { return &field{choice: true, fields: fields} }

func rows(name string, g *questions.Group, fields ...*field) *field {
	f := element(name, fields...)
	f.group = g
	return f
}

func anything(name string) *field {
	f := declare(name)
	f.open = true
	return f
}

// extra declares a value that no question asks for.
func extra(name string, kind *valueType, attributes ...*field) *field {
	f := element(name, attributes...)
	f.kind = kind
	return f
}

// answer declares the value of a question. A nil question leaves it an extra.
func answer(name string, q *questions.Question, kind *valueType, attributes ...*field) *field {
	f := extra(name, kind, attributes...)
	f.question = q
	return f
}

// described declares a coded answer whose "Other" has a description.
func described(name string, q *questions.Question, kind *valueType, attributes ...*field) *field {
	return answer(name, q, kind, append(attributes, answer("@Other?", q.Other, plainText))...)
}

func derived(name string, kind *valueType, value func(scope) string, from ...*questions.Question) *field {
	f := extra(name, kind).about(from...)
	f.derived = value
	return f
}

func ours(name string, kind *valueType, value func(scope) string) *field {
	f := extra(name, kind)
	f.ours = value
	return f
}

func (f *field) when(due condition) *field                  { f.due = due; return f }
func (f *field) always() *field                             { f.essential = true; return f }
func (f *field) onlyAfter(sibling string) *field            { f.follows = sibling; return f }
func (f *field) private() *field                            { f.personal = true; return f }
func (f *field) about(qs ...*questions.Question) *field     { f.qualifies = qs; return f }
func (f *field) withOneOf(children ...string) *field        { f.needsOne = children; return f }
func (f *field) inPrimaryFire(q *questions.Question) *field { f.primary = q; return f }

// means makes the element's presence the answer to q.
func (f *field) means(q *questions.Question, code string) *field {
	f.question, f.code = q, code
	return f.when(is(q, code))
}

// root names the fields beneath f.
func (f *field) root() *field {
	f.namePaths("")
	return f
}

func (f *field) namePaths(parent string) {
	for _, c := range f.fields {
		c.path = c.name
		if c.attribute {
			c.path = "@" + c.name
		}
		if parent != "" {
			c.path = parent + "/" + c.path
		}
		switch {
		case c.choice:
			c.namePaths(parent)
		case c.group != nil:
			c.path = ""
			c.root()
		default:
			c.namePaths(c.path)
		}
	}
}

// label is the field's name as a message gives it.
func (f *field) label() string {
	if !f.choice {
		return f.name
	}
	names := make([]string, len(f.fields))
	for i, c := range f.fields {
		names[i] = c.name
	}
	return "one of " + strings.Join(names, ", ")
}

func (f *field) questionFor(primaryFire bool) *questions.Question {
	if primaryFire {
		return cmp.Or(f.primary, f.question)
	}
	return f.question
}

// unmet names a child that e lacks although each is optional by itself, or returns "".
func (f *field) unmet(e *xmltree.Element) string {
	has := func(name string) bool { return e.Find(name) != nil }
	if len(f.needsOne) > 0 && !slices.ContainsFunc(f.needsOne, has) {
		return "one of " + strings.Join(f.needsOne, ", ")
	}
	for _, c := range f.fields {
		if c.follows != "" && has(c.name) && !has(c.follows) {
			return c.follows
		}
	}
	return ""
}

// prefix starts the path of each field within f.
func (f *field) prefix() string {
	if f.path == "" {
		return ""
	}
	return f.path + "/"
}
