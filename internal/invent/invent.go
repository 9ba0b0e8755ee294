// Package invent makes up valid incidents, for demonstrations, tests and benchmarks.
// It may import hierarchies, questions and rules.
package invent

import (
	"math/rand/v2"
	"strconv"
	"time"

	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// Station is where invented crews come from. Incidents happen within a few kilometres of it.
type Station struct {
	Service, Code, Town string
	Easting, Northing   int
}

// Inventor makes incidents. The same fields give the same incidents.
type Inventor struct {
	Seed uint64
	// From and To bound the times of call. An incident can close up to Longest after To.
	From, To time.Time
	// Prefix starts each incident number.
	Prefix string
	// Stations defaults to an invented dozen for each service.
	Stations []Station
}

// Longest is the longest that an invented incident lasts.
const Longest = 5 * time.Hour

// Year returns an inventor for the reporting year that starts in April of year, stopping short of now.
// It reports false if none of that year has passed.
func Year(seed uint64, year int, now time.Time) (Inventor, bool) {
	from := time.Date(year, time.April, 1, 0, 0, 0, 0, q.London)
	to := from.AddDate(1, 0, 0)
	if latest := now.Add(-Longest).Truncate(24 * time.Hour); latest.Before(to) {
		to = latest
	}
	return Inventor{Seed: seed, From: from, To: to, Prefix: "G" + strconv.Itoa(year) + "-" + strconv.FormatUint(seed, 36) + "-"}, to.After(from)
}

// Incident returns the nth of count incidents, counting from 0. Their calls are spread over the period in
// order of day. Each is complete, and all but the latest few in a hundred are Published.
func (inv Inventor) Incident(n, count int) *q.Document {
	s := &sketch{Rand: rand.New(rand.NewPCG(inv.Seed, uint64(n)*0x9e3779b97f4a7c15)), record: &q.Record{}}
	stations := inv.Stations
	if len(stations) == 0 {
		stations = everywhere
	}
	s.station = pick(s, stations)
	s.set(q.IncidentNumber, inv.Prefix+strconv.Itoa(n+1))
	s.call = inv.timeOfCall(s, (float64(n)+s.Float64())/float64(count))
	s.draw(weighted(s, mix))

	status := rules.Published
	if n >= count-count/25 {
		status = pick(s, []rules.Status{rules.Closed, rules.Recorded, rules.Published})
	}
	return &q.Document{Status: new(int(status)), Record: s.given()}
}

// callsByHour is an invented daily rhythm: quiet before dawn, busiest in the early evening.
var callsByHour = [24]int{4, 3, 3, 2, 2, 2, 2, 3, 4, 5, 5, 5, 6, 6, 6, 7, 8, 9, 9, 9, 8, 7, 6, 5}

var hours = func() (hours []choice[int]) {
	for hour, weight := range callsByHour {
		hours = append(hours, choice[int]{weight, hour})
	}
	return hours
}()

func (inv Inventor) timeOfCall(s *sketch, share float64) time.Time {
	even := inv.From.Add(time.Duration(share * float64(inv.To.Sub(inv.From)))).Truncate(time.Second).In(q.London)
	call := time.Date(even.Year(), even.Month(), even.Day(), weighted(s, hours), even.Minute(), s.IntN(60), 0, q.London)
	if call.Before(inv.From) || !call.Before(inv.To) {
		return even
	}
	return call
}

// choice is a value and how often it is chosen, relative to its fellows.
type choice[T any] struct {
	weight int
	value  T
}

func weighted[T any](s *sketch, choices []choice[T]) T {
	total := 0
	for _, c := range choices {
		total += c.weight
	}
	n := s.IntN(total)
	for _, c := range choices[1:] {
		if n -= c.weight; n < 0 {
			return c.value
		}
	}
	return choices[0].value
}

func pick[T any](s *sketch, values []T) T { return values[s.IntN(len(values))] }
