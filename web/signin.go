package web

import (
	"encoding/base64"
	"maps"
	"net/http"
	"net/url"
	"strings"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/demo"
	"example.com/irs/internal/fault"
	"example.com/irs/views"
	"example.com/irs/web/internal/wire"
)

func (s *Server) signInRoutes() {
	s.public(http.MethodGet, "/sign-in", s.showSignIn)
	s.public(http.MethodPost, "/sign-in", s.postSignIn)
	s.public(http.MethodPost, "/sign-out", s.signOut)
	s.singleSignOnRoutes()
}

func (s *Server) signInForm(action, next string) views.SignIn {
	form := views.SignIn{Action: action, Next: localPath(next), SingleSignOn: s.config.SingleSignOn != nil}
	if s.config.Accounts.Demo {
		form.DemoAccounts, form.DemoPassword = demo.Accounts(), demo.Password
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
	return s.identify(c, session)
}

// resume saves a form that was posted after its session ended. The sign-in page carries the form's fields and posts
// to the form's own address. Once that signs someone in, the request goes on as the one that was first sent.
func (s *Server) resume(c echo.Context, signedOut bool) (resumed bool, err error) {
	request := c.Request()
	form := s.signInForm(localPath(request.URL.RequestURI()), "/")
	form.Resuming = true
	if !request.PostForm.Has(views.CarriedField) {
		form.Carried = packForm(withoutSecrets(request.PostForm))
		return false, s.render(c, http.StatusUnauthorized, views.SignInPage(form))
	}
	form.Carried = request.PostForm.Get(views.CarriedField)
	// Someone who has signed in again in another tab need type nothing here.
	if signedOut || request.PostForm.Get("password") != "" {
		if entered, err := s.signIn(c, form); !entered {
			return false, err
		}
	}
	request.PostForm = unpackForm(form.Carried)
	request.Form = request.URL.Query()
	maps.Copy(request.Form, request.PostForm)
	return true, nil
}

func packForm(form url.Values) string {
	return base64.RawURLEncoding.EncodeToString([]byte(form.Encode()))
}

// unpackForm returns as much as can be read of what packForm made.
func unpackForm(packed string) url.Values {
	encoded, _ := base64.RawURLEncoding.DecodeString(packed)
	form, _ := url.ParseQuery(string(encoded))
	return form
}

func withoutSecrets(form url.Values) url.Values {
	kept := maps.Clone(form)
	maps.DeleteFunc(kept, func(name string, _ []string) bool {
		return name == views.CSRFField || strings.Contains(name, "password")
	})
	return kept
}

func (s *Server) signOut(c echo.Context) error {
	if err := s.accounts.SignOut(c.Request().Context(), s.cookie(c, sessionCookie)); err != nil {
		return err
	}
	s.clearCookie(c, sessionCookie)
	return s.done(c, "/sign-in", "You have signed out.")
}
