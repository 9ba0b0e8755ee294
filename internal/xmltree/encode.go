package xmltree

import (
	"encoding/xml"
	"slices"
	"strconv"
	"unicode/utf8"
)

// Declaration starts a document that Append has written.
const Declaration = `<?xml version="1.0" encoding="utf-8"?>` + "\n"

const xmlNamespace = "http://www.w3.org/XML/1998/namespace"

// Prefix binds a prefix to a namespace; "" is the default namespace.
type Prefix struct{ Name, Space string }

// Declare adds namespace declarations to an element that is to be written, and returns it.
// An element or attribute in a namespace that nothing above it declares gets its own declaration.
func (e *Element) Declare(prefixes ...Prefix) *Element {
	for _, p := range prefixes {
		e.Attrs = append(e.Attrs, xml.Attr{Name: xml.Name{Space: "xmlns", Local: p.Name}, Value: p.Space})
	}
	return e
}

// Append writes e, indented by depth, given the prefixes in scope. A negative depth writes one line.
func (e *Element) Append(b []byte, depth int, scope ...Prefix) []byte {
	b = indent(b, depth)
	b, name, scope := e.appendStart(b, scope)
	if e.Text == "" && len(e.Children) == 0 {
		return newline(append(b, "/>"...), depth)
	}
	b = appendEscaped(append(b, '>'), e.Text, false)
	inner := depth + 1
	if depth < 0 || e.Text != "" || slices.ContainsFunc(e.Children, func(c *Element) bool { return c.Tail != "" }) {
		inner = -1
	}
	b = newline(b, inner)
	for _, c := range e.Children {
		b = appendEscaped(c.Append(b, inner, scope...), c.Tail, false)
	}
	if inner >= 0 {
		b = indent(b, depth)
	}
	return newline(append(append(append(b, "</"...), name...), '>'), depth)
}

// AppendStart writes only e's start tag, for a document that is streamed.
func (e *Element) AppendStart(b []byte) []byte {
	b, _, _ = e.appendStart(b, nil)
	return append(b, ">\n"...)
}

func (e *Element) appendStart(b []byte, scope []Prefix) (_ []byte, name string, _ []Prefix) {
	inherited := len(scope)
	scope = slices.Clip(scope)
	for _, a := range e.Attrs {
		if a.Name.Space == "xmlns" {
			scope = append(scope, Prefix{a.Name.Local, a.Value})
		}
	}
	name, ok := qualify(e.Name, scope, true)
	if !ok {
		name, scope = e.Name.Local, append(scope, Prefix{"", e.Name.Space})
	}
	b = append(append(b, '<'), name...)
	for _, a := range e.Attrs {
		if a.Name.Space == "xmlns" {
			continue
		}
		attr, ok := qualify(a.Name, scope, false)
		if !ok {
			prefix := "n" + strconv.Itoa(len(scope))
			attr, scope = prefix+":"+a.Name.Local, append(scope, Prefix{prefix, a.Name.Space})
		}
		b = appendAttr(b, attr, a.Value)
	}
	for _, p := range scope[inherited:] {
		if p.Name == "" {
			b = appendAttr(b, "xmlns", p.Space)
		} else {
			b = appendAttr(b, "xmlns:"+p.Name, p.Space)
		}
	}
	return b, name, scope
}

func qualify(n xml.Name, scope []Prefix, isElement bool) (string, bool) {
	unprefixed := ""
	for _, p := range scope {
		if isElement && p.Name == "" {
			unprefixed = p.Space
		}
	}
	switch n.Space {
	case unprefixed:
		return n.Local, true
	case xmlNamespace:
		return "xml:" + n.Local, true
	}
	for _, p := range scope {
		if p.Name != "" && p.Space == n.Space {
			return p.Name + ":" + n.Local, true
		}
	}
	return "", false
}

func appendAttr(b []byte, name, value string) []byte {
	b = append(append(append(b, ' '), name...), `="`...)
	return append(appendEscaped(b, value, true), '"')
}

// appendEscaped drops the characters that XML cannot hold at all.
func appendEscaped(b []byte, s string, inAttr bool) []byte {
	for _, r := range s {
		switch {
		case r == '&':
			b = append(b, "&amp;"...)
		case r == '<':
			b = append(b, "&lt;"...)
		case r == '>':
			b = append(b, "&gt;"...)
		case r == '\r', inAttr && (r == '"' || r == '\n' || r == '\t'):
			b = append(strconv.AppendInt(append(b, "&#"...), int64(r), 10), ';')
		case r < ' ' && r != '\n' && r != '\t', r == 0xFFFE, r == 0xFFFF:
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return b
}

func indent(b []byte, depth int) []byte {
	for range depth {
		b = append(b, ' ', ' ')
	}
	return b
}

func newline(b []byte, depth int) []byte {
	if depth < 0 {
		return b
	}
	return append(b, '\n')
}
