package web

import (
	"cmp"
	"io"
	"maps"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/exchange"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/sheet"
	"example.com/irs/internal/store"
	q "example.com/irs/questions"
	"example.com/irs/rules"
	"example.com/irs/views"
)

func (s *Server) downloadRoutes() {
	roles := []rules.Role{rules.Officer, rules.QA, rules.National, rules.Admin}
	s.get("/download", s.download, roles...)
	s.get("/download/dictionary.xlsx", sendDictionary, roles...)
}

const oldestFirst = "oldest"

func (s *Server) readDownload(c echo.Context) (exchange.Export, error) {
	filter, err := s.readFilter(c)
	format, known := exchange.FormatNamed(cmp.Or(c.QueryParam("format"), exchange.Formats[0].Name))
	if err == nil && !known {
		err = fault.InField("format", "Select a format from the list")
	}
	job := exchange.Export{Format: format, Filter: filter, Order: exchange.NewestFirst, Labels: c.QueryParam("answers") != "codes", WithNames: c.QueryParam("names") == q.Yes}
	if c.QueryParam("order") == oldestFirst {
		job.Order = exchange.OldestFirst
	}
	job.Columns = exchange.SplitColumns(c.QueryParams()["columns"])
	job.State, job.FDID = q.CleanText(c.QueryParam("state")), q.CleanText(c.QueryParam("fdid"))
	job.VendorID, job.SoftwareID = q.CleanText(c.QueryParam("vendor_id")), q.CleanText(c.QueryParam("software_id"))
	return job, err
}

// download shows the form, or sends the file once its button has been pressed.
func (s *Server) download(c echo.Context) error {
	ctx, actor, x := c.Request().Context(), actorOf(c), exchange.New(s.db, s.now)
	job, refusal := s.readDownload(c)
	sending := c.QueryParams().Has("send")
	if refusal == nil && sending {
		if refusal = x.Check(ctx, actor, job); fault.Is(refusal, fault.TooLarge) {
			refusal = fault.InField("format", "%s", fault.From(refusal).Message)
		}
	}
	var shortfall exchange.Shortfall
	ifWhole := c.QueryParam("send") == views.SendIfWhole
	if refusal == nil && (job.Format.Name == exchange.XMLFormat && (!sending || ifWhole) || job.Format.NeedsDepartment && ifWhole) {
		const mostTried = 50_000
		shortfall, refusal = x.Try(store.Patiently(ctx), actor, job, mostTried)
	}
	if refusal == nil && sending && shortfall.LeftOut+shortfall.InPart == 0 && !shortfall.Stopped {
		return s.sendDownload(c, job)
	}
	page, err := s.downloadPage(c, job)
	if err != nil {
		return err
	}
	if refusal != nil {
		return s.showAgain(c, refusal, func(problems views.Problems) templ.Component {
			page.Filter.Problems = problems
			return views.DownloadPage(page)
		})
	}
	page.Shortfall = views.Shortfall(shortfall)
	anyway := maps.Clone(c.QueryParams())
	anyway.Set("send", q.Yes)
	page.Anyway = withQuery("/download", anyway)
	if page.Count, err = s.incidents.Count(ctx, actor, job.Filter, sheet.MaxWorkbookRows); err != nil {
		return err
	}
	return s.show(c, views.DownloadPage(page))
}

func (s *Server) downloadPage(c echo.Context, job exchange.Export) (page views.Download, err error) {
	page = views.Download{
		Format: job.Format.Name, Columns: job.Columns, Labels: job.Labels, WithNames: job.WithNames, MaySeeNames: incident.MaySeeNames(actorOf(c)),
		AnswersRequests: actorOf(c).Role == rules.QA,
		NeedsDepartment: job.Format.NeedsDepartment, State: job.State, FDID: job.FDID, VendorID: job.VendorID, SoftwareID: job.SoftwareID,
	}
	for _, f := range exchange.Formats {
		page.Formats = append(page.Formats, views.Option{Value: f.Name, Label: f.Title, Hint: f.About})
	}
	lists, err := exchange.New(s.db, s.now).ColumnLists(c.Request().Context(), actorOf(c))
	if err != nil {
		return page, err
	}
	for _, list := range lists {
		shown := views.ColumnList{Title: list.Title}
		for _, column := range list.Columns {
			if page.MaySeeNames || column.Question == nil || !column.Question.PersonalName {
				shown.Columns = append(shown.Columns, views.Option{Value: column.Key(), Label: exchange.ColumnTitle(column)})
			}
		}
		page.ColumnLists = append(page.ColumnLists, shown)
	}
	page.Filter, err = s.filterForm(c, job.Filter)
	return page, err
}

func (s *Server) sendDownload(c echo.Context, job exchange.Export) error {
	out := attachment{c, "incidents-" + s.now().In(q.London).Format(time.DateOnly) + job.Format.Extension, job.Format.MediaType}
	return s.traffic.inBackground(out, func(w io.Writer) error {
		if _, err := exchange.New(s.db, s.now).Export(store.Patiently(c.Request().Context()), actorOf(c), job, w); err != nil {
			return err
		}
		_, err := out.Write(nil) // JSON Lines of no incidents is an empty file
		return err
	})
}

func sendDictionary(c echo.Context) error {
	return exchange.WriteDictionary(attachment{c, "irs-data-dictionary.xlsx", exchange.Formats[0].MediaType})
}
