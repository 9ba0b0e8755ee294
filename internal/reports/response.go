package reports

import (
	"context"

	"example.com/irs/internal/store"
)

// Timing is how many seconds each stage of the response took, for one kind of incident.
type Timing struct {
	Label     string
	Incidents Count
	Stages    [store.Stages]Spread
}

// SlowMinutes is where the last band of response times starts.
const SlowMinutes = 20

// Responses is how quickly the first vehicle arrived.
type Responses struct {
	Timings []Timing // the first is of all incidents
	Minutes [SlowMinutes + 1]Count
	LeftOut []Row
}

// Responses times the first arrivals, and counts the incidents that cannot be timed.
func (o *Office) Responses(ctx context.Context, s Scope) (*Responses, error) {
	var (
		times   map[store.Traits]*[store.Stages][]store.Frequency
		tallies []store.Tally
	)
	err := o.db.Survey(ctx, func(tx *store.Store) (err error) {
		if times, err = tx.StageTimes(ctx, s.view, s.filter(store.Selection{Traits: store.Timed}), classTraits()); err != nil {
			return err
		}
		tallies, err = tx.Tallies(ctx, s.view, s.filter(store.Selection{}), store.Together, store.LateCall|store.NoArrival|store.OddArrival, 0)
		return err
	})
	var r Responses
	for _, c := range classes {
		timing := Timing{Label: c.label}
		for stage := range timing.Stages {
			var frequencies []store.Frequency
			for traits, stages := range times {
				if traits.Has(c.traits) {
					frequencies = append(frequencies, stages[stage]...)
				}
			}
			timing.Stages[stage] = spreadOf(frequencies)
		}
		timing.Incidents = Count{timing.Stages[store.Response].N, s.filter(store.Selection{Traits: store.Timed | c.traits})}
		if c.traits == 0 || timing.Incidents.N > 0 {
			r.Timings = append(r.Timings, timing)
		}
	}
	for minute := range r.Minutes {
		seconds := store.Span{From: minute * 60, To: minute*60 + 60}
		if minute == SlowMinutes {
			seconds.To = store.LongestResponse + 1
		}
		r.Minutes[minute].Filter = s.filter(store.Selection{Traits: store.Timed, Seconds: seconds})
	}
	for _, stages := range times {
		for _, f := range stages[store.Response] {
			r.Minutes[min(f.Value/60, SlowMinutes)].N += f.Incidents
		}
	}
	leftOut := func(label, note string, traits store.Traits) Row {
		return Row{label, note, []Count{s.count(tallies, store.Selection{Traits: traits})}}
	}
	r.LeftOut = []Row{
		leftOut("Late calls", "The fire was known to be out", store.LateCall),
		leftOut("No time of arrival", "No vehicle is listed, or none has 6.8", store.NoArrival),
		leftOut("Unlikely times", "Arrival is not after the call, or is over an hour after", store.OddArrival),
	}
	return &r, err
}
