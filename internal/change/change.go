// Package change decides what becomes of an incident when somebody edits it, sends a document, moves it or erases a name.
// It is pure: it may import questions, rules, fault, identity and incident, and nothing that reaches a database.
package change

import (
	"slices"
	"strings"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// Change is one actor's change to one incident. A use case sets the answers and the
// Status that it wants, and settle decides whether they may stand. It does no I/O of its own.
type Change struct {
	Actor   identity.Actor
	Access  incident.Access
	stamp   incident.Stamp
	Context rules.Context

	Stored *incident.Stored // at rules.New if the incident does not exist yet
	Was    *q.Record        // stored's given answers

	Given     *q.Record
	Status    rules.Status
	Note      string
	EditState incident.EditState

	ByPerson       bool            // a person's hand, not a system's or an import's
	sent           *q.Document     // what a write of a document was sent
	NationalNumber string          // brought from another installation
	keepsAudience  bool            // the general note's audience stands, although the note has changed
	Notices        []rules.Finding // about what was sent and not kept
	lost           []string        // the paths of recorded answers that a document takes out of the record
	Withheld       []rules.Finding // about what was sent and not kept because the incident is anonymised
}

// Version is a change that has been allowed, ready to be stored.
type Version struct {
	*incident.Stored
	Entry      *incident.HistoryEntry
	Credited   []*incident.HistoryEntry // other people's changes that it applies, which come before entry
	Evaluation *rules.Evaluation
	Offered    incident.Offer
}

// New starts a change to a stored incident, by an actor acting in a role.
func New(actor identity.Actor, role rules.Role, stamp incident.Stamp, lookups rules.Context, stored *incident.Stored) *Change {
	c := &Change{
		Actor: actor, Access: incident.AccessAs(actor, role, &stored.Summary), stamp: stamp, Context: lookups,
		Stored: stored, Was: stored.Given(), Status: stored.Status, EditState: stored.EditState, ByPerson: !role.IsSystem(),
	}
	c.Given, c.Context.AdditionsBlock = c.Was.Clone(), actor.Channel == identity.Web
	c.EditState.RemovedRows = slices.Clone(c.EditState.RemovedRows)
	return c
}

// Unstored is an incident that does not exist yet.
func Unstored(key incident.Key) *incident.Stored {
	inc := &incident.Stored{Effective: &q.Record{}}
	inc.Key, inc.Territory, inc.Status = key, key.Service, rules.New
	return inc
}

// shown returns the findings that a refusal may give the actor. For an outsider, the information could tell of the service's own questions.
func (c *Change) shown(findings []rules.Finding) []rules.Finding {
	if set := c.Was.QuestionSet(); c.Access.Own || set == set.WithoutLocal() {
		return findings
	}
	return slices.DeleteFunc(slices.Clone(findings), func(f rules.Finding) bool {
		return f.Severity == rules.Information || strings.Contains(f.Path, "local.")
	})
}

// IsNew reports whether the incident does not exist yet.
func (c *Change) IsNew() bool { return c.Stored.Status == rules.New }

// Settle returns the new version, or nil if nothing has changed.
func (c *Change) Settle() (*Version, error) {
	moved := c.Status != c.Stored.Status
	var move rules.Move
	if moved {
		var err error
		if move, err = c.beginMove(); err != nil {
			return nil, err
		}
	}
	if c.sent == nil && !samePoint(c.Was, c.Given) {
		c.Given.Source.ApproximateLocation = false // a person has said where it was
	}
	reinstatesEdits := moved && c.Status.IsDraft() && len(c.Stored.Pending) > 0
	mayEdit := c.Access.Edit || moved && c.Access.WorkflowRole == rules.MIS || reinstatesEdits
	e, d := c.evaluate(mayEdit)
	edited := !d.IsEmpty()
	if !edited && !moved {
		return nil, nil
	}
	if err := c.guardEdits(d, mayEdit); err != nil {
		return nil, err
	}
	if err := c.RefuseErrors(e); err != nil {
		return nil, err
	}
	if (move.Clean || edited && mayEdit && c.Status >= rules.Recorded) && e.Blocked() {
		return nil, Refuse("The incident cannot be "+c.Status.Label()+" while it has errors or warnings.", c.shown(e.Findings)...)
	}
	if note := c.Given.Notes.FRSQueries; note != c.Was.Notes.FRSQueries {
		c.EditState.OwnQueryNote = note != "" && c.sent == nil
	}
	if moved {
		if err := c.finishMove(move, e, d); err != nil {
			return nil, err
		}
	}
	v := c.NextVersion(e, d)
	if len(c.Stored.Pending) > 0 && len(c.EditState.Pending) == 0 {
		v.creditAuthors(c.Stored.Pending)
	}
	return v, nil
}

// evaluate evaluates the answers as they will be stored. It returns too how they differ from those that are.
func (c *Change) evaluate(mayEdit bool) (*rules.Evaluation, *Difference) {
	staysRecorded := c.Stored.IsFrozen() && c.Status >= rules.Recorded
	edited := !staysRecorded || !Diff(c.Was, c.Given).IsEmpty()
	reopened := !staysRecorded || edited && mayEdit
	e := c.Stored.Evaluate(c.Given, reopened, c.Context)
	if c.sent != nil {
		c.tidySent(e)
		c.lost = c.recordedLosses(e)
	}
	dropped := c.Status >= rules.Recorded && (mayEdit || c.Access.Own && c.Actor.Role == rules.Control) && edited && c.dropsSetAside() && dropSetAside(c.Given, e)
	d := Diff(c.Was, c.Given)
	switch {
	case staysRecorded && edited && d.IsEmpty(): // nothing is left of the edit
		c.Given = c.Was.Clone()
		e = c.Stored.Evaluate(c.Given, false, c.Context)
	case dropped:
		e = c.Stored.Evaluate(c.Given, reopened, c.Context)
	}
	return e, d
}

// dropsSetAside reports whether the answers set aside go: when a person records the incident or edits it afterwards,
// and when a system sends again what a person has already dropped.
func (c *Change) dropsSetAside() bool { return c.ByPerson || c.EditState.Handled && c.protectsPeople() }

// protectsPeople reports whether the write is pre-population, which never undoes a person's answers.
func (c *Change) protectsPeople() bool {
	return c.Actor.Role == rules.Control || c.Actor.Channel == identity.Import
}

// dropSetAside removes what is not asked, and reports whether there was any.
func dropSetAside(given *q.Record, e *rules.Evaluation) (dropped bool) {
	for _, p := range e.SetAside {
		// The times of an incident that was sent as a late call are excused only while it says so.
		if p.Question != q.LateCall || !rules.SentAsLateCall(given) {
			given.Put(p, q.Answer{})
			dropped = true
		}
	}
	for _, g := range Groups {
		for len(e.Effective.Rows(g)) == 0 && len(given.Rows(g)) > 0 {
			given.RemoveRow(g, 0)
			dropped = true
		}
	}
	return dropped
}

// CheckRowLimit refuses a group that has too many rows.
func (c *Change) CheckRowLimit() error {
	for _, g := range Groups {
		if len(c.Given.Rows(g)) > q.MaxRows {
			return fault.New(fault.TooLarge, "An incident may list %d rows at most under %s.", q.MaxRows, g.Title)
		}
	}
	return nil
}

func (c *Change) guardEdits(d *Difference, mayEdit bool) error {
	if err := c.CheckRowLimit(); err != nil {
		return err
	}
	if c.Stored.Historical {
		return c.guardHistory(d)
	}
	if c.IsNew() {
		return nil // the move has been allowed, and a document's 9.23 has been dealt with
	}
	for _, question := range d.questions {
		switch {
		case question == q.Service && c.Given.Value(q.Service) != c.Was.Value(q.Service):
			return fault.New(fault.Forbidden, "An incident cannot be moved to another service. Cancel it, and have that service record it.")
		case mayEdit: // 9.23 is guarded where it is set, since removing a victim takes it away too
		case question == nil || !c.Access.MaySet(question):
			return c.MayNotEdit()
		}
	}
	return nil
}

// MayNotEdit returns the refusal of an edit, saying why.
func (c *Change) MayNotEdit() error {
	status := c.Stored.Status
	switch {
	case c.Stored.Historical:
		return errHistoryIsFixed
	case status == rules.Cancelled || status == rules.ClosedByNational:
		return fault.New(fault.Conflict, "Nobody can change an incident that is %s.", status.Label())
	case c.Actor.Role == rules.National:
		return fault.New(fault.Forbidden, "A national user can change only the status, queries and 9.23.")
	case !c.Access.Own:
		return fault.New(fault.Forbidden, "Only the service that attended can change this incident. Yours can set its own number for it (1.7).")
	}
	return fault.New(fault.Forbidden, "Your account cannot change an incident that is %s.", status.Label())
}

// NextVersion returns the incident as the change leaves it, with the entry for its history.
func (c *Change) NextVersion(e *rules.Evaluation, d *Difference) *Version {
	next, at := *c.Stored, c.stamp.At
	next.Version++
	next.UpdatedBy, next.EditState = c.Actor.Name, c.EditState
	next.Handled = next.Handled || c.ByPerson && c.Access.Own
	next.Undone = next.Undone && c.Status == rules.Cancelled
	if c.IsNew() {
		next.CreatedAt, next.CreatedBy = at, c.Actor.Name
	}
	if c.Status != next.Status {
		next.Status, next.StatusAt = c.Status, at
	}
	if next.Status >= rules.Recorded && next.RecordedAt == nil {
		next.RecordedAt = &at
	}
	if next.Status >= rules.Published && next.PublishedAt == nil {
		next.PublishedAt = &at
	}
	if number := e.Effective.Value(q.IncidentNumber); number != "" {
		next.Number = number
	}
	if note := c.Was.Notes.General; !c.keepsAudience && (note == "" || !strings.Contains(c.Given.Notes.General, note)) {
		next.GeneralNoteFor = incident.AllReaders // the reason has gone from it
	}
	next.SetAnswers(c.Given, e)
	if _, wellFormed := incident.ParseNationalNumber(next.NationalNumber); !wellFormed && !next.Historical && c.Stored.PublishedAt == nil && next.PublishedAt != nil {
		next.NationalNumber = "" // an earlier release let a draft hold any text there
	}
	offered, notices := incident.OfferOf(c.NationalNumber, c.Actor, &next.Summary)
	notices = append(notices, c.noticeOfLosses()...)
	c.Notices, e.Findings = notices, append(e.Findings, notices...)
	return &Version{Stored: &next, Evaluation: e, Offered: offered, Entry: &incident.HistoryEntry{
		Service: next.Service, Version: next.Version, Stamp: c.stamp,
		FromStatus: c.Stored.Status, ToStatus: next.Status, Note: c.Note, Changes: c.realChanges(d.Changes),
	}}
}
