package web

import (
	"crypto/subtle"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/rules"
	"example.com/irs/views"
	"example.com/irs/web/internal/wire"
)

// get registers a page for signed-in people: those with one of the roles, or with no roles given, all of them.
func (s *Server) get(path string, handler echo.HandlerFunc, roles ...rules.Role) {
	s.echo.GET(path, s.guard(handler, wire.BodyLimit, roles))
}

// post registers a form's handler, as get does a page's. The form has been parsed and its CSRF token checked.
func (s *Server) post(path string, handler echo.HandlerFunc, roles ...rules.Role) {
	s.upload(path, wire.BodyLimit, handler, roles...)
}

// upload is post for a form that may carry up to limit bytes. Its files are had from postedFiles.
func (s *Server) upload(path string, limit int64, handler echo.HandlerFunc, roles ...rules.Role) {
	s.echo.POST(path, s.guard(handler, limit, roles))
}

// public registers a page or a form's handler that needs no session.
func (s *Server) public(method, path string, handler echo.HandlerFunc) {
	s.echo.Add(method, path, func(c echo.Context) error {
		defer closePostedFiles(c)
		if err := s.readForm(c); err != nil {
			return err
		}
		return handler(c)
	})
}

// guard stands in front of every page.
func (s *Server) guard(handler echo.HandlerFunc, limit int64, roles []rules.Role) echo.HandlerFunc {
	allowed := func(c echo.Context) bool { return len(roles) == 0 || slices.Contains(roles, actorOf(c).Role) }
	return func(c echo.Context) error {
		identified := s.identify(c, s.cookie(c, sessionCookie))
		signedOut := fault.Is(identified, fault.Unauthenticated)
		if signedOut && (isScripted(c) || isUpload(c) || c.Request().Method == http.MethodGet) {
			return s.sendToSignIn(c, identified)
		}
		if identified == nil && allowed(c) {
			wire.AllowBody(c, limit)
		}
		// The form is read even when the database is away, so that the error page can keep what was typed.
		formErr := s.readForm(c)
		defer closePostedFiles(c)
		switch {
		case identified != nil && !signedOut:
			return identified
		case formErr != nil:
			return formErr
		case isAnothersForm(c) && (isScripted(c) || isUpload(c)):
			return fault.New(fault.Unauthenticated, "This page was opened by someone who is no longer signed in here, so nothing was sent. Open the page again.")
		case signedOut || isAnothersForm(c) || c.Request().PostForm.Has(views.CarriedField):
			if resumed, err := s.resume(c); !resumed {
				return err
			}
		}
		if visitorOf(c).NeedsTwoStep && c.Path() != views.TwoStepPath {
			return s.sendToTwoStep(c)
		}
		if !allowed(c) {
			return fault.New(fault.Forbidden, "Your role does not allow this. If you need it, ask your administrator.")
		}
		outlastDoubleClick(c)
		return handler(c)
	}
}

const visitorKey = "web.visitor"

func (s *Server) identify(c echo.Context, session string) error {
	if session == "" {
		return fault.New(fault.Unauthenticated, "Sign in to continue.")
	}
	find := s.accounts.Session
	if c.Request().Header.Get(unattendedHeader) != "" {
		find = s.accounts.UnattendedSession
	}
	visitor, err := find(c.Request().Context(), session, identity.Web)
	if err == nil {
		c.Set(visitorKey, visitor)
		wire.ActFor(c, visitor.Actor)
	}
	return err
}

func visitorOf(c echo.Context) accounts.Visitor {
	visitor, _ := c.Get(visitorKey).(accounts.Visitor)
	return visitor
}

// actorOf returns who is signed in. On a public page it is the zero Actor, which has no rights.
func actorOf(c echo.Context) identity.Actor { return visitorOf(c).Actor }

func (s *Server) sendToSignIn(c echo.Context, why error) error {
	if isScripted(c) {
		return why
	}
	next := c.Request().URL.RequestURI()
	if c.Request().Method != http.MethodGet {
		// A file cannot be carried through the sign-in page, so go back to where it was chosen.
		next = "/"
		if from, err := url.Parse(c.Request().Referer()); err == nil {
			next = from.RequestURI()
		}
	}
	if next == "/" {
		return redirect(c, "/sign-in")
	}
	return redirect(c, "/sign-in?next="+url.QueryEscape(next))
}

const csrfHeader = "X-Csrf-Token"

// isScripted reports whether a page's script made the request, and so wants a status and not a page.
func isScripted(c echo.Context) bool {
	header := c.Request().Header
	// A page that the service worker fetches may lose its mode, but still asks for HTML.
	isPage := header.Get("Sec-Fetch-Mode") == "navigate" || strings.HasPrefix(header.Get("Accept"), "text/html")
	return header.Get(csrfHeader) != "" || header.Get("Sec-Fetch-Dest") == "empty" && !isPage ||
		strings.HasPrefix(header.Get("Accept"), "application/json")
}

func isUpload(c echo.Context) bool {
	return strings.HasPrefix(c.Request().Header.Get(echo.HeaderContentType), echo.MIMEMultipartForm)
}

const formCheckedKey = "web.formChecked"

// readForm parses a posted form, and checks by its origin and by its token that one of our own pages sent it.
func (s *Server) readForm(c echo.Context) error {
	request := c.Request()
	if request.Method == http.MethodGet {
		return nil
	}
	if s.origins.Check(request) != nil {
		return fault.New(fault.Forbidden, "This form came from another site, so it was not accepted.")
	}
	err := request.ParseForm()
	if err == nil && isUpload(c) {
		err = readMultipart(c)
	}
	if err != nil {
		if fault.Is(err, fault.Internal) {
			return echo.NewHTTPError(http.StatusBadRequest)
		}
		return err
	}
	sent, _ := sentToken(c)
	want := s.cookie(c, csrfCookie)
	if want == "" || subtle.ConstantTimeCompare([]byte(sent), []byte(want)) != 1 {
		return fault.New(fault.Forbidden, "This form is out of date, or your browser is refusing cookies. Go back, reload the page and try again.")
	}
	c.Set(formCheckedKey, true)
	return nil
}
