//go:build unix

package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"example.com/irs/internal/testkit"
)

// writers keep changing incidents through the API, and remember what was acknowledged.
// Each counts upwards, and starts another incident at every tenth write.
type writers struct {
	t      *testing.T
	system *caller
	stop   func()
	count  atomic.Int64
	// acknowledged has the highest count that each incident is known to hold, by its number.
	acknowledged sync.Map
}

func startWriters(t *testing.T, system *caller, servers ...*site) *writers {
	ctx, cancel := context.WithCancel(t.Context())
	var running sync.WaitGroup
	w := &writers{t: t, system: system, stop: func() { cancel(); running.Wait() }}
	t.Cleanup(w.stop)
	var addresses []string
	for _, s := range servers {
		addresses = append(addresses, s.incidentURL(""))
	}
	for writer := range 4 {
		running.Go(func() {
			for n := 1; ctx.Err() == nil; n++ {
				number := fmt.Sprintf("w%d-%d", writer, n/10)
				switch got := system.send(http.MethodPatch, addresses[n%len(addresses)]+number, noted(strconv.Itoa(n))); got.status {
				case http.StatusOK, http.StatusCreated:
					w.acknowledged.Store(number, n)
					w.count.Add(1)
				case 0, http.StatusServiceUnavailable:
					time.Sleep(20 * time.Millisecond)
				default:
					t.Errorf("a write got %d: %s", got.status, got.body)
					return
				}
			}
		})
	}
	return w
}

// progress waits for more writes to succeed.
func (w *writers) progress() {
	w.t.Helper()
	enough := w.count.Load() + 40
	eventually(w.t, "writes are acknowledged", func() bool { return w.count.Load() >= enough })
}

// verify stops the writers, and checks that every acknowledged write is there and that none is half applied.
func (w *writers) verify(s *site, databaseURL string) {
	w.t.Helper()
	w.stop()
	for number, n := range w.acknowledged.Range {
		var found struct {
			Answers struct {
				Officer string `json:"1.4"`
			}
			Notes struct{ General string }
		}
		must(w.t, json.Unmarshal([]byte(w.system.get(s.incidentURL(number.(string))).is(w.t, http.StatusOK).body), &found))
		if held, _ := strconv.Atoi(found.Notes.General); held < n.(int) || found.Answers.Officer != found.Notes.General {
			w.t.Errorf("write %d to %s was acknowledged, and it holds %+v", n, number, found)
		}
	}
	var torn, entries int64
	must(w.t, testkit.SQL(w.t, databaseURL).QueryRow(`
		select count(*) filter (where i.version is distinct from h.entries), sum(h.entries) filter (where i.number like 'w%')
		from incidents i full join (select incident_id, count(*) as entries from history group by 1) h on h.incident_id = i.id`).Scan(&torn, &entries))
	if torn > 0 || entries < w.count.Load() {
		w.t.Errorf("%d incidents disagree with their history, which has %d entries for %d writes", torn, entries, w.count.Load())
	}
}
