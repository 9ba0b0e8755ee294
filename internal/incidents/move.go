package incidents

import (
	"cmp"
	"context"

	"example.com/irs/internal/change"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// Move asks for a change of status.
type Move struct {
	To rules.Status
	// Note is the query, reply, reason or condition.
	Note string
}

// Move changes an incident's status. A move that the workflow lacks is a Conflict, and one that belongs to another
// role is Forbidden. One that findings or a missing note stand in the way of is Invalid: see FindingsOf.
func (r *Register) Move(ctx context.Context, actor identity.Actor, key incident.Key, m Move) (*incident.View, error) {
	return r.MoveAsTagged(ctx, actor, key, 0, incident.Uncounted, m)
}

// MoveAsSeen is Move, but only if the incident is still as the actor saw it. Otherwise it is a Stale fault.
func (r *Register) MoveAsSeen(ctx context.Context, actor identity.Actor, key incident.Key, seen incident.Seen, m Move) error {
	_, err := r.moveIf(ctx, actor, key, m, func(locked *Register, stored *incident.Stored) error {
		return locked.requireSeen(ctx, actor, stored, seen)
	})
	return err
}

// MoveAsTagged is MoveAsSeen for a program, which is shown no thread and no unapplied change. It knows only a version
// and what NewerRemarks gave, or else incident.Uncounted. A version of 0 claims nothing.
func (r *Register) MoveAsTagged(ctx context.Context, actor identity.Actor, key incident.Key, version, remarks int, m Move) (*incident.View, error) {
	stored, err := r.moveIf(ctx, actor, key, m, func(locked *Register, stored *incident.Stored) error {
		if version == 0 {
			return nil
		}
		newer, err := locked.NewerRemarks(ctx, actor, &stored.Summary)
		if err != nil || version != stored.Version || remarks != incident.Uncounted && remarks != newer {
			return cmp.Or(err, change.ErrNotAsSeen)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return r.show(ctx, r.lookups(ctx, r.db), actor, stored, incident.WithoutNames)
}

// moveIf reads the incident once, under its lock, for both the check and the move.
func (r *Register) moveIf(ctx context.Context, actor identity.Actor, key incident.Key, m Move, check func(*Register, *incident.Stored) error) (moved *incident.Stored, err error) {
	err = r.whileLocked(ctx, actor, key, func(locked *Register, stored *incident.Stored) (err error) {
		if err = check(locked, stored); err == nil {
			moved, err = locked.moveLocked(ctx, actor, stored, m)
		}
		return err
	})
	return moved, err
}

func (r *Register) moveLocked(ctx context.Context, actor identity.Actor, stored *incident.Stored, m Move) (_ *incident.Stored, err error) {
	// Sending back needs a reason of its own.
	if m.Note = q.CleanText(m.Note); m.Note == "" && change.StatusNotes[m.To].Note == incident.FRSQueriesNote && stored.Status <= m.To {
		if m.Note, err = r.raisedQuery(ctx, actor, &stored.Summary); err != nil {
			return nil, err
		}
	}
	return r.updateLocked(ctx, actor, stored, func(c *change.Change) error {
		if _, err := c.FindMove(m.To); err != nil {
			return err // also for a move to the status that it has, so that of two at once only one succeeds. A mis may repeat itself
		}
		c.Status, c.Note = m.To, m.Note
		if c.Access.Edit {
			incident.DefaultOfficer(c.Given, actor, c.Stored.Status)
		}
		return nil
	})
}

// raisedQuery returns the latest words of a thread that is waiting for QA, which serve as the query of a move to 55 or 65.
func (r *Register) raisedQuery(ctx context.Context, actor identity.Actor, inc *incident.Summary) (text string, err error) {
	queries, err := r.queriesOf(ctx, actor, inc)
	for _, query := range queries {
		if query.Kind == incident.FRSQuery && query.Awaits == rules.QA {
			text = query.Messages.Last().Text
		}
	}
	return text, err
}
