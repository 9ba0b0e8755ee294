package incidents

import (
	"context"

	"example.com/irs/internal/change"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/store"
	q "example.com/irs/questions"
)

// Anonymise takes the personal details out of incidents that a transaction has locked: from their answers, history, queries and attachments.
// The caller decides who may.
func (r *Register) Anonymise(ctx context.Context, tx *store.Store, actor identity.Actor, locked []*incident.Stored) error {
	if len(locked) == 0 {
		return nil
	}
	var keys []string
	summaries, sets := make([]*incident.Summary, len(locked)), map[int64]*q.Set{}
	for i, inc := range locked {
		summaries[i], sets[inc.ID], keys = &inc.Summary, inc.Effective.QuestionSet(), append(keys, change.PremisesKeys(inc)...)
	}
	ids, err := tx.PremisesIDs(ctx, keys)
	if err != nil {
		return err
	}
	history, err := tx.Histories(ctx, summaries...)
	if err != nil {
		return err
	}
	var entries []*incident.HistoryEntry
	for i := range history {
		change.AnonymiseHistory(sets[history[i].IncidentID], &history[i])
		entries = append(entries, &history[i])
	}
	l := r.lookups(ctx, tx)
	for _, inc := range locked {
		v := r.newChange(actor, actor.Role, l, inc).Anonymise(ids)
		if l.err != nil {
			return l.err
		}
		if err := tx.UpdateIncident(ctx, v.Stored); err != nil {
			return err
		}
		entries = append(entries, v.Entry)
	}
	if err := tx.MarkAnonymised(ctx, r.now(), summaries...); err != nil {
		return err
	}
	if err := tx.AppendHistory(ctx, entries...); err != nil {
		return err
	}
	queries, err := tx.Queries(ctx, summaries...)
	if err != nil {
		return err
	}
	for _, query := range queries {
		change.AnonymiseQuery(query)
	}
	return tx.SaveQueries(ctx, queries...)
}
