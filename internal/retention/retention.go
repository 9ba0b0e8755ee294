// Package retention forgets personal details on time, answers subject access requests, and shows who saw what.
// It may import anything in internal.
package retention

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/internal/privacy"
	"example.com/irs/internal/store"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// Keeper looks after the personal data of every service.
type Keeper struct {
	db       *store.Store
	now      func() time.Time
	register *incidents.Register
}

// New returns the keeper of a database.
func New(db *store.Store, now func() time.Time) *Keeper {
	return &Keeper{db, now, incidents.New(db, now)}
}

// require refuses an actor who has none of the roles in a service.
func require(actor identity.Actor, service string, roles ...rules.Role) error {
	if service != "" && (actor.Unrestricted || incident.ActsFor(actor, service) && slices.Contains(roles, actor.Role)) {
		return nil
	}
	if !slices.Contains(roles, rules.Admin) {
		return fault.New(fault.Forbidden, "Only a service's own QA team can do this.")
	}
	return fault.New(fault.Forbidden, "This is for a service's own administrators.")
}

func (k *Keeper) log(ctx context.Context, db *store.Store, actor identity.Actor, service, format string, args ...any) error {
	return db.AddAccountEvent(ctx, identity.AccountEvent{Service: service, At: k.now(), Actor: actor.Name, Action: fmt.Sprintf(format, args...)})
}

// Standing returns the period of the actor's service, its holds and its latest runs.
func (k *Keeper) Standing(ctx context.Context, actor identity.Actor) (period privacy.Period, holds []privacy.Hold, runs []privacy.Run, err error) {
	if err := require(actor, actor.Service, rules.Admin); err != nil {
		return period, nil, nil, err
	}
	periods, err := k.db.RetentionPeriods(ctx, actor.Service)
	if len(periods) > 0 {
		period = periods[0]
	}
	if err == nil {
		holds, err = k.db.Holds(ctx, actor.Service)
	}
	if err == nil {
		const latest = 10
		runs, err = k.db.RetentionRuns(ctx, actor.Service, latest)
	}
	return period, holds, runs, err
}

// Preview counts what anonymising would do, and changes nothing.
func (k *Keeper) Preview(ctx context.Context, actor identity.Actor, due privacy.Due) (privacy.Preview, error) {
	if err := require(actor, due.Service, rules.Admin); err != nil {
		return privacy.Preview{}, err
	}
	if err := k.requireService(ctx, due.Service); err != nil {
		return privacy.Preview{}, err
	}
	return k.db.PreviewRetention(store.Patiently(ctx), due)
}

func (k *Keeper) requireService(ctx context.Context, code string) error {
	_, err := k.db.Service(ctx, code)
	if fault.Is(err, fault.NotFound) {
		return fault.New(fault.Invalid, "There is no service with the code %q.", code)
	}
	return err
}

// SetPeriod starts or changes the period of the actor's service. It refuses if that would anonymise more incidents than they agreed to.
func (k *Keeper) SetPeriod(ctx context.Context, actor identity.Actor, years, agreed int) error {
	period := privacy.Period{Service: actor.Service, Years: years, SetAt: k.now(), SetBy: actor.Name}
	preview, err := k.Preview(ctx, actor, period.DueAt(k.now()))
	if err != nil {
		return err
	}
	if preview.Incidents > agreed {
		return fault.New(fault.Invalid, "Check the number and confirm again: this would now anonymise %s", privacy.Count(preview.Incidents, "incident"))
	}
	return k.db.Transact(ctx, func(tx *store.Store) error {
		if err := tx.SetRetentionPeriod(ctx, period); err != nil {
			return err
		}
		return k.log(ctx, tx, actor, actor.Service, "Set the retention period to %s, with %s due", privacy.Count(years, "year"), privacy.Count(preview.Incidents, "incident"))
	})
}

// EndPeriod stops anonymising for the actor's service. A run that is under way stops after its batch.
func (k *Keeper) EndPeriod(ctx context.Context, actor identity.Actor) error {
	if err := require(actor, actor.Service, rules.Admin); err != nil {
		return err
	}
	return k.db.Transact(ctx, func(tx *store.Store) error {
		if err := tx.SetRetentionPeriod(ctx, privacy.Period{Service: actor.Service}); err != nil {
			return err
		}
		return k.log(ctx, tx, actor, actor.Service, "Turned the retention period off")
	})
}

// Hold keeps incidents from being anonymised, all of them or none. Their numbers come a line for each, or with commas between.
func (k *Keeper) Hold(ctx context.Context, actor identity.Actor, numbers, reason string) (held int, err error) {
	const mostAtOnce, longestReason = 200, 200
	if err := require(actor, actor.Service, rules.Admin); err != nil {
		return 0, err
	}
	var keys []incident.Key
	for _, number := range strings.FieldsFunc(numbers, func(r rune) bool { return r == '\n' || r == ',' }) {
		if key := (incident.Key{Service: actor.Service, Number: q.IncidentNumber.Normalise(number)}); key.Number != "" && !slices.Contains(keys, key) {
			if keys = append(keys, key); len(keys) > mostAtOnce {
				return 0, fault.InField(privacy.NumbersField, "Enter %d incident numbers at most", mostAtOnce)
			}
		}
	}
	switch reason = q.CleanText(reason); {
	case len(keys) == 0:
		return 0, fault.InField(privacy.NumbersField, "Enter the number of an incident to hold")
	case utf8.RuneCountInString(reason) > longestReason:
		return 0, fault.InField(privacy.ReasonField, "Shorten the reason to %d characters or fewer", longestReason)
	}
	return len(keys), k.db.Transact(ctx, func(tx *store.Store) error {
		found, err := tx.LockIncidents(ctx, keys...)
		if err != nil {
			return err
		}
		var problems []error
		for _, key := range keys {
			i := slices.IndexFunc(found, func(inc *incident.Stored) bool { return inc.Key == key })
			if i < 0 {
				problems = append(problems, fault.InField(privacy.NumbersField, "Check the number %.50s: your service attended no such incident", key.Number))
				continue
			}
			if err := tx.AddHold(ctx, privacy.Hold{Key: key, IncidentID: found[i].ID, Reason: reason, HeldAt: k.now(), HeldBy: actor.Name}); err != nil {
				return err
			}
			if err := k.log(ctx, tx, actor, actor.Service, "Held incident %s back from anonymising", key.Number); err != nil {
				return err
			}
		}
		return errors.Join(problems...)
	})
}

// Release ends a hold. If the period has run out for its incident, the next day's run anonymises it.
func (k *Keeper) Release(ctx context.Context, actor identity.Actor, incidentID int64) error {
	if err := require(actor, actor.Service, rules.Admin); err != nil {
		return err
	}
	return k.db.Transact(ctx, func(tx *store.Store) error {
		number, err := tx.ReleaseHold(ctx, actor.Service, incidentID)
		if fault.Is(err, fault.NotFound) {
			return nil // the second of a double click
		} else if err != nil {
			return err
		}
		return k.log(ctx, tx, actor, actor.Service, "Released the hold on incident %s", number)
	})
}

// AccessLog returns part of the log of who saw names and who downloaded what. A national administrator has the downloads of no one service.
func (k *Keeper) AccessLog(ctx context.Context, actor identity.Actor, f privacy.AccessFilter, limit, offset int) ([]privacy.Access, error) {
	if f.Service = actor.Service; !actor.IsNationalAdmin() {
		if err := require(actor, actor.Service, rules.Admin, rules.QA); err != nil {
			return nil, err
		}
	}
	return k.db.Replica().AccessLog(ctx, f, limit, offset)
}
