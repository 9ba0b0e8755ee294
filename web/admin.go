package web

import (
	"crypto/rand"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/rules"
	"example.com/irs/views"
)

func (s *Server) adminRoutes() {
	s.get("/admin", s.showAdmin, rules.Admin)
	s.get("/admin/log", s.showAdminLog, rules.Admin)
	s.getAndPost("/admin/tokens", s.adminTokens, rules.Admin)
	s.post("/admin/tokens/:id/revoke", s.revokeToken, rules.Admin)
	s.getAndPost(views.StartDayPath, onlyFor(serviceAdmins, s.adminStartDay), rules.Admin)
	s.getAndPost(views.DeadlinesPath, onlyFor(serviceAdmins, s.adminDeadlines), rules.Admin)
	s.adminQuestionRoutes()
	s.adminWordRoutes()
	s.adminUserRoutes()
	s.adminStationRoutes()
	s.adminServiceRoutes()
}

// getAndPost registers one handler for a form and for what it posts.
func (s *Server) getAndPost(path string, handler echo.HandlerFunc, roles ...rules.Role) {
	s.get(path, handler, roles...)
	s.post(path, handler, roles...)
}

// The two kinds of administrator, for onlyFor.
const (
	nationalAdmins = true
	serviceAdmins  = false
)

// onlyFor keeps a page from the other kind of administrator.
func onlyFor(national bool, handler echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		switch {
		case actorOf(c).IsNationalAdmin() == national:
			return handler(c)
		case national:
			return fault.New(fault.Forbidden, "This page is for national administrators.")
		}
		return fault.New(fault.Forbidden, "This page is for a service's own administrators.")
	}
}

func (s *Server) showAdminLog(c echo.Context) error {
	events, err := numberedPage(c, func(limit, offset int) ([]identity.AccountEvent, error) {
		return s.accounts.Events(c.Request().Context(), actorOf(c), limit, offset)
	})
	if err != nil {
		return err
	}
	return s.show(c, views.AdminLogPage(events))
}

func (s *Server) adminTokens(c echo.Context) error {
	ctx, actor := c.Request().Context(), actorOf(c)
	tokens, err := s.accounts.Tokens(ctx, actor)
	if err != nil {
		return err
	}
	page := views.AdminTokens{Tokens: tokens, Roles: accounts.RolesFor(actor), Label: c.FormValue("label"), Role: rules.Role(c.FormValue("role"))}
	if page.Seed = rand.Text(); len(c.Request().PostForm.Get("seed")) == len(page.Seed) {
		page.Seed = c.Request().PostForm.Get("seed")
	}
	if !isPost(c) {
		return s.show(c, views.AdminTokensPage(page, nil))
	}
	// With the session in the seed, a copy of the page is not enough to work out the secret.
	secret, err := s.accounts.CreateTokenOnce(ctx, actor, page.Role, actor.Service, page.Label, page.Seed+s.cookie(c, sessionCookie))
	if err != nil {
		return s.showAgain(c, err, func(problems views.Problems) templ.Component { return views.AdminTokensPage(page, problems) })
	}
	return s.show(c, views.NewTokenPage(secret))
}

func (s *Server) revokeToken(c echo.Context) error {
	if err := s.accounts.RevokeToken(c.Request().Context(), actorOf(c), idParam(c, "id")); err != nil {
		return err
	}
	return s.done(c, "/admin/tokens", "The token has been revoked.")
}
