package web

import (
	"net/http"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
	"example.com/irs/views"
)

func (s *Server) accountRoutes() {
	s.get("/account", s.showAccount)
	s.get("/account/password", func(c echo.Context) error { return s.show(c, views.ChangePasswordPage(nil)) })
	s.post("/account/password", s.changePassword)
	s.twoStepRoutes()
	s.public(http.MethodGet, "/reset/:secret", s.resetPassword)
	s.public(http.MethodPost, "/reset/:secret", s.resetPassword)
}

func isPost(c echo.Context) bool { return c.Request().Method == http.MethodPost }

func (s *Server) showAccount(c echo.Context) error {
	user, err := s.accounts.Self(c.Request().Context(), actorOf(c))
	if err != nil {
		return err
	}
	twoStep, err := s.twoStepOnAccount(c)
	if err != nil {
		return err
	}
	return s.show(c, views.AccountPage(user, twoStep))
}

func newPassword(c echo.Context) (string, error) {
	if c.FormValue("password") != c.FormValue("password_again") {
		return "", fault.InField("password_again", "Enter the same new password twice")
	}
	return c.FormValue("password"), nil
}

func (s *Server) changePassword(c echo.Context) error {
	password, err := newPassword(c)
	if err == nil {
		err = s.accounts.ChangePassword(c.Request().Context(), actorOf(c), s.cookie(c, sessionCookie), s.lastingSecret(c, deviceCookie),
			c.FormValue("current_password"), password)
	}
	if err != nil {
		return s.showAgain(c, err, views.ChangePasswordPage)
	}
	return s.done(c, "/account", "Your password has been changed, and you have been signed out everywhere else.")
}

func (s *Server) resetPassword(c echo.Context) error {
	ctx, secret := c.Request().Context(), c.Param("secret")
	user, err := s.accounts.ResetHolder(ctx, secret)
	if err != nil {
		return err
	}
	form := func(problems views.Problems) templ.Component { return views.ResetPasswordPage(user.Name, problems) }
	if !isPost(c) {
		return s.show(c, form(nil))
	}
	password, err := newPassword(c)
	if err == nil {
		err = s.accounts.FinishReset(ctx, secret, password, s.lastingSecret(c, deviceCookie))
	}
	if err != nil {
		return s.showAgain(c, err, form)
	}
	return s.done(c, "/sign-in", "The password for "+user.Name+" has been set.")
}
