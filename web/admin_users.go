package web

import (
	"fmt"
	"net/url"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/identity"
	"example.com/irs/rules"
	"example.com/irs/views"
)

func (s *Server) adminUserRoutes() {
	s.get("/admin/users", s.listUsers, rules.Admin)
	s.getAndPost("/admin/users/new", s.addUser, rules.Admin)
	s.getAndPost("/admin/users/:id", s.editUser, rules.Admin)
	s.post("/admin/users/:id/reset", s.makeResetLink, rules.Admin)
	s.post("/admin/users/:id/disable", s.setUserDisabled(true, "The account is disabled, and has been signed out."), rules.Admin)
	s.post("/admin/users/:id/enable", s.setUserDisabled(false, "The account is enabled."), rules.Admin)
	s.post("/admin/users/:id/two-step-off", s.removeTwoStep, rules.Admin)
}

func userPath(c echo.Context) string { return fmt.Sprintf("/admin/users/%d", idParam(c, "id")) }

func (s *Server) listUsers(c echo.Context) error {
	users, err := numberedPage(c, func(limit, offset int) ([]identity.User, error) {
		return s.accounts.Users(c.Request().Context(), actorOf(c), c.QueryParam("q"), limit, offset)
	})
	if err != nil {
		return err
	}
	return s.show(c, views.AdminUsersPage(users, c.QueryParam("q")))
}

// userForm returns the form for a user, holding what was posted if anything was.
func (s *Server) userForm(c echo.Context, user identity.User) (form views.AdminUser, err error) {
	ctx, actor := c.Request().Context(), actorOf(c)
	form = views.AdminUser{User: user, Roles: accounts.RolesFor(actor), SingleSignOn: s.config.SingleSignOn != nil,
		Profile: identity.Profile{FullName: user.FullName, Email: user.Email, Role: user.Role, Station: user.Station}}
	if isPost(c) {
		form.Profile = identity.Profile{
			Name: c.FormValue("name"), FullName: editedOr(c, "full_name", user.FullName), Email: editedOr(c, "email", user.Email),
			Role: rules.Role(editedOr(c, "role", string(user.Role))), Service: c.FormValue("service"), Station: editedOr(c, "station", user.Station),
		}
	}
	if actor.IsNationalAdmin() {
		form.Services, err = s.db.Services(ctx)
		form.Profile.Station = user.Station
	} else {
		form.Stations, err = s.db.Stations(ctx, actor.Service)
		form.Profile.Service = actor.Service
	}
	return form, err
}

// editedOr returns what was posted for an input, or what is stored if it was left as shown, so that an old page does not undo somebody else's change.
func editedOr(c echo.Context, name, stored string) string {
	posted := c.FormValue(name)
	if form := c.Request().PostForm; form.Has("was_"+name) && form.Get("was_"+name) == posted {
		return stored
	}
	return posted
}

func (s *Server) addUser(c echo.Context) error {
	form, err := s.userForm(c, identity.User{})
	if err != nil {
		return err
	}
	if !isPost(c) {
		return s.show(c, views.AdminUserPage(form, nil))
	}
	user, err := s.accounts.AddUser(c.Request().Context(), actorOf(c), form.Profile, "")
	if err != nil {
		return s.showAgain(c, err, func(problems views.Problems) templ.Component { return views.AdminUserPage(form, problems) })
	}
	return s.showResetLink(c, user)
}

func (s *Server) editUser(c echo.Context) error {
	ctx, actor := c.Request().Context(), actorOf(c)
	user, err := s.accounts.User(ctx, actor, idParam(c, "id"))
	if err != nil {
		return err
	}
	form, err := s.userForm(c, user)
	if err != nil {
		return err
	}
	if !isPost(c) {
		return s.show(c, views.AdminUserPage(form, nil))
	}
	if err := s.accounts.UpdateUser(ctx, actor, user.ID, form.Profile); err != nil {
		return s.showAgain(c, err, func(problems views.Problems) templ.Component { return views.AdminUserPage(form, problems) })
	}
	return s.done(c, "/admin/users", "The changes to "+user.Name+" have been saved.")
}

func (s *Server) makeResetLink(c echo.Context) error {
	user, err := s.accounts.User(c.Request().Context(), actorOf(c), idParam(c, "id"))
	if err != nil {
		return err
	}
	return s.showResetLink(c, user)
}

func (s *Server) showResetLink(c echo.Context, user identity.User) error {
	secret, err := s.accounts.StartReset(c.Request().Context(), actorOf(c), user.ID)
	if err != nil {
		return err
	}
	site := s.config.PublicURL
	if site == nil {
		site = &url.URL{Scheme: "http", Host: c.Request().Host}
		if s.isSecure(c) {
			site.Scheme = "https"
		}
	}
	return s.show(c, views.ResetLinkPage(user, site.JoinPath("reset", secret).String(), s.config.Mail != nil && user.Email != ""))
}

func (s *Server) setUserDisabled(disabled bool, message string) echo.HandlerFunc {
	return func(c echo.Context) error {
		if err := s.accounts.SetDisabled(c.Request().Context(), actorOf(c), idParam(c, "id"), disabled); err != nil {
			return err
		}
		return s.done(c, userPath(c), message)
	}
}

func (s *Server) removeTwoStep(c echo.Context) error {
	if err := s.accounts.RemoveTOTP(c.Request().Context(), actorOf(c), idParam(c, "id")); err != nil {
		return err
	}
	return s.done(c, userPath(c), "Two-step sign-in is off for this account.")
}
