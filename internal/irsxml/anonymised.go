package irsxml

import (
	"slices"
	"strings"

	"example.com/irs/internal/incident"
	"example.com/irs/internal/xmltree"
	q "example.com/irs/questions"
)

// The official service demands some of what retention removes, so a stand-in is written. A note with this InfoType
// says so, and carries what the schemas have no place for: the day, the premises' random ids and the postcode district.
const anonymisedWord = "Anonymised"

var anonymisedExtras = []string{q.ExtraAnonymised, incident.ExtraAddressID, incident.ExtraUPRNID}

// absent stands in that note for a part that the incident lacks.
const absent = "-"

func needsStandIn(question *q.Question) bool {
	return question.IsRemovedByRetention() && question.RequiredWhen() != "never" || question == q.IncidentAddress.Town || question == q.DeployedFromAddress.Town
}

// withStandIns returns a record as it is written. It is the record itself, not a copy, unless it has been anonymised.
func withStandIns(r *q.Record) *q.Record {
	if !incident.IsAnonymised(r) {
		return r
	}
	written := r.Clone()
	for p, a := range written.Answers() {
		if a.NotSupplied && needsStandIn(p.Question) {
			written.Put(p, q.Answer{Value: anonymisedWord, Origin: a.Origin})
		}
	}
	return written
}

func (s scope) writeAnonymisedNote(add func(name, words string)) {
	if !incident.IsAnonymised(s.record) {
		return
	}
	var parts []string
	for _, name := range anonymisedExtras {
		parts = append(parts, s.record.Extra.Get(name))
	}
	parts = append(parts, strings.ReplaceAll(s.record.Value(q.IncidentAddress.Postcode), " ", ""))
	for i := range parts {
		if parts[i] == "" {
			parts[i] = absent
		}
	}
	add(anonymisedWord, strings.Join(parts, " "))
}

// readAnonymisedNote reports whether an AdditionalInfo is one that writeAnonymisedNote wrote, and takes it if so.
func (s scope) readAnonymisedNote(e *xmltree.Element) bool {
	parts := strings.Fields(q.CleanText(e.Text))
	if e.Attr(infoType) != anonymisedWord || len(parts) != len(anonymisedExtras)+1 || incident.AnonymisedOn(&q.Record{Extra: q.Extras{{Name: q.ExtraAnonymised, Value: parts[0]}}}).IsZero() {
		return false
	}
	for i, part := range parts {
		switch {
		case part == absent:
		case i < len(anonymisedExtras):
			s.record.Extra.Set(anonymisedExtras[i], part)
		case s.given(q.IncidentAddress.Postcode) == "":
			s.give(q.IncidentAddress.Postcode, part)
		}
	}
	return true
}

// withoutStandIns marks as not supplied what an anonymised incident was written without, or with a stand-in for.
func (s scope) withoutStandIns() {
	if !incident.IsAnonymised(s.record) {
		return
	}
	for _, question := range slices.DeleteFunc(q.All(), func(question *q.Question) bool { return !needsStandIn(question) }) {
		places := []scope{s}
		if question.Group != nil {
			places = s.rows(question.Group)
		}
		for _, at := range places {
			if given := at.given(question); given == anonymisedWord || given == "" && question.PersonalName && at.asked(question) {
				s.record.Put(question.In(at.row), q.Answer{Origin: q.Prepopulated, NotSupplied: true})
			}
		}
	}
	s.record.Source.ApproximateLocation = s.given(q.Easting) != "" && s.given(q.Easting) != "0"
}
