package incidents

import (
	"context"
	"slices"

	"example.com/irs/internal/change"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/store"
	q "example.com/irs/questions"
)

var errMayNotErase = fault.New(fault.Forbidden, "Only an administrator of the service that attended can erase a name.")

// NamedVictims returns everyone whose name could be erased from an incident.
func (r *Register) NamedVictims(ctx context.Context, actor identity.Actor, key incident.Key) ([]incident.NamedVictim, error) {
	stored, err := r.db.Incident(ctx, incident.VisibleTo(actor), key)
	if err != nil {
		return nil, err
	}
	if !incident.MayErase(actor, &stored.Summary) {
		return nil, errMayNotErase
	}
	history, err := r.db.History(ctx, &stored.Summary)
	given := incident.Reader{Actor: actor}.Incident(stored).Given()
	var victims []incident.NamedVictim
	for _, id := range namedRows(stored, history) {
		victim := incident.NamedVictim{RowID: id, Position: given.RowByID(q.Victims, id) + 1}
		if victim.Position > 0 {
			victim.Row = given.Rows(q.Victims)[victim.Position-1]
		}
		victims = append(victims, victim)
	}
	return victims, err
}

func namedRows(inc *incident.Stored, history []incident.HistoryEntry) (ids []string) {
	add := func(id string, named bool) {
		if named && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	for _, victim := range inc.Given().Rows(q.Victims) {
		add(victim.ID, incident.HasName(victim))
	}
	for _, edit := range inc.Pending {
		add(change.WhosePending(inc.Effective.QuestionSet(), edit), change.IsPendingName(inc.Effective.QuestionSet(), edit) && incident.IsName(edit.Value))
	}
	for _, entry := range history {
		for _, c := range entry.Changes {
			add(c.Whose(), c.IsOfName(inc.Effective.QuestionSet()) && (incident.IsName(c.From) || incident.IsName(c.To)))
		}
	}
	return ids
}

// Erase removes names for good from an incident at any status: from its answers, notes, queries and history. It logs that it did.
// A victim's name is then not supplied, so the incident can still be edited and published.
func (r *Register) Erase(ctx context.Context, actor identity.Actor, key incident.Key, erasure incident.Erasure) error {
	return r.db.Transact(ctx, func(tx *store.Store) error {
		stored, err := lock(ctx, tx, actor, key)
		if err != nil {
			return err
		}
		if !incident.MayErase(actor, &stored.Summary) {
			return errMayNotErase
		}
		history, err := tx.History(ctx, &stored.Summary)
		if err != nil {
			return err
		}
		e := change.Eraser{Questions: stored.Effective.QuestionSet(), Names: change.Redaction{}, Rows: slices.DeleteFunc(namedRows(stored, history), func(id string) bool { return !slices.Contains(erasure.Victims, id) })}
		if e.Names.Add(q.CleanText(erasure.Name)); len(e.Names) == 0 && len(erasure.Victims) == 0 {
			return fault.InField(incident.ErasureField, "Select a person, or enter the name to erase")
		}
		e.Gather(stored, history)
		if err := rewrite(ctx, tx, &e, &stored.Summary, history); err != nil {
			return err
		}
		l := r.lookups(ctx, tx)
		v := e.NextVersion(r.newChange(actor, actor.Role, l, stored))
		switch {
		case l.err != nil:
			return l.err
		case !e.Found && len(erasure.Victims) > 0:
			return nil // the second of a double click
		case !e.Found:
			return fault.InField(incident.ErasureField, "Check the spelling: that name is not in this incident's notes, descriptions or queries")
		}
		if err := save(ctx, tx, []*change.Version{v}); err != nil {
			return err
		}
		return tx.LogNameAccess(ctx, incident.NameAccess{Stamp: r.stamp(actor), Action: incident.NameErased}, &stored.Summary)
	})
}

// rewrite stores the history, the attachments' names and the threads without the names.
func rewrite(ctx context.Context, tx *store.Store, e *change.Eraser, inc *incident.Summary, history []incident.HistoryEntry) error {
	for _, entry := range e.StrikeHistory(history) {
		if err := tx.RewriteHistory(ctx, &entry); err != nil {
			return err
		}
	}
	if err := strikeAttachmentNames(ctx, tx, e, inc); err != nil {
		return err
	}
	queries, err := tx.Queries(ctx, inc)
	if err != nil {
		return err
	}
	e.StrikeQueries(queries)
	return tx.SaveQueries(ctx, queries...)
}

// NameLog returns who has viewed, downloaded or erased the names in an incident, oldest first.
func (r *Register) NameLog(ctx context.Context, actor identity.Actor, inc *incident.Summary) ([]incident.NameAccess, error) {
	if !incident.MayReadNameLog(actor, inc) {
		return nil, fault.New(fault.Forbidden, "Only the QA team and the administrators of the service that attended can read this log.")
	}
	return r.db.NameAccessLog(ctx, inc)
}
