package web

import (
	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/notice"
	"example.com/irs/internal/notices"
	"example.com/irs/rules"
	"example.com/irs/views"
)

func (s *Server) board() notices.Board { return notices.New(s.db, s.now) }

func (s *Server) newsRoutes() {
	s.get("/news", s.showNews)
	s.getAndPost("/admin/news", s.postNews, rules.Admin)
	s.post("/admin/news/:id/remove", s.removeNews, rules.Admin)
}

func (s *Server) showNews(c echo.Context) error {
	posts, err := numberedPage(c, func(limit, offset int) ([]notice.NewsPost, error) {
		return s.board().News(c.Request().Context(), actorOf(c), limit, offset)
	})
	if err != nil {
		return err
	}
	return s.show(c, views.NewsPage(posts, actorOf(c).Role == rules.Admin))
}

func (s *Server) postNews(c echo.Context) error {
	title, body := c.FormValue("title"), c.FormValue("body")
	form := func(problems views.Problems) templ.Component { return views.PostNewsPage(title, body, problems) }
	if !isPost(c) {
		return s.show(c, form(nil))
	}
	if err := s.board().Post(c.Request().Context(), actorOf(c), title, body); err != nil {
		return s.showAgain(c, err, form)
	}
	return s.done(c, "/news", "Your news has been posted.")
}

func (s *Server) removeNews(c echo.Context) error {
	if err := s.board().Remove(c.Request().Context(), actorOf(c), idParam(c, "id")); err != nil {
		return err
	}
	return s.done(c, "/news", "The post has been removed.")
}
