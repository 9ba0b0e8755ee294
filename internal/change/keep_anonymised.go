package change

import (
	"slices"
	"time"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

var detailsLeftOut = rules.Finding{Severity: rules.Information, Rule: "anonymised",
	Message: "This incident has been anonymised, so the names, free text and exact location that were sent are not stored"}

// keepAnonymised takes out of a merged document what retention has removed, as when a late message arrives or an old file
// is imported again, and tells the sender. Its other answers are taken as usual.
func (c *Change) keepAnonymised() {
	if !incident.IsAnonymised(c.Was) || c.isAnotherIncident() {
		return
	}
	leftOut := c.keepStoredExtras()
	leftOut = c.keepStoredAnswers() || leftOut
	for _, note := range incident.Notes() {
		if sent, stored := note.In(&c.Given.Notes), *note.In(&c.Was.Notes); *sent != "" && *sent != stored {
			if *sent, leftOut = stored, true; stored == "" && note != incident.GeneralNote {
				*sent = incident.Erased
			}
		}
	}
	if c.sent.Record.Notes.General != "" { // a move takes its reason from there
		sent, record := *c.sent, *c.sent.Record
		record.Notes.General, sent.Record = incident.Erased, &record
		c.sent = &sent
	}
	if leftOut {
		c.Withheld = []rules.Finding{detailsLeftOut}
	}
}

// refuseFalseMark refuses a document that marks as anonymised what is not, since the mark excuses answers and keeps later details out.
// An import may bring details with it: a person can have added them since the last run where it came from.
func (c *Change) refuseFalseMark() error {
	if !incident.IsAnonymised(c.Given) || incident.IsAnonymised(c.Was) {
		return nil
	}
	const leaveOut = "Leave out the extra " + q.ExtraAnonymised
	if !c.IsNew() && !c.Stored.Undone {
		return RefuseAt("extra", "anonymised", leaveOut+": this incident has not been anonymised here, and only retention can do that")
	}
	if c.Actor.Channel == identity.Import {
		return nil
	}
	for p, a := range c.Given.Answers() {
		if a.Value != "" && p.Question.IsRemovedByRetention() {
			return RefuseAt("extra", "anonymised", leaveOut+": an anonymised incident would not have "+p.Question.Subject)
		}
	}
	return nil
}

// isAnotherIncident reports whether a document only reuses the number of an import that was undone.
func (c *Change) isAnotherIncident() bool {
	call := q.Instants(c.Given.Value(q.TimeOfCall))
	return c.Stored.Undone && len(call) > 0 && call[0].Sub(c.Stored.ListedAt).Abs() > 48*time.Hour
}

func (c *Change) keepStoredExtras() (leftOut bool) {
	keep := func(merged *q.Extras, stored q.Extras) {
		leftOut = leftOut || slices.ContainsFunc(*merged, func(e q.Extra) bool { return !slices.Contains(stored, e) })
		*merged = slices.Clone(stored)
	}
	keep(&c.Given.Extra, c.Was.Extra)
	for _, g := range Groups {
		for i, row := range c.Given.Rows(g) {
			var stored q.Extras
			if was := c.Was.RowByID(g, row.ID); was >= 0 {
				stored = c.Was.Rows(g)[was].Extra
			}
			keep(&c.Given.Rows(g)[i].Extra, stored)
		}
	}
	return leftOut
}

func (c *Change) keepStoredAnswers() (leftOut bool) {
	// samePlace finds a path's row in another version, where it may have moved or gone.
	samePlace := func(p q.Path, from, in *q.Record) q.Path {
		if g := p.Question.Group; g != nil {
			p.Row = in.RowByID(g, from.Rows(g)[p.Row].ID)
		}
		return p
	}
	inForce := rules.Evaluate(c.Given, c.Context).Effective
	for p, a := range c.Given.Answers() {
		stored, left := c.Was.At(samePlace(p, c.Given, c.Was)), coarsened(p.Question, a.Value)
		if left == a.Value || a.Value == stored.Value || left == "" && isPostcode(p.Question) { // that one is refused as an error
			continue
		}
		switch leftOut = true; {
		case left != "" && left != stored.Value:
			a.Value = left
		case stored.Origin != 0 || inForce.At(p).Value == "":
			a = stored
		default:
			a.Value, a.NotSupplied = "", true
		}
		c.Given.Put(p, a)
	}
	for p, a := range c.Was.Answers() {
		if p = samePlace(p, c.Was, c.Given); a.NotSupplied && p.Question.IsRemovedByRetention() && p.Row >= 0 && c.Given.At(p).Value == "" {
			c.Given.Put(p, a)
		}
	}
	excuseTowns(c.Given)
	markApproximate(c.Given)
	return leftOut
}
