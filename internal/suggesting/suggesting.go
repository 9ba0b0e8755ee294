// Package suggesting keeps what each service's own incidents suggest, and what its people search for and do not find.
// It may import questions, the pure packages and the store.
package suggesting

import (
	"context"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/store"
	"example.com/irs/internal/typeahead"
)

// A model learns from a service's latest calls, and from what was last added, which may be an import of old ones.
const (
	latestCalls = 15_000
	latestAdded = 10_000
)

// Freshness is how current a caller needs a model to be.
type Freshness int

const (
	// AsHeld neither waits nor asks the database. It is for a save or a keystroke.
	AsHeld Freshness = iota
	// SinceImports waits a moment if there has been an import. It is for opening a page.
	SinceImports
	// Current waits some seconds for every change so far.
	Current
)

const (
	// How long after learning starts a page still waits for it, and how long a caller waits for Current.
	pagePatience, currentPatience = 250 * time.Millisecond, 8 * time.Second
	// The age at which a model is checked against the incidents whatever the mark says, since a deletion leaves none.
	usualAge, currentAge = time.Minute, 5 * time.Second
	// Pages leave a service's learner idle for this many times as long as it last worked, so that a long import does not keep it busy.
	restFactor = 9
)

// Adviser holds a model for each service that has been asked about. The models are only a cache:
// each process makes its own from the incidents, so nothing is added to a save or an import.
type Adviser struct {
	db   *store.Store
	now  func() time.Time
	log  *slog.Logger
	pace pace

	mu       sync.Mutex // also guards each learner, but for its examples
	learners map[string]*learner
}

// learner keeps one service's model.
type learner struct {
	model *typeahead.Model
	// mark was read before the incidents that the model was made from, in the round that began at asOf.
	mark      store.ChangeMark
	asOf      time.Time
	restUntil time.Time
	// unsettled is true if the last round may have caught an import or an undoing part-way.
	unsettled bool
	// waiting counts the callers who are waiting for its round.
	waiting atomic.Int32

	// done is closed when the round that began at began ends. It is nil between rounds.
	done     chan struct{}
	began    time.Time
	examples map[store.IncidentRevision]typeahead.Example // the round's alone
}

// New returns an adviser that has learned nothing yet.
func New(db *store.Store, now func() time.Time, log *slog.Logger) *Adviser {
	return &Adviser{db: db, now: now, log: log, learners: map[string]*learner{}}
}

// Model returns what a service's incidents suggest. It is nil for somebody of another service, and until
// it has first been made. It never fails, since the shipped table or an older model will do.
func (a *Adviser) Model(ctx context.Context, actor identity.Actor, service string, freshness Freshness) *typeahead.Model {
	if actor.Service != service {
		return nil
	}
	asked := time.Now()
	a.pace.askedAt.Store(&asked)
	var mark store.ChangeMark
	if freshness != AsHeld {
		var err error
		if mark, err = a.db.ChangeMark(ctx, service); err != nil {
			freshness = AsHeld
		}
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	l := a.learners[service]
	if l == nil {
		l = &learner{}
		a.learners[service] = l
	}
	rested := asked.After(l.restUntil)
	switch {
	case freshness == Current:
		isCurrent := func() bool {
			return l.began.After(asked) && l.done == nil || l.mark == mark && asked.Sub(l.asOf) < currentAge
		}
		for waiting := true; waiting && !isCurrent() && l.asOf.Before(asked); {
			a.start(ctx, service, l)
			waiting = a.wait(ctx, l, asked.Add(currentPatience))
		}
	case freshness == SinceImports && rested && (l.mark.Imports != mark.Imports || l.unsettled && l.mark != mark):
		a.start(ctx, service, l)
		a.wait(ctx, l, l.began.Add(pagePatience))
	case rested && asked.Sub(l.asOf) > usualAge:
		a.start(ctx, service, l)
	}
	return l.model
}

// wait gives up the lock until the learner's round ends, and reports whether it did so in time.
func (a *Adviser) wait(ctx context.Context, l *learner, until time.Time) bool {
	done := l.done
	a.mu.Unlock()
	defer a.mu.Lock()
	defer a.pace.await(l)()
	ctx, cancel := context.WithDeadline(ctx, until)
	defer cancel()
	select {
	case <-done:
		return true
	case <-ctx.Done():
		return false
	}
}

// start begins a round of learning, unless one is under way. It outlives the request that needed it.
func (a *Adviser) start(ctx context.Context, service string, l *learner) {
	if l.done != nil {
		return
	}
	l.done, l.began = make(chan struct{}), time.Now()
	go func() {
		r := round{Adviser: a, learner: l, service: service, known: l.examples}
		err := r.run(store.Patiently(context.WithoutCancel(ctx)))
		a.mu.Lock()
		defer a.mu.Unlock()
		l.restUntil = time.Now().Add(restFactor * r.worked)
		if err != nil {
			a.log.Warn("suggestions could not be brought up to date", "service", service, "error", err)
			l.restUntil = time.Now().Add(currentAge)
		} else {
			l.unsettled = l.model != nil && (l.mark.Imports != r.mark.Imports || r.changed >= typeahead.Enough)
			l.examples, l.mark, l.asOf = r.known, r.mark, l.began
			if r.model != nil {
				l.model = r.model
			}
		}
		close(l.done)
		l.done = nil
	}()
}
