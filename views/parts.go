package views

import (
	"cmp"
	"strings"

	"github.com/a-h/templ"
)

// Tone is the colour of a tag or a notice. The words must carry the meaning too.
type Tone string

// The tones.
const (
	Grey   Tone = "grey"
	Blue   Tone = "blue"
	Green  Tone = "green"
	Amber  Tone = "amber"
	Red    Tone = "red"
	Purple Tone = "purple"
)

// Field is a labelled input.
type Field struct {
	Name, Label, Hint, Value, Error string
	// ID is Name unless set.
	ID string
	// Type is the input's type, and text unless set.
	Type string
	// Width is roughly how many characters fit: 2, 4, 6, 10, 20 or 30. Unset is the full width.
	Width int
	// Inline puts a few short radios side by side.
	Inline bool
	// Attributes are added to the input: autocomplete, inputmode and the like.
	Attributes templ.Attributes
}

// Option is one choice of a select or a set of radios.
type Option struct{ Value, Label, Hint string }

func (f Field) id() string { return cmp.Or(f.ID, f.Name) }

// described ties an input to its hint and its error.
func (f Field) described() templ.OrderedAttributes {
	var ids []string
	if f.Hint != "" {
		ids = append(ids, f.id()+"-hint")
	}
	if f.Error != "" {
		ids = append(ids, f.id()+"-error")
	}
	if len(ids) == 0 {
		return nil
	}
	return templ.OrderedAttributes{{Key: "aria-describedby", Value: strings.Join(ids, " ")}}
}

func (f Field) control() templ.OrderedAttributes {
	attributes := append(templ.OrderedAttributes{{Key: "id", Value: f.id()}, {Key: "name", Value: f.Name}}, f.described()...)
	if f.Error != "" {
		attributes = append(attributes, templ.KeyValue[string, any]{Key: "aria-invalid", Value: "true"})
	}
	return attributes
}
