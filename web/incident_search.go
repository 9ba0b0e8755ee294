package web

import (
	"net/http"
	"strings"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/form"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/suggesting"
	"example.com/irs/questions"
)

// optionMatch is one line of the type-ahead.
type optionMatch struct {
	Code    string `json:"code"`
	Label   string `json:"label"`
	Heading string `json:"heading"`
}

// searchOptions gives the options that match some words, or with none the suggestions. A script
// adds "typing" to a search that the person has not finished, which is then not noted if it finds nothing.
func (s *Server) searchOptions(c echo.Context) error {
	ctx, words := c.Request().Context(), c.QueryParam("words")
	inc, err := s.incidents.Open(ctx, actorOf(c), incidentKey(c), incident.WithoutNames)
	if err != nil {
		return err
	}
	laid := layOut(inc)
	place, ok := form.ParsePlace(laid.QuestionSet(), c.QueryParam("for"))
	if !ok {
		return fault.New(fault.NotFound, "There is no such question.")
	}
	if err := s.addLists(c, inc, laid, []*questions.Question{place.Question}); err != nil {
		return err
	}
	if err := s.addOwnWords(c, inc, laid); err != nil {
		return err
	}
	found, understood := laid.Search(place.In(inc.Given), words)
	if !understood && !c.QueryParams().Has("typing") {
		s.noteUnfound(c, inc, place.Question, words)
	}
	matches := []optionMatch{}
	for _, o := range found {
		matches = append(matches, optionMatch{o.Code, o.Label, o.Heading})
	}
	return c.JSON(http.StatusOK, matches)
}

// freshnessFor says how current a request's suggestions must be.
func freshnessFor(c echo.Context) suggesting.Freshness {
	switch {
	case isPost(c) || strings.TrimSpace(c.QueryParam("words")) != "":
		return suggesting.AsHeld
	case c.Path() == incidentRoute+"/options":
		return suggesting.Current
	}
	return suggesting.SinceImports
}

func (s *Server) addOwnWords(c echo.Context, inc *incident.View, laid *form.Incident) (err error) {
	if actorOf(c).Service == inc.Service {
		laid.OwnWords, err = s.db.OwnWords(c.Request().Context(), inc.Service)
	}
	return err
}

// noteUnfound must not fail a search. Its error is not logged, since that might quote the words.
func (s *Server) noteUnfound(c echo.Context, inc *incident.View, question *questions.Question, words string) {
	if err := s.adviser.NoteUnfound(c.Request().Context(), actorOf(c), inc.Key, question, words); err != nil {
		s.log.Warn("a search that found nothing could not be noted")
	}
}

// finishSearches is for words that were sent with a page, and from which nothing was chosen.
func (v *formVisit) finishSearches(inc *incident.View) error {
	if len(v.sent.Searches) == 0 {
		return nil
	}
	if err := v.addOwnWords(v, inc, v.laid); err != nil {
		return err
	}
	for place, words := range v.sent.Searches {
		// A script sends the same words again with each autosave.
		if _, understood := v.laid.Search(place.In(inc.Given), words); !understood && !isScripted(v) {
			v.noteUnfound(v, inc, place.Question, words)
		}
	}
	return nil
}
