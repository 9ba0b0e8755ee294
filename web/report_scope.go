package web

import (
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/reporting"
	"example.com/irs/internal/reports"
	"example.com/irs/rules"
	"example.com/irs/views"
)

// scopeChoices is what a report lets its reader choose.
type scopeChoices struct {
	stages   []reports.Stage // for a service's own users; the first is the default
	calendar bool
}

var (
	dashboardChoices = scopeChoices{[]reports.Stage{reports.Published, reports.Provisional, reports.Drafts}, true}
	indicatorChoices = scopeChoices{[]reports.Stage{reports.Published, reports.Provisional}, false}
	qualityChoices   = scopeChoices{[]reports.Stage{reports.Provisional, reports.Drafts}, true}

	stageLabels = map[reports.Stage]string{reports.Published: "Published only", reports.Provisional: "Recorded too", reports.Drafts: "Drafts too"}
)

const calendarYear = "calendar"

func (s *Server) reports() *reporting.Reporter { return reporting.New(s.db, s.now) }

// reportFrame reads the scope from the query. What was chosen on another tab and is not offered on this one gives way to the nearest that is.
func (s *Server) reportFrame(c echo.Context, choices scopeChoices) (views.ReportFrame, error) {
	ctx, actor := c.Request().Context(), actorOf(c)
	frame := views.ReportFrame{Find: reportAddress, Values: url.Values{}, Periods: periodOptions(choices.calendar)}
	year, part := c.QueryParam("year"), c.QueryParam("period")
	if year == "" {
		latest, err := s.reports().LatestYear(ctx, actor)
		if err != nil {
			return frame, err
		}
		year = strconv.Itoa(latest)
	}
	if part == calendarYear && !choices.calendar {
		part = ""
	}
	period, err := readPeriod(year, part)
	if err != nil {
		return frame, err
	}
	stage := reports.Stage(c.QueryParam("include"))
	if actor.Service != "" {
		for _, offered := range choices.stages {
			frame.Stages = append(frame.Stages, views.Option{Value: string(offered), Label: stageLabels[offered]})
		}
		if stageLabels[stage] != "" && !slices.Contains(choices.stages, stage) {
			stage = reports.Provisional
		}
	}
	if frame.Scope, err = s.reports().Scope(ctx, actor, c.QueryParam("frs"), period, stage); err != nil {
		return frame, err
	}
	frame.Years = yearOptions(period, s.now())
	chosen := map[string]string{"year": strconv.Itoa(period.Year), "period": part, "include": string(stage)}
	if actor.Service == "" {
		chosen["frs"] = frame.Scope.Service.Code
		frame.Services, err = s.figureServices(c, "All services")
	}
	for name, value := range chosen {
		if value != "" {
			frame.Values.Set(name, value)
		}
	}
	carried := maps.Clone(frame.Values)
	if c.QueryParam("include") == "" { // one tab's default is not the reader's choice
		carried.Del("include")
	}
	frame.Tabs = reportTabs(actor.Role, carried)
	return frame, err
}

// readPeriod reads a part of a year as periodOptions writes it.
func readPeriod(year, part string) (reports.Period, error) {
	switch {
	case part == calendarYear:
		period, err := reports.ParsePeriod(year, "", "")
		period.Calendar = true
		return period, err
	case strings.HasPrefix(part, "q"):
		return reports.ParsePeriod(year, part, "")
	}
	return reports.ParsePeriod(year, "", part)
}

func periodOptions(calendar bool) []views.Option {
	options := []views.Option{{Label: "April to March"}}
	if calendar {
		options = append(options, views.Option{Value: calendarYear, Label: "January to December"})
	}
	for i, months := range []string{"April to June", "July to September", "October to December", "January to March"} {
		options = append(options, views.Option{Value: "q" + strconv.Itoa(i+1), Label: "Quarter " + strconv.Itoa(i+1) + ": " + months})
	}
	for i := range time.Month(12) {
		month := (time.March+i)%12 + 1
		options = append(options, views.Option{Value: strconv.Itoa(int(month)), Label: month.String()})
	}
	return options
}

// yearOptions goes back to the year in which the first national IRS began, or further if that was chosen.
func yearOptions(chosen reports.Period, now time.Time) []views.Option {
	const first = 2008
	var options []views.Option
	for year := max(chosen.Year, now.Year()); year >= min(chosen.Year, first); year-- {
		options = append(options, views.Option{Value: strconv.Itoa(year), Label: reports.Period{Year: year, Calendar: chosen.Calendar}.YearName()})
	}
	return options
}

func (s *Server) figureServices(c echo.Context, none string) ([]views.Option, error) {
	services, err := s.db.Services(c.Request().Context())
	options := []views.Option{{Label: none}}
	for _, service := range services {
		options = append(options, views.Option{Value: service.Code, Label: service.Name})
	}
	return options, err
}

func reportTabs(role rules.Role, scope url.Values) []views.Link {
	var tabs []views.Link
	for _, page := range reportPages() {
		if slices.Contains(page.roles, role) {
			tabs = append(tabs, views.Link{Text: page.tab, Href: withQuery(page.path, scope)})
		}
	}
	return append(tabs, views.Link{Text: "National statistics", Href: withQuery(views.StatisticsPath, url.Values{"year": scope["year"]})})
}
