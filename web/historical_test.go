package web

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/exchange"
	"example.com/irs/internal/identity"
	"example.com/irs/views"
)

// importHistory loads a table as the command does, and returns the import's id.
func (s *site) importHistory(table string) int64 {
	s.t.Helper()
	counts, err := exchange.New(s.db, s.clock.Now).Import(s.t.Context(), identity.CommandActor(), exchange.Import{
		Files:   []*exchange.File{{Name: "old.csv", Size: int64(len(table)), Content: strings.NewReader(table)}},
		Service: "DW", Historical: true, Report: func(exchange.Problem) {},
	})
	if err != nil || counts.Rejected > 0 {
		s.t.Fatal(counts, err)
	}
	return counts.ID
}

func TestHistoryIsMarkedWhereverItIsShownAndIsInNoQueueOfReviews(t *testing.T) {
	s := newSite(t)
	const headings = "1.1 Number,status,2.1 Time of call,3.1 Category,3.3 Type,4.3a Easting,4.3b Northing,totals.injuries\n"
	id := s.importHistory(headings + "OLD70,,01/03/2015 10:00,Special service,RTC,428***,435***,2\nOLD75,75,02/03/2015 10:00,Fire,,,,\n")
	s.importHistory(headings + "OLD80,80,03/03/2015 10:00,Fire,,,,\n")
	qa, national := s.as(demo.QA), s.as(demo.National)
	lacks := func(r reply, texts ...string) {
		t.Helper()
		for _, text := range texts {
			if r.expect(t, http.StatusOK); strings.Contains(r.body, text) {
				t.Errorf("the page has %q", text)
			}
		}
	}
	lacks(qa.get(fmt.Sprint("/incidents?import=", id)).expect(t, http.StatusOK, "OLD70", "OLD75", "Historical", "RTC"), "OLD80")
	qa.get("/incidents?import=x").expect(t, http.StatusUnprocessableEntity, "Give the import by its number")
	for _, page := range []string{"summary", "print", "review"} {
		shown := qa.get("/incidents/DW/OLD70/"+page).expect(t, http.StatusOK, "Historical incident", "approximate", "Total injured", "RTC", "428500")
		lacks(shown, "Select the origin of the call", "Not answered")
	}
	lacks(qa.get("/qa/conditions"), "OLD75")
	lacks(national.get("/national"), "OLD70", "OLD75")
	lacks(qa.get("/qa/ns-queries").expect(t, http.StatusOK, "OLD80", "Historical"), " findings")
	lacks(national.get("/national/queries").expect(t, http.StatusOK, "OLD80"), " findings")
	lacks(qa.get("/incidents/DW/OLD70/queries").expect(t, http.StatusOK, "nobody is told"), "It goes to the officer")
}

func TestAnAdministratorSetsTheFirstDay(t *testing.T) {
	admin := newSite(t).as(demo.Admin)
	admin.post(views.StartDayPath, url.Values{"day": {"31/02/2025"}}).expect(t, http.StatusUnprocessableEntity, "Enter a real date", "31/02/2025")
	admin.post(views.StartDayPath, url.Values{"day": {"1 April 2025"}}).expect(t, http.StatusSeeOther)
	admin.get(views.StartDayPath).expect(t, http.StatusOK, "01/04/2025")
	admin.get("/admin/log").expect(t, http.StatusOK, "1 April 2025")
}
