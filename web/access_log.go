package web

import (
	"context"
	"mime"
	"net/http"
	"strings"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/privacy"
	q "example.com/irs/questions"
	"example.com/irs/rules"
	"example.com/irs/views"
)

func (s *Server) showAccessLog(c echo.Context) error {
	const usualDays = 90
	typed := func(name string) string { return strings.TrimSpace(q.CleanText(c.QueryParam(name))) }
	page := views.AccessLog{Kind: typed("kind"), Actor: typed("who"), Number: typed("number"), From: typed("from"), To: typed("to")}
	page.Administers = actorOf(c).Role == rules.Admin
	if !c.QueryParams().Has("from") {
		page.From = s.now().In(q.London).AddDate(0, 0, -usualDays).Format(time.DateOnly)
	}
	var refusal error
	day := func(name, text string, otherwise time.Time) time.Time {
		parsed, err := time.ParseInLocation(time.DateOnly, text, q.London)
		if err != nil && text != "" {
			refusal = fault.InField(name, "Enter a day, like 2026-04-01")
		}
		if err != nil {
			return otherwise
		}
		return parsed
	}
	filter := privacy.AccessFilter{Kind: page.Kind, Actor: page.Actor, Number: page.Number, From: day("from", page.From, time.Unix(0, 0)), Until: day("to", page.To, s.now()).AddDate(0, 0, 1)}
	var err error
	page.Entries, err = numberedPage(c, func(limit, offset int) ([]privacy.Access, error) {
		return s.keeper().AccessLog(c.Request().Context(), actorOf(c), filter, limit, offset)
	})
	switch {
	case err != nil:
		return err
	case refusal != nil:
		return s.showAgain(c, refusal, func(problems views.Problems) templ.Component { return views.AccessLogPage(page, problems) })
	}
	return s.show(c, views.AccessLogPage(page, nil))
}

// logsItself reports whether a route's files are logged by their use case, which knows more about them.
func logsItself(route string) bool {
	return route == "/download" || strings.HasPrefix(route, incidentRoute) || strings.HasPrefix(route, views.SubjectAccessPath)
}

// logFiles logs every other file that a person is sent, so that a new kind of download cannot be forgotten. Its name is one of ours.
func (s *Server) logFiles(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		err := next(c)
		disposition := c.Response().Header().Get(echo.HeaderContentDisposition)
		if disposition == "" || !c.Response().Committed || c.Response().Status != http.StatusOK || actorOf(c).Name == "" || logsItself(c.Path()) {
			return err
		}
		_, parameters, _ := mime.ParseMediaType(disposition) // one with no name is still logged
		ctx := context.WithoutCancel(c.Request().Context())
		if _, failed := s.db.LogDownload(ctx, privacy.DownloadBy(actorOf(c), s.now(), "Downloaded "+parameters["filename"])); failed != nil {
			s.log.ErrorContext(ctx, "could not log a download", "route", c.Path(), "error", failed)
		}
		return err
	}
}
