package irsxml

import (
	"io"

	"example.com/irs/internal/xmltree"
)

// Written is an incident as an Incident element that the official schemas accept.
type Written struct {
	Element *xmltree.Element
	// AttendanceLacks is what kept IncidentOnAttendance out of it, if its category is known and it was left out.
	AttendanceLacks string
}

// Write turns an incident into XML. The error is an *IncompleteError.
func Write(in *Incident, withNames bool) (Written, error) {
	return writeAs(incidentTable, in, withNames)
}

// WriteSummary turns an incident into an entry of a SearchIncidentsResponse.
func WriteSummary(in *Incident) (Written, error) { return writeAs(summary, in, false) }

func writeAs(root *field, in *Incident, withNames bool) (Written, error) {
	national, document := *in, *in.Document
	national.Document, document.Record = &document, withStandIns(document.Record.WithoutAdditions())
	s := newScope(&national)
	s.withNames = withNames
	s.evaluate()
	w := Written{Element: xmltree.New(Namespace, root.name)}
	for _, f := range root.fields {
		switch lacks := s.write(f, w.Element).lacks; {
		case lacks != "" && !f.optional:
			return Written{}, &IncompleteError{Lacks: lacks}
		case lacks != "" && f.name == "IncidentOnAttendance":
			w.AttendanceLacks = lacks
		}
	}
	return w, nil
}

const namesWithheld = "<!-- Casualties' names are left out. This file is for reading: an incident that needs a name cannot be recorded from it. -->\n"

// Writer streams an Incidents document.
type Writer struct {
	w         io.Writer
	withNames bool
	pending   []byte
}

// NewWriter writes to w. Close finishes the document.
func NewWriter(w io.Writer, withNames bool) *Writer {
	start := []byte(xmltree.Declaration)
	if !withNames {
		start = append(start, namesWithheld...)
	}
	return &Writer{w: w, withNames: withNames, pending: xmltree.New(Namespace, "Incidents").Declare(prefixes...).AppendStart(start)}
}

// Write adds an incident. attendanceLacks is as in Written. After an *IncompleteError the incident
// has been left out, and writing can go on.
func (w *Writer) Write(in *Incident) (attendanceLacks string, err error) {
	written, err := Write(in, w.withNames)
	if err != nil {
		return "", err
	}
	return written.AttendanceLacks, w.flush(written.Element.Append(w.pending, 1, prefixes...))
}

// Close ends the document. It does not close the writer beneath.
func (w *Writer) Close() error { return w.flush(append(w.pending, "</Incidents>\n"...)) }

func (w *Writer) flush(b []byte) error {
	_, err := w.w.Write(b)
	w.pending = b[:0]
	return err
}
