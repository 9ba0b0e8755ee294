package web

import (
	"archive/zip"
	"bytes"
	"io"
	"log/slog"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/privacy"
	"example.com/irs/views"
)

func newSubjectRequest(s *site) string {
	request, err := s.server.keeper().Search(s.t.Context(), s.actorNamed(demo.Admin.Name), "Nobody", "")
	s.must(err)
	return strconv.FormatInt(request.ID, 10)
}

func TestAPeriodIsPreviewedConfirmedAndRunUnattended(t *testing.T) {
	s := newSite(t)
	for _, number := range []string{"old", "held"} {
		s.sendDocument(demo.MIS, number, privateIncident)
	}
	s.clock.Advance(3 * 366 * 24 * time.Hour)
	admin, period := s.as(demo.Admin), views.RetentionPath+"/period"
	admin.get(period+"?years=0").expect(t, http.StatusUnprocessableEntity, "Enter a whole number of years")
	admin.get(period+"?years=4").expect(t, http.StatusOK, "anonymise 0 incidents")
	admin.post(views.RetentionPath+"/holds", url.Values{"numbers": {"held\r\nabsent"}}).expect(t, http.StatusUnprocessableEntity, "Check the number absent")
	admin.get(period+"?years=2").expect(t, http.StatusOK, "anonymise 2 incidents")
	admin.post(views.RetentionPath+"/holds", url.Values{"numbers": {"held\r\n"}, "reason": {"Inquest"}}).expect(t, http.StatusSeeOther)
	admin.post(period, url.Values{"years": {"2"}}).expect(t, http.StatusOK, "cannot be undone")
	admin.post(period, url.Values{"years": {"2"}, "agreed": {"0"}}).expect(t, http.StatusUnprocessableEntity, "would now anonymise 1 incident")

	qa := s.as(demo.QA)
	s.must(s.server.keeper().Sweep(t.Context()))
	qa.get("/incidents/DW/old/summary").expect(t, http.StatusOK, "Specimen Close")
	admin.post(period, url.Values{"years": {"2"}, "agreed": {"1"}}).expect(t, http.StatusSeeOther)
	s.must(s.server.keeper().Sweep(t.Context()))
	if page := qa.get("/incidents/DW/old/summary").expect(t, http.StatusOK, "This incident was anonymised on 2", "Barnsley"); strings.Contains(page.body, "Specimen") ||
		strings.Contains(page.body, "Not supplied: the street") {
		t.Error("the page still has the street, or asks for it")
	}
	qa.get("/incidents/DW/old/history").expect(t, http.StatusOK, "retention period", "Anonymised")
	qa.get("/incidents/DW/held/summary").expect(t, http.StatusOK, "Specimen Close")
	admin.get("/admin/log").expect(t, http.StatusOK, "Set the retention period to 2 years", "Held incident held", "Anonymised 1 incident called before")

	release := regexp.MustCompile(`/admin/retention/holds/\d+/release`).FindString(admin.get(views.RetentionPath).expect(t, http.StatusOK, "Inquest", "Latest runs").body)
	admin.post(release, nil).expect(t, http.StatusSeeOther)
	s.clock.Advance(24 * time.Hour)
	s.must(s.server.keeper().Sweep(t.Context()))
	s.as(demo.QA).get("/incidents/DW/held/summary").expect(t, http.StatusOK, "This incident was anonymised")
}

func TestAnAdministratorFindsAPersonAndQADownloadsWhatIsHeld(t *testing.T) {
	var processLog bytes.Buffer
	s := newSite(t, func(c *Config) {
		c.Log = slog.New(slog.NewTextHandler(&processLog, &slog.HandlerOptions{Level: slog.LevelDebug}))
	})
	s.sendDocument(demo.MIS, "named", strings.Replace(privateIncident, deadName, "O’Brién", 1))
	s.sendDocument(demo.MIS, "corrected", strings.Replace(privateIncident, deadName, "OBRIEN", 1))
	s.sendDocument(demo.MIS, "corrected", privateIncident)
	s.sendDocument(demo.MIS, "another", strings.Replace(privateIncident, deadName, "Obriens", 1))
	admin, qa := s.as(demo.Admin), s.as(demo.QA)
	search := func(words string) string {
		return admin.post(views.SubjectAccessPath, url.Values{"words": {words}, "reference": {"SAR 7"}}).expect(t, http.StatusSeeOther).location
	}
	admin.post(views.SubjectAccessPath, url.Values{"words": {"Mr"}}).expect(t, http.StatusUnprocessableEntity, "Enter a name")
	admin.post(views.SubjectAccessPath, url.Values{"words": {"O'Brien"}, "reference": {"obrien 1"}}).expect(t, http.StatusUnprocessableEntity, "does not hold the name")
	admin.get(search("7 specimen cl, Barnsley")).expect(t, http.StatusOK, "found 3 incidents")
	admin.get(search("8 Specimen Close")).expect(t, http.StatusOK, "found 0 incidents")
	request := search("Mr Alex O'Brien")
	seen := request + admin.get(request).expect(t, http.StatusOK, "found 2 incidents", "/DW/named", "/DW/corrected", "history").body

	chosen := url.Values{}
	for _, match := range regexp.MustCompile(`name="incident" value="(\d+)"`).FindAllStringSubmatch(qa.get(request).body, -1) {
		chosen.Add("incident", match[1])
	}
	qa.post(request, nil).expect(t, http.StatusUnprocessableEntity, "Select the incidents")
	file := qa.post(request, chosen).expect(t, http.StatusOK).body
	archive, err := zip.NewReader(strings.NewReader(file), int64(len(file)))
	s.must(err)
	var held bytes.Buffer
	for _, f := range archive.File {
		content, err := f.Open()
		s.must(err)
		_, err = io.Copy(&held, content)
		s.must(err)
	}
	if text := held.String(); !strings.Contains(text, "O’Brién") || !strings.Contains(text, "from OBRIEN to "+deadName) || strings.Contains(text, "Obriens") {
		t.Errorf("the download is not what is held about those two:\n%s", text)
	}
	seen += admin.get(views.AccessLogPath).expect(t, http.StatusOK, "Searched for a person", "Downloaded what is held", "Downloaded names", "/DW/corrected").body
	if seen += admin.get("/admin/log").body + processLog.String(); strings.Contains(strings.ToLower(seen), "brien") {
		t.Error("the name is in an address, a page or a log")
	}
}

func TestOnePageShowsWhoSawNamesAndWhoDownloadedWhat(t *testing.T) {
	s := newSite(t)
	s.sendDocument(demo.MIS, "seen", privateIncident)
	admin, qa := s.as(demo.Admin), s.as(demo.QA)
	admin.get(views.AccessLogPath).expect(t, http.StatusOK, "Nothing in the log")
	s.as(demo.Officer).get("/incidents/DW/seen/print?names=yes").expect(t, http.StatusOK, deadName)
	qa.get("/download?send&format=csv&address=specimen").expect(t, http.StatusOK)
	qa.get("/download/dictionary.xlsx").expect(t, http.StatusOK)
	all := qa.get(views.AccessLogPath).expect(t, http.StatusOK, "Saw names", "Downloaded incidents as csv", "1 incident", "Downloaded irs-data-dictionary.xlsx")
	if strings.Contains(all.body, "specimen") {
		t.Error("the log holds what was searched for")
	}
	for _, query := range []string{"?kind=names", "?number=seen", "?who=" + strings.ToUpper(demo.Officer.Name)} {
		if page := admin.get(views.AccessLogPath+query).expect(t, http.StatusOK, "Saw names"); strings.Contains(page.body, "Downloaded") {
			t.Errorf("%s shows downloads too", query)
		}
	}
	admin.get(views.AccessLogPath+"?to=2025-06-19").expect(t, http.StatusOK, "Nothing in the log")
	admin.get(views.AccessLogPath+"?from=June").expect(t, http.StatusUnprocessableEntity, "Enter a day")
}

func TestARequestStopsSayingWhomAnAnonymisedIncidentWasAbout(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.sendDocument(demo.MIS, "earlier", strings.ReplaceAll(privateIncident, "2025-06-13", "2025-06-10"))
	s.sendDocument(demo.MIS, "later", privateIncident)
	request := s.as(demo.Admin).post(views.SubjectAccessPath, url.Values{"words": {deadName}}).expect(t, http.StatusSeeOther).location
	anonymiseBefore := func(day int) {
		due := privacy.Due{Service: attended, Before: time.Date(2025, 6, day, 0, 0, 0, 0, time.UTC)}
		_, err := s.server.keeper().Anonymise(t.Context(), identity.CommandActor(), due, func(int, int) error { return nil })
		s.must(err)
	}
	qa := s.as(demo.QA)
	anonymiseBefore(12)
	if page := qa.get(request).expect(t, http.StatusOK, "found 2 incidents", "leaves out 1 incident", "/DW/later"); strings.Contains(page.body, "/DW/earlier") {
		t.Error("the request still leads from the person to the incident")
	}
	anonymiseBefore(14)
	qa.get(request).expect(t, http.StatusOK, "found 2 incidents", "leaves out 2 incidents", "nothing left to download")
}
