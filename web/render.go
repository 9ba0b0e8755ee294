package web

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/selection"
	"example.com/irs/views"
	"example.com/irs/web/internal/wire"
)

// show answers with a page, or a fragment of one.
func (s *Server) show(c echo.Context, page templ.Component) error {
	return s.render(c, http.StatusOK, page)
}

var pageBuffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// render is show with another status. It sends nothing until the whole page has rendered.
func (s *Server) render(c echo.Context, status int, page templ.Component) error {
	visitor := visitorOf(c)
	frame := views.Frame{
		Actor: visitor.Actor, FullName: cmp.Or(visitor.FullName, visitor.Name), ServiceName: visitor.ServiceName,
		Path: c.Request().URL.Path, CSRF: s.formToken(c), Demo: s.config.Accounts.Demo, Asset: pageAssetURL,
		DeviceScript: appAssetURL("offline/page.js"),
		Navigation:   navigation(visitor.Actor), AdministersNation: visitor.IsNationalAdmin(),
		NameOfService: s.serviceNamer(c.Request().Context()),
	}
	if flashed := s.cookie(c, flashCookie); flashed != "" && !isScripted(c) {
		message, _ := base64.RawURLEncoding.DecodeString(flashed) // a damaged one shows nothing
		frame.Flash = strings.ToValidUTF8(string(message), "")
		s.clearCookie(c, flashCookie)
	}
	buffer, _ := pageBuffers.Get().(*bytes.Buffer)
	defer pageBuffers.Put(buffer)
	buffer.Reset()
	if err := page.Render(views.WithFrame(c.Request().Context(), frame), buffer); err != nil {
		return err
	}
	return c.HTMLBlob(status, buffer.Bytes())
}

// showAgain shows a form again with its problems when err is about what was typed, and returns any other error.
func (s *Server) showAgain(c echo.Context, err error, form func(views.Problems) templ.Component) error {
	var problems views.Problems
	for _, one := range fault.All(err) {
		if one.Kind != fault.Invalid && one.Kind != fault.TooMany && one.Field == "" {
			return one
		}
		if problem := (views.Problem{Field: one.Field, Message: one.Message}); !slices.Contains(problems, problem) {
			problems = append(problems, problem)
		}
	}
	status, _ := wire.Explain(c, err)
	if problems.For(selection.WhereParameter) != "" { // the address itself cannot be read
		status = http.StatusBadRequest
	}
	return s.render(c, status, form(problems))
}

// redirect sends the browser to another of our pages.
func redirect(c echo.Context, path string) error {
	return c.Redirect(http.StatusSeeOther, localPath(path))
}

// done redirects, and has the next page say what was done.
func (s *Server) done(c echo.Context, path, message string) error {
	s.flash(c, message)
	return redirect(c, path)
}

// flash leaves a message for the next page to show once.
func (s *Server) flash(c echo.Context, message string) {
	s.setCookie(c, flashCookie, base64.RawURLEncoding.EncodeToString([]byte(message[:min(len(message), 2000)])), time.Minute)
}

// localPath returns path if it can only lead to this site, and otherwise the home page.
func localPath(path string) string {
	parsed, err := url.Parse(path)
	if err != nil || parsed.Host != "" || !strings.HasPrefix(path, "/") || strings.HasPrefix(path, "//") || strings.HasPrefix(path, `/\`) {
		return "/"
	}
	return path
}

// idParam reads a path parameter that is a row's id. Anything else is 0, which no row has.
func idParam(c echo.Context, name string) int64 {
	id, err := strconv.ParseInt(c.Param(name), 10, 64)
	if err != nil {
		return 0
	}
	return id
}
