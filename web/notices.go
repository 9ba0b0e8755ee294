package web

import (
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/explore"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/notice"
	"example.com/irs/internal/notices"
	q "example.com/irs/questions"
	"example.com/irs/rules"
	"example.com/irs/views"
)

func (s *Server) noticeRoutes() {
	s.getAndPost(notice.Path, s.ownNotices)
	s.post("/explore/saved/:key/watch", s.watchQuestion, rules.Officer, rules.QA, rules.National)
	s.getAndPost(views.AdminEmailPath, s.adminEmail, rules.Admin)
	s.post(views.AdminEmailPath+"/retry", s.retryEmail, rules.Admin)
	s.post(views.AdminEmailPath+"/dismiss", s.dismissEmail, rules.Admin)
}

func (s *Server) ownNotices(c echo.Context) (err error) {
	ctx, actor := c.Request().Context(), actorOf(c)
	user, err := s.accounts.Self(ctx, actor)
	if err != nil {
		return err
	}
	// With single sign-on, an address decides whose account this is.
	page := views.Notices{MayWatch: explore.MayExplore(actor), MaySetAddress: s.config.SingleSignOn == nil && user.PasswordHash != ""}
	if page.Person, err = s.db.Person(ctx, actor.UserID); err != nil {
		return err
	}
	var wrong error
	if isPost(c) {
		page.Person.Frequency = notice.Frequency(c.FormValue("frequency"))
		if page.MaySetAddress && c.Request().PostForm.Has("email") {
			page.Person.Email = c.FormValue("email")
			wrong = s.accounts.SetOwnEmail(ctx, actor, page.Person.Email, c.FormValue("current_password"))
		}
		if wrong == nil {
			wrong = s.board().ChooseFrequency(ctx, actor, page.Person.Frequency)
		}
		if wrong == nil {
			return s.done(c, notice.Path, "Your email settings have been saved.")
		}
	}
	if page.Watches, err = s.counter().Watches(ctx, actor); err != nil {
		return err
	}
	page.Told, err = numberedPage(c, func(limit, offset int) ([]notice.Notice, error) { return s.board().Told(ctx, actor, limit, offset) })
	if err != nil {
		return err
	}
	if wrong != nil {
		return s.showAgain(c, wrong, func(problems views.Problems) templ.Component { return views.NoticesPage(page, problems) })
	}
	return s.show(c, views.NoticesPage(page, nil))
}

func (s *Server) watchQuestion(c echo.Context) error {
	ctx, actor := c.Request().Context(), actorOf(c)
	if c.FormValue("watch") != q.Yes {
		if err := s.counter().StopWatching(ctx, actor, c.Param("key")); err != nil {
			return err
		}
		return s.done(c, notice.Path, "You no longer watch that question.")
	}
	saved, err := s.counter().Watch(ctx, actor, c.Param("key"))
	if err != nil {
		return err
	}
	return s.done(c, explore.AddressOf(saved.Query), "You will be told of each incident that comes to fit “"+saved.Name+"”.")
}

func (s *Server) adminEmail(c echo.Context) error {
	ctx, actor := c.Request().Context(), actorOf(c)
	user, err := s.accounts.Self(ctx, actor)
	if err != nil {
		return err
	}
	page := views.AdminEmail{Address: user.Email, MayTest: s.config.Mail != nil}
	var wrong error
	if isPost(c) {
		page.Address, wrong = strings.TrimSpace(c.FormValue("email")), fault.InField("email", "No mail server is set, so there is nothing to test")
		if page.MayTest {
			wrong = notices.NewMailer(s.db, *s.config.Mail, s.config.Accounts).SendTest(ctx, actor, page.Address)
		}
		if wrong == nil {
			return s.done(c, views.AdminEmailPath, "The mail server took the test message. Check that it arrives.")
		}
	}
	if page.Outbox, err = s.board().Outbox(ctx, actor); err != nil {
		return err
	}
	page.Troubled, err = numberedPage(c, func(limit, offset int) ([]notice.Notice, error) {
		return s.board().TroubledMail(ctx, actor, limit, offset)
	})
	if err != nil {
		return err
	}
	if wrong != nil {
		return s.showAgain(c, wrong, func(problems views.Problems) templ.Component { return views.AdminEmailPage(page, problems) })
	}
	return s.show(c, views.AdminEmailPage(page, nil))
}

func (s *Server) retryEmail(c echo.Context) error {
	switch n, err := s.board().RetryMail(c.Request().Context(), actorOf(c)); {
	case err != nil:
		return err
	case n == 0:
		return s.done(c, views.AdminEmailPath, "Nothing was tried, since nothing here has an address to go to.")
	}
	return s.done(c, views.AdminEmailPath, "They are being tried again. Any that fail will come back here.")
}

func (s *Server) dismissEmail(c echo.Context) error {
	if err := s.board().DismissFailedMail(c.Request().Context(), actorOf(c)); err != nil {
		return err
	}
	return s.done(c, views.AdminEmailPath, "The failures have been cleared.")
}
