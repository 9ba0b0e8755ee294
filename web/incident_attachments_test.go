package web

import (
	"bytes"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"mime/multipart"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"

	"example.com/irs/internal/backup"
	"example.com/irs/internal/demo"
	"example.com/irs/internal/evidence"
	"example.com/irs/internal/exchange"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/imports"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/testkit"
	"example.com/irs/views"
)

func inventedReport(words string) string { return "%PDF-1.7\n" + words + "\n%%EOF\n" }

func (s *site) attachReport(inc incident.Summary) {
	report := strings.NewReader(inventedReport("Findings"))
	_, _, err := s.server.incidents.Attach(s.t.Context(), identity.CommandActor(), &inc, "report.pdf", io.NewSectionReader(report, 0, report.Size()))
	s.must(err)
}

// attach posts files, each given as its name and then its content.
func (c *client) attach(address string, files ...string) reply {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	_ = form.WriteField(views.CSRFField, testCSRF)
	for i := 0; i < len(files); i += 2 {
		part, _ := form.CreateFormFile(views.AttachmentsField, files[i])
		_, _ = io.WriteString(part, files[i+1])
	}
	_ = form.Close()
	return c.send(http.MethodPost, address, &body, http.Header{"Content-Type": {form.FormDataContentType()}})
}

func TestAnAttachmentIsCleanedServedSafelyLoggedAndRemoved(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.sendDocument(demo.MIS, "crash", privateIncident)
	const page, history = "/incidents/DW/crash/attachments", "/incidents/DW/crash/history"
	officer, qa, admin := s.as(demo.Officer), s.as(demo.QA), s.as(demo.Admin)
	var plain bytes.Buffer
	s.must(jpeg.Encode(&plain, image.NewGray(image.Rect(0, 0, 8, 8)), nil))
	photograph, report := plain.String()+"53.55N", inventedReport(strings.Repeat("Many chunks. ", 50_000))

	var clicks sync.WaitGroup
	for range 2 {
		clicks.Go(func() { officer.attach(page, "Zzdead at home.html", photograph) })
	}
	clicks.Wait()
	qa.attach(page, "<b>%22.jpg", "<script>", "tŷ.pdf", report, "again.jpg", photograph).expect(t, http.StatusUnprocessableEntity,
		"b .jpg was not attached: it is not a JPEG", "Report 2 has been attached. Photograph 1 is already attached.", "2 attachments")

	for id, want := range map[string][3]string{
		"/1": {plain.String(), "image/jpeg", `inline; filename="Zzdead at home.html.jpg"`},
		"/2": {report, "application/pdf", "attachment; filename*=utf-8''t%C5%B7.pdf"},
	} {
		got := officer.get(page+id).expect(t, http.StatusOK)
		if [3]string{got.body, got.header.Get("Content-Type"), got.header.Get("Content-Disposition")} != want ||
			!strings.HasPrefix(got.header.Get("Content-Security-Policy"), "sandbox;") || got.header.Get("X-Content-Type-Options") != "nosniff" {
			t.Errorf("%s: got %d bytes with %v", id, len(got.body), got.header)
		}
	}
	qa.get(history).expect(t, http.StatusOK, "Photograph 1 was attached.", "Report 2 was attached.", "Viewed attachment 2 times")
	if listed := admin.get(page).expect(t, http.StatusOK, "Photograph 1"); strings.Contains(listed.body, deadName) {
		t.Error("an administrator is shown a file's name")
	}
	if strings.Contains(s.as(demo.National).get(history).expect(t, http.StatusOK).body, "was attached") {
		t.Error("a national user is told of the attachments")
	}
	if versions, err := s.server.incidents.History(t.Context(), s.actorNamed(demo.QA.Name), incident.Key{Service: "DW", Number: "crash"}, incident.WithoutNames); len(versions) != 1 {
		t.Errorf("the API's history has %d entries for one version: %v", len(versions), err)
	}
	admin.post("/incidents/DW/crash/erase", url.Values{incident.ErasureField: {deadName}}).expect(t, http.StatusSeeOther)
	qa.get(page).expect(t, http.StatusOK, "[erased] at home")

	var saved bytes.Buffer
	_, err := backup.Write(t.Context(), s.db, &saved, "test", s.clock.Now())
	s.must(err)
	restored := testkit.OpenStore(t, testkit.DatabaseURL(t))
	_, err = backup.Restore(t.Context(), restored, &saved)
	s.must(err)
	inc, err := restored.Incident(t.Context(), incident.Visibility{All: true}, incident.Key{Service: "DW", Number: "crash"})
	s.must(err)
	var content strings.Builder
	if s.must(restored.CopyAttachment(t.Context(), &content, &inc.Summary, evidence.File{ID: 2, Size: int64(len(report))})); content.String() != report {
		t.Error("the report did not survive a backup")
	}

	officer.post(page+"/2/remove", nil).expect(t, http.StatusForbidden)
	for range 2 {
		officer.post(page+"/1/remove", nil).expect(t, http.StatusSeeOther)
	}
	officer.get(page+"/1").expect(t, http.StatusNotFound)
	if n := strings.Count(qa.get(history).body, "Photograph 1 was removed."); n != 1 {
		t.Errorf("the removal is in the history %d times", n)
	}
	officer.attach(page, "back.jpg", photograph).expect(t, http.StatusSeeOther)
	officer.get(page).expect(t, http.StatusOK, "Photograph 3: back.jpg")
}

func TestAttachmentsFollowTheirIncidentAndKeepToTheLimit(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	officer, qa := s.as(demo.Officer), s.actorNamed(demo.QA.Name)
	const table = "1.1,2.2\nU1,5\nU2,5\n"
	result, err := exchange.New(s.db, s.clock.Now).Import(t.Context(), qa, exchange.Import{
		Files: []*exchange.File{{Name: "a.csv", Size: int64(len(table)), Content: strings.NewReader(table)}}, Service: "DW", Report: func(exchange.Problem) {},
	})
	s.must(err)
	var files []string
	for i := range evidence.MostPerIncident + 1 {
		files = append(files, fmt.Sprint(i, ".pdf"), inventedReport(fmt.Sprint(i)))
	}
	officer.attach("/incidents/DW/U1/attachments", files...).expect(t, http.StatusUnprocessableEntity, "50.pdf was not attached: the incident has 50 attachments")

	undone, err := s.server.incidents.UndoImport(t.Context(), qa, result.ID, func(imports.Left) {})
	if err != nil || undone.Left != 1 || undone.Cancelled != 1 {
		t.Fatalf("got %+v, %v", undone, err)
	}
	officer.attach("/incidents/DW/U2/attachments", files[:2]...).expect(t, http.StatusConflict, "cancelled")

	saved := officer.post("/incidents/DW/U1/sections/1", url.Values{"1.1": {"U3"}, "_was:1.1": {"U1"}, "_go": {"/incidents/DW/U1/attachments"}}).expect(t, http.StatusSeeOther)
	officer.get(saved.location).expect(t, http.StatusOK, "Incident U3", "50 attachments")
}
