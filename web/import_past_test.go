package web

import (
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/testkit"
)

// dryRun uploads a table, and returns the upload's address once its dry run is over.
func (c *client) dryRun(table string, options url.Values) string {
	upload := c.importFiles([3]string{"files", "a.csv", table}).location
	options.Set("choices", "yes")
	c.post(upload+"/check", options).expect(c.site.t, http.StatusSeeOther)
	c.settled(upload).expect(c.site.t, http.StatusOK, "Check the dry run")
	return upload
}

func (c *client) confirm(upload string, form url.Values) reply {
	c.post(upload+"/confirm", form).expect(c.site.t, http.StatusSeeOther)
	return c.settled(upload).expect(c.site.t, http.StatusOK, "Import finished")
}

const everyIncident = "/download?format=jsonl&send=yes"

func TestAPublishedIncidentChangesOnlyAfterItsOwnTickAndTheImportCanBeUndone(t *testing.T) {
	s := newSite(t)
	s.startDay("2025-04-01")
	qa, history := s.as(demo.QA), url.Values{"historical": {"yes"}}
	const headings, first, second = "1.1,2.1,3.1,3.2\n", "1,14/06/2024 18:02,Fire,", "2,15/06/2024 09:00,Fire,Car\n"
	qa.confirm(qa.dryRun(headings+first+"Car\n", history), nil)

	upload := qa.dryRun(headings+first+"Van\n", history)
	qa.get(upload).expect(t, http.StatusOK, "1 published incident would change", "What would change", "Car", "Van")
	qa.get(upload+"/changes.csv").expect(t, http.StatusOK, "DW,1,Published,a.csv,2,")
	qa.post(upload+"/confirm", nil).expect(t, http.StatusUnprocessableEntity, "Tick the box")

	qa.confirm(qa.dryRun(headings+first+"Van\n"+second, history), nil).expect(t, http.StatusOK, "left as they were")
	if stored := qa.get(everyIncident).body; strings.Count(stored, `"3.2":"340"`) != 2 {
		t.Fatalf("without the tick: %s", stored)
	}

	done := qa.confirm(upload, url.Values{"change_published": {"yes"}})
	qa.get(everyIncident).expect(t, http.StatusOK, `"3.2":"341"`)
	id := regexp.MustCompile(`/incidents\?import=([0-9]+)`).FindStringSubmatch(done.body)[1]
	qa.get("/download?import="+id).expect(t, http.StatusOK, "1 incident matches")
	qa.get("/import").expect(t, http.StatusOK, `href="/imports/`+id, "0 added, 1 updated")
	neighbour := s.as(demo.NeighbourQA)
	neighbour.get("/imports/"+id).expect(t, http.StatusNotFound)
	neighbour.post("/imports/"+id+"/undo", nil).expect(t, http.StatusNotFound)
	qa.get(upload).expect(t, http.StatusOK, "Undo…")
	qa.post("/imports/"+id+"/undo", nil).expect(t, http.StatusOK, "has been undone")
	qa.get(upload).expect(t, http.StatusOK, "has been undone").lacks(t, "Undo…")
	qa.get("/imports/"+id).expect(t, http.StatusOK, "Undone")
	if stored := qa.get(everyIncident).body; strings.Count(stored, `"3.2":"340"`) != 2 {
		t.Errorf("after the undo: %s", stored)
	}
}

func TestAnEmptyCellClearsAnAnswerOnlyWithItsTick(t *testing.T) {
	qa := newSite(t).as(demo.QA)
	qa.confirm(qa.dryRun("1.1,3.2\n1,Car\n", url.Values{}), nil)
	if page := qa.get(qa.dryRun("1.1,3.2\n1,\n", url.Values{})); strings.Contains(page.body, "What would change") {
		t.Error("an empty cell would clear an answer unasked")
	}
	qa.get(qa.dryRun("1.1,3.2\n1,\n", url.Values{"clear_empty": {"yes"}})).expect(t, http.StatusOK, "cleared, from")
}

func TestAnUploadThatMayHaveKilledTheServerIsNotRunAgainUnasked(t *testing.T) {
	s := newSite(t)
	qa := s.as(demo.QA)
	for state, again := range map[string]string{"stage = 'checking'": "/check", "stage = 'importing', resumed = true": "/confirm"} {
		upload := qa.dryRun("1.1\n1\n", url.Values{})
		if _, err := testkit.SQL(t, s.databaseURL).ExecContext(t.Context(), `update uploads set `+state+` where id = (select max(id) from uploads)`); err != nil {
			t.Fatal(err)
		}
		s.clock.Advance(time.Minute)
		qa.get(upload).expect(t, http.StatusOK, "The server stopped", "Run it again")
		qa.post(upload+again, nil)
		if page := qa.settled(upload); strings.Contains(page.body, "stopped") {
			t.Errorf("%s: it did not run when asked", state)
		}
	}
}

// watchedBody looks in a folder when most of it has been read, which is when a kill would leave most behind.
type watchedBody struct {
	*strings.Reader
	folder string
	found  *[]os.DirEntry
}

func (b watchedBody) Read(p []byte) (int, error) {
	if b.Len() < 1<<20 {
		entries, _ := os.ReadDir(b.folder)
		*b.found = append(*b.found, entries...)
	}
	return b.Reader.Read(p)
}

func TestAnUploadOnItsWayInHasNoFileInTheTemporaryFolder(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	content, found := strings.Repeat("x", 8<<20), []os.DirEntry{}
	body := "--b\r\nContent-Disposition: form-data; name=\"files\"; filename=\"a.csv\"\r\n\r\n" + content + "\r\n--b--\r\n"
	request := httptest.NewRequestWithContext(t.Context(), http.MethodPost, "/import", struct{ io.Reader }{watchedBody{strings.NewReader(body), folder, &found}})
	request.Header.Set("Content-Type", "multipart/form-data; boundary=b")
	c := echo.New().NewContext(request, httptest.NewRecorder())
	defer closePostedFiles(c)
	if err := errors.Join(request.ParseForm(), readMultipart(c)); err != nil {
		t.Fatal(err)
	}
	if f, sent := postedFile(c, "files"); !sent || f.Size() != int64(len(content)) || len(found) > 0 {
		t.Errorf("sent is %v, and the folder held %v", sent, found)
	}
}
