package change

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
)

// anonymisedNote is the history's entry for anonymising.
const anonymisedNote = "Anonymised: names, free text, attachments and most of the address were removed."

var (
	addresses   = []q.Address{q.IncidentAddress, q.DeployedFromAddress}
	coordinates = []*q.Question{q.Easting, q.Northing, q.DeployedFromEasting, q.DeployedFromNorthing, q.DeployedToEasting, q.DeployedToNorthing}
)

func isPostcode(question *q.Question) bool {
	return slices.ContainsFunc(addresses, func(a q.Address) bool { return a.Postcode == question })
}

var districtOf = regexp.MustCompile(`^([A-Z]{1,2}[0-9R][0-9A-Z]?)(?: [0-9][A-Z]{2})?$`)

// coarsened returns what anonymising leaves of a valid answer: all of it, a postcode's district, the middle of a kilometre square, or "".
func coarsened(question *q.Question, value string) string {
	const square = 1000
	switch {
	case question.IsRemovedByRetention():
		return ""
	case isPostcode(question):
		if match := districtOf.FindStringSubmatch(value); match != nil {
			return match[1]
		}
		return ""
	case slices.Contains(coordinates, question):
		if n, _ := strconv.Atoi(value); n > 0 { // 0 means not known
			return strconv.Itoa(n/square*square + square/2)
		}
	}
	return value
}

// remainsOf is coarsened for a value that may be faulty. A faulty one is whatever somebody typed, so nothing is left of it.
func remainsOf(set *q.Set, question *q.Question, value string) string {
	isBranch := question.Hierarchy != nil && question.Hierarchy.Node(value) != nil
	if !isPostcode(question) && !isBranch && set.Problem(question, value) != "" {
		return ""
	}
	return coarsened(question, value)
}

// officialCode matches the extras of official XML that only number or count something. Any other extra may hold anything.
var officialCode = regexp.MustCompile(`^(?:[A-Za-z/]+/)?DataSection$|^[A-Za-z/]+/(?:FRSId|NominalYear|SequenceNumber|FRSIncidentNumber|@IncidentId|` +
	`NumberExtricated|NumberReleased|Fatalities|SeriousInjuries|SlightInjuries)$`)

func keptExtras(extras q.Extras) q.Extras {
	return slices.DeleteFunc(slices.Clone(extras), func(e q.Extra) bool {
		isOurs := e.Name == q.ExtraAnonymised || e.Name == incident.ExtraAddressID || e.Name == incident.ExtraUPRNID
		return !isOurs && !officialCode.MatchString(e.Name)
	})
}

// anonymised builds a record afresh from what may stay, so that whatever this release does not know is left behind too.
func anonymised(r, inForce *q.Record) *q.Record {
	clean := r.Blank()
	clean.Source, clean.Extra = r.Source, keptExtras(r.Extra)
	for _, g := range Groups {
		for _, row := range r.Rows(g) {
			i := clean.AddRow(g, row.ID)
			clean.Rows(g)[i].Extra = keptExtras(row.Extra)
		}
	}
	for p, a := range r.Answers() {
		switch isInForce := inForce.At(p).Value == a.Value; {
		case a.Value == "":
		case isInForce:
			a.Value = coarsened(p.Question, a.Value)
			a.NotSupplied = a.Value == "" && p.Question.IsRemovedByRetention()
		default:
			if a.Value = remainsOf(r.QuestionSet(), p.Question, a.Value); a.Value == "" {
				continue
			}
		}
		clean.Put(p, a)
	}
	excuseTowns(clean)
	for _, note := range incident.Notes() {
		if note != incident.GeneralNote && *note.In(&r.Notes) != "" {
			*note.In(&clean.Notes) = incident.Erased // some statuses need their note
		}
	}
	markApproximate(clean)
	return clean
}

// excuseTowns marks the town as not supplied where a locality had stood in for it.
func excuseTowns(r *q.Record) {
	for p, a := range r.Answers() {
		for _, address := range addresses {
			town := address.Town.In(p.Row)
			if p.Question == address.Locality && a.NotSupplied && r.At(town).Value == "" && r.At(address.County.In(p.Row)).Value == "" {
				r.Put(town, a)
			}
		}
	}
}

func markApproximate(r *q.Record) {
	if easting := r.Value(q.Easting); easting != "" && easting != "0" {
		r.Source.ApproximateLocation = true
	}
}

// PremisesKeys returns the keys by which an incident's premises is known, other than any that is a random id already.
func PremisesKeys(inc *incident.Stored) []string {
	return slices.DeleteFunc([]string{inc.AddressKey, incident.WrittenAddressKey(inc.Effective)}, func(key string) bool {
		return key == "" || key == inc.Effective.Extra.Get(incident.ExtraAddressID) || key == inc.Effective.Extra.Get(incident.ExtraUPRNID)
	})
}

// Anonymise returns the incident without its personal details, and in the areas that it was in. Ids has a random id for each of its PremisesKeys.
// Its other answers stand, whatever today's rules would say. Changes that were never applied are dropped.
func (c *Change) Anonymise(ids map[string]string) *Version {
	was := c.Stored
	effective := anonymised(was.Effective, was.Effective)
	c.Given = anonymised(c.Was, was.Effective)
	for _, r := range []*q.Record{effective, c.Given} {
		if incident.AnonymisedOn(r).IsZero() {
			r.Extra.Set(q.ExtraAnonymised, c.stamp.At.In(q.London).Format(time.DateOnly))
		}
		if written := incident.WrittenAddressKey(was.Effective); ids[written] != "" {
			r.Extra.Set(incident.ExtraAddressID, ids[written])
			if r.Extra.Set(incident.ExtraUPRNID, ""); was.AddressKey != written {
				r.Extra.Set(incident.ExtraUPRNID, "#"+ids[was.AddressKey])
			}
		}
	}
	stripped := *was
	stripped.Effective, stripped.OfLaterRelease = effective, incident.OfLaterRelease{}
	c.Stored, c.ByPerson, c.Note = &stripped, false, anonymisedNote
	c.EditState.Pending, c.EditState.Dates, c.EditState.ExcessExtras = nil, nil, 0
	v := c.NextVersion(stripped.Evaluate(c.Given, false, c.Context), &Difference{})
	v.Entry.IncidentID = v.ID
	v.KeepAreas()
	return v
}

// AnonymiseHistory leaves in an entry who changed what and when, and only such values as the incident itself keeps.
func AnonymiseHistory(set *q.Set, entry *incident.HistoryEntry) {
	if entry.Note != "" && entry.Note != anonymisedNote {
		entry.Note = incident.Erased
	}
	entry.Changes = slices.DeleteFunc(entry.Changes, func(c incident.Change) bool {
		return strings.HasPrefix(PlaceOf(set, c.Path, c.RowID).part, incident.ExtraPrefix) // even its name came from the sender
	})
	for i, c := range entry.Changes {
		at := PlaceOf(set, c.Path, c.RowID)
		entry.Changes[i].From, entry.Changes[i].To = at.anonymised(c.From), at.anonymised(c.To)
	}
}

// IsAlteredByRetention reports whether anonymising removes or coarsens what is here.
func (at Place) IsAlteredByRetention() bool {
	if at.question == nil {
		return !at.IsRow() && !slices.Contains(sourceKeys, at.part)
	}
	return at.question.IsRemovedByRetention() || isPostcode(at.question) || slices.Contains(coordinates, at.question)
}

func (at Place) anonymised(value string) string {
	if value == "" || value == incident.NotSupplied || at.IsRow() || slices.Contains(sourceKeys, at.part) {
		return value
	}
	if at.question != nil {
		if left := remainsOf(at.set, at.question, value); left != "" {
			return left
		}
	}
	return incident.Erased
}

// AnonymiseQuery leaves in a thread who wrote and when.
func AnonymiseQuery(query *incident.Query) {
	for i, m := range query.Messages {
		if m.Text != "" {
			query.Messages[i].Text = incident.Erased
		}
	}
}
