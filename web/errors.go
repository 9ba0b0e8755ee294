package web

import (
	"net/http"
	"net/url"

	"github.com/labstack/echo/v4"

	"example.com/irs/views"
	"example.com/irs/web/internal/wire"
)

// showError answers for any handler that returns an error. When the fault is the server's and a form was posted,
// the page keeps what was typed and offers to send it again.
func (s *Server) showError(err error, c echo.Context) {
	status, message := wire.Explain(c, err)
	if c.Response().Committed {
		return
	}
	for _, header := range []string{echo.HeaderContentDisposition, echo.HeaderContentType, echo.HeaderContentEncoding, echo.HeaderContentLength} {
		c.Response().Header().Del(header)
	}
	if isScripted(c) {
		_ = c.String(status, message) // the client has gone
		return
	}
	page := views.Failure{Status: status, Message: message}
	if status >= http.StatusInternalServerError {
		page.Reference = c.Response().Header().Get(echo.HeaderXRequestID)
		page.Address = localPath(c.Request().URL.RequestURI())
		if c.Request().Method != http.MethodGet {
			page.Typed = typedFields(c)
			if len(page.Typed) == 0 {
				page.Address = ""
			}
		}
	} else if actorOf(c).UserID == 0 {
		_ = s.identify(c, s.cookie(c, sessionCookie)) // only so that the page has its navigation
	}
	_ = s.render(c, status, views.FailurePage(page)) // the client has gone
}

// typedFields returns a posted form that is safe to put back on a page.
func typedFields(c echo.Context) url.Values {
	if c.Get(formCheckedKey) == nil || isUpload(c) || c.Path() == "/sign-in" {
		return nil
	}
	form := c.Request().PostForm
	if form.Has(views.CarriedField) {
		form = unpackForm(form.Get(views.CarriedField))
	}
	return withoutSecrets(form)
}
