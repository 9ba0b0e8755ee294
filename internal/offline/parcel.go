// Package offline is what passes between a device that works offline and the server: copies of incidents one way, and parcels of edits the other.
// It is pure: it may import questions, rules, fault, incident and form.
package offline

import (
	"cmp"
	"net/url"
	"slices"
	"time"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/form"
	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
)

// Parcel is what one person did to one incident on a device. The device sends the same parcel until it has a reply.
type Parcel struct {
	// ID is the device's own random name for it.
	ID      string `json:"id"`
	Service string `json:"service"`
	// Incident is the incident's id. With 0 the parcel starts one that has the Number, or with Join adds to the one that has it already.
	Incident int64  `json:"incident"`
	Number   string `json:"number"`
	Join     bool   `json:"join"`
	Edits    []Edit `json:"edits"`
	// Record is set if the person marked the incident to be recorded.
	Record *Mark `json:"record"`
}

// Mark is what a person had seen when they marked an incident to be recorded.
type Mark struct {
	// Version is that of their copy, or 0 for an incident that they started.
	Version int `json:"version"`
	// Cautioned is true if they were shown its unlikely times and the answers that would be dropped, and went on.
	Cautioned bool `json:"cautioned"`
}

// Edit is an incident.Edit as a device holds it.
type Edit struct {
	Action   incident.Action `json:"action"`
	Question string          `json:"question"`
	Group    string          `json:"group"`
	Row      string          `json:"row"`
	Note     incident.Note   `json:"note"`
	Value    string          `json:"value"`
	Was      string          `json:"was"`
	// Date says how a time came by its date.
	Date incident.DateOrigin `json:"date"`
	// Overrule replaces a personal answer. The device is never given one, so it cannot say what it Was.
	Overrule bool `json:"overrule"`
	// Inputs, in place of Value, is what the question's inputs held on a server's page that could not save them.
	Inputs [][2]string `json:"inputs"`
}

const mostEdits = 5000

// Check refuses a parcel that no page of ours would send.
func (p *Parcel) Check() error {
	if len(p.Edits) > mostEdits {
		return fault.New(fault.TooLarge, "An incident may be sent with %d changes at most.", mostEdits)
	}
	if len(p.ID) < 16 || len(p.ID) > 64 || q.CleanText(p.ID) != p.ID || slices.ContainsFunc(p.Edits, Edit.isMalformed) {
		return ErrUnreadable
	}
	return nil
}

// ErrUnreadable refuses what is not a parcel.
var ErrUnreadable = fault.New(fault.Invalid, "The server could not read what this device sent. Tell your administrator.")

func (e Edit) isMalformed() bool {
	switch e.Action {
	case incident.SetAnswer:
		return e.Group != "" && q.GroupByName(e.Group) == nil
	case incident.SetNote:
		return !slices.Contains(incident.Notes(), e.Note)
	case incident.AddRow, incident.RemoveRow:
		return q.GroupByName(e.Group) == nil
	}
	return true
}

// Name returns what a page calls the answer or the note that is set.
func (e Edit) Name() string {
	switch {
	case e.Action == incident.SetNote:
		return form.NameOf(incident.Edit{Note: e.Note})
	case e.Group != "":
		return form.RowName(q.GroupByName(e.Group), e.Row) + "." + e.Question
	}
	return e.Question
}

// Read returns the edits to make on the given answers, and holds back any to a question that is no longer in their set.
func (p *Parcel) Read(given *q.Record, dates incident.DateOrigins, now time.Time) (edits []incident.Edit, held []Held) {
	inputs := url.Values{}
	for _, e := range p.Edits {
		edit := incident.Edit{Action: e.Action, Note: e.Note, RowID: e.Row, Value: e.Value, Was: e.Was, Date: e.Date}
		switch e.Action {
		case incident.SetAnswer:
			place, known := form.ParsePlace(given.QuestionSet(), e.Name())
			if edit.Question = place.Question; !known {
				held = append(held, Held{e.Name(), QuestionGone})
				continue
			}
		case incident.AddRow, incident.RemoveRow:
			edit.Group = q.GroupByName(e.Group)
		default:
		}
		for _, input := range e.Inputs {
			inputs.Add(input[0], input[1])
		}
		if e.Inputs == nil {
			edits = append(edits, edit)
		}
	}
	if len(inputs) > 0 {
		edits = append(form.Read(inputs, given, dates, now).Edits, edits...)
	}
	return edits, held
}

// Only returns a parcel of just the edits that were held.
func (p *Parcel) Only(held []Held) *Parcel {
	return &Parcel{Edits: slices.DeleteFunc(slices.Clone(p.Edits), func(e Edit) bool {
		return !slices.ContainsFunc(held, func(h Held) bool { return h.Name == e.Name() })
	})}
}

// Settle divides clashes into those that go back to the person, and the edits by which they have already chosen to overrule the rest.
func (p *Parcel) Settle(clashes []incident.Clash) (held []Held, overruling []incident.Edit) {
	causes := map[incident.ClashCause]Cause{incident.RowRemoved: RowRemoved, incident.NumberTaken: NumberTaken}
	for _, clash := range clashes {
		name := form.NameOf(clash.Edit)
		if clash.Cause == incident.ChangedMeanwhile && slices.ContainsFunc(p.Edits, func(e Edit) bool { return e.Overrule && e.Name() == name }) {
			clash.Was = clash.Theirs
			overruling = append(overruling, clash.Edit)
		} else {
			held = append(held, Held{name, cmp.Or(causes[clash.Cause], ChangedMeanwhile)})
		}
	}
	return held, overruling
}
