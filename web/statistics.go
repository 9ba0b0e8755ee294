package web

import (
	"cmp"
	"net/url"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/reports"
	"example.com/irs/internal/statistics"
	"example.com/irs/internal/tabulating"
	"example.com/irs/rules"
	"example.com/irs/views"
)

func (s *Server) statisticsRoutes() {
	readers := []rules.Role{rules.Officer, rules.QA, rules.National}
	s.get(views.StatisticsPath, s.listStatistics, readers...)
	s.get(views.StatisticsPath+"/tables/:id", s.showStatisticsTable, readers...)
	s.get(views.StatisticsPath+"/workbook", s.sendWorkbook, readers...)
	s.get(views.StatisticsPath+"/datasets/:name", s.sendDataset, readers...)
	s.get(views.StatisticsPath+"/checks", s.showChecks, rules.National)
	s.getAndPost(views.StatisticsPath+"/cuts", s.showCuts, rules.National)
	s.getAndPost(views.StatisticsPath+"/added", s.showAddedTables, rules.National)
	s.get(views.StatisticsPath+"/revisions", s.showRevisions, rules.National)
	s.get(views.JointQueriesPath, s.listJointQueries, rules.National)
	s.getAndPost(views.JointQueriesPath+"/new", s.raiseJointQuery, rules.National)
	s.get(views.JointQueriesPath+"/:id", s.followJointQuery, rules.National)
}

func (s *Server) tabulator() *tabulating.Tabulator { return tabulating.New(s.db, s.now) }

// statisticsFrame reads the period, the cut and the service from the query.
func (s *Server) statisticsFrame(c echo.Context) (frame views.StatisticsFrame, r tabulating.Request, err error) {
	ctx, year := c.Request().Context(), c.QueryParam("year")
	r = tabulating.Request{Actor: actorOf(c), Cut: c.QueryParam("cut"), Territory: c.QueryParam("frs")}
	if year == "" {
		latest, err := s.reports().LatestYear(ctx, r.Actor)
		if err != nil {
			return frame, r, err
		}
		year = strconv.Itoa(latest)
	}
	if r.Period, err = statistics.ParsePeriod(year, c.QueryParam("period")); err != nil {
		return frame, r, err
	}
	frame = views.StatisticsFrame{
		Period: r.Period, Values: url.Values{}, Years: yearOptions(reports.Period{Year: r.Period.Year}, s.now()),
		National: tabulating.IsNational(r.Actor), Find: figureAddress,
	}
	for name, value := range map[string]string{"year": strconv.Itoa(r.Period.Year), "period": r.Period.Part(), "cut": r.Cut, "frs": r.Territory} {
		if value != "" {
			frame.Values.Set(name, value)
		}
	}
	if !frame.National {
		return frame, r, nil
	}
	if frame.Cuts, err = s.tabulator().Cuts(ctx); err == nil {
		frame.Services, err = s.figureServices(c, "All services")
	}
	return frame, r, err
}

func (s *Server) listStatistics(c echo.Context) error {
	frame, request, err := s.statisticsFrame(c)
	if err != nil {
		return err
	}
	var source *statistics.Source
	if err := s.tabulator().Read(c.Request().Context(), request, func(read *statistics.Source) error { source = read; return nil }); err != nil {
		return err
	}
	return s.show(c, views.StatisticsPage(frame, source))
}

func (s *Server) showStatisticsTable(c echo.Context) error {
	frame, request, err := s.statisticsFrame(c)
	if err != nil {
		return err
	}
	ctx := c.Request().Context()
	release, err := s.tabulator().Table(ctx, request, c.Param("id"))
	if err != nil {
		return err
	}
	page := views.StatisticsTable{StatisticsFrame: frame, Release: release, Result: release.Results[0]}
	if page.Column, err = strconv.Atoi(c.QueryParam("column")); err != nil || page.Column < 0 || page.Column >= len(page.Result.Columns) {
		page.Column = page.Result.FirstColumnToChart()
	}
	if c.QueryParam("series") != "" {
		if err := s.tabulator().Read(ctx, request, func(source *statistics.Source) (err error) {
			page.Series, err = source.Series(request.Period, page.Result.Table, page.Column)
			return err
		}); err != nil {
			return err
		}
	}
	return s.show(c, views.StatisticsTablePage(page))
}

func statisticsFileName(start string, r tabulating.Request, ending string) string {
	words := strings.Fields(strings.Join([]string{start, r.Territory, strconv.Itoa(r.Period.Year), r.Period.Part(), r.Cut}, " "))
	return strings.NewReplacer("/", "-", ":", "-").Replace(strings.Join(words, "-")) + "." + ending
}

func (s *Server) sendWorkbook(c echo.Context) error {
	_, request, err := s.statisticsFrame(c)
	if err != nil {
		return err
	}
	format, err := statistics.FormatNamed(cmp.Or(c.QueryParam("format"), statistics.Formats[0].Name))
	if err != nil {
		return err
	}
	table := c.QueryParam("table")
	release, err := s.tabulator().ReleaseOf(c.Request().Context(), request, table)
	if err != nil {
		return err
	}
	return format.Write(release, attachment{c, statisticsFileName(cmp.Or(table, "fire-statistics"), request, format.Name), format.MediaType})
}

func (s *Server) sendDataset(c echo.Context) error {
	_, request, err := s.statisticsFrame(c)
	if err != nil {
		return err
	}
	extract, err := s.tabulator().Extract(c.Request().Context(), request, c.Param("name"), c.QueryParam("layer"))
	if err != nil {
		return err
	}
	return extract.WriteCSV(attachment{c, statisticsFileName(c.Param("name"), request, "csv"), "text/csv; charset=utf-8"})
}
