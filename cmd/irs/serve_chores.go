package main

import (
	"context"
	"sync"
	"time"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/retention"
	"example.com/irs/internal/store"
	"example.com/irs/internal/suggesting"
	"example.com/irs/web"
)

// chore is work that a server does in the background. It must be safe to stop at any point, and to run again at once.
type chore struct {
	// name completes "could not", and is what the processes know it by.
	name     string
	interval time.Duration
	work     func(context.Context) error
}

// chores lists the background work. One process of many does each at a time, soon after starting and then at its interval.
func chores(db *store.Store, config web.Config) []chore {
	return append([]chore{
		{"remove expired sessions", 10 * time.Minute, accounts.New(db, config.Accounts).Sweep},
		{"anonymise old incidents", 30 * time.Second, retention.New(db, time.Now).Sweep},
		{"remove old searches", time.Hour, suggesting.New(db, time.Now, config.Log).Sweep},
		{"look for stalled writes", 15 * time.Second, func(ctx context.Context) error {
			ended, err := db.EndStalledWrites(ctx, store.StallLimit)
			if ended > 0 {
				config.Log.Warn("ended the transaction of a process that had stalled while writing incidents", "transactions", ended)
			}
			return err
		}},
	}, noticeChores(db, config)...)
}

// startChores keeps the private cluster running and does the chores, until the function it returns is called.
func startChores(ctx context.Context, db *database, config web.Config) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	if db.cluster != nil {
		running.Go(func() {
			db.cluster.Keep(ctx, func(err error) { config.Log.Error("PostgreSQL had stopped", "restarted", err == nil, "error", err) })
		})
	}
	for _, c := range chores(db.Store, config) {
		running.Go(func() {
			ctx := store.ForRequest(ctx, store.Caller{Role: "chores"})
			for pause := time.Second; ; pause = c.interval {
				select {
				case <-ctx.Done():
					return
				case <-time.After(pause):
					if err := db.Alone(ctx, c.name, c.work); err != nil && ctx.Err() == nil {
						config.Log.Warn("could not "+c.name, "error", err)
					}
				}
			}
		})
	}
	return func() { cancel(); running.Wait() }
}
