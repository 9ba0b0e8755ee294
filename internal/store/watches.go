package store

import (
	"context"
	"time"

	"example.com/irs/internal/explore"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/selection"
)

const selectWatches = `select id, user_id, question, name, query, looked_until, problem from watches `

// Watches returns a user's, in order of name.
func (s *Store) Watches(ctx context.Context, userID int64) (watches []explore.Watch, err error) {
	err = s.list(ctx, &watches, selectWatches+`where user_id = $1 order by lower(name), id`, userID)
	return watches, err
}

// WatchesBehind returns the watches that have changes to go through, and a time before which every change is committed.
func (s *Store) WatchesBehind(ctx context.Context) (watches []explore.Watch, until time.Time, err error) {
	err = s.list(ctx, &watches, selectWatches+`where looked_until <= (select max(updated_at) from incidents) order by looked_until, id`)
	if err == nil && len(watches) > 0 {
		until, err = s.changeHorizon(ctx)
	}
	return watches, until, err
}

// WatchesOf returns the watches of a saved question: its owner's, and everybody's if it is shared.
func (s *Store) WatchesOf(ctx context.Context, saved explore.Saved) (watches []explore.Watch, err error) {
	err = s.list(ctx, &watches, selectWatches+`where question = $1 and ($2 or user_id = $3) order by id`, saved.Key, saved.Shared, saved.OwnerID)
	return watches, err
}

// mostKnown bounds what a new watch remembers. An older incident that was already published is taken to be no news.
const mostKnown = 10_000

// StartWatch begins a watch, or begins it again with another query. What fits already is no news.
func (s *Store) StartWatch(ctx context.Context, watch explore.Watch, v incident.Visibility, selected selection.Selection, now time.Time) error {
	from, err := s.changeHorizon(ctx)
	if err != nil {
		return err
	}
	return s.Transact(ctx, func(tx *Store) error {
		if err := tx.get(ctx, &watch.ID, `
			insert into watches (user_id, question, name, query, started_at, looked_until) values ($1, $2, $3, $4, $5, $6)
			on conflict (user_id, question) do update set name = excluded.name, query = excluded.query, started_at = excluded.started_at,
				looked_until = excluded.looked_until, problem = '' returning id`, watch.UserID, watch.Key, watch.Name, watch.Query, now, from); err != nil {
			return err
		}
		w, f := &where{}, filter{Selection: selected}
		f.applyAll(v, w)
		id, most := w.arg(watch.ID), w.arg(mostKnown)
		return tx.execOne(ctx, `
			with fitting as (select id from `+f.source(true)+` where `+w.String()+` order by id desc limit `+most+`),
				known as (insert into watch_matches select `+id+`::bigint, id from fitting on conflict do nothing)
			update watches set known_from = (select case when count(*) < `+most+` then 0 else min(id) end from fitting) where id = `+id, w.args...)
	})
}

// StopWatch ends a user's watch of a question, if they have one.
func (s *Store) StopWatch(ctx context.Context, userID int64, key string) error {
	_, err := s.exec(ctx, `delete from watches where user_id = $1 and question = $2`, userID, key)
	return err
}

// AdvanceWatch notes how far a watch has looked, and locks it. It is a NotFound fault if it is no longer as it was read.
func (s *Store) AdvanceWatch(ctx context.Context, watch explore.Watch, until time.Time, problem string) error {
	return s.execOne(ctx, `update watches set looked_until = greatest(looked_until, $3), problem = $4 where id = $1 and looked_until = $2`,
		watch.ID, watch.LookedUntil, until, problem)
}

// WatchMatch is an incident that has come to fit a watch.
type WatchMatch struct {
	Service  string `db:"service"`
	ID       int64  `db:"id"`
	Imported bool   `db:"imported"`
}

// NewMatches returns, and remembers, the incidents that changed between a watch's last look and a time, fit it, and did not before.
// History from another system is no news.
func (s *Store) NewMatches(ctx context.Context, watch explore.Watch, v incident.Visibility, selected selection.Selection, until time.Time) (found []WatchMatch, err error) {
	w, f := &where{}, filter{Selection: selected, changedBefore: until}
	f.RecordedHere = true
	f.applyAll(v, w)
	w.add("updated_at >= ?", watch.LookedUntil)
	id := w.arg(watch.ID)
	err = s.list(ctx, &found, `
		with added as (
			insert into watch_matches select `+id+`::bigint, id from `+f.source(true)+` where `+w.String()+`
				and (id >= (select known_from from watches where id = `+id+`) or coalesce(published_at, 'infinity') >= (select started_at from watches where id = `+id+`))
			on conflict do nothing returning incident_id)
		select i.service, i.id, `+lastChangedByImport+` as imported from added join incidents i on i.id = added.incident_id order by i.id`, w.args...)
	return found, err
}

// WatchMessages counts the messages that a watch has sent since a time.
func (s *Store) WatchMessages(ctx context.Context, watchID int64, since time.Time) (n int, err error) {
	err = s.get(ctx, &n, `select count(distinct due_at) from notices where watch_id = $1 and state = 'sent' and due_at >= $2`, watchID, since)
	return n, err
}
