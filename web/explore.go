package web

import (
	"errors"
	"io"
	"maps"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/counting"
	"example.com/irs/internal/explore"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/store"
	"example.com/irs/internal/tally"
	q "example.com/irs/questions"
	"example.com/irs/rules"
	"example.com/irs/views"
)

func (s *Server) exploreRoutes() {
	roles := []rules.Role{rules.Officer, rules.QA, rules.National}
	s.get("/explore", s.showExplore, roles...)
	s.post("/explore/saved", s.saveQuestion, roles...)
	s.post("/explore/saved/:key/pin", s.pinQuestion, roles...)
	s.post("/explore/saved/:key/remove", s.removeQuestion, roles...)
	s.get("/conditions/matches", s.showMatches)
}

func (s *Server) counter() *counting.Counter { return counting.New(s.db, s.now) }

func (s *Server) showExplore(c echo.Context) error {
	tellOfIgnored(c)
	values := c.QueryParams()
	page, wrong, err := s.explorePage(c, values)
	switch {
	case err != nil:
		return err
	case wrong != nil:
	case values.Has(explore.DatesShownField) && !page.Builder.IsUnfinished():
		if page.Builder.Stepped {
			return redirect(c, page.Question.Address()+"#question")
		}
		return redirect(c, page.Question.Address())
	case values.Has("format"):
		return s.downloadAnswer(c, page.Question)
	case len(values) > 0:
		wrong = s.answer(c, page)
	}
	return s.showExplored(c, page, wrong)
}

func (s *Server) showExplored(c echo.Context, page *views.Explore, wrong error) error {
	if wrong == nil {
		return s.show(c, views.ExplorePage(page))
	}
	return s.showAgain(c, wrong, func(problems views.Problems) templ.Component {
		page.Filter.Problems = problems
		return views.ExplorePage(page)
	})
}

// explorePage lays out the form for a query, and says what is wrong with the question that it asks.
func (s *Server) explorePage(c echo.Context, form url.Values) (page *views.Explore, wrong, err error) {
	ctx, actor := c.Request().Context(), actorOf(c)
	values := explore.FromForm(form)
	if len(form) == 0 {
		values = url.Values{"period": {explore.UsualPeriod}}
	}
	counted := q.GroupByName(values.Get("of"))
	shown := counted
	if form.Has(explore.GroupShownField) {
		shown = q.GroupByName(form.Get(explore.GroupShownField))
	}
	b, err := s.conditionBuilder(c, values, shown)
	if err != nil {
		return nil, nil, err
	}
	if b.Row = counted; b.Problem == "" && b.Editor == nil {
		b.Condition = explore.Regrouped(b.Condition, shown, counted)
		b.Text = b.Condition.String()
	}
	page = &views.Explore{Builder: b, Filter: views.FilterForm{Statuses: statusOptions(actor.Role)}}
	values = b.Settle(values)
	page.Question, wrong = explore.Read(values, b.Set, s.now())
	if wrong = errors.Join(b.Err(), wrong); b.Problem == "" {
		b.Condition, b.Text = page.Question.Selection.Where, page.Question.Selection.Where.String() // an old link's part is in it now
	}
	page.Filter.Values = page.Question.Query.Values()
	maps.Copy(page.Filter.Values, page.Question.Values())
	if wrong != nil {
		for _, one := range fault.All(wrong) {
			page.Filter.Values[one.Field] = values[one.Field] // as it was typed
		}
	}
	page.Carried = carriedParameters(page.Question, b.Set, s.now())
	if page.Filter.Services, err = s.db.Services(ctx); err != nil {
		return nil, nil, err
	}
	page.Saved, err = s.counter().Saved(ctx, actor)
	return page, wrong, err
}

// carriedParameters returns what a link has put in a question that the form has no input for.
func carriedParameters(question explore.Question, set *q.Set, now time.Time) (carried []views.Field) {
	inForm := []string{"where", "from", "to", "status", "frs", "territory", "by", "of", "measure", "at_least", "suppress", "per"}
	values := question.Query.Values()
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if !slices.Contains(inForm, name) {
			label := name + " is " + values.Get(name)
			alone, _ := selection.Read(url.Values{name: values[name]}, set, now) // it has been read once already
			if words := alone.Words(func(code string) string { return code }); len(words) > 0 {
				label = words[0]
			}
			carried = append(carried, views.Field{Name: name, Value: values.Get(name), Label: "Only where " + label})
		}
	}
	return carried
}

func (s *Server) answer(c echo.Context, page *views.Explore) error {
	question := page.Question
	answer, err := s.counter().Explore(c.Request().Context(), actorOf(c), question, counting.Options{MostCells: counting.MostCellsOnAPage, Subtotals: true})
	if err != nil {
		page.TooLarge = fault.Is(err, fault.Invalid) && fault.From(err).Field == "by"
		return err
	}
	page.Figures, page.Clauses = figuresOf(question, answer), answer.Clauses
	if page.Map.Drawing, page.Map.By, err = s.atlas().DrawAnswer(c.Request().Context(), answer.Table); err != nil {
		return err
	}
	if question.Suppress == 0 && len(selection.Searches(question.Selection.Where)) > 0 {
		const few = 5
		page.Examples, _, err = s.loadIncidents(c, question.Incidents(tally.Everything), store.IncidentPage{From: store.Cursor{Order: store.NewestCall}, Limit: few})
	}
	return err
}

// figuresOf gives an answer its links.
func figuresOf(question explore.Question, answer explore.Answer) views.Figures {
	return views.Figures{
		Table: answer.Table, Before: answer.Before, Order: question.Order, Shares: question.Shares, Incidents: cellAddress,
		Open: func(by int, key string) string {
			if opened, opens := question.Opened(by, key); opens {
				return opened.Address()
			}
			return ""
		},
		Sorted: func(order tally.Order) string {
			sorted := question
			sorted.Order = order
			return sorted.Address()
		},
	}
}

// cellAddress returns the address of exactly the incidents behind a figure.
func cellAddress(t *tally.Table, at tally.Position) string {
	if t.Query.Selection.Repeated && at != tally.Everything {
		return "" // narrowing the list would change which premises are repeated
	}
	selected := t.Query.Incidents(at)
	switch m := t.Query.Measure; {
	case m.Statistic == tally.Sum && t.Query.Of == nil && t.Figures[at].Value > 0: // those that add nothing to a total are not behind it
		return measureAddress(selected.Narrowed(q.Not(m.Field.Is("0"))), m)
	case m.Statistic == tally.Sum && t.Figures[at].Value == 0:
		return ""
	case m.Statistic != tally.Count:
		return measureAddress(selected, m)
	case t.Query.Of != nil:
		return figureAddress(selected, t.Figures[at].Things, t.Query.Things())
	}
	return figureAddress(selected, 0, "")
}

func (s *Server) downloadAnswer(c echo.Context, question explore.Question) error {
	if ignored := ignoredParameters(c); len(ignored) > 0 { // a file has nowhere to say so
		return fault.New(fault.Invalid, "%s", strings.Join(ignored, " "))
	}
	question.Compare = explore.NoComparison
	return sendTable(c, "counts-"+s.now().In(q.London).Format(time.DateOnly), func(format tally.Format, file io.Writer) error {
		answer, err := s.counter().Explore(c.Request().Context(), actorOf(c), question, counting.Options{})
		if err != nil {
			return err
		}
		return format.Write(answer.Table, file, answer.Clauses)
	})
}
