package irsxml

import (
	"fmt"
	"io"

	"example.com/irs/internal/xmltree"
)

// Reader reads the incidents in a file one at a time, in constant memory. The file may be an Incident,
// IncidentDetails, Incidents, a request or response that carries an incident, or a SOAP envelope.
type Reader struct {
	source  io.Reader
	sender  string
	decoder *xmltree.Decoder
	depth   int
	err     error
}

// NewReader reads r. sender is the service whose file it is, or "" if that is not known.
func NewReader(r io.Reader, sender string) *Reader { return &Reader{source: r, sender: sender} }

// Next returns the next incident, or io.EOF after the last. An incident that breaks the schemas comes
// with Faults in its Document, and reading goes on. An error gives the line, and ends the file.
func (r *Reader) Next() (*Incident, error) {
	if r.decoder == nil && r.err == nil {
		r.decoder, r.err = xmltree.NewDecoder(r.source, "")
	}
	for r.err == nil {
		var found *xmltree.Element
		if found, r.err = r.step(); found != nil && r.err == nil {
			return Read(found, r.sender), nil
		}
	}
	return nil, r.err
}

// step takes the next start or end tag outside an incident, and returns the incident if it starts one.
func (r *Reader) step() (*xmltree.Element, error) {
	e, err := r.decoder.Next()
	switch {
	case err != nil:
		return nil, err
	case e == nil && r.depth == 0:
		return nil, io.EOF
	case e == nil:
		r.depth--
		return nil, nil
	}
	refuse := func(reason string) error { return &xmltree.Error{Line: e.Line, Reason: reason} }
	switch name := e.Name.Local; name {
	case "Envelope", "Body":
		r.depth++
		return nil, nil
	case "Incident", "Incidents", "IncidentDetails", "GetIncidentDetailsResponse",
		"InsertIncidentDetailsRequest", "InsertIncidentDetailsResponse", "AmendIncidentDetailsRequest", "AmendIncidentDetailsResponse":
		if e.Name.Space != Namespace {
			return nil, refuse(fmt.Sprintf("%s is not in the official namespace; give it xmlns=%q", name, Namespace))
		}
		if v := e.Attr("SchemaVersion"); v != "" && v != SchemaVersion {
			return nil, refuse(fmt.Sprintf("SchemaVersion must be %q, not %.20q", SchemaVersion, v))
		}
		if name == "Incident" {
			return e, r.decoder.Fill(e)
		}
		r.depth++
		return nil, nil
	case "Header", "Validation", "DependantIncidents":
		if r.depth > 0 {
			return nil, r.decoder.Fill(e)
		}
	case "SearchIncidentsResponse":
		return nil, refuse("a SearchIncidentsResponse holds only summaries; fetch each incident with GetIncident")
	}
	return nil, refuse(fmt.Sprintf("%.60s holds no incident; expected Incident, IncidentDetails or Incidents", e.Name.Local))
}
