package web

import (
	"cmp"
	"strconv"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/offline"
	"example.com/irs/questions"
	"example.com/irs/views"
)

func (s *Server) adminOfflineUse(c echo.Context) error {
	ctx, actor := c.Request().Context(), actorOf(c)
	if !isPost(c) {
		hours, err := s.db.OfflineHours(ctx, actor.Service)
		if err != nil {
			return err
		}
		return s.show(c, views.OfflineUsePage(hours > 0, strconv.Itoa(cmp.Or(hours, offline.UsualHours)), nil))
	}
	on, hours := c.FormValue("allowed") != questions.No, c.FormValue("hours")
	if err := s.accounts.SetOfflineUse(ctx, actor, on, hours); err != nil {
		return s.showAgain(c, err, func(problems views.Problems) templ.Component { return views.OfflineUsePage(on, hours, problems) })
	}
	if !on {
		return s.done(c, "/admin", "Offline use is off. Each device removes its copies when it next reaches the server, and still sends any unsent work.")
	}
	return s.done(c, "/admin", "Offline use is on.")
}
