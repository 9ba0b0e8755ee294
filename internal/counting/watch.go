package counting

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"example.com/irs/internal/explore"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/notice"
	"example.com/irs/internal/store"
)

// Watches returns the questions that a person watches.
func (c *Counter) Watches(ctx context.Context, actor identity.Actor) ([]explore.Watch, error) {
	return c.db.Watches(ctx, actor.UserID)
}

// Watch has a person told of each incident that comes to fit a saved question.
func (c *Counter) Watch(ctx context.Context, actor identity.Actor, key string) (explore.Saved, error) {
	all, err := c.Saved(ctx, actor)
	if err != nil {
		return explore.Saved{}, err
	}
	saved, err := savedWithKey(all, key)
	if err != nil {
		return saved, err
	}
	watches, err := c.Watches(ctx, actor)
	switch i := slices.IndexFunc(watches, func(w explore.Watch) bool { return w.Key == key }); {
	case err != nil || i >= 0 && watches[i].Query == saved.Query:
		return saved, err
	case i < 0 && len(watches) >= explore.MostWatched:
		return saved, fault.New(fault.Conflict, "You watch %d questions, which is the most. Stop watching one first.", explore.MostWatched)
	}
	return saved, c.startWatch(ctx, actor, saved)
}

func (c *Counter) startWatch(ctx context.Context, actor identity.Actor, saved explore.Saved) error {
	set, err := c.db.QuestionSetIn(ctx, actor.Service, "")
	if err != nil {
		return err
	}
	watch := explore.Watch{UserID: actor.UserID, Key: saved.Key, Name: saved.Name, Query: saved.Query}
	selected, err := watch.Selection(set, c.now())
	if err != nil {
		return err
	}
	return c.db.StartWatch(store.Patiently(ctx), watch, incident.VisibleTo(actor), selected, c.now())
}

// StopWatching ends a person's watch of a question.
func (c *Counter) StopWatching(ctx context.Context, actor identity.Actor, key string) error {
	return c.db.StopWatch(ctx, actor.UserID, key)
}

// followReplacement moves the watches of a saved question on to what has replaced it, unless that cannot be watched.
func (c *Counter) followReplacement(ctx context.Context, saved explore.Saved) error {
	watches, err := c.db.WatchesOf(ctx, saved)
	for _, watch := range watches {
		if watch.Query == saved.Query {
			continue
		}
		watcher, err := c.db.Person(ctx, watch.UserID)
		if err == nil {
			err = c.startWatch(ctx, actorOf(watcher), saved)
		}
		if err != nil && !fault.Is(err, fault.Conflict) {
			return err
		}
	}
	return err
}

func actorOf(p notice.Person) identity.Actor {
	return identity.Actor{UserID: p.ID, Name: p.Name, Role: p.Role, Service: p.Service}
}

// LookForMatches tells each watcher of the incidents that have come to fit since the last look. One watch's failure does not stop the rest.
func (c *Counter) LookForMatches(ctx context.Context) error {
	ctx = store.Patiently(ctx)
	watches, until, err := c.db.WatchesBehind(ctx)
	for _, watch := range watches {
		if until.IsZero() || ctx.Err() != nil {
			break
		}
		if failed := c.look(ctx, watch, until); failed != nil && !fault.Is(failed, fault.NotFound) {
			err = errors.Join(err, fmt.Errorf("watch %d: %w", watch.ID, failed))
		}
	}
	return err
}

// A watch that has sent so many messages in this time sends only one in each such time, until it is quieter.
const busyMessages, busyPeriod = 10, 10 * time.Minute

func (c *Counter) look(ctx context.Context, watch explore.Watch, until time.Time) error {
	watcher, err := c.db.Person(ctx, watch.UserID)
	if err != nil {
		return err
	}
	actor, now := actorOf(watcher), c.now()
	if watcher.Disabled || !explore.MayExplore(actor) {
		return c.db.AdvanceWatch(ctx, watch, until, "")
	}
	set, err := c.db.QuestionSetIn(ctx, actor.Service, "")
	if err != nil {
		return err
	}
	selected, err := watch.Selection(set, now)
	if err != nil {
		return c.db.AdvanceWatch(ctx, watch, until, fault.From(err).Message)
	}
	return c.db.Transact(ctx, func(tx *store.Store) error {
		if err := tx.AdvanceWatch(ctx, watch, until, ""); err != nil {
			return err
		}
		matches, err := tx.NewMatches(ctx, watch, incident.VisibleTo(actor), selected, until)
		if err != nil || len(matches) == 0 {
			return err
		}
		sent, err := tx.WatchMessages(ctx, watch.ID, now.Add(-busyPeriod))
		if err != nil {
			return err
		}
		notices := make([]notice.Notice, len(matches))
		for i, match := range matches {
			n := watcher.Told(notice.Notice{Kind: notice.Match, Service: match.Service, IncidentID: match.ID, WatchID: watch.ID}, now)
			if n.State == notice.Waiting && match.Imported {
				n.State = notice.AfterImport
			} else if sent >= busyMessages {
				n.DueAt = now.Truncate(busyPeriod).Add(busyPeriod)
			}
			notices[i] = n
		}
		for some := range slices.Chunk(notices, 5000) {
			if err := tx.AddNotices(ctx, some...); err != nil {
				return err
			}
		}
		return nil
	})
}
