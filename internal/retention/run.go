package retention

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/privacy"
	"example.com/irs/internal/store"
	"example.com/irs/internal/upload"
	"example.com/irs/rules"
)

// batchSize keeps each transaction to a fraction of a second, which is as long as anybody can be kept from an incident.
const batchSize = 100

// Anonymise does now what a retention period does. Each batch is all or nothing, so it can be stopped, and run again to finish.
// Progress is told how many are done after each batch, and can stop the run by returning an error.
func (k *Keeper) Anonymise(ctx context.Context, actor identity.Actor, due privacy.Due, progress func(done, total int) error) (privacy.Run, error) {
	if err := errors.Join(require(actor, due.Service, rules.Admin), k.requireService(ctx, due.Service)); err != nil {
		return privacy.Run{}, err
	}
	run, err := k.run(ctx, actor, due, progress)
	if err != nil || run.Incidents == 0 {
		return run, err
	}
	// An upload that is running says so every few seconds.
	return run, k.db.ForgetUnlinked(ctx, due.Service, k.now().Add(-time.Minute))
}

func (k *Keeper) run(ctx context.Context, actor identity.Actor, due privacy.Due, progress func(done, total int) error) (privacy.Run, error) {
	run := privacy.Run{At: k.now(), Actor: actor.Name, CalledBefore: due.Before}
	err := k.inBatches(ctx, actor, due, &run, batchSize, progress)
	if err == nil && run.ID != 0 { // those that somebody had locked are waited for, one at a time
		err = k.inBatches(ctx, actor, due, &run, 1, progress)
	}
	if err == nil {
		err = errors.Join(k.db.ForgetPremises(ctx), k.db.ForgetLeftovers(ctx, due))
	}
	if run.Finished = err == nil; run.Incidents == 0 {
		return run, err
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
	defer cancel()
	ending := ""
	if !run.Finished {
		ending = ", and stopped before the end"
	}
	return run, errors.Join(err, k.db.CountInRetentionRun(ctx, run.ID, 0, run.Finished),
		k.log(ctx, k.db, actor, due.Service, "Anonymised %s called before %s%s", privacy.Count(run.Incidents, "incident"), due.Day(), ending))
}

func (k *Keeper) inBatches(ctx context.Context, actor identity.Actor, due privacy.Due, run *privacy.Run, size int, progress func(done, total int) error) error {
	ids, err := k.db.DueIncidents(ctx, due)
	if err == nil && len(ids) > 0 && run.ID == 0 {
		err = k.db.AddRetentionRun(ctx, due.Service, run)
	}
	if err != nil {
		return err
	}
	total := run.Incidents + len(ids)
	for batch := range slices.Chunk(ids, size) {
		done := 0
		err := k.db.Transact(ctx, func(tx *store.Store) error {
			locked, damaged, err := tx.LockDueIncidents(ctx, due, batch)
			if err != nil {
				return err
			}
			done, run.Damaged = len(locked), slices.Compact(slices.Sorted(slices.Values(slices.Concat(run.Damaged, damaged))))
			if err := k.register.Anonymise(ctx, tx, actor, locked); err != nil {
				return err
			}
			return tx.CountInRetentionRun(ctx, run.ID, done, false)
		})
		if err != nil {
			return err
		}
		run.Incidents += done
		if err := progress(run.Incidents, total); err != nil {
			return err
		}
	}
	return nil
}

var errPeriodChanged = errors.New("the retention period has changed")

// Sweep anonymises what each service's period has run out for, once a day, and removes the uploads that have expired.
func (k *Keeper) Sweep(ctx context.Context) error {
	ctx = store.Patiently(ctx)
	periods, err := k.db.RetentionPeriods(ctx, "")
	if err != nil {
		return err
	}
	failures := []error{k.db.DeleteUploads(ctx, 0, k.now().Add(-upload.KeptFor))}
	for _, period := range periods {
		if err := k.sweep(ctx, period); err != nil && !errors.Is(err, errPeriodChanged) {
			failures = append(failures, fmt.Errorf("%s: %w", period.Service, err))
		}
	}
	return errors.Join(failures...)
}

func (k *Keeper) sweep(ctx context.Context, period privacy.Period) error {
	due := period.DueAt(k.now())
	if period.DoneBefore != nil && period.DoneBefore.Equal(due.Before) {
		return nil
	}
	stillWanted := func(int, int) error {
		current, err := k.db.RetentionPeriods(ctx, period.Service)
		if err == nil && (len(current) == 0 || current[0].Years != period.Years) {
			return errPeriodChanged
		}
		return err
	}
	if err := stillWanted(0, 0); err != nil { // another service's run may have taken a long time
		return err
	}
	run, err := k.run(ctx, privacy.PeriodActor(period.Service), due, stillWanted)
	if err == nil && len(run.Damaged) > 0 {
		err = k.log(ctx, k.db, privacy.PeriodActor(period.Service), period.Service, "Could not anonymise these damaged incidents: %s", strings.Join(run.Damaged, ", "))
	}
	if err != nil {
		return err
	}
	return k.db.SetRetentionDone(ctx, period.Service, due.Before)
}
