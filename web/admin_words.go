package web

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/typeahead"
	"example.com/irs/questions"
	"example.com/irs/rules"
	"example.com/irs/views"
)

func (s *Server) adminWordRoutes() {
	s.get(views.WordsPath, onlyFor(serviceAdmins, s.showOwnWords), rules.Admin)
	s.post(views.WordsPath, onlyFor(serviceAdmins, s.removeWords), rules.Admin)
	s.getAndPost(views.AddWordsPath, onlyFor(serviceAdmins, s.addOwnWordsPage), rules.Admin)
}

func (s *Server) questionsInForce(c echo.Context) (*questions.Set, error) {
	set, err := s.db.QuestionSet(c.Request().Context(), actorOf(c).Service)
	if err != nil {
		return nil, err
	}
	return set.At(s.now()), nil
}

func (s *Server) showOwnWords(c echo.Context) (err error) {
	ctx, actor := c.Request().Context(), actorOf(c)
	var page views.OwnWords
	if page.Set, err = s.questionsInForce(c); err != nil {
		return err
	}
	if page.Added, err = s.db.OwnWords(ctx, actor.Service); err != nil {
		return err
	}
	if page.Unfound, err = s.adviser.Unfound(ctx, actor, page.Set, page.Added); err != nil {
		return err
	}
	return s.show(c, views.OwnWordsPage(page))
}

// removeWords takes away a phrase that was added, or a search that was not found.
func (s *Server) removeWords(c echo.Context) error {
	ctx, actor := c.Request().Context(), actorOf(c)
	if id, err := strconv.ParseInt(c.FormValue("id"), 10, 64); err == nil {
		if err := s.accounts.RemoveOwnWord(ctx, actor, id); err != nil {
			return err
		}
		return s.done(c, views.WordsPath, "The words have been removed.")
	}
	if err := s.db.RemoveUnfound(ctx, actor.Service, questions.CleanText(c.FormValue("list")), questions.CleanText(c.FormValue("words"))); err != nil {
		return err
	}
	return s.done(c, views.WordsPath, "The search has been deleted.")
}

// addOwnWordsPage takes words that were not found by POST, which keeps them out of addresses and so out of logs.
func (s *Server) addOwnWordsPage(c echo.Context) error {
	set, err := s.questionsInForce(c)
	if err != nil {
		return err
	}
	lists, number := typeahead.Searchable(set), cmp.Or(c.FormValue("list"), questions.PropertyType.Number)
	at := slices.IndexFunc(lists, func(q *questions.Question) bool { return q.Number == number })
	if at < 0 {
		return fault.New(fault.NotFound, "That question has no long list to search.")
	}
	code, words := c.FormValue("code"), c.FormValue("words")
	page := func(problems views.Problems) templ.Component {
		return views.AddWordsPage(set, lists[at], code, words, problems)
	}
	if !c.Request().PostForm.Has("code") {
		return s.show(c, page(nil))
	}
	if err := s.accounts.AddOwnWords(c.Request().Context(), actorOf(c), set, lists[at], code, words); err != nil {
		return s.showAgain(c, err, page)
	}
	return s.done(c, views.WordsPath, "The words have been added. They work at once.")
}
