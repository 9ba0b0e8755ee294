package suggesting

import (
	"context"
	"slices"
	"time"

	"example.com/irs/internal/incident"
	"example.com/irs/internal/store"
	"example.com/irs/internal/typeahead"
)

// round brings one service's examples up to date. It lists the incidents that count and reads only those
// that it does not know as they stand, so whatever has been undone, erased or deleted drops out.
type round struct {
	*Adviser
	learner *learner
	service string
	known   map[store.IncidentRevision]typeahead.Example

	mark    store.ChangeMark
	changed int
	model   *typeahead.Model // nil if the last one stands
	worked  time.Duration
}

func (r *round) run(ctx context.Context) error {
	var latest []store.IncidentRevision
	err := r.inTurn(func() (err error) {
		if r.mark, err = r.db.ChangeMark(ctx, r.service); err == nil {
			latest, err = r.db.RecordedRevisions(ctx, r.service, latestCalls, latestAdded)
		}
		return err
	})
	if err != nil {
		return err
	}
	var unknown []int64
	for _, one := range latest {
		if _, known := r.known[one]; !known {
			unknown = append(unknown, one.ID)
		}
	}
	dropped := len(r.known) - (len(latest) - len(unknown))
	if r.changed = len(unknown) + dropped; r.changed == 0 && r.known != nil {
		return nil
	}
	read, err := r.read(ctx, unknown)
	if err != nil {
		return err
	}
	known, examples := make(map[store.IncidentRevision]typeahead.Example, len(latest)), make([]typeahead.Example, len(latest))
	for i, one := range latest {
		example, had := r.known[one]
		if !had {
			example = read[one.ID]
		}
		known[one], examples[i] = example, example
	}
	return r.inTurn(func() error {
		r.known, r.model = known, typeahead.Learn(examples)
		return nil
	})
}

func (r *round) read(ctx context.Context, ids []int64) (map[int64]typeahead.Example, error) {
	const batchSize = 500
	examples := map[int64]typeahead.Example{}
	for batch := range slices.Chunk(ids, batchSize) {
		if err := r.inTurn(func() error {
			found, err := r.db.ReadableIncidents(ctx, r.service, batch)
			for _, inc := range found {
				examples[inc.ID] = typeahead.NewExample(inc.Effective, inc.GeneralNoteFor == incident.AllReaders)
			}
			return err
		}); err != nil {
			return nil, err
		}
	}
	return examples, nil
}

func (r *round) inTurn(work func() error) error {
	took, err := r.pace.inTurn(r.learner, work)
	r.worked += took
	return err
}
