package web

import (
	"github.com/labstack/echo/v4"

	"example.com/irs/views"
)

func (s *Server) homeRoutes() {
	s.get("/", func(c echo.Context) error { return s.show(c, views.Layout(views.Page{Title: "Home"})) })
}
