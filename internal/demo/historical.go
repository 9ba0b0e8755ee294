package demo

import (
	"fmt"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/incidents"
	"example.com/irs/internal/invent"
	q "example.com/irs/questions"
)

// importOldSystem brings in the week before the demonstration's two years as history, with the few answers that another system would have.
func (s *stage) importOldSystem() {
	if s.err != nil {
		return
	}
	const each = 8
	from := s.now.Add(-(publishedWeeks + 1) * 7 * day)
	inventor := invent.Inventor{Seed: 1, From: from, To: from.Add(7 * day), Prefix: "OLD-", Stations: s.stations[:1]}
	docs := make([]incidents.Incoming, each)
	for n := range docs {
		whole, kept := inventor.Incident(n, each).Record, &q.Record{}
		for _, question := range []*q.Question{q.IncidentNumber, q.Service, q.Station, q.TimeOfCall, q.Category, q.PropertyType, q.Easting, q.Northing} {
			kept.Set(question.Path(), whole.Value(question), q.Prepopulated)
		}
		docs[n].Document = &q.Document{Record: kept}
	}
	s.clock = inventor.To.Add(day)
	batch, err := s.register().NewBatch(s.ctx, identity.CommandActor(), docs, incidents.ImportOptions{Historical: true})
	if s.err = err; err != nil {
		return
	}
	results, err := s.register().StoreBatch(s.ctx, batch)
	s.err = err
	for _, result := range results {
		if result.Err != nil {
			s.err = fmt.Errorf("load the demonstration's history: %w", result.Err)
		}
	}
}
