// Package waiting waits for another process to finish something, saying so, and not for ever. It imports nothing of irs.
package waiting

import (
	"context"
	"fmt"
	"io"
	"time"
)

// For is a wait for another process.
type For struct {
	// Work completes "another irs process is", as in "upgrading the database".
	Work  string
	Limit time.Duration
	// Progress, if set, is told once the wait can be noticed, and now and then after that.
	Progress io.Writer
}

// Until calls try until it succeeds or fails, ctx ends or the limit has passed.
func (w For) Until(ctx context.Context, try func() (done bool, err error)) error {
	const retell, longestPause = 30 * time.Second, 100 * time.Millisecond
	began, tellAt := time.Now(), min(2*time.Second, w.Limit/2)
	for pause := time.Millisecond; ; pause = min(2*pause, longestPause) {
		if done, err := try(); done || err != nil {
			return err
		}
		switch waited := time.Since(began); {
		case waited > w.Limit:
			return fmt.Errorf("another irs process is still %s after %.0f minutes: let it finish, or stop it if it is stuck, and then try again", w.Work, w.Limit.Minutes())
		case waited > tellAt && w.Progress != nil:
			tellAt += retell
			_, _ = fmt.Fprintf(w.Progress, "Waiting for another irs process, which is %s. This gives up after %.0f minutes.\n", w.Work, w.Limit.Minutes())
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}
