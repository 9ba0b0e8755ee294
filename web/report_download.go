package web

import (
	"io"
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/tally"
	"example.com/irs/views"
)

// showReport answers with a report's page, or with the one of its tables that the request names.
func (s *Server) showReport(c echo.Context, frame views.ReportFrame, page func(views.ReportFrame) templ.Component) error {
	id, ctx := c.QueryParam("table"), c.Request().Context()
	if id == "" {
		return s.show(c, page(frame))
	}
	var table *views.ReportTable
	frame.Shown = func(shown *views.ReportTable) {
		if shown.ID == id {
			table = shown
		}
	}
	if err := page(frame).Render(views.WithFrame(ctx, views.Frame{Asset: assetURL, NameOfService: s.serviceNamer(ctx)}), io.Discard); err != nil {
		return err
	}
	if table == nil {
		return fault.New(fault.NotFound, "The report has no such table for this period. Open the report and follow its link again.")
	}
	clauses, err := s.counter().Clauses(ctx, table.Question.Selection)
	if err != nil {
		return err
	}
	return sendTable(c, table.ID, func(format tally.Format, file io.Writer) error {
		return format.WriteSheet(file, tally.Sheet{
			Header: table.Headings, Rows: table.Cells(), CountedAt: s.now(),
			Wording: table.Caption + ", where " + strings.Join(clauses, "; and ") + ".", Notes: []string{"Shares are percentages, and response times are in seconds."},
		})
	})
}
