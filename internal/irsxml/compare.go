package irsxml

import (
	"bytes"

	"example.com/irs/questions"
)

// RestoreText undoes, in an incident that a sender fetched and has sent back, the transliteration that the schemas forced on it.
func RestoreText(sent, stored *questions.Record) {
	written, err := Write(&Incident{Document: &questions.Document{Record: stored}}, true)
	if err != nil {
		return
	}
	fetched := Read(written.Element, "").Document.Record
	for p, a := range fetched.Answers() {
		if was := stored.At(p).Value; p.Question.Kind == questions.KindText && a.Value != "" && was != "" && sent.At(p).Value == a.Value {
			sent.Put(p, questions.Answer{Value: was, Origin: a.Origin})
		}
	}
}

// SameXML reports whether two documents would be written alike, leaving names aside.
func SameXML(a, b *questions.Document) bool {
	one, errOne := Write(&Incident{Document: a}, false)
	other, errOther := Write(&Incident{Document: b}, false)
	return errOne == nil && errOther == nil && bytes.Equal(one.Element.Append(nil, -1), other.Element.Append(nil, -1))
}
