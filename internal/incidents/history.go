package incidents

import (
	"context"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
)

// ErrTerritoryOnly refuses the territory's service what is for the service that attended.
var ErrTerritoryOnly = fault.New(fault.Forbidden, "Another service attended this incident. Yours can view it, print it and set its own number for it (1.7).")

// History returns who changed what in an incident, oldest first: one entry for each version.
func (r *Register) History(ctx context.Context, actor identity.Actor, key incident.Key, names incident.Names) ([]incident.HistoryEntry, error) {
	stored, err := r.db.Incident(ctx, incident.VisibleTo(actor), key)
	if err != nil {
		return nil, err
	}
	if !incident.MayTrace(actor, &stored.Summary) {
		return nil, ErrTerritoryOnly
	}
	entries, err := r.db.History(ctx, &stored.Summary)
	if err != nil {
		return nil, err
	}
	if (incident.Reader{Actor: actor, Names: names}).History(stored, entries) {
		if err := r.logNames(ctx, actor, incident.NamesViewed, &stored.Summary); err != nil {
			return nil, err
		}
	}
	return entries, nil
}
