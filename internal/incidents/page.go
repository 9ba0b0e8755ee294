package incidents

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"example.com/irs/internal/change"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/store"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// Page is an incident that has been read for one request of its forms. Saving it reads nothing again, evaluates once and writes once.
type Page struct {
	incident.Summary
	// Given is the answers as the forms showed them, without names.
	Given  *q.Record
	Dates  incident.DateOrigins
	Access incident.Access

	register *Register
	actor    identity.Actor
	read     *store.OpenedIncident
	lookups  *lookups
	// seen is what a save requires of the row that it replaces.
	seen incident.Seen
}

// Saved is the result of saving a page.
type Saved struct {
	// View is as Open would give it. Its number may be new.
	*incident.View
	Clashes []incident.Clash
}

// OpenPage reads an incident, and neither locks nor evaluates it.
func (r *Register) OpenPage(ctx context.Context, actor identity.Actor, key incident.Key) (*Page, error) {
	read, err := r.db.OpenIncident(ctx, incident.VisibleTo(actor), key)
	if err != nil {
		return nil, err
	}
	p := &Page{
		Summary: read.Summary, Given: incident.Reader{Actor: actor}.GivenToEdit(read.Stored), Access: incident.AccessTo(actor, &read.Summary),
		register: r, actor: actor, read: read, lookups: r.lookups(ctx, r.db),
	}
	if p.Access.Edit {
		p.Dates = read.Dates
	}
	isUnlisted := p.lookups.IsUnlistedStation
	p.lookups.IsUnlistedStation = func(code string) bool { return (code != read.Station || !read.StationIsListed) && isUnlisted(code) }
	return p, nil
}

// Save is OpenPage and then Page.Save.
func (r *Register) Save(ctx context.Context, actor identity.Actor, key incident.Key, edits []incident.Edit, names incident.Names) (*Saved, error) {
	p, err := r.OpenPage(ctx, actor, key)
	if err != nil {
		return nil, err
	}
	return p.Save(ctx, edits, names)
}

// Save makes a page's edits. A draft always saves, faulty values and all. From Recorded up, edits that leave an
// error or a warning are kept aside (Revising) and replace the record once later edits make it clean. So are edits
// that would drop an answer, until a Save agrees to lose it.
func (p *Page) Save(ctx context.Context, edits []incident.Edit, names incident.Names) (*Saved, error) {
	return p.save(ctx, edits, names, false)
}

// SaveAsSeen is Save, but is a Stale fault if it would apply other people's changes that the actor has not seen.
// Those are in the row, so it needs no lock.
func (p *Page) SaveAsSeen(ctx context.Context, seen incident.Seen, edits []incident.Edit, names incident.Names) (*Saved, error) {
	guarded := *p
	guarded.seen = seen.OnlyUnapplied()
	return guarded.Save(ctx, edits, names)
}

// Autosave is Save for answers that a page sends as they are given. From Recorded up it keeps even clean ones aside
// until the next Save, because one stray click would otherwise replace the record and drop what it set aside.
func (p *Page) Autosave(ctx context.Context, edits []incident.Edit, names incident.Names) (*Saved, error) {
	return p.save(ctx, edits, names, true)
}

// save writes against the row as it was read. If somebody has got there first, it waits its turn and makes the edits on top of theirs.
func (p *Page) save(ctx context.Context, edits []incident.Edit, names incident.Names, keepAside bool) (*Saved, error) {
	saved, err := p.write(ctx, edits, names, keepAside)
	if !errors.Is(err, store.ErrRowBusy) {
		return saved, err
	}
	err = p.register.whileLocked(ctx, p.actor, p.Key, func(locked *Register, _ *incident.Stored) error {
		again, err := locked.OpenPage(ctx, p.actor, p.Key)
		if err == nil {
			again.seen = p.seen
			saved, err = again.write(ctx, edits, names, keepAside)
		}
		return err
	})
	return saved, err
}

func (p *Page) write(ctx context.Context, edits []incident.Edit, names incident.Names, keepAside bool) (*Saved, error) {
	if err := p.register.requireSeen(ctx, p.actor, p.read.Stored, p.seen); err != nil {
		return nil, err
	}
	db := p.register.db
	free, taken, err := withFreeNumber(ctx, db, p.Key, edits)
	if err != nil {
		return nil, err
	}
	c := p.register.newChange(p.actor, p.actor.Role, p.lookups, p.read.Stored)
	clashes, err := c.Apply(free)
	if err != nil {
		return nil, err
	}
	v, kept, err := c.SettlePage(edits, keepAside)
	stored := p.read.Stored
	var evaluation *rules.Evaluation
	switch err = cmp.Or(p.lookups.err, err); {
	case err != nil:
	case v != nil:
		stored, evaluation, err = v.Stored, v.Evaluation, save(ctx, db, []*change.Version{v})
	case kept != nil:
		stored, err = kept, db.UpdatePending(ctx, kept)
	}
	if err != nil {
		return nil, err
	}
	inc, err := p.show(ctx, stored, evaluation, names)
	return &Saved{inc, append(clashes, taken...)}, err
}

// show returns the forms' view of the incident as it now stands. Evaluation may be nil.
func (p *Page) show(ctx context.Context, stored *incident.Stored, evaluation *rules.Evaluation, names incident.Names) (inc *incident.View, err error) {
	inc = incident.Reader{Actor: p.actor, Names: names}.FormView(stored, evaluation, p.lookups.Context)
	if p.read.HasQueries {
		inc.Queries, err = p.register.queriesOf(ctx, p.actor, &inc.Summary)
	}
	if err = cmp.Or(p.lookups.err, err); err != nil {
		return nil, err
	}
	for _, query := range inc.Queries {
		query.QuestionSet = inc.Evaluation.Effective.QuestionSet()
	}
	inc.Seen = incident.SeenBy(p.actor, &inc.Summary, stored.Pending, inc.Queries)
	return inc, p.register.handOver(ctx, p.actor, stored, inc)
}

// withFreeNumber takes out an edit that would give the incident another's number, in any case, so that the rest can be saved.
func withFreeNumber(ctx context.Context, db *store.Store, key incident.Key, edits []incident.Edit) ([]incident.Edit, []incident.Clash, error) {
	i := slices.IndexFunc(edits, func(e incident.Edit) bool { return e.Question == q.IncidentNumber && e.Value != e.Was })
	if i < 0 {
		return edits, nil, nil
	}
	wanted := incident.Key{Service: key.Service, Number: q.IncidentNumber.Normalise(edits[i].Value)}
	others, err := otherNumbersLike(ctx, db, wanted, key.Number)
	if err != nil || len(others) == 0 || wanted == key {
		return edits, nil, err
	}
	return slices.Delete(slices.Clone(edits), i, i+1), []incident.Clash{{Edit: edits[i], Cause: incident.NumberTaken, Theirs: key.Number}}, nil
}

// otherNumbersLike returns the numbers in use that are the key's in any case, but for an incident's own.
func otherNumbersLike(ctx context.Context, db *store.Store, key incident.Key, own string) ([]string, error) {
	numbers, err := db.NumbersInAnyCase(ctx, key)
	return slices.DeleteFunc(numbers, func(number string) bool { return number == own }), err
}
