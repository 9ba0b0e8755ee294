package irsxml

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/irs/internal/xmltree"
	"example.com/irs/questions"
)

// mostRepeats bounds an element that is kept as extras, such as AdditionalInfo.
const mostRepeats = 100

// reading is one incident on its way in.
type reading struct {
	checker
	statedPrimary bool
	visited       []visit
	fixed         map[questions.Path]string
}

// visit is an element that has been read, and that settle must look at again once the incident is evaluated.
type visit struct {
	scope
	field *field
	at    *xmltree.Element
	loose bool // within an element that is written only for what it holds
}

// Read turns an Incident element into a document. sender is the service that sent it, or "" if that is not known.
func Read(e *xmltree.Element, sender string) *Incident {
	in := &Incident{Document: &questions.Document{Record: &questions.Record{}}, Line: e.Line}
	r, s := &reading{fixed: map[questions.Path]string{}}, newScope(in)
	r.check(incidentTable, e)
	in.readHeading(e)
	r.statedPrimary = e.Find("IncidentOnAttendance", "Fire", "PrimaryFire") != nil
	if stated := in.Document.StatedPrimaryFire; stated != nil {
		r.statedPrimary = *stated
	}
	r.children(s, incidentTable, e, false)
	implied := s.imply(e, sender)
	s.evaluate()
	r.settle(s, implied)
	s.withoutStandIns()
	in.Document.Faults, in.fixed = r.faults, r.fixed
	return in
}

// readHeading takes the values that the table marks as ours.
func (in *Incident) readHeading(e *xmltree.Element) {
	audit := e.Find("AuditDetail")
	if status, err := strconv.Atoi(statusCode.fit(audit.Value("IncidentStatus"))); err == nil {
		in.Document.Status = &status
	}
	key := ReadKey(e.Find("Identifier"))
	in.ID = key.ID
	if key.National.Year != 0 && key.National.Sequence != 0 {
		in.Document.NationalStatisticsNumber = key.National.String()
	}
	in.Created, _ = parseTime(audit.Value("DateCreated"))
	in.Updated, _ = parseTime(audit.Value("DateUpdated"))
	in.CreatedBy, in.UpdatedBy = audit.Value("CreatedBy"), audit.Value("UpdatedBy")
	if stated := yesNo.fit(e.Value("IncidentOnAttendance", "Fire", "IsPrimaryFire")); stated != "" {
		in.Document.StatedPrimaryFire = new(stated == questions.Yes)
	}
}

func (r *reading) children(s scope, f *field, e *xmltree.Element, loose bool) {
	for _, c := range f.fields {
		if c.attribute {
			r.value(visit{s, c, e, loose}, e.Attr(c.name), 1)
		}
	}
	var previous *field
	n := 0
	for _, child := range e.Children {
		c := f.child(child.Name.Local)
		if c == nil || isNil(child) {
			continue
		}
		if n++; c != previous {
			previous, n = c, 1
			if c.repeated && c.group == nil {
				n += countBefore(e, child)
			}
		}
		if n > mostRepeats && c.group == nil {
			r.report(child, fmt.Sprintf("%s may have %d of %s at most", f.name, mostRepeats, c.name))
			return
		}
		r.element(visit{s, c, child, loose}, n)
	}
	if f.parts != nil {
		s.join(f)
	}
}

func countBefore(parent, child *xmltree.Element) (n int) {
	for _, c := range parent.Children[:slices.Index(parent.Children, child)] {
		if c.Name.Local == child.Name.Local {
			n++
		}
	}
	return n
}

// element reads the nth occurrence of a field.
func (r *reading) element(v visit, n int) {
	s, f, e := v.scope, v.field, v.at
	switch {
	case f.notes:
		s.readNote(f, e)
		return
	case f.open:
		r.keepOpen(v)
		return
	case f.group != nil:
		if len(s.record.Rows(f.group)) == questions.MaxRows {
			r.report(e, fmt.Sprintf("An incident may have %d of %s at most", questions.MaxRows, f.name))
			return
		}
		r.children(s.inRow(f.group, s.record.AddRow(f.group, "")), f, e, false)
		return
	case f.kind != nil:
		r.value(v, e.Value(), n)
	default:
		if f.code != "" {
			s.give(f.question, f.code)
		}
		r.visited = append(r.visited, v)
	}
	r.children(s, f, e, v.loose || f.optional && f.due == nil)
}

func (r *reading) value(v visit, text string, n int) {
	f := v.field
	switch {
	case text == "" || f.ours != nil:
		return
	case n > 1 && f.repeated:
		v.extras().Set(nth(f.path, n), questions.CleanText(text))
		return
	case f.question == nil:
		v.extras().Set(f.path, questions.CleanText(text))
	case f.kind == dateTime && strings.Contains(text, "T24:"):
		v.give(f.question, cmp.Or(dateTime.fit(text), text))
	default:
		v.give(f.questionFor(r.statedPrimary), text)
	}
	r.visited = append(r.visited, v)
}

func (s scope) give(q *questions.Question, text string) {
	s.record.Set(q.In(s.row), text, questions.Prepopulated)
}

func (r *reading) keepOpen(v visit) {
	if len(v.at.Children)+len(v.at.Attrs) == 0 {
		return
	}
	forgetTypes(v.at)
	kept := string(v.at.Append(nil, -1))
	if len(kept) > longestExtra {
		r.report(v.at, fmt.Sprintf("%s is longer than %d characters", v.field.name, longestExtra))
		return
	}
	v.extras().Set(v.field.path, kept)
}

// forgetTypes removes xsi attributes, whose values use prefixes that are not kept.
func forgetTypes(e *xmltree.Element) {
	kept := e.Attrs[:0]
	for _, a := range e.Attrs {
		if a.Name.Space != xsiSpace {
			kept = append(kept, a)
		}
	}
	e.Attrs = kept
	for _, c := range e.Children {
		forgetTypes(c)
	}
}

// join makes a composite's answer from the extras that its elements have just left.
func (s scope) join(f *field) {
	parts := make([]string, len(f.parts.paths))
	for i, path := range f.parts.paths {
		parts[i] = s.extra(f.prefix() + path)
	}
	if joined := f.parts.join(parts); joined != "" {
		s.give(f.parts.question, joined)
	}
	answer := s.given(f.parts.question)
	if !slices.Equal(f.parts.split(answer), parts) {
		s.extras().Set(f.path+forMark, answer)
		return
	}
	for _, path := range f.parts.paths {
		s.extras().Set(f.prefix()+path, "")
	}
}
