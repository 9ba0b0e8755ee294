package incidents

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"example.com/irs/internal/change"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/store"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// How near two incidents must be to be likely duplicates.
const (
	duplicateTime   = 30 * time.Minute
	duplicateMetres = 200
)

// Scrutinise returns the scrutiny of incidents that the actor has found, by their ids.
func (r *Register) Scrutinise(ctx context.Context, actor identity.Actor, incidents ...incident.Summary) (map[int64]incident.Scrutiny, error) {
	var all, own []*incident.Summary
	for i := range incidents {
		if all = append(all, &incidents[i]); incident.ActsFor(actor, incidents[i].Service) {
			own = append(own, &incidents[i])
		}
	}
	queries, err := r.queriesOf(ctx, actor, all...)
	if err != nil {
		return nil, err
	}
	loose, err := r.db.LooseEnds(ctx, own...)
	if err != nil {
		return nil, err
	}
	nearby, err := r.db.NearbyIncidents(ctx, duplicateTime, duplicateMetres, own...)
	if err != nil {
		return nil, err
	}
	found, threads := map[int64]incident.Scrutiny{}, byIncident(queries)
	l := r.lookups(ctx, r.db)
	for _, inc := range all {
		s := incident.Scrutiny{Queries: threads[inc.ID], Seen: incident.SeenBy(actor, inc, nil, threads[inc.ID])}
		if s.Blocking, s.Information, err = r.countFindings(ctx, l, actor, inc); err != nil {
			return nil, err
		}
		if i := slices.IndexFunc(loose, func(ends store.LooseEnds) bool { return ends.ID == inc.ID }); i >= 0 {
			s.QueryNote, s.Unapplied = loose[i].QueryNote, loose[i].Unapplied
		}
		for _, near := range nearby {
			duplicate := incident.Duplicate{Service: near.Service}
			if incident.VisibleTo(actor).Includes(&near.Summary) {
				duplicate.Incident = &near.Summary
			}
			if near.Like == inc.ID && !slices.Contains(s.Duplicates, duplicate) {
				s.Duplicates = append(s.Duplicates, duplicate)
			}
		}
		found[inc.ID] = s
	}
	return found, nil
}

// countFindings counts the findings that the actor may see. The stored counts include those of the service's own questions and rules.
func (r *Register) countFindings(ctx context.Context, l *lookups, actor identity.Actor, inc *incident.Summary) (blocking, information int, err error) {
	if inc.Blocking+inc.Information == 0 || incident.ActsFor(actor, inc.Service) {
		return inc.Blocking, inc.Information, nil
	}
	if set := l.questionSet(inc.Service); set == set.WithoutLocal() {
		return inc.Blocking, inc.Information, l.err
	}
	stored, err := r.db.Incident(ctx, incident.VisibleTo(actor), inc.Key)
	if _, damaged := errors.AsType[*store.IncidentError](err); damaged || fault.Is(err, fault.NotFound) {
		return 0, 0, nil // it must not take the queue with it, and opening it gives the cause
	}
	if err != nil {
		return 0, 0, err
	}
	blocking, information = incident.CountFindings(incident.Reader{Actor: actor}.View(stored, l.Context).Evaluation)
	return blocking, information, l.err
}

// Chosen is an incident as a list showed it.
type Chosen struct {
	incident.Key
	Seen incident.Seen
}

// MostInBulk is how many incidents can be moved at once.
const MostInBulk = 100

// PublishClear publishes those of the incidents that are clear and have not changed since they were seen. It returns the rest.
func (r *Register) PublishClear(ctx context.Context, actor identity.Actor, chosen []Chosen) (left []incident.Key, err error) {
	return r.moveEach(ctx, actor, chosen, rules.Published, func(tx *Register, inc *incident.Summary) (bool, error) {
		scrutiny, err := tx.Scrutinise(ctx, actor, *inc)
		return scrutiny[inc.ID].IsClear(inc), err
	})
}

// CloseAll closes for the national statisticians those of the incidents that have not changed since they were seen. It returns the rest.
func (r *Register) CloseAll(ctx context.Context, actor identity.Actor, chosen []Chosen) (left []incident.Key, err error) {
	return r.moveEach(ctx, actor, chosen, rules.ClosedByNational, func(*Register, *incident.Summary) (bool, error) { return true, nil })
}

// moveEach moves each incident in a transaction of its own, so that one that is refused does not hold up the others.
func (r *Register) moveEach(ctx context.Context, actor identity.Actor, chosen []Chosen, to rules.Status, fits func(*Register, *incident.Summary) (bool, error)) (left []incident.Key, err error) {
	if len(chosen) > MostInBulk {
		return nil, fault.New(fault.TooLarge, "Choose %d incidents at most.", MostInBulk)
	}
	for _, one := range chosen {
		err := r.whileLocked(ctx, actor, one.Key, func(locked *Register, stored *incident.Stored) error {
			if stored.Status == to { // a double click finds it done
				return nil
			}
			if err := locked.requireSeen(ctx, actor, stored, one.Seen); err != nil {
				return err
			}
			if ok, err := fits(locked, &stored.Summary); err != nil || !ok {
				return cmp.Or(err, change.ErrNotAsSeen)
			}
			_, err := locked.moveLocked(ctx, actor, stored, Move{To: to})
			return err
		})
		switch {
		case fault.Is(err, fault.Internal), fault.Is(err, fault.Unavailable):
			return nil, err
		case err != nil:
			left = append(left, one.Key)
		}
	}
	return left, nil
}

// Officers returns who in an actor's service an incident can be given to.
func (r *Register) Officers(ctx context.Context, actor identity.Actor) ([]identity.User, error) {
	if actor.Service == "" {
		return nil, nil
	}
	users, err := r.db.Users(ctx, store.UserFilter{Service: actor.Service, WithDemo: true})
	return slices.DeleteFunc(users, func(user identity.User) bool { return !completesIncidents(user) }), err
}

func completesIncidents(user identity.User) bool {
	return !user.Disabled && (user.Role == rules.Officer || user.Role == rules.QA)
}

// Reassign makes another user of the service responsible for an incident (1.4).
func (r *Register) Reassign(ctx context.Context, actor identity.Actor, key incident.Key, officer string) error {
	user, err := r.db.UserNamed(ctx, q.CleanText(officer))
	if err != nil && !fault.Is(err, fault.NotFound) {
		return err
	}
	_, err = r.update(ctx, actor, key, func(c *change.Change) error {
		switch {
		case !c.Access.Edit:
			return c.MayNotEdit()
		case user.Service != key.Service || !completesIncidents(user):
			return fault.InField(incident.OfficerField, "Select an officer of your service")
		}
		c.Given.Set(q.Officer.Path(), user.Name, q.Entered)
		return nil
	})
	return err
}

// SinceReview returns the last status move that a reviewer in a role made, or nil, and the history that follows it.
func SinceReview(history []incident.HistoryEntry, reviewer rules.Role) (review *incident.HistoryEntry, since []incident.HistoryEntry) {
	for i, entry := range slices.Backward(history) {
		reviewed := entry.FromStatus >= rules.Recorded || entry.ToStatus >= rules.Published
		if reviewed && entry.Role == reviewer && entry.FromStatus != entry.ToStatus {
			return &history[i], history[i+1:]
		}
	}
	return nil, nil
}

// ServiceReturns returns how every service stands for the reporting year that starts in April of a year.
func (r *Register) ServiceReturns(ctx context.Context, actor identity.Actor, year int) ([]incident.ServiceReturn, error) {
	if actor.Role != rules.National && !actor.Unrestricted {
		return nil, fault.New(fault.Forbidden, "Only national users can compare services.")
	}
	from := time.Date(year, time.April, 1, 0, 0, 0, 0, q.London)
	return r.db.Replica().ServiceReturns(ctx, from, from.AddDate(1, 0, 0), incident.LateAfterDays*24*time.Hour)
}
