package web

import (
	"io"
	"mime/multipart"
	"slices"
	"strconv"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/exchange"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/uploads"
	"example.com/irs/rules"
	"example.com/irs/views"
)

func (s *Server) importRoutes() {
	roles := []rules.Role{rules.QA, rules.Admin}
	s.get("/import", s.showImport, roles...)
	s.upload("/import", uploads.MaxBytes, s.receiveUpload, roles...)
	s.get("/import/:id", s.showUpload, roles...)
	s.get("/import/:id/columns", s.showUploadColumns, roles...)
	s.get("/import/:id/column", s.showUploadColumn, roles...)
	s.post("/import/:id/column", s.correctUploadColumn, roles...)
	s.get("/import/:id/problems.csv", s.sendUploadProblems, roles...)
	s.post("/import/:id/check", s.checkUpload, roles...)
	s.post("/import/:id/confirm", s.confirmUpload, roles...)
	s.post("/import/:id/discard", s.discardUpload, roles...)
}

func (s *Server) tray() *uploads.Tray { return uploads.New(s.db, s.now, s.log) }

func (s *Server) showImport(c echo.Context) error {
	recent, err := s.tray().Recent(c.Request().Context(), actorOf(c))
	if err != nil {
		return err
	}
	return s.show(c, views.ImportPage(recent, "", nil))
}

func (s *Server) receiveUpload(c echo.Context) error {
	var chosen, mappings []*multipart.FileHeader
	if form := c.Request().MultipartForm; form != nil {
		chosen, mappings = form.File[uploads.FilesField], form.File[uploads.MappingField]
	}
	var files []*exchange.File
	var mappingFile io.Reader
	for i, header := range slices.Concat(chosen, mappings) {
		content, err := header.Open()
		if err != nil {
			return err
		}
		defer content.Close()
		if i < len(chosen) {
			files = append(files, &exchange.File{Name: header.Filename, Size: header.Size, Content: content})
		} else {
			mappingFile = content
		}
	}
	layout := c.FormValue("layout")
	id, err := s.tray().Add(c.Request().Context(), actorOf(c), files, layout, mappingFile)
	if err != nil {
		return s.showAgain(c, err, func(problems views.Problems) templ.Component { return views.ImportPage(nil, layout, problems) })
	}
	return redirect(c, views.UploadAddress(id))
}

func (s *Server) showUpload(c echo.Context) error {
	const problemsShown = 50
	ctx := c.Request().Context()
	u, err := s.tray().Follow(ctx, actorOf(c), idParam(c, "id"))
	switch {
	case err != nil:
		return err
	case u.Stage == uploads.Matching:
		return redirect(c, views.UploadAddress(u.ID)+"/columns")
	case u.IsRunning():
		c.Response().Header().Set("Refresh", "2")
		return s.show(c, views.UploadProgressPage(u))
	}
	problems, err := s.tray().Problems(ctx, u, 0, problemsShown)
	if err != nil {
		return err
	}
	return s.show(c, views.UploadResultPage(u, problems))
}

func (s *Server) uploadTables(c echo.Context) (uploads.Upload, []*exchange.Table, error) {
	u, err := s.tray().Get(c.Request().Context(), actorOf(c), idParam(c, "id"))
	if err != nil {
		return u, nil, err
	}
	tables, err := s.tray().Tables(c.Request().Context(), u)
	return u, tables, err
}

func (s *Server) showUploadColumns(c echo.Context) error {
	u, tables, err := s.uploadTables(c)
	if err != nil {
		return err
	}
	if u.Stage == uploads.Importing || u.Stage == uploads.Imported {
		return redirect(c, views.UploadAddress(u.ID))
	}
	return s.show(c, views.UploadColumnsPage(u, tables))
}

// uploadColumn finds the column that the query names by its table and its position.
func (s *Server) uploadColumn(c echo.Context) (views.UploadColumn, error) {
	u, tables, err := s.uploadTables(c)
	if err != nil {
		return views.UploadColumn{}, err
	}
	table, badTable := strconv.Atoi(c.QueryParam("table"))
	column, badColumn := strconv.Atoi(c.QueryParam("column"))
	if badTable != nil || badColumn != nil || table < 0 || table >= len(tables) || column < 0 || column >= len(tables[table].Layout.Matches()) {
		return views.UploadColumn{}, fault.New(fault.NotFound, "That column could not be found.")
	}
	return views.UploadColumns(u, tables, table)[column], nil
}

func (s *Server) showUploadColumn(c echo.Context) error {
	column, err := s.uploadColumn(c)
	if err != nil {
		return err
	}
	return s.show(c, views.UploadColumnPage(column))
}

func (s *Server) correctUploadColumn(c echo.Context) error {
	column, err := s.uploadColumn(c)
	if err != nil {
		return err
	}
	if err := s.tray().Correct(c.Request().Context(), actorOf(c), column.Upload.ID, column.Heading, c.FormValue("holds")); err != nil {
		return err
	}
	return redirect(c, views.UploadAddress(column.Upload.ID)+"/columns#"+column.Anchor())
}

func (s *Server) checkUpload(c echo.Context) error {
	if err := s.tray().Check(c.Request().Context(), actorOf(c), idParam(c, "id")); err != nil {
		return err
	}
	return redirect(c, views.UploadAddress(idParam(c, "id")))
}

func (s *Server) confirmUpload(c echo.Context) error {
	if err := s.tray().Confirm(c.Request().Context(), actorOf(c), idParam(c, "id")); err != nil {
		return err
	}
	return redirect(c, views.UploadAddress(idParam(c, "id")))
}

func (s *Server) discardUpload(c echo.Context) error {
	if err := s.tray().Discard(c.Request().Context(), actorOf(c), idParam(c, "id")); err != nil {
		return err
	}
	return s.done(c, "/import", "The upload has been removed.")
}

func (s *Server) sendUploadProblems(c echo.Context) error {
	u, err := s.tray().Get(c.Request().Context(), actorOf(c), idParam(c, "id"))
	if err != nil {
		return err
	}
	return s.tray().WriteProblems(c.Request().Context(), u, attachment{c, "import-problems.csv", "text/csv; charset=utf-8"})
}
