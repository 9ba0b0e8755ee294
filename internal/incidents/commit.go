package incidents

import (
	"cmp"
	"context"
	"errors"

	"example.com/irs/internal/change"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/store"
	"example.com/irs/rules"
)

// update makes one change to an incident that exists and is in the actor's view, and returns it as it then stands.
func (r *Register) update(ctx context.Context, actor identity.Actor, key incident.Key, apply func(*change.Change) error) (*incident.Stored, error) {
	var updated *incident.Stored
	err := r.whileLocked(ctx, actor, key, func(locked *Register, stored *incident.Stored) (err error) {
		updated, err = locked.updateLocked(ctx, actor, stored, apply)
		return err
	})
	return updated, err
}

// updateLocked is update for the register and the incident that whileLocked gave.
func (r *Register) updateLocked(ctx context.Context, actor identity.Actor, stored *incident.Stored, apply func(*change.Change) error) (*incident.Stored, error) {
	l := r.lookups(ctx, r.db)
	c := r.newChange(actor, actor.Role, l, stored)
	if err := apply(c); err != nil {
		return nil, err
	}
	return commit(ctx, r.db, l, c)
}

// lock returns an incident that is in the actor's view, locked until the transaction ends.
func lock(ctx context.Context, tx *store.Store, actor identity.Actor, key incident.Key) (*incident.Stored, error) {
	found, err := tx.LockIncidents(ctx, key)
	if err != nil {
		return nil, err
	}
	if len(found) == 0 || !incident.VisibleTo(actor).Includes(&found[0].Summary) {
		return nil, store.ErrNoIncident
	}
	return found[0], nil
}

// commit settles a change and stores it, and returns the incident as it then stands.
func commit(ctx context.Context, tx *store.Store, l *lookups, c *change.Change) (*incident.Stored, error) {
	v, err := c.Settle()
	switch err = cmp.Or(l.err, err); {
	case err != nil:
		return nil, err
	case v == nil:
		return c.Stored, nil
	}
	if err := save(ctx, tx, []*change.Version{v}); err != nil {
		return nil, err
	}
	return publishAtOnce(ctx, tx, l, c.Stored, v.Stored)
}

// save stores versions with their history. No two may be of the same incident.
// One version that neither creates nor moves its incident takes one statement, and so needs no transaction.
func save(ctx context.Context, tx *store.Store, versions []*change.Version) error {
	if err := giveNationalNumbers(ctx, tx, versions); err != nil {
		return err
	}
	if len(versions) == 1 && versions[0].ID != 0 {
		if err := tx.UpdateIncident(ctx, versions[0].Stored, historyOf(versions)...); err != nil {
			return err
		}
		return followMoves(ctx, tx, versions)
	}
	var created []*incident.Stored
	for _, v := range versions {
		if v.ID == 0 {
			created = append(created, v.Stored)
		} else if err := tx.UpdateIncident(ctx, v.Stored); err != nil {
			return err
		}
	}
	if err := insert(ctx, tx, created); err != nil {
		return err
	}
	if err := tx.AppendHistory(ctx, historyOf(versions)...); err != nil {
		return err
	}
	return followMoves(ctx, tx, versions)
}

// historyOf returns the entries of versions whose incidents have their ids.
func historyOf(versions []*change.Version) []*incident.HistoryEntry {
	entries := make([]*incident.HistoryEntry, 0, len(versions))
	for _, v := range versions {
		for _, entry := range append(v.Credited, v.Entry) {
			entry.IncidentID, entries = v.ID, append(entries, entry)
		}
	}
	return entries
}

func insert(ctx context.Context, tx *store.Store, created []*incident.Stored) error {
	if len(created) == 0 {
		return nil
	}
	ids, err := tx.NewIncidentIDs(ctx, len(created))
	if err != nil {
		return err
	}
	for i, inc := range created {
		inc.ID = ids[i]
	}
	if len(created) == 1 {
		return tx.InsertIncident(ctx, created[0])
	}
	return tx.CopyIncidents(ctx, created)
}

func (r *Register) newChange(actor identity.Actor, role rules.Role, l *lookups, stored *incident.Stored) *change.Change {
	if stored.Status == rules.New && incident.ActsFor(actor, stored.Service) {
		stored.Effective.Use(l.questionSet(stored.Service))
	}
	return change.New(actor, role, r.stamp(actor), l.Context, stored)
}

// errDryRun rolls back a write that was only being tried.
var errDryRun = errors.New("dry run")
