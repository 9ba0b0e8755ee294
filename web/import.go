package web

import (
	"fmt"
	"strconv"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/exchange"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/upload"
	"example.com/irs/internal/uploads"
	q "example.com/irs/questions"
	"example.com/irs/rules"
	"example.com/irs/views"
)

func (s *Server) importRoutes() {
	roles := []rules.Role{rules.QA, rules.Admin}
	s.get("/import", s.showImport, roles...)
	s.upload("/import", upload.MaxBytes, s.receiveUpload, roles...)
	s.get("/import/:id", s.showUpload, roles...)
	s.get("/import/:id/columns", s.showUploadColumns, roles...)
	s.post("/import/:id/columns", s.correctUploadColumns, roles...)
	s.get("/import/:id/column", s.showUploadColumn, roles...)
	s.post("/import/:id/column", s.correctUploadColumn, roles...)
	s.get("/import/:id/mapping.yaml", s.sendUploadMapping, roles...)
	s.get("/import/:id/problems.csv", s.sendUploadProblems, roles...)
	s.get("/import/:id/changes.csv", s.sendUploadChanges, roles...)
	s.post("/import/:id/check", s.checkUpload, roles...)
	s.post("/import/:id/confirm", s.confirmUpload, roles...)
	s.post("/import/:id/discard", s.discardUpload, roles...)
	s.get("/imports/:id", s.showPastImport, roles...)
	s.post("/imports/:id/undo", s.undoImport, roles...)
}

func (s *Server) tray() *uploads.Tray { return uploads.New(s.db, s.now, s.log) }

func (s *Server) uploadOf(c echo.Context) (upload.Upload, error) {
	return s.tray().Get(c.Request().Context(), actorOf(c), idParam(c, "id"))
}

func (s *Server) importOptions(c echo.Context, chosen upload.Options) (o views.ImportOptions, err error) {
	o.Options, o.MaySetStartDay = chosen, actorOf(c).Role == rules.Admin
	o.StartDay, err = exchange.New(s.db, s.now).StartDay(c.Request().Context(), actorOf(c).Service)
	return o, err
}

func postedOptions(c echo.Context) upload.Options {
	return upload.Options{Historical: c.FormValue(upload.HistoricalField) == q.Yes, ClearEmpty: c.FormValue(upload.ClearEmptyField) == q.Yes}
}

func (s *Server) importStart(c echo.Context, chosen upload.Options) (page views.ImportStart, err error) {
	ctx, actor := c.Request().Context(), actorOf(c)
	if page.Uploads, err = s.tray().Recent(ctx, actor); err != nil {
		return page, err
	}
	if page.Past, err = exchange.New(s.db, s.now).Imports(ctx, actor); err != nil {
		return page, err
	}
	page.ImportOptions, err = s.importOptions(c, chosen)
	return page, err
}

func (s *Server) showImport(c echo.Context) error {
	page, err := s.importStart(c, upload.Options{})
	if err != nil {
		return err
	}
	return s.show(c, views.ImportPage(page))
}

func (s *Server) receiveUpload(c echo.Context) error {
	given := uploads.Submission{MappingName: c.FormValue("layout"), Options: postedOptions(c)}
	for _, f := range postedFiles(c, upload.FilesField) {
		given.Files = append(given.Files, &exchange.File{Name: f.name, Size: f.Size(), Content: f})
	}
	if f, sent := postedFile(c, upload.MappingField); sent {
		given.MappingFile = f
	}
	id, refusal := s.tray().Add(c.Request().Context(), actorOf(c), given)
	if refusal == nil {
		return redirect(c, views.UploadAddress(id))
	}
	page, err := s.importStart(c, given.Options)
	if err != nil {
		return err
	}
	return s.showAgain(c, refusal, func(problems views.Problems) templ.Component {
		page.Layout, page.Problems = given.MappingName, problems
		return views.ImportPage(page)
	})
}

func (s *Server) showUpload(c echo.Context) error {
	u, err := s.tray().Follow(c.Request().Context(), actorOf(c), idParam(c, "id"))
	switch {
	case err != nil:
		return err
	case u.Stage == upload.Matching:
		return redirect(c, views.UploadAddress(u.ID)+"/columns")
	case u.IsRunning():
		c.Response().Header().Set("Refresh", "2")
		return s.show(c, views.UploadProgressPage(u))
	}
	page, err := s.uploadResult(c, u)
	if err != nil {
		return err
	}
	return s.show(c, views.UploadResultPage(page))
}

func (s *Server) uploadResult(c echo.Context, u upload.Upload) (page views.UploadResult, err error) {
	const problemsShown, changesShown = 50, 50
	ctx := c.Request().Context()
	skip, _ := strconv.Atoi(c.QueryParam("after")) // anything else is the start
	skip = max(0, min(skip, u.Changes))
	address := func(skip int) string { return fmt.Sprintf("%s?after=%d#changes", views.UploadAddress(u.ID), skip) }
	if page.Upload = u; skip > 0 {
		page.Previous = address(max(0, skip-changesShown))
	}
	if skip+changesShown < u.Changes {
		page.Next = address(skip + changesShown)
	}
	if u.ImportID != 0 {
		past, err := exchange.New(s.db, s.now).FindImport(ctx, actorOf(c), u.ImportID)
		if err != nil && !fault.Is(err, fault.NotFound) {
			return page, err
		}
		page.Undone = err == nil && past.UndoneAt != nil
	}
	if page.SomeChanges, err = s.tray().Changes(ctx, u, skip, changesShown); err != nil {
		return page, err
	}
	page.FirstProblems, err = s.tray().Problems(ctx, u, problemsShown)
	return page, err
}

func (s *Server) checkUpload(c echo.Context) error {
	if c.FormValue(views.ChoicesInput) != "" {
		if err := s.savePostedChoices(c); err != nil {
			return err
		}
	}
	if err := s.tray().Check(c.Request().Context(), actorOf(c), idParam(c, "id")); err != nil {
		return err
	}
	return redirect(c, views.UploadAddress(idParam(c, "id")))
}

func (s *Server) confirmUpload(c echo.Context) error {
	refusal := s.tray().Confirm(c.Request().Context(), actorOf(c), idParam(c, "id"), c.FormValue(upload.PublishedField) == q.Yes)
	if refusal == nil {
		return redirect(c, views.UploadAddress(idParam(c, "id")))
	}
	u, err := s.uploadOf(c)
	if err != nil {
		return err
	}
	page, err := s.uploadResult(c, u)
	if err != nil {
		return err
	}
	return s.showAgain(c, refusal, func(problems views.Problems) templ.Component {
		page.Errors = problems
		return views.UploadResultPage(page)
	})
}

func (s *Server) discardUpload(c echo.Context) error {
	u, err := s.uploadOf(c)
	if err != nil {
		return err
	}
	if err := s.tray().Discard(c.Request().Context(), actorOf(c), u.ID); err != nil {
		return err
	}
	if u.IsConfirmed() {
		return s.done(c, "/import", "The upload has been removed. What it had imported is still here, and can be undone from your service's imports.")
	}
	return s.done(c, "/import", "The upload has been removed.")
}

const csvMediaType = "text/csv; charset=utf-8"

func (s *Server) sendUploadProblems(c echo.Context) error {
	u, err := s.uploadOf(c)
	if err != nil {
		return err
	}
	return s.tray().WriteProblems(c.Request().Context(), u, attachment{c, "import-problems.csv", csvMediaType})
}

func (s *Server) sendUploadChanges(c echo.Context) error {
	u, err := s.uploadOf(c)
	if err != nil {
		return err
	}
	return s.tray().WriteChanges(c.Request().Context(), u, attachment{c, "import-changes.csv", csvMediaType})
}
