package web

import (
	"fmt"
	"strconv"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/privacy"
	"example.com/irs/internal/store"
	"example.com/irs/rules"
	"example.com/irs/views"
)

// subjectAccess lists the requests, and makes one. The name is only ever posted, so that no address or log holds it.
func (s *Server) subjectAccess(c echo.Context) (err error) {
	ctx, actor, posted := c.Request().Context(), actorOf(c), c.Request().PostForm
	page := views.SubjectAccess{MaySearch: actor.Role == rules.Admin, Words: posted.Get(privacy.WordsField), Reference: posted.Get(privacy.ReferenceField)}
	page.Requests, err = numberedPage(c, func(limit, offset int) ([]privacy.Request, error) {
		return s.keeper().Requests(ctx, actor, limit, offset)
	})
	if err != nil {
		return err
	}
	if !isPost(c) {
		return s.show(c, views.SubjectAccessPage(page, nil))
	}
	request, err := s.keeper().Search(ctx, actor, page.Words, page.Reference)
	if err != nil {
		return s.showAgain(c, err, func(problems views.Problems) templ.Component { return views.SubjectAccessPage(page, problems) })
	}
	return redirect(c, views.SubjectRequestPath(request.ID))
}

// subjectRequest shows what a search found, and sends what is held.
func (s *Server) subjectRequest(c echo.Context) error {
	ctx, actor := c.Request().Context(), actorOf(c)
	request, mentions, err := s.keeper().Request(ctx, actor, idParam(c, "id"))
	if err != nil {
		return err
	}
	page := func(problems views.Problems) templ.Component {
		return views.SubjectRequestPage(request, mentions, actor.Role == rules.QA, problems)
	}
	if !isPost(c) {
		return s.show(c, page(nil))
	}
	var chosen []int64
	for _, text := range c.Request().PostForm[privacy.IncidentsField] {
		if id, err := strconv.ParseInt(text, 10, 64); err == nil {
			chosen = append(chosen, id)
		}
	}
	out := attachment{c, fmt.Sprintf("subject-access-%d.zip", request.ID), "application/zip"}
	if err = s.keeper().Download(store.Patiently(ctx), actor, request.ID, chosen, out); err != nil && !c.Response().Committed {
		return s.showAgain(c, err, page)
	}
	return err
}
