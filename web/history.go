package web

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/views"
)

func (s *Server) showHistory(c echo.Context) error {
	ctx, actor := c.Request().Context(), actorOf(c)
	inc, err := s.openTraced(c, incident.WithoutNames)
	if err != nil {
		return err
	}
	history := views.History{WithNames: inc.Access.Names && c.QueryParam("names") == "yes"}
	if history.Entries, err = s.incidents.HistoryWithAttachments(ctx, actor, &inc.Summary, incident.Names(history.WithNames)); err != nil {
		return err
	}
	if incident.MayReadNameLog(actor, &inc.Summary) {
		if history.NameLog, err = s.incidents.NameLog(ctx, actor, &inc.Summary); err != nil {
			return err
		}
	}
	return s.show(c, views.HistoryPage(incidentFrame(inc, "history"), history))
}

func (s *Server) eraseNames(c echo.Context) error {
	ctx, actor := c.Request().Context(), actorOf(c)
	inc, err := s.openTraced(c, incident.WithoutNames)
	if err != nil {
		return err
	}
	victims, err := s.incidents.NamedVictims(ctx, actor, inc.Key)
	if err != nil {
		return err
	}
	posted := c.Request().PostForm
	frame, erasure := incidentFrame(inc, "erase"), incident.Erasure{Victims: posted[views.VictimInput], Name: posted.Get(incident.ErasureField)}
	page := func(problems views.Problems) templ.Component {
		frame.Problems = problems
		return views.ErasePage(frame, victims, erasure)
	}
	if !isPost(c) {
		return s.show(c, page(nil))
	}
	err = s.incidents.AsSeen(ctx, actor, inc.Key, seenOf(c).WhileEditing(), func(locked *incidents.Register) error {
		return locked.Erase(ctx, actor, inc.Key, erasure)
	})
	if err != nil {
		return s.showAgainOrChanged(c, err, page)
	}
	return s.done(c, frame.Address.Page("history"), "The name has been erased from this incident and its history.")
}
