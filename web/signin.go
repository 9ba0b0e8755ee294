package web

import (
	"net/http"
	"slices"
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/demo"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/views"
	"example.com/irs/web/internal/wire"
)

func (s *Server) signInRoutes() {
	s.public(http.MethodGet, "/sign-in", s.showSignIn)
	s.public(http.MethodPost, "/sign-in", s.postSignIn)
	s.public(http.MethodPost, "/sign-out", s.signOut)
	s.public(http.MethodGet, views.ForgottenPath, s.forgottenPassword)
	s.public(http.MethodPost, views.ForgottenPath, s.forgottenPassword)
	s.singleSignOnRoutes()
}

func (s *Server) signInForm(action, next string) views.SignIn {
	form := views.SignIn{Action: action, Next: localPath(next), SingleSignOn: s.config.SingleSignOn != nil, MailsLinks: s.config.Mail != nil}
	if s.config.Accounts.Demo {
		form.DemoAccounts = slices.DeleteFunc(slices.Clone(demo.Accounts()), func(account identity.Profile) bool { return account.Role.IsSystem() })
		form.DemoPassword = demo.Password
	}
	return form
}

func (s *Server) showSignIn(c echo.Context) error {
	return s.show(c, views.SignInPage(s.signInForm("/sign-in", c.QueryParam("next"))))
}

func (s *Server) postSignIn(c echo.Context) error {
	form := s.signInForm("/sign-in", c.FormValue("next"))
	if entered, err := s.signIn(c, form); !entered {
		return err
	}
	return redirect(c, form.Next)
}

// signIn takes one step of signing in. Unless that starts a session, it answers with the form for the next step.
func (s *Server) signIn(c echo.Context, form views.SignIn) (entered bool, err error) {
	ctx, posted, device := c.Request().Context(), c.Request().PostForm, s.lastingSecret(c, deviceCookie)
	form.Name, form.CodeTicket = posted.Get("username"), posted.Get("ticket")
	var entry accounts.Entry
	switch {
	case form.CodeTicket != "":
		entry, err = s.accounts.SignInWithCode(ctx, form.CodeTicket, posted.Get("code"), device)
	case strings.TrimSpace(form.Name) == "":
		err = fault.InField("username", "Enter your username")
	case posted.Get("password") == "":
		err = fault.InField("password", "Enter your password")
	default:
		entry, err = s.accounts.SignIn(ctx, accounts.Attempt{Name: form.Name, Password: posted.Get("password"), Address: c.RealIP(), Device: device})
	}
	return s.afterSignInStep(c, form, entry, err)
}

func (s *Server) afterSignInStep(c echo.Context, form views.SignIn, entry accounts.Entry, err error) (entered bool, _ error) {
	if err != nil {
		status, message := wire.Explain(c, err)
		field := fault.From(err).Field
		if field == "" {
			field, form.CodeTicket = "username", ""
			form.Refused = true
		}
		form.Problems = views.Problems{{Field: field, Message: message}}
		return false, s.render(c, status, views.SignInPage(form))
	}
	if entry.Session == "" {
		form.CodeTicket = entry.CodeTicket
		return false, s.show(c, views.SignInPage(form))
	}
	if entry.UsedRecoveryCode {
		s.flash(c, "That recovery code is now used up. On your account page, you can see how many are left and set up a new phone.")
	}
	err = s.enter(c, entry.Session)
	return err == nil, err
}

// enter gives the browser a new session in place of any that it had.
func (s *Server) enter(c echo.Context, session string) error {
	if old := s.cookie(c, sessionCookie); old != "" {
		if err := s.accounts.SignOut(c.Request().Context(), old); err != nil {
			return err
		}
	}
	s.setCookie(c, sessionCookie, session, untilBrowserCloses)
	markSignedOut(c, false)
	if s.cookie(c, visitCookie) != "" {
		s.renewSecret(c, visitCookie)
	}
	return s.identify(c, session)
}

func (s *Server) signOut(c echo.Context) error {
	if err := s.accounts.SignOut(c.Request().Context(), s.cookie(c, sessionCookie)); err != nil {
		return err
	}
	s.clearCookie(c, sessionCookie)
	// The next page's script clears what the browser has kept. Clear-Site-Data would take unsent work too.
	markSignedOut(c, true)
	return s.done(c, "/sign-in", "You have signed out.")
}

func (s *Server) forgottenPassword(c echo.Context) error {
	who, mailsLinks := c.Request().PostForm.Get("username"), s.config.Mail != nil
	form := func(problems views.Problems) templ.Component { return views.ForgottenPage(mailsLinks, who, problems) }
	if !isPost(c) || !mailsLinks {
		return s.show(c, form(nil))
	}
	if err := s.accounts.AskForLink(c.Request().Context(), who, c.RealIP()); err != nil {
		return s.showAgain(c, err, form)
	}
	return s.done(c, "/sign-in", "If that account has an email address, a link is on its way. It works for an hour. If nothing comes, ask your administrator.")
}
