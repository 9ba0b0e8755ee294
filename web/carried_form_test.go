package web

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/demo"
	"example.com/irs/views"
)

// submit posts a form with the token that its own page gave it.
func (c *client) submit(path string, form url.Values, more ...string) reply {
	c.site.t.Helper()
	for i := 0; i < len(more); i += 2 {
		form.Set(more[i], more[i+1])
	}
	return c.send(http.MethodPost, path, strings.NewReader(form.Encode()), http.Header{"Content-Type": {"application/x-www-form-urlencoded"}})
}

func TestAFormIsSentOnlyAsThePersonWhosePageItCameFrom(t *testing.T) {
	t.Parallel()
	const address = "/test/1/form"
	s := withEchoForm(newSite(t))
	computer := s.as(demo.Officer)
	token := computer.get("/account").hiddenFields().Get(views.CSRFField)
	typed := url.Values{views.CSRFField: {token}, "note": {"Chip pan"}}
	s.clock.Advance(2 * time.Hour)

	page := computer.submit(address, typed).expect(t, http.StatusUnauthorized, "nothing is lost")
	page = computer.submit(address, page.hiddenFields(), "username", demo.QA.Name, "password", demo.Password).expect(t, http.StatusUnauthorized, "has not been sent")
	computer.get("/account").expect(t, http.StatusOK, demo.QA.FullName)
	computer.submit(address, page.hiddenFields()).expect(t, http.StatusUnauthorized, "has not been sent")
	computer.submit(address, typed).expect(t, http.StatusUnauthorized, "has not been sent")
	computer.send(http.MethodPost, address, nil, http.Header{csrfHeader: {token}}).expect(t, http.StatusUnauthorized)

	withPassword := page.hiddenFields()
	computer.submit(address, withPassword, "username", demo.Officer.Name, "password", demo.Password).expect(t, http.StatusOK, "demo-officer note=Chip+pan")

	computer.post("/sign-out", nil).expect(t, http.StatusSeeOther)
	computer.submit(address, withPassword).expect(t, http.StatusUnauthorized) // Back, and Resend
	computer.get("/account").expect(t, http.StatusSeeOther)
}
