package web

import (
	"cmp"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/form"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/questions"
	"example.com/irs/rules"
	"example.com/irs/views"
)

func (s *Server) reviewRoutes() {
	s.queueRoutes()
	s.getAndPost(incidentRoute+"/review", s.decisions(s.reviewPage), rules.QA, rules.National)
	s.getAndPost(incidentRoute+"/reassign", s.reassign, rules.Officer, rules.QA)
	s.getAndPost(incidentRoute+"/queries", s.decisions(s.queriesPage))
	s.get(incidentRoute+"/history", s.showHistory)
	s.getAndPost(incidentRoute+"/erase", s.eraseNames, rules.Admin)
}

// openTraced opens an incident for a page that the territory's service may not see.
func (s *Server) openTraced(c echo.Context, names incident.Names) (*incident.View, error) {
	ctx, actor, key := c.Request().Context(), actorOf(c), incidentKey(c)
	inc, err := s.incidents.Open(ctx, actor, key, incident.WithoutNames)
	switch {
	case err != nil:
		return nil, err
	case !incident.MayTrace(actor, &inc.Summary):
		return nil, incidents.ErrTerritoryOnly
	case bool(names): // asked for only now, so that a refusal is not logged as a viewing
		return s.incidents.Open(ctx, actor, key, names)
	}
	return inc, nil
}

func (s *Server) reviewPage(c echo.Context) (views.IncidentFrame, func(views.IncidentFrame) templ.Component, error) {
	frame, review, err := s.prepareReview(c)
	return frame, func(frame views.IncidentFrame) templ.Component { return views.ReviewPage(frame, review) }, err
}

func (s *Server) prepareReview(c echo.Context) (frame views.IncidentFrame, review views.Review, err error) {
	ctx, actor, place := c.Request().Context(), actorOf(c), s.queueOf(c)
	inc, err := s.openTraced(c, namesOnPage(c))
	if err != nil {
		return frame, review, err
	}
	frame, laid := incidentFrame(inc, "review"), layOut(inc)
	if frame.Action = place.on(frame.Tab); namesAskedFor(c) {
		frame.Action = c.Request().URL.RequestURI()
	}
	if err := s.addLists(c, inc, laid, []*questions.Question{questions.Service, questions.Station}); err != nil {
		return frame, review, err
	}
	review = views.Review{Queue: views.Link{Text: place.Title, Href: place.address()}, Sections: laid.Answers()}
	review.Blocking, review.Information = laid.Findings()
	scrutiny, err := s.incidents.Scrutinise(ctx, actor, inc.Summary)
	if err != nil {
		return frame, review, err
	}
	review.Duplicates = scrutiny[inc.ID].Duplicates
	history, err := s.incidents.HistoryWithAttachments(ctx, actor, &inc.Summary, incident.WithoutNames)
	if err != nil {
		return frame, review, err
	}
	review.LastLook, review.Since = incidents.SinceReview(history, actor.Role)
	next, err := s.nextInQueue(c, place, &inc.Summary)
	if next != nil {
		review.Next = views.Link{Text: next.Number, Href: place.on(reviewAddress(next))}
	}
	return frame, review, err
}

func reviewAddress(inc *incident.Summary) string {
	return form.AddressOf(inc.Service, inc.Number).Page("review")
}

func (s *Server) goOnInQueue(c echo.Context, before *incident.Summary, status rules.Status) error {
	place, message := s.queueOf(c), "Incident "+before.Number+" is now "+status.Label()+"."
	next, err := s.nextInQueue(c, place, before)
	if err != nil || next == nil { // the move has been made, whatever became of the next
		return s.done(c, place.address(), message)
	}
	return s.done(c, place.on(reviewAddress(next)), message+" This is the next one.")
}

func (s *Server) reassign(c echo.Context) error {
	ctx, actor := c.Request().Context(), actorOf(c)
	inc, err := s.openTraced(c, incident.WithoutNames)
	if err != nil {
		return err
	}
	if !inc.Access.Edit {
		return fault.New(fault.Forbidden, "Your account cannot change an incident that is %s.", inc.Status.Label())
	}
	users, err := s.incidents.Officers(ctx, actor)
	if err != nil {
		return err
	}
	var officers []views.Option
	for _, user := range users {
		officers = append(officers, views.Option{Value: user.Name, Label: cmp.Or(user.FullName, user.Name) + " (" + user.Name + ")"})
	}
	frame := incidentFrame(inc, "reassign")
	page := func(problems views.Problems) templ.Component {
		frame.Problems = problems
		return views.ReassignPage(frame, officers)
	}
	if !isPost(c) {
		return s.show(c, page(nil))
	}
	err = s.incidents.AsSeen(ctx, actor, inc.Key, seenOf(c).WhileEditing(), func(locked *incidents.Register) error {
		return locked.Reassign(ctx, actor, inc.Key, c.FormValue(incident.OfficerField))
	})
	if err != nil {
		return s.showAgainOrChanged(c, err, page)
	}
	back := "summary"
	if actor.Role == rules.QA {
		back = "review"
	}
	return s.done(c, frame.Address.Page(back), "Incident "+inc.Number+" has been reassigned to "+c.FormValue(incident.OfficerField)+".")
}
