package store

import (
	"context"
	"crypto/rand"
	"fmt"
	"sync"
	"time"
)

// choreLease is how long the others wait for a process that died in the middle of a chore.
const choreLease = 15 * time.Second

// Alone runs a chore unless another process is running it, in which case it does nothing. It holds a lease and no
// connection, so the work may take any number of transactions. If the lease is lost, the work's context ends.
func (s *Store) Alone(ctx context.Context, chore string, work func(context.Context) error) error {
	holder := rand.Text()
	taken, err := s.exec(ctx, `
		insert into chores (name, holder, held_until) values ($1, $2, now() + make_interval(secs => $3))
		on conflict (name) do update set holder = excluded.holder, held_until = excluded.held_until where chores.held_until < now()`,
		chore, holder, choreLease.Seconds())
	if err != nil || taken == 0 {
		return err
	}
	// The lease has a caller of its own, so that it never queues behind the work.
	leasing := ForRequest(context.WithoutCancel(ctx), Caller{Role: "leases"})
	working, stop := context.WithCancelCause(ctx)
	var renewing sync.WaitGroup
	renewing.Go(func() {
		for ticks := time.Tick(choreLease / 5); ; {
			select {
			case <-working.Done():
				return
			case <-ticks:
				if err := s.execOne(leasing, `update chores set held_until = now() + make_interval(secs => $3) where name = $1 and holder = $2`,
					chore, holder, choreLease.Seconds()); err != nil {
					stop(fmt.Errorf("keep the lease on %s: %w", chore, err))
				}
			}
		}
	})
	defer func() {
		stop(nil)
		renewing.Wait()
		_, _ = s.exec(leasing, `delete from chores where name = $1 and holder = $2`, chore, holder) // or else it runs out
	}()
	if err = work(working); err != nil && working.Err() != nil {
		return context.Cause(working)
	}
	return err
}
