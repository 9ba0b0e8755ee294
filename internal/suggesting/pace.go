package suggesting

import (
	"sync"
	"sync/atomic"
	"time"
)

// pace keeps learning from slowing the pages, as it would when a restart has every service's to do at once.
// One learner works at a time. One that nobody is waiting for gives way to those that somebody is,
// and while people are using the pages such learners together take a tenth of one core.
type pace struct {
	askedAt atomic.Pointer[time.Time] // when a model was last asked for
	waiting atomic.Int32              // callers, over all learners

	turn      sync.Mutex // also guards restUntil
	restUntil time.Time
}

// await notes that a caller is waiting for a learner, until the result is called.
func (p *pace) await(l *learner) (done func()) {
	p.waiting.Add(1)
	l.waiting.Add(1)
	return func() {
		l.waiting.Add(-1)
		p.waiting.Add(-1)
	}
}

// inTurn does one piece of a learner's work, and says how long that took.
func (p *pace) inTurn(l *learner, work func() error) (took time.Duration, err error) {
	const lookAgain, inUseFor = 100 * time.Millisecond, 2 * time.Second
	for p.turn.Lock(); l.waiting.Load() == 0 && (p.waiting.Load() > 0 || time.Now().Before(p.restUntil)); p.turn.Lock() {
		p.turn.Unlock()
		time.Sleep(lookAgain)
	}
	defer p.turn.Unlock()
	began := time.Now()
	err = work()
	took = time.Since(began)
	if asked := p.askedAt.Load(); asked != nil && time.Since(*asked) < inUseFor {
		p.restUntil = time.Now().Add(restFactor * took)
	}
	return took, err
}
