package web

import (
	"strconv"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/views"
)

func (s *Server) adminDeadlines(c echo.Context) error {
	ctx, actor := c.Request().Context(), actorOf(c)
	d, err := s.db.Deadlines(ctx, actor.Service)
	if err != nil {
		return err
	}
	escalate := strconv.Itoa(d.EscalateDays)
	if !isPost(c) {
		return s.show(c, views.DeadlinesPage(strconv.Itoa(d.OverdueDays), escalate, strconv.Itoa(d.LateDays), nil))
	}
	if c.Request().PostForm.Has("escalate") {
		escalate = c.FormValue("escalate")
	}
	overdue, late := c.FormValue("overdue"), c.FormValue("late")
	if err := s.accounts.SetDeadlines(ctx, actor, overdue, escalate, late); err != nil {
		return s.showAgain(c, err, func(problems views.Problems) templ.Component {
			return views.DeadlinesPage(overdue, escalate, late, problems)
		})
	}
	return s.done(c, "/admin", "The deadlines have been saved.")
}
