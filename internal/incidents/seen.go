package incidents

import (
	"context"
	"slices"

	"example.com/irs/internal/change"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/store"
	"example.com/irs/rules"
)

// AsSeen makes a decision only if the incident is still as its maker saw it, and is otherwise a Stale fault.
// The register that decide is given holds the incident's lock, and if decide fails nothing that it did is kept.
func (r *Register) AsSeen(ctx context.Context, actor identity.Actor, key incident.Key, seen incident.Seen, decide func(*Register) error) error {
	return r.whileLocked(ctx, actor, key, func(locked *Register, stored *incident.Stored) error {
		if err := locked.requireSeen(ctx, actor, stored, seen); err != nil {
			return err
		}
		return decide(locked)
	})
}

func (r *Register) whileLocked(ctx context.Context, actor identity.Actor, key incident.Key, work func(*Register, *incident.Stored) error) error {
	return r.db.Transact(ctx, func(tx *store.Store) error {
		stored, err := lock(ctx, tx, actor, key)
		if err != nil {
			return err
		}
		locked := *r
		locked.db = tx
		return work(&locked, stored)
	})
}

func (r *Register) requireSeen(ctx context.Context, actor identity.Actor, stored *incident.Stored, seen incident.Seen) error {
	if seen == (incident.Seen{}) {
		return nil
	}
	var queries []*incident.Query
	if seen.Messages != incident.Uncounted {
		var err error
		if queries, err = r.queriesOf(ctx, actor, &stored.Summary); err != nil {
			return err
		}
	}
	now := incident.SeenBy(actor, &stored.Summary, stored.Pending, queries)
	switch {
	case seen.Messages != incident.Uncounted && seen.Messages != now.Messages:
		return change.ErrNotAsSeen
	case seen.Unapplied != now.Unapplied && (now.Unapplied != "" || seen.Version != 0): // a mere save does not mind that they have gone
		return change.ErrNotAsSeen
	case seen.Version == 0 || seen.Version == now.Version:
		return nil
	case !seen.Editing || seen.Version > now.Version:
		return change.ErrNotAsSeen
	}
	since, err := r.db.HistorySince(ctx, &stored.Summary, seen.Version)
	if err == nil && slices.ContainsFunc(since, func(entry incident.HistoryEntry) bool { return IsNewsTo(actor, entry) }) {
		return change.ErrNotAsSeen
	}
	return err
}

// IsNewsTo reports whether an entry in the history is another's doing, and more than the incident running its course.
func IsNewsTo(actor identity.Actor, entry incident.HistoryEntry) bool {
	own := entry.Actor == actor.Name && entry.Channel == string(actor.Channel)
	underWay := entry.FromStatus >= rules.FirstCall && entry.FromStatus <= entry.ToStatus && entry.ToStatus <= rules.Closed
	return !own && (len(entry.Changes) > 0 || !underWay)
}

// NewerRemarks counts what has been written, in the threads that an actor may read, since the incident's latest version.
func (r *Register) NewerRemarks(ctx context.Context, actor identity.Actor, inc *incident.Summary) (newer int, err error) {
	queries, err := r.queriesOf(ctx, actor, inc)
	for _, query := range queries {
		for _, m := range query.Messages {
			if m.AtVersion == inc.Version {
				newer++
			}
		}
	}
	return newer, err
}
