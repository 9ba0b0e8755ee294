package xmltree

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Limits on one element that is read whole. A stream of such elements may be of any length.
const (
	MaxBytes      = 2 << 20
	MaxDepth      = 40
	maxAttributes = 100
)

var errTooLarge = fmt.Errorf("more than %d MB of XML in one incident or message", MaxBytes>>20)

// Decoder walks down a document with Next, and reads the elements that are wanted whole with Fill.
type Decoder struct {
	xml    *xml.Decoder
	budget *budget
	depth  int
	rooted bool
}

// NewDecoder reads r. charset is the encoding to assume if the document names none; "" means UTF-8.
func NewDecoder(r io.Reader, charset string) (*Decoder, error) {
	text, err := asUTF8(r, charset)
	if err != nil {
		return nil, err
	}
	b := &budget{r: text, left: MaxBytes}
	d := &Decoder{xml: xml.NewDecoder(b), budget: b}
	d.xml.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	return d, nil
}

// Parse reads a whole document.
func Parse(r io.Reader, charset string) (*Element, error) {
	d, err := NewDecoder(r, charset)
	if err != nil {
		return nil, err
	}
	root, err := d.Next()
	if err != nil {
		return nil, err
	}
	if err := d.Fill(root); err != nil {
		return nil, err
	}
	if _, err := d.Next(); err != nil {
		return nil, err
	}
	return root, nil
}

// Next opens the next child of the open element and returns it without its content. At the end of the
// open element it closes that and returns nil, as it does at the end of the document.
func (d *Decoder) Next() (*Element, error) {
	d.budget.left = MaxBytes
	for {
		token, err := d.token()
		if err != nil {
			return nil, err
		}
		switch t := token.(type) {
		case nil, xml.EndElement:
			return nil, nil
		case xml.StartElement:
			return d.open(t)
		case xml.CharData:
			if len(bytes.TrimSpace(t)) > 0 {
				if !d.rooted {
					return nil, &Error{Line: 1, Reason: "this is not XML: it starts with text, not with an element"}
				}
				return nil, d.fail("there is text where only elements are allowed")
			}
		}
	}
}

// Fill reads the content of the element that Next has just opened, and closes it.
func (d *Decoder) Fill(e *Element) error {
	var text []byte
	for {
		token, err := d.token()
		if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.CharData:
			text = append(text, t...)
		case xml.StartElement:
			e.keepMixed(text)
			text = text[:0]
			child, err := d.open(t)
			if err != nil {
				return err
			}
			if err := d.Fill(child); err != nil {
				return err
			}
			e.Children = append(e.Children, child)
		case nil, xml.EndElement:
			if len(e.Children) == 0 {
				e.Text = string(text)
			} else {
				e.keepMixed(text)
			}
			return nil
		}
	}
}

// keepMixed stores text that stands beside a child element, unless it is only indentation.
func (e *Element) keepMixed(text []byte) {
	switch {
	case len(bytes.TrimSpace(text)) == 0:
	case len(e.Children) == 0:
		e.Text = string(text)
	default:
		e.Children[len(e.Children)-1].Tail = string(text)
	}
}

func (d *Decoder) open(t xml.StartElement) (*Element, error) {
	switch {
	case d.depth == 0 && d.rooted:
		return nil, d.fail("a second document starts here; XML has one outermost element")
	case d.depth == MaxDepth:
		return nil, d.fail(fmt.Sprintf("elements are nested more than %d deep", MaxDepth))
	case !isName(t.Name):
		return nil, d.fail(explain("invalid name " + t.Name.Local))
	case len(t.Attr) > maxAttributes:
		return nil, d.fail(fmt.Sprintf("%s has more than %d attributes", t.Name.Local, maxAttributes))
	}
	d.depth++
	d.rooted = true
	e := &Element{Name: t.Name}
	e.Line, _ = d.xml.InputPos()
	for i, a := range t.Attr {
		if !isName(a.Name) {
			return nil, d.fail(explain("invalid name " + a.Name.Local))
		}
		for _, earlier := range t.Attr[:i] {
			if earlier.Name == a.Name {
				return nil, d.fail(fmt.Sprintf("%s has the attribute %s twice", t.Name.Local, a.Name.Local))
			}
		}
		if a.Name.Space != "xmlns" && a.Name != (xml.Name{Local: "xmlns"}) {
			e.Attrs = append(e.Attrs, a)
		}
	}
	return e, nil
}

// isName checks what encoding/xml does not: that the part after a prefix is a name by itself.
func isName(n xml.Name) bool {
	first, _ := utf8.DecodeRuneInString(n.Local)
	return (first == '_' || unicode.IsLetter(first)) && !strings.Contains(n.Local, ":")
}

// token returns nil at the end of the document.
func (d *Decoder) token() (xml.Token, error) {
	token, err := d.xml.Token()
	var syntax *xml.SyntaxError
	switch {
	case errors.Is(err, io.EOF) && d.rooted:
		return nil, nil
	case errors.Is(err, io.EOF):
		return nil, d.fail("there is no XML here")
	case errors.As(err, &syntax):
		return nil, d.fail(explain(syntax.Msg))
	case err != nil && d.budget.failed != nil:
		return nil, d.budget.failed
	case err != nil:
		return nil, d.fail(strings.TrimPrefix(err.Error(), "xml: "))
	}
	switch token.(type) {
	case xml.Directive:
		return nil, d.fail("a DOCTYPE is not allowed; remove it")
	case xml.EndElement:
		d.depth--
	}
	return token, nil
}

func explain(syntax string) string {
	switch syntax {
	case "invalid UTF-8":
		return `the text is not UTF-8; save it as UTF-8 or declare its encoding, as in <?xml version="1.0" encoding="windows-1252"?>`
	case "unexpected EOF":
		return "the XML stops before its elements are closed; it may have been cut short"
	}
	return "the XML is not well formed: " + syntax
}

func (d *Decoder) fail(reason string) error {
	line, column := d.xml.InputPos()
	return &Error{Line: line, Column: column, Reason: reason}
}

// budget stops a reader after so many bytes, so that no token or tree can fill the memory.
type budget struct {
	r      io.Reader
	left   int
	failed error // of r itself, which is no fault of the XML
}

func (b *budget) Read(p []byte) (int, error) {
	if b.left < 0 {
		return 0, errTooLarge
	}
	n, err := b.r.Read(p)
	b.left -= n
	if err != nil && !errors.Is(err, io.EOF) {
		b.failed = err
	}
	return n, err
}
