package web

import (
	"strconv"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/privacy"
	"example.com/irs/internal/retention"
	"example.com/irs/rules"
	"example.com/irs/views"
)

func (s *Server) retentionRoutes() {
	s.get(views.RetentionPath, s.showRetention, rules.Admin)
	s.getAndPost(views.RetentionPath+"/period", s.setRetentionPeriod, rules.Admin)
	s.post(views.RetentionPath+"/off", s.endRetentionPeriod, rules.Admin)
	s.post(views.RetentionPath+"/holds", s.holdIncidents, rules.Admin)
	s.post(views.RetentionPath+"/holds/:id/release", s.releaseHold, rules.Admin)
	s.get(views.SubjectAccessPath, s.subjectAccess, rules.Admin, rules.QA)
	s.post(views.SubjectAccessPath, s.subjectAccess, rules.Admin)
	s.get(views.SubjectAccessPath+"/:id", s.subjectRequest, rules.Admin, rules.QA)
	s.post(views.SubjectAccessPath+"/:id", s.subjectRequest, rules.QA)
	s.get(views.AccessLogPath, s.showAccessLog, rules.Admin, rules.QA)
}

func (s *Server) keeper() *retention.Keeper { return retention.New(s.db, s.now) }

func (s *Server) showRetention(c echo.Context) error { return s.showRetentionAfter(c, nil) }

// showRetentionAfter shows the page, with what was typed and why it was refused if it was.
func (s *Server) showRetentionAfter(c echo.Context, refusal error) (err error) {
	page := views.Retention{Years: c.FormValue(privacy.YearsField), Numbers: c.FormValue(privacy.NumbersField), Reason: c.FormValue(privacy.ReasonField)}
	if page.Period, page.Holds, page.Runs, err = s.keeper().Standing(c.Request().Context(), actorOf(c)); err != nil {
		return err
	}
	if page.Due = page.Period.DueAt(s.now()); page.Years == "" && page.Period.Years > 0 {
		page.Years = strconv.Itoa(page.Period.Years)
	}
	if refusal != nil {
		return s.showAgain(c, refusal, func(problems views.Problems) templ.Component { return views.RetentionPage(page, problems) })
	}
	return s.show(c, views.RetentionPage(page, nil))
}

// setRetentionPeriod previews a period, and sets it once its count has been confirmed.
func (s *Server) setRetentionPeriod(c echo.Context) error {
	ctx, actor := c.Request().Context(), actorOf(c)
	years, err := privacy.ParseYears(c.FormValue(privacy.YearsField))
	if err != nil {
		return s.showRetentionAfter(c, err)
	}
	var refusal error
	if agreed, err := strconv.Atoi(c.Request().PostForm.Get(views.AgreedField)); err == nil {
		if refusal = s.keeper().SetPeriod(ctx, actor, years, agreed); refusal == nil {
			return s.done(c, views.RetentionPath, "The retention period is set. Anonymising starts within a minute.")
		}
	}
	preview, err := s.keeper().Preview(ctx, actor, privacy.Period{Service: actor.Service, Years: years}.DueAt(s.now()))
	if err != nil {
		return err
	}
	if refusal != nil {
		return s.showAgain(c, refusal, func(problems views.Problems) templ.Component {
			return views.RetentionPreviewPage(years, preview, problems)
		})
	}
	return s.show(c, views.RetentionPreviewPage(years, preview, nil))
}

func (s *Server) endRetentionPeriod(c echo.Context) error {
	if err := s.keeper().EndPeriod(c.Request().Context(), actorOf(c)); err != nil {
		return err
	}
	return s.done(c, views.RetentionPath, "The retention period is off. No more incidents will be anonymised.")
}

func (s *Server) holdIncidents(c echo.Context) error {
	held, err := s.keeper().Hold(c.Request().Context(), actorOf(c), c.FormValue(privacy.NumbersField), c.FormValue(privacy.ReasonField))
	if err != nil {
		return s.showRetentionAfter(c, err)
	}
	return s.done(c, views.RetentionPath, "You have held back "+privacy.Count(held, "incident")+".")
}

func (s *Server) releaseHold(c echo.Context) error {
	if err := s.keeper().Release(c.Request().Context(), actorOf(c), idParam(c, "id")); err != nil {
		return err
	}
	return s.done(c, views.RetentionPath, "The hold has been released. If the incident is old enough, the next day's run will anonymise it.")
}
