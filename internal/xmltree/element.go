// Package xmltree reads XML from outside, within limits and with positions, and writes it again.
// It knows nothing of incidents and imports nothing of this module.
package xmltree

import (
	"encoding/xml"
	"fmt"
	"strings"
)

// Element is an XML element with its content. Namespace declarations are resolved and not kept.
type Element struct {
	Name     xml.Name
	Attrs    []xml.Attr
	Text     string // before the first child
	Tail     string // after the end tag, in mixed content
	Children []*Element
	Line     int // where the start tag ends; 0 for an element that was not read
}

// New returns an element that holds children, skipping any that is nil.
func New(space, local string, children ...*Element) *Element {
	e := &Element{Name: xml.Name{Space: space, Local: local}}
	e.Add(children...)
	return e
}

// Leaf returns an element that holds only text.
func Leaf(space, local, text string) *Element {
	return &Element{Name: xml.Name{Space: space, Local: local}, Text: text}
}

// Add appends children, skipping any that is nil.
func (e *Element) Add(children ...*Element) {
	for _, c := range children {
		if c != nil {
			e.Children = append(e.Children, c)
		}
	}
}

// With adds an attribute that has no namespace, and returns e.
func (e *Element) With(name, value string) *Element {
	e.Attrs = append(e.Attrs, xml.Attr{Name: xml.Name{Local: name}, Value: value})
	return e
}

// Find follows local names downwards. It returns nil if one is absent, and may be called on nil.
func (e *Element) Find(path ...string) *Element {
	if e == nil || len(path) == 0 {
		return e
	}
	for _, c := range e.Children {
		if c.Name.Local == path[0] {
			return c.Find(path[1:]...)
		}
	}
	return nil
}

// Value is the trimmed text of the element at path, or "" if there is none.
func (e *Element) Value(path ...string) string {
	if e = e.Find(path...); e == nil {
		return ""
	}
	return strings.TrimSpace(e.Text)
}

// Attr is the trimmed value of an attribute that has no namespace, or "". It may be called on nil.
func (e *Element) Attr(name string) string {
	if e == nil {
		return ""
	}
	for _, a := range e.Attrs {
		if a.Name.Local == name && a.Name.Space == "" {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// Error says why a document cannot be read, and where.
type Error struct {
	Line, Column int
	Reason       string
}

func (e *Error) Error() string {
	if e.Column == 0 {
		return fmt.Sprintf("line %d: %s", e.Line, e.Reason)
	}
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Reason)
}
