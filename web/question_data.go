package web

import (
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/questiondata"
	"example.com/irs/rules"
)

func (s *Server) questionDataRoutes() {
	s.get("/questions.json", s.serveQuestionData, rules.Officer, rules.QA)
}

// writtenQuestions is a service's question data, and what it was made from.
type writtenQuestions struct {
	source questiondata.Source
	asset
	etag string
}

// lastWritten has a *writtenQuestions for each service, since writing takes far longer than seeing that nothing has changed.
var lastWritten sync.Map

func (w *writtenQuestions) isOf(source questiondata.Source) bool {
	return w.source.Set == source.Set && slices.Equal(w.source.Services, source.Services) &&
		slices.Equal(w.source.Stations, source.Stations) && slices.Equal(w.source.OwnWords, source.OwnWords)
}

func (s *Server) questionSource(c echo.Context) (source questiondata.Source, err error) {
	ctx, service := c.Request().Context(), actorOf(c).Service
	if source.Set, err = s.db.QuestionSet(ctx, service); err != nil {
		return source, err
	}
	if source.OwnWords, err = s.db.OwnWords(ctx, service); err != nil {
		return source, err
	}
	services, err := s.db.Services(ctx)
	if err != nil {
		return source, err
	}
	for _, one := range services {
		source.Services = append(source.Services, questiondata.Entry{Code: one.Code, Label: one.Name, Obsolete: one.Retired})
	}
	stations, err := s.db.Stations(ctx, service)
	for _, one := range stations {
		if !one.Closed {
			source.Stations = append(source.Stations, questiondata.Entry{Code: one.Code, Label: one.Name})
		}
	}
	return source, err
}

// serveQuestionData lets a browser keep the data, so long as it asks each time whether it has changed.
func (s *Server) serveQuestionData(c echo.Context) error {
	source, err := s.questionSource(c)
	if err != nil {
		return err
	}
	last, _ := lastWritten.Load(actorOf(c).Service)
	written, _ := last.(*writtenQuestions)
	if written == nil || !written.isOf(source) {
		text, version, err := source.JSON()
		if err != nil {
			return err
		}
		written = &writtenQuestions{source, newAsset("questions.json", text), `"` + version + `"`}
		lastWritten.Store(actorOf(c).Service, written)
	}
	header, asked := c.Response().Header(), c.Request().Header
	header.Set("Cache-Control", "private, no-cache")
	header.Set("Vary", "Accept-Encoding")
	header.Set("ETag", "W/"+written.etag)
	switch {
	case strings.Contains(asked.Get("If-None-Match"), written.etag):
		return c.NoContent(http.StatusNotModified)
	case strings.Contains(asked.Get("Accept-Encoding"), "gzip"):
		header.Set("Content-Encoding", "gzip")
		return c.JSONBlob(http.StatusOK, written.zipped())
	}
	return c.JSONBlob(http.StatusOK, written.content)
}
