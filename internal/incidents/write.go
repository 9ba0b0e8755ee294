package incidents

import (
	"context"
	"errors"
	"slices"

	"example.com/irs/internal/change"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/store"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// Write asks for a document to be stored. The incident is created if need be.
type Write struct {
	Document *q.Document
	// Partial merges the document in, and never moves the status back. Otherwise it replaces the record.
	// Either way a control room's is pre-population, which never undoes a person's answers.
	Partial bool
	// CreateOnly makes an existing incident a Conflict (store.ErrNumberTaken), and MustExist a missing one NotFound.
	CreateOnly, MustExist bool
	// Renumber lets the document give an existing incident another number.
	Renumber bool
	// IfVersion, unless 0, makes any other version a Stale fault.
	IfVersion int
	// DryRun checks everything and stores nothing.
	DryRun bool
}

// Outcome is what a write did.
type Outcome string

// The outcomes.
const (
	Created   Outcome = "created"
	Updated   Outcome = "updated"
	Unchanged Outcome = "unchanged"
	Rejected  Outcome = "rejected"
)

// Written is the result of a write.
type Written struct {
	// Incident is without names. Its findings include those about the document itself.
	*incident.View
	Outcome Outcome
}

// Write stores a document, all or nothing. Doing it again changes nothing. A document with
// an error is Invalid, as is one with a warning at Recorded or above: see FindingsOf.
func (r *Register) Write(ctx context.Context, actor identity.Actor, key incident.Key, w Write) (*Written, error) {
	var (
		before, after *incident.Stored
		c             *change.Change
	)
	write := func(tx *store.Store) (err error) {
		before, err = lock(ctx, tx, actor, key)
		switch {
		case errors.Is(err, store.ErrNoIncident) && !w.MustExist && incident.MayCreate(actor, key.Service):
			before = change.Unstored(key)
		case errors.Is(err, store.ErrNoIncident) && !w.MustExist && incident.ActsFor(actor, key.Service):
			return fault.New(fault.Forbidden, "Your account cannot record an incident.")
		case err != nil:
			return err
		case w.CreateOnly:
			return &fault.Error{Kind: fault.Conflict, Message: "Another incident already has that number.", Cause: store.ErrNumberTaken}
		}
		l := r.lookups(ctx, tx)
		c = r.newChange(actor, actor.Role, l, before)
		if err := c.Receive(change.Message{Document: w.Document, Partial: w.Partial, Renumber: w.Renumber, IfVersion: w.IfVersion}, rules.FirstCall); err != nil {
			return err
		}
		if after, err = commit(ctx, tx, l, c); err == nil && w.DryRun {
			return errDryRun
		}
		return err
	}
	err := r.db.Transact(ctx, write)
	if errors.Is(err, store.ErrNumberTaken) && !w.CreateOnly && before.Status == rules.New {
		err = r.db.Transact(ctx, write) // another message created it first
	}
	if err != nil && !errors.Is(err, errDryRun) {
		return nil, err
	}
	inc, err := r.show(ctx, r.lookups(ctx, r.db), actor, after, incident.WithoutNames)
	if err != nil {
		return nil, err
	}
	if before.Status == rules.New {
		// The incident is stored, so a failure here costs the reply only a hint.
		others, _ := otherNumbersLike(ctx, r.db, key, key.Number)
		for _, other := range others {
			c.Notices = append(c.Notices, rules.Finding{Severity: rules.Information, Rule: "similar-number", Path: q.IncidentNumber.Number,
				Message: "Check the incident number: the service also has incident " + other + ", which differs only in its capital letters"})
		}
	}
	inc.Evaluation.Findings = slices.Concat(rules.DocumentFindings(w.Document, inc.Evaluation), inc.Evaluation.Findings, c.Notices, c.Withheld)
	return &Written{inc, outcome(before, after)}, nil
}

func outcome(before, after *incident.Stored) Outcome {
	switch {
	case before.Status == rules.New:
		return Created
	case before.Version != after.Version:
		return Updated
	}
	return Unchanged
}
