package incidents

import (
	"context"
	"slices"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/offline"
	"example.com/irs/internal/store"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// Deliver makes the edits in a parcel of offline work, as a page's are made, and then records the incident if it was marked.
// A parcel that has come before changes nothing and gets the same reply. After an error nothing of it is kept,
// and a fault whose Field is 1.1 is about the number of a new incident.
func (r *Register) Deliver(ctx context.Context, actor identity.Actor, parcel *offline.Parcel) (reply offline.Reply, err error) {
	if err := parcel.Check(); err != nil {
		return reply, err
	}
	if !incident.MayCreate(actor, parcel.Service) {
		return reply, fault.New(fault.Forbidden, "Your account can no longer record incidents for the service that this one belongs to. Ask your administrator.")
	}
	err = r.db.Transact(ctx, func(tx *store.Store) error {
		locked := *r
		locked.db = tx
		receipt, err := tx.ClaimParcel(ctx, actor.UserID, parcel.ID, r.now())
		if err == nil && receipt.Incident == 0 {
			if receipt, err = locked.unpack(ctx, actor, parcel); err == nil {
				err = tx.SaveReceipt(ctx, actor.UserID, parcel.ID, receipt, r.now().Add(-offline.ReceiptLife))
			}
		}
		if err != nil {
			return err
		}
		key, err := tx.IncidentKey(ctx, parcel.Service, receipt.Incident)
		if err != nil {
			return err
		}
		inc, err := locked.Open(ctx, actor, key, incident.WithoutNames)
		if err == nil {
			reply = parcel.Reply(receipt, inc)
		}
		return err
	})
	return reply, err
}

func (r *Register) unpack(ctx context.Context, actor identity.Actor, parcel *offline.Parcel) (receipt offline.Receipt, err error) {
	key, err := r.findOrStart(ctx, actor, parcel)
	if err != nil {
		return receipt, err
	}
	if _, err := lock(ctx, r.db, actor, key); err != nil {
		return receipt, err
	}
	page, err := r.OpenPage(ctx, actor, key)
	if err != nil {
		return receipt, err
	}
	edits, gone := parcel.Read(page.Given, page.Dates, r.now())
	saved, err := page.Autosave(ctx, edits, incident.WithoutNames)
	if err != nil {
		return receipt, err
	}
	clashes, overruling := parcel.Settle(saved.Clashes)
	// A new time of call can bring other questions, so those that seemed to have gone are tried again.
	if len(overruling)+len(gone) > 0 {
		if page, err = r.OpenPage(ctx, actor, saved.Key); err != nil {
			return receipt, err
		}
		edits, gone = parcel.Only(gone).Read(page.Given, page.Dates, r.now())
		if saved, err = page.Autosave(ctx, append(edits, overruling...), incident.WithoutNames); err != nil {
			return receipt, err
		}
		more, _ := parcel.Settle(saved.Clashes)
		clashes = append(clashes, more...)
	}
	receipt = offline.Receipt{Incident: saved.ID, Held: append(gone, clashes...), Outcome: offline.Saved}
	switch {
	case saved.Revising:
		receipt.Outcome = offline.KeptAside
	case parcel.Record == nil || len(receipt.Held) > 0:
	case saved.Status >= rules.Recorded:
		receipt.Outcome = offline.Recorded
	default:
		receipt.Outcome, err = r.recordMarked(ctx, actor, saved.View, parcel)
	}
	return receipt, err
}

func (r *Register) findOrStart(ctx context.Context, actor identity.Actor, parcel *offline.Parcel) (incident.Key, error) {
	if parcel.Incident != 0 {
		return r.db.IncidentKey(ctx, parcel.Service, parcel.Incident)
	}
	key := incident.Key{Service: parcel.Service, Number: q.IncidentNumber.Normalise(parcel.Number)}
	taken, err := r.db.NumbersInAnyCase(ctx, key)
	switch {
	case err != nil:
		return key, err
	case len(taken) > 0 && parcel.Join:
		key.Number = taken[0]
		return key, nil
	case len(taken) > 0:
		return key, &fault.Error{Kind: fault.Conflict, Field: q.IncidentNumber.Number, Message: "Your service already has an incident " + taken[0] + "."}
	}
	return r.Create(ctx, actor, []incident.Edit{
		{Action: incident.SetAnswer, Question: q.IncidentNumber, Value: key.Number},
		{Action: incident.SetAnswer, Question: q.Station, Value: actor.Station},
	})
}

func (r *Register) recordMarked(ctx context.Context, actor identity.Actor, inc *incident.View, parcel *offline.Parcel) (offline.Outcome, error) {
	since, err := r.db.HistorySince(ctx, &inc.Summary, parcel.Record.Version)
	if err != nil {
		return "", err
	}
	others := slices.DeleteFunc(since, func(entry incident.HistoryEntry) bool { return !IsNewsTo(actor, entry) })
	if obstacle := parcel.Obstacle(inc, others); obstacle != "" {
		return obstacle, nil
	}
	if _, err = r.Move(ctx, actor, inc.Key, Move{To: rules.Recorded}); len(FindingsOf(err)) > 0 {
		return offline.Incomplete, nil
	}
	return offline.Recorded, err
}
