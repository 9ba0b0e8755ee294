package incidents

import (
	"context"
	"slices"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/offline"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/store"
	"example.com/irs/rules"
)

// Copies returns what a person's device should hold: the drafts that are their own or their station's, and any that it has in use.
func (r *Register) Copies(ctx context.Context, actor identity.Actor, has offline.Holding) (copies offline.Copies, err error) {
	copies.IDs, copies.Changed = []int64{}, []offline.Copy{}
	if copies.Hours, err = r.db.OfflineHours(ctx, actor.Service); err != nil || copies.Hours == 0 {
		return copies, err
	}
	wanted, err := r.toCopy(ctx, actor, has.InUse)
	if err != nil {
		return copies, err
	}
	for _, one := range wanted {
		if slices.Contains(copies.IDs, one.ID) {
			continue
		}
		if one.Version == 0 || has.Versions[one.ID] != one.Version {
			inc, err := r.Open(ctx, actor, one.Key, incident.WithoutNames)
			if fault.Is(err, fault.NotFound) || fault.Is(err, fault.Internal) { // one that is damaged must not keep the rest from the device
				continue
			} else if err != nil {
				return copies, err
			}
			copies.Changed = append(copies.Changed, offline.CopyOf(inc))
		}
		copies.IDs = append(copies.IDs, one.ID)
	}
	return copies, nil
}

// toCopy may list an incident twice. Of one that is only in use, it gives just the id and the key.
func (r *Register) toCopy(ctx context.Context, actor identity.Actor, inUse []int64) (wanted []incident.Summary, err error) {
	filters := []selection.Selection{{Officer: actor.Name}}
	if actor.Station != "" {
		filters = append(filters, selection.Selection{Station: actor.Station})
	}
	for _, filter := range filters {
		filter.Service, filter.Statuses = actor.Service, selection.StatusesFrom(rules.FirstCall, rules.ClosedWithQueries)
		found, err := r.Find(ctx, actor, filter, store.IncidentPage{Limit: offline.MostCopies})
		if err != nil {
			return nil, err
		}
		wanted = append(wanted, found...)
	}
	for _, id := range inUse[:min(len(inUse), offline.MostCopies)] {
		if key, err := r.db.IncidentKey(ctx, actor.Service, id); err == nil {
			wanted = append(wanted, incident.Summary{ID: id, Key: key})
		} else if !fault.Is(err, fault.NotFound) {
			return nil, err
		}
	}
	return wanted, nil
}
