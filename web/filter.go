package web

import (
	"errors"
	"net/url"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/conditionform"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/reports"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/tally"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// exactParameter asks for a list to be counted to its end, so that its count is the figure that led to it.
// Where that figure was not of incidents it says what it was, as "9 people" or "mean:response".
const exactParameter = "exact"

// findAddress returns the address of the list of a selection's incidents.
func findAddress(s selection.Selection) string { return withQuery("/incidents", s.Values()) }

// figureAddress returns the address of the list of the incidents behind a figure. Things is empty if it counted incidents.
func figureAddress(s selection.Selection, n int, things string) string {
	query := s.Values()
	if query.Set(exactParameter, q.Yes); things != "" {
		query.Set(exactParameter, strconv.Itoa(n)+" "+things)
	}
	return withQuery("/incidents", query)
}

// measureAddress returns the address of the list of the incidents behind a total or an average.
func measureAddress(s selection.Selection, m tally.Measure) string {
	query := s.Values()
	query.Set(exactParameter, m.String())
	return withQuery("/incidents", query)
}

// figureCounted says what the figure that led to a list gave, if that was not a count of incidents. Anybody can write a link, so it takes only words that it knows.
func figureCounted(query url.Values) string {
	if exact := query.Get(exactParameter); strings.Contains(exact, ":") {
		m, err := tally.ParseMeasure(q.National(), exact)
		if err != nil { // it is of a service's own question
			return "measured one of their answers"
		}
		return "gave their " + strings.ToLower(tally.Query{Measure: m}.MeasureTitle())
	}
	figure, things, _ := strings.Cut(query.Get(exactParameter), " ")
	n, err := strconv.Atoi(figure)
	if err != nil || things != "people" && things != "premises" && q.GroupByName(strings.ReplaceAll(things, " ", "_")) == nil {
		return ""
	}
	return "their " + things + ": " + reports.Thousands(n)
}

func reportAddress(c reports.Count) string { return figureAddress(c.Selection, c.N, c.Things) }

func withQuery(path string, query url.Values) string {
	if len(query) == 0 {
		return path
	}
	return path + "?" + query.Encode()
}

// readFilter reads the request's selection, whose conditions may test the own questions of the reader's service.
func (s *Server) readFilter(c echo.Context) (selection.Selection, error) {
	tellOfIgnored(c)
	b, err := s.filterBuilder(c)
	if err != nil {
		return selection.Selection{}, err
	}
	filter, err := selection.Read(b.Settle(c.QueryParams()), b.Set, s.now())
	if len(b.Matches) > 0 && c.QueryParams().Has("send") {
		err = errors.Join(err, fault.InField(b.Input("words"), "Choose a match for the words that you typed, or clear them"))
	}
	return filter, errors.Join(b.Err(), err)
}

const builderKey = "conditions"

// filterBuilder reads the request's condition builder once.
func (s *Server) filterBuilder(c echo.Context) (*conditionform.Builder, error) {
	if b, read := c.Get(builderKey).(*conditionform.Builder); read {
		return b, nil
	}
	b, err := s.conditionBuilder(c, c.QueryParams(), nil)
	if err == nil {
		c.Set(builderKey, b)
	}
	return b, err
}

var (
	draftStatuses    = selection.StatusesFrom(rules.FirstCall, rules.ClosedWithQueries)
	recordedStatuses = selection.StatusesFrom(rules.Recorded, rules.RecordedWithQueries)
)
