package web

import (
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/form"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/store"
	"example.com/irs/internal/typeahead"
	"example.com/irs/questions"
	"example.com/irs/rules"
)

// addLists reads from the database what the questions of a page offer, and nothing that they do not need.
func (s *Server) addLists(c echo.Context, inc *incident.View, laid *form.Incident, asked []*questions.Question) error {
	ctx := c.Request().Context()
	needs := func(kind questions.Kind) bool {
		return slices.ContainsFunc(asked, func(q *questions.Question) bool { return q.Kind == kind })
	}
	if needs(questions.KindService) {
		services, err := s.db.Services(ctx)
		if err != nil {
			return err
		}
		for _, service := range services {
			if !service.Retired || service.Code == inc.Service || service.Code == inc.Territory {
				laid.Services = append(laid.Services, questions.Option{Code: service.Code, Label: service.Name})
			}
		}
	}
	if needs(questions.KindStation) {
		stations, err := s.db.Stations(ctx, inc.Service)
		if err != nil {
			return err
		}
		laid.OwnStation = actorOf(c).Station
		for _, station := range stations {
			if !station.Closed {
				laid.Stations = append(laid.Stations, questions.Option{Code: station.Code, Label: station.Name})
			}
		}
	}
	if slices.ContainsFunc(asked, typeahead.Remembers) {
		var err error
		if laid.LastTime, err = s.incidents.LastTime(ctx, actorOf(c), inc.Evaluation.Effective); err != nil {
			return err
		}
	}
	if slices.ContainsFunc(asked, typeahead.IsClosedList) {
		laid.Learned = s.adviser.Model(ctx, actorOf(c), inc.Service, freshnessFor(c))
	}
	if slices.Contains(asked, questions.Callsign) {
		return s.addAppliances(c, inc, laid)
	}
	return nil
}

// recentIncidents is how many of a station's incidents its recent appliances are taken from.
const recentIncidents = 20

func (s *Server) addAppliances(c echo.Context, inc *incident.View, laid *form.Incident) error {
	filter := selection.Selection{Service: inc.Service, Station: inc.Station}
	if filter.Station == "" {
		filter.Station = actorOf(c).Station
	}
	recent, err := s.incidents.List(c.Request().Context(), actorOf(c), filter, store.IncidentPage{Limit: recentIncidents}, incident.WithoutNames)
	records := make([]*questions.Record, len(recent))
	for i, one := range recent {
		records[i] = one.Evaluation.Effective
	}
	laid.Appliances = form.RecentAppliances(records)
	return err
}

// nextIncident returns the oldest draft that is the person's own, or else their station's and nobody's yet.
// One that is Closed comes first: any other may be waiting for the control room, or for the answer to a query.
func (s *Server) nextIncident(c echo.Context) (*incident.Summary, error) {
	actor := actorOf(c)
	waiting := slices.DeleteFunc(rules.Statuses(), func(status rules.Status) bool { return !status.IsDraft() || status == rules.Closed })
	var filters []selection.Selection
	for _, statuses := range [][]rules.Status{{rules.Closed}, waiting} {
		filters = append(filters, selection.Selection{Service: actor.Service, Statuses: statuses, Officer: actor.Name})
		if actor.Station != "" {
			filters = append(filters, selection.Selection{Service: actor.Service, Statuses: statuses, Station: actor.Station})
		}
	}
	for _, filter := range filters {
		found, err := s.incidents.Find(c.Request().Context(), actor, filter, store.IncidentPage{From: store.Cursor{Order: store.OldestCall}, Limit: 100})
		if err != nil {
			return nil, err
		}
		for _, one := range found {
			if one.Officer == "" || strings.EqualFold(one.Officer, actor.Name) {
				return &one, nil
			}
		}
	}
	return nil, nil
}
