package incidents

import (
	"context"
	"fmt"
	"slices"
	"time"

	"example.com/irs/internal/change"
	"example.com/irs/internal/evidence"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/imports"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/store"
	"example.com/irs/rules"
)

// FindImport returns an import that the actor's service ran. A command finds any.
func (r *Register) FindImport(ctx context.Context, actor identity.Actor, id int64) (imports.Import, error) {
	if !incident.MayImport(actor) {
		return imports.Import{}, errMayNotImport
	}
	found, err := r.db.Import(ctx, id)
	if fault.Is(err, fault.NotFound) || err == nil && !incident.ActsFor(actor, found.Service) {
		return imports.Import{}, fault.New(fault.NotFound, "There is no import %d.", id)
	}
	return found, err
}

// UndoImport reverses an import for each incident that nothing has changed since, as a new version in its history.
// One that the import created is cancelled, and a later import starts it afresh. left is told of each that is left alone.
// Doing it again finishes an undo that was interrupted, and otherwise changes nothing.
func (r *Register) UndoImport(ctx context.Context, actor identity.Actor, id int64, left func(imports.Left)) (imports.Undone, error) {
	var total imports.Undone
	if _, err := r.FindImport(ctx, actor, id); err != nil {
		return total, err
	}
	// Marking it first stops the import if it is still running.
	if err := r.db.MarkImportUndone(ctx, id, r.now(), actor.Name); err != nil {
		return total, err
	}
	const pageSize = 500
	for after := int64(0); ; {
		page, err := r.db.ImportedIncidents(ctx, id, after, pageSize)
		if err != nil || len(page) == 0 {
			return total, err
		}
		page = page[:loadable(len(page), func(i int) int { return page[i].Bytes })]
		var u undoing
		err = r.db.Transact(ctx, func(tx *store.Store) error {
			u = undoing{register: r, actor: actor.Via(identity.Import), importID: id, lookups: r.lookups(ctx, tx)}
			return u.undoAll(ctx, tx, page)
		})
		if err != nil {
			return total, err
		}
		for _, inc := range u.left {
			left(inc)
		}
		total.Restored, total.Cancelled, total.Left = total.Restored+u.restored, total.Cancelled+u.cancelled, total.Left+len(u.left)
		after = page[len(page)-1].ID
	}
}

// undoing is one transaction of an undo.
type undoing struct {
	register *Register
	actor    identity.Actor
	importID int64
	lookups  *lookups
	// attachments are those of the incidents in this transaction.
	attachments []evidence.File

	restored, cancelled int
	left                []imports.Left
}

func (u *undoing) undoAll(ctx context.Context, tx *store.Store, page []store.IncidentOutline) error {
	keys, services := make([]incident.Key, len(page)), make([]string, len(page))
	for i, inc := range page {
		keys[i], services[i] = inc.Key, inc.Service
	}
	if err := tx.TakeImportTurn(ctx, services); err != nil {
		return err
	}
	locked, err := tx.LockIncidents(ctx, keys...)
	if err != nil {
		return err
	}
	summaries := make([]*incident.Summary, len(locked))
	for i, inc := range locked {
		summaries[i] = &inc.Summary
	}
	entries, err := tx.HistorySinceImport(ctx, u.importID, summaries...)
	if err != nil {
		return err
	}
	queries, err := tx.Queries(ctx, summaries...)
	if err != nil {
		return err
	}
	if u.attachments, err = tx.Attachments(ctx, summaries...); err != nil {
		return err
	}
	histories, threads := map[int64][]incident.HistoryEntry{}, byIncident(queries)
	for _, entry := range entries {
		histories[entry.IncidentID] = append(histories[entry.IncidentID], entry)
	}
	var versions []*change.Version
	for _, inc := range locked {
		if v := u.undo(inc, histories[inc.ID], threads[inc.ID]); v != nil {
			versions = append(versions, v)
		}
	}
	if u.lookups.err != nil || versions == nil {
		return u.lookups.err
	}
	return save(ctx, tx, versions)
}

// undo returns the incident as it was before the import, given its history from then on, or nil if it must stay as it is.
func (u *undoing) undo(stored *incident.Stored, history []incident.HistoryEntry, threads []*incident.Query) *change.Version {
	// An import that has been undone counts for nothing, so imports can be undone one after another from the latest.
	var undone []int64
	for _, entry := range history {
		if entry.Undoes {
			undone = append(undone, entry.ImportID)
		}
	}
	if len(history) == 0 || slices.Contains(undone, u.importID) {
		return nil
	}
	history = slices.DeleteFunc(history, func(e incident.HistoryEntry) bool { return slices.Contains(undone, e.ImportID) })
	if left, touched := u.firstTouch(stored, history, threads); touched {
		u.left = append(u.left, left)
		return nil
	}
	c := u.register.newChange(u.actor, rules.MIS, u.lookups, stored)
	if c.Status = history[0].FromStatus; c.Status == rules.New {
		c.Status = rules.Cancelled
	} else {
		for _, entry := range slices.Backward(history) {
			for _, altered := range slices.Backward(entry.Changes) {
				change.PlaceOf(c.Given.QuestionSet(), altered.Path, altered.RowID).Put(c.Given, altered.From)
			}
		}
	}
	if c.EditState.Undone = c.Status == rules.Cancelled && (history[0].FromStatus == rules.New || stored.Status != rules.Cancelled); c.EditState.Undone {
		u.cancelled++
	} else {
		u.restored++
	}
	if change.StatusNotes[c.Status].Note == "" { // at those statuses a note would be taken for the query or the condition
		c.Note = fmt.Sprintf("Import %d was undone.", u.importID)
	}
	v := c.NextVersion(c.Reevaluate())
	v.Entry.ImportID, v.Entry.Undoes, v.Evaluation = u.importID, true, nil
	if !v.Undone { // one that is cancelled stays in view of whoever saw it published
		unpublish(v.Stored, history)
	}
	return v
}

// unpublish takes back the first recording, the first publication and the National Statistics number, if the import made them.
func unpublish(inc *incident.Stored, history []incident.HistoryEntry) {
	byImport := func(at *time.Time, status rules.Status) bool {
		return at != nil && inc.Status < status &&
			slices.ContainsFunc(history, func(e incident.HistoryEntry) bool { return e.ToStatus >= status && e.At.Equal(*at) })
	}
	if byImport(inc.RecordedAt, rules.Recorded) {
		inc.RecordedAt = nil
	}
	if byImport(inc.PublishedAt, rules.Published) {
		inc.PublishedAt = nil
	}
	inc.NationalNumber = history[0].NationalNumberBefore
}

// firstTouch finds a change since the import: a version, an edit that is not finished, or words in a query.
// A file counts if it would be cancelled with its incident, and so pass to whichever next took the number.
func (u *undoing) firstTouch(stored *incident.Stored, history []incident.HistoryEntry, threads []*incident.Query) (imports.Left, bool) {
	for _, entry := range history {
		if entry.ImportID != u.importID {
			return imports.Left{Key: stored.Key, ChangedAt: entry.At, ChangedBy: entry.Actor}, true
		}
	}
	for _, thread := range threads {
		if m := thread.Messages.Last(); m.At.After(history[0].At) && m.MovedTo == nil {
			return imports.Left{Key: stored.Key, ChangedAt: m.At, ChangedBy: m.Actor}, true
		}
	}
	for _, f := range u.attachments {
		if f.IncidentID == stored.ID && history[0].FromStatus == rules.New {
			return imports.Left{Key: stored.Key, ChangedAt: f.AddedAt, ChangedBy: f.AddedBy}, true
		}
	}
	return imports.Left{Key: stored.Key}, len(stored.Pending) > 0
}
