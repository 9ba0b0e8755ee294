package suggesting

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestLearningRestsOnlyWhilePagesAreInUseAndNobodyWaits(t *testing.T) {
	for name, c := range map[string]struct {
		inUse, awaited bool
		want           time.Duration
	}{
		"idle":    {want: 2 * time.Second},
		"in use":  {inUse: true, want: (2 + restFactor) * time.Second},
		"awaited": {inUse: true, awaited: true, want: 2 * time.Second},
	} {
		synctest.Test(t, func(t *testing.T) {
			p, l, began := &pace{}, &learner{}, time.Now()
			if c.awaited {
				defer p.await(l)()
			}
			for range 2 {
				if _, err := p.inTurn(l, func() error {
					if time.Sleep(time.Second); c.inUse {
						p.askedAt.Store(new(time.Now()))
					}
					return nil
				}); err != nil {
					t.Fatal(err)
				}
			}
			if took := time.Since(began); took != c.want {
				t.Errorf("%s: two pieces took %v, and not %v", name, took, c.want)
			}
		})
	}
}
