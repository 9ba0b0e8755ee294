package web

import (
	"context"
	"errors"
	"net/url"
	"slices"
	"time"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/counting"
	"example.com/irs/internal/explore"
	"example.com/irs/internal/fault"
	q "example.com/irs/questions"
	"example.com/irs/views"
)

func (s *Server) saveQuestion(c echo.Context) error {
	values, err := url.ParseQuery(c.FormValue("question"))
	if err != nil {
		return fault.New(fault.Invalid, "The question did not arrive whole. Go back and save it again.")
	}
	page, wrong, err := s.explorePage(c, values)
	if err != nil {
		return err
	}
	if wrong != nil {
		return s.showExplored(c, page, wrong)
	}
	ticked := func(name string) bool { return c.FormValue(name) == q.Yes }
	how := counting.Saving{Name: c.FormValue("name"), Shared: ticked("shared"), Pinned: ticked("pin"), Watched: ticked("watch"), Replace: ticked("replace")}
	if wrong = s.counter().Save(c.Request().Context(), actorOf(c), page.Question, how); wrong == nil {
		message := "The question is saved."
		if how.Watched {
			message += " You will be told of each new incident that fits it."
		}
		return s.done(c, page.Question.Address(), message)
	}
	page.Saving = &views.Saving{Name: q.CleanText(how.Name), Shared: how.Shared, Pinned: how.Pinned, Watched: how.Watched}
	return s.showExplored(c, page, errors.Join(wrong, s.answer(c, page)))
}

func (s *Server) pinQuestion(c echo.Context) error {
	pinned := c.FormValue("pin") == q.Yes
	saved, err := s.counter().Pin(c.Request().Context(), actorOf(c), c.Param("key"), pinned)
	switch {
	case err != nil:
		return err
	case pinned:
		return s.done(c, explore.AddressOf(saved.Query), "“"+saved.Name+"” is on your home page.")
	}
	return s.done(c, explore.AddressOf(saved.Query), "“"+saved.Name+"” is no longer on your home page.")
}

// removeQuestion leaves the question on the screen, so that a slip can be put right.
func (s *Server) removeQuestion(c echo.Context) error {
	saved, err := s.counter().RemoveSaved(c.Request().Context(), actorOf(c), c.Param("key"))
	if err != nil {
		return err
	}
	return s.done(c, explore.AddressOf(saved.Query), "“"+saved.Name+"” is no longer saved. If that was a mistake, save it again from this page.")
}

// pinsWait is how long the home page waits for its pinned answers. Any not ready by then is only a link.
const pinsWait = 1500 * time.Millisecond

func (s *Server) pinnedQuestions(c echo.Context) (pins []views.Pin, err error) {
	actor := actorOf(c)
	if !explore.MayExplore(actor) {
		return nil, nil
	}
	all, err := s.counter().Saved(c.Request().Context(), actor)
	if all = slices.DeleteFunc(all, func(saved explore.Saved) bool { return !saved.Pinned }); err != nil || len(all) == 0 {
		return nil, err
	}
	set, err := s.readerSet(c)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(c.Request().Context(), pinsWait)
	defer cancel()
	for _, saved := range all {
		pin := views.Pin{Saved: saved}
		if question, err := saved.Read(set, s.now()); err == nil && ctx.Err() == nil { // its own page says what is wrong
			if answer, err := s.counter().Explore(ctx, actor, question, counting.Options{MostCells: counting.MostCellsOnAPage, Subtotals: true}); err == nil {
				pin.Figures = figuresOf(question, answer)
				pin.Figures.Brief = true
			}
		}
		pins = append(pins, pin)
	}
	return pins, nil
}
