package demo

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/internal/invent"
	"example.com/irs/internal/store"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

const day = 24 * time.Hour

// addIncidents runs in the transaction that made the accounts and stations.
func addIncidents(ctx context.Context, db *store.Store, now time.Time) error {
	s := &stage{ctx: ctx, db: db, now: now}
	for _, station := range Stations() {
		s.stations = append(s.stations, invent.Station{
			Service: station.Service, Code: station.Code, Town: station.Name, Easting: station.Easting, Northing: station.Northing,
		})
	}
	if s.questions, s.err = addQuestions(ctx, db, now); s.err == nil {
		s.err = addFigures(ctx, db, now)
	}
	if s.err == nil {
		s.err = addWards(ctx, db, now)
	}
	s.importOldSystem()
	s.publishHistory()
	s.makeCut("first")
	s.watchPrimaryFires()
	s.playRecentIncidents()
	s.makeCut("second")
	s.writeOnTheBoard()
	return s.err
}

// stage plays out invented incidents through the real use cases, on a clock of its own. It stops at the first error.
type stage struct {
	ctx       context.Context
	db        *store.Store
	now       time.Time
	clock     time.Time
	stations  []invent.Station
	questions *q.Set
	err       error
}

func (s *stage) register() *incidents.Register {
	return incidents.New(s.db, func() time.Time { return s.clock })
}

const publishedWeeks = 104

// publishHistory fills two years, a week at a time, so that the reports have something to show.
func (s *stage) publishHistory() {
	const each = 16
	planted := newExamples()
	for week := publishedWeeks; week > 1 && s.err == nil; week-- {
		from := s.now.Add(-time.Duration(week) * 7 * day)
		inventor := invent.Inventor{Seed: uint64(week), From: from, To: from.Add(7 * day), Prefix: from.Format("060102") + "-", Stations: s.stations}
		docs := make([]*q.Document, each)
		for n := range docs {
			docs[n] = inventor.Incident(n, each)
			docs[n].Status = new(int(rules.Published))
			docs[n].Record = planted.plant(docs[n].Record, week+n)
			s.answerOwnQuestions(docs[n].Record, rand.New(rand.NewPCG(uint64(week), uint64(n))))
		}
		s.clock = inventor.To.Add(time.Duration(1+week%5) * day)
		var results []incidents.Imported
		results, s.err = s.register().Import(s.ctx, identity.CommandActor(), docs, false)
		if i := slices.IndexFunc(results, func(r incidents.Imported) bool { return r.Err != nil }); i >= 0 {
			s.err = fmt.Errorf("load a demonstration incident: %w", results[i].Err)
		}
	}
}

// step is a status move by one of the demonstration's people.
type step struct {
	by   identity.Profile
	to   rules.Status
	note string
}

// remark is a query pinned to a question, or with none, a reply to the first thread.
type remark struct {
	by    identity.Profile
	about *q.Question
	text  string
}

// story is one recent incident. The control room sends its part; if there are steps, the officer first completes it.
type story struct {
	mobilise string // the type that it must have been mobilised as
	sentAt   rules.Status
	steps    []step
	remarks  []remark // made after the steps
	fromDS   bool     // the neighbour attended, over the border
	// repeated has the neighbour's control room send the same incident as its own, and so makes a likely duplicate.
	repeated bool
	withPlan bool
	claimed  bool // somebody has made a claim about it
}

func stories() []story {
	recorded, published := step{by: Officer, to: rules.Recorded}, step{by: QA, to: rules.Published}
	return []story{
		{mobilise: "3"}, // old enough to be overdue
		{mobilise: "47", steps: []step{recorded, published}, remarks: []remark{
			{National, q.PropertyType, "Is this the right type of property for the address?"}, {by: QA, text: "Yes. The officer has confirmed it."},
		}},
		{mobilise: "90", steps: []step{recorded}, remarks: []remark{{QA, q.TimeOfStop, "Was the stop message really sent at this time?"}}},
		{mobilise: "46", steps: []step{recorded}, repeated: true},
		{mobilise: "60", steps: []step{recorded, published, {by: National, to: rules.ClosedByNational}}},
		{mobilise: "36", withPlan: true, steps: []step{recorded, published, {National, rules.QueriedByNational, "Please confirm the source of ignition."}}},
		{mobilise: "50", claimed: true, steps: []step{recorded, {QA, rules.PublishedWithConditions, "Awaiting the fire investigator's report."}}},
		{mobilise: "1", steps: []step{{Officer, rules.Cancelled, "Raised twice by the control room."}}},
		{mobilise: "91", steps: []step{recorded, {QA, rules.ClosedWithQueries, "Please check the crew numbers."}}},
		{mobilise: "46", fromDS: true, steps: []step{{by: NeighbourOfficer, to: rules.Recorded}}},
		{mobilise: "138", steps: []step{{Officer, rules.RecordedWithQueries, "Does the extrication time include making the car safe?"}}},
		{mobilise: "1", steps: []step{recorded}},
		{mobilise: "47", steps: []step{recorded}},
		{mobilise: "128", steps: []step{recorded}},
		{mobilise: "36", withPlan: true},
		{mobilise: "60"},
		{mobilise: "90"},
		{mobilise: "47"},
		{mobilise: "1"},
		{mobilise: "3", sentAt: rules.UnderControl},
		{mobilise: "47", sentAt: rules.Mobilised},
	}
}

func (s *stage) playRecentIncidents() {
	all := stories()
	for i, story := range all {
		from := s.now.Add(-invent.Longest - time.Duration(len(all)-i)*9*time.Hour)
		inventor := invent.Inventor{From: from, To: from.Add(time.Hour), Stations: s.stations[:1]}
		control, officer := Control, Officer
		if story.fromDS {
			inventor.Stations = s.stations[len(s.stations)-3:][:1]
			control.Service, officer = NeighbourOfficer.Service, NeighbourOfficer
		}
		var whole *q.Record
		for inventor.Seed = uint64(i) << 20; whole == nil || whole.Value(q.MobiliseType) != story.mobilise; inventor.Seed++ {
			whole = inventor.Incident(0, 1).Record
		}
		whole.Set(q.IncidentNumber.Path(), s.now.Format("0601")+strconv.Itoa(1001+i), q.Prepopulated)
		whole.Set(q.Officer.Path(), officer.Name, q.Prepopulated)
		if story.fromDS {
			whole.Set(q.OverTheBorder.Path(), q.Yes, q.Prepopulated)
			whole.Set(q.Territory.Path(), Officer.Service, q.Prepopulated)
		}
		s.clock = from.Add(invent.Longest)
		s.play(story, whole, control, officer)
		if story.withPlan {
			s.attachPlan(incident.Key{Service: whole.Value(q.Service), Number: whole.Value(q.IncidentNumber)})
		}
		if story.claimed {
			s.answerClaim(whole)
		}
		if story.repeated {
			s.repeat(whole)
		}
	}
}

func (s *stage) play(story story, whole *q.Record, control, officer identity.Profile) {
	key := incident.Key{Service: whole.Value(q.Service), Number: whole.Value(q.IncidentNumber)}
	write := func(actor identity.Actor, doc *q.Document) {
		if s.err == nil {
			_, s.err = s.register().Write(s.ctx, actor, key, incidents.Write{Document: doc})
		}
	}
	if story.sentAt == 0 {
		story.sentAt = rules.Closed
	}
	write(identity.Actor{Name: control.Name, Role: control.Role, Service: control.Service, Channel: identity.API},
		&q.Document{Status: new(int(story.sentAt)), Record: controlRoomsPart(whole, story.sentAt)})
	for i, step := range story.steps {
		s.clock = s.clock.Add(2 * time.Hour)
		if i == 0 {
			write(s.actor(officer), &q.Document{Record: whole})
		}
		if actor := s.actor(step.by); s.err == nil {
			_, s.err = s.register().Move(s.ctx, actor, key, incidents.Move{To: step.to, Note: step.note})
		}
	}
	for _, one := range story.remarks {
		s.clock = s.clock.Add(2 * time.Hour)
		said := incident.Remark{Text: one.text, About: incident.Pin{Question: one.about}}
		if one.about == nil {
			said.Thread = 1
		}
		if actor := s.actor(one.by); s.err == nil {
			s.err = s.register().Remark(s.ctx, actor, key, said)
		}
	}
}

// repeat has the neighbour's control room send its own call to the same place.
func (s *stage) repeat(whole *q.Record) {
	control, call := Control, controlRoomsPart(whole, rules.Closed)
	control.Service = NeighbourOfficer.Service
	for len(call.Rows(q.Vehicles)) > 0 {
		call.RemoveRow(q.Vehicles, 0)
	}
	call.Set(q.Service.Path(), control.Service, q.Prepopulated)
	call.Set(q.Territory.Path(), control.Service, q.Prepopulated)
	call.Set(q.Station.Path(), NeighbourOfficer.Station, q.Prepopulated)
	call.Set(q.Officer.Path(), NeighbourOfficer.Name, q.Prepopulated)
	s.play(story{}, call, control, NeighbourOfficer)
}

func (s *stage) actor(profile identity.Profile) (actor identity.Actor) {
	if s.err == nil {
		actor, s.err = Actor(s.ctx, s.db, profile)
	}
	return actor
}

// controlRoomsPart is sections 1, 2 and 4 and the vehicles, as far as they are known at a status.
func controlRoomsPart(whole *q.Record, status rules.Status) *q.Record {
	knownFrom := map[*q.Question]rules.Status{
		q.TimeAtScene: rules.ArrivedAtScene, q.TimeOfStop: rules.UnderControl, q.TimeClosed: rules.Closed, q.TimeAvailable: rules.Closed,
	}
	part := &q.Record{}
	for p, a := range whole.Answers() {
		if question := p.Question; (question.Section <= 2 || question.Section == 4 || question.Group == q.Vehicles) && status >= knownFrom[question] {
			part.Put(p, a)
		}
	}
	return part
}
