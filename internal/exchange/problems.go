package exchange

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"example.com/irs/rules"
)

const (
	// maxGathered bounds memory. Past it, a problem that is not yet known is reported for each row that has it.
	maxGathered   = 10_000
	maxValueShown = 200
)

// problemList passes errors on as they come, and the rest once each, with their counts, at the end.
type problemList struct {
	mutex    sync.Mutex
	report   func(Problem)
	gathered map[Problem]*Problem // by the problem without its row
	order    []*Problem
	blocking bool
}

func (l *problemList) add(p Problem) { l.take(p, p.Severity != rules.Error) }

// addForRow passes on at once a problem that belongs beside its row's rejection.
func (l *problemList) addForRow(p Problem) { l.take(p, false) }

func (l *problemList) take(p Problem, gather bool) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if len(p.Value) > maxValueShown {
		p.Value = strings.ToValidUTF8(p.Value[:maxValueShown], "") + "…"
	}
	l.blocking = l.blocking || p.Severity != rules.Information
	p.Count = max(p.Count, 1)
	key := p
	key.Row, key.Count = 0, 0
	switch known := l.gathered[key]; {
	case known != nil && gather:
		known.Count, known.Row = known.Count+p.Count, min(known.Row, p.Row)
	case !gather, len(l.order) >= maxGathered:
		l.report(p)
	default:
		if l.gathered == nil {
			l.gathered = map[Problem]*Problem{}
		}
		p.Value = strings.Clone(p.Value) // not a part of its whole row
		key.Value = p.Value
		l.gathered[key], l.order = &p, append(l.order, &p)
	}
}

// flush reports what was gathered: warnings first, and the commonest of each first.
func (l *problemList) flush() {
	slices.SortStableFunc(l.order, func(a, b *Problem) int {
		return cmp.Or(cmp.Compare(b.Severity, a.Severity), cmp.Compare(b.Count, a.Count))
	})
	for _, p := range l.order {
		if p.Count > 1 {
			p.Message += fmt.Sprintf(" (%d rows)", p.Count)
		}
		l.report(*p)
	}
}
