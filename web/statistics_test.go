package web

import (
	"html"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/internal/invent"
	"example.com/irs/internal/statistics"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// publishYear publishes some invented incidents of 2024/25 for a service.
func (s *site) publishYear(service string, seed uint64, count int) {
	s.t.Helper()
	inventor, _ := invent.Year(seed, 2024, s.clock.Now())
	inventor.Stations = invent.StationsOf(service)
	docs := make([]*q.Document, count)
	for n := range docs {
		docs[n] = inventor.Incident(n, count)
		docs[n].Status = new(int(rules.Published))
	}
	if _, err := incidents.New(s.db, s.clock.Now).Import(s.t.Context(), identity.CommandActor(), docs, false); err != nil {
		s.t.Fatal(err)
	}
}

func firstLink(t *testing.T, r reply, pattern string) string {
	t.Helper()
	found := regexp.MustCompile(`href="(` + pattern + `[^"]*)"`).FindStringSubmatch(r.body)
	if found == nil {
		t.Fatalf("no link is like %s:\n%s", pattern, r.body)
	}
	return html.UnescapeString(found[1])
}

func TestAStatisticianCutsComparesAndPublishes(t *testing.T) {
	s := newSite(t)
	s.publishYear("DW", 1, 120)
	national := s.as(demo.National)
	national.post("/statistics/cuts", url.Values{"name": {"<first>"}}).expect(t, http.StatusUnprocessableEntity, "Enter a name of up to 60")
	national.post("/statistics/cuts", url.Values{"name": {"first"}}).expect(t, http.StatusSeeOther)
	s.publishYear("DS", 2, 3)
	national.post("/statistics/cuts", url.Values{"name": {"second"}}).expect(t, http.StatusSeeOther)

	definitions, err := statistics.ReadDefinitions(q.National(), statistics.BuiltIn())
	if err != nil {
		t.Fatal(err)
	}
	for _, table := range definitions.Tables {
		national.get("/statistics/tables/"+table.ID+"?year=2024&cut=first").expect(t, http.StatusOK, "Definition", "The cut first")
	}
	page := national.get("/statistics/tables/FIRE0101?year=2024&cut=first").expect(t, http.StatusOK, ">120</a>", "[x] is not available")
	national.get(firstLink(t, page, `/incidents\?`)).expect(t, http.StatusOK, "120 incidents", "first")
	national.get("/statistics/tables/FIRE0101?year=2024&cut=second").expect(t, http.StatusOK, ">123</a>", "[r] is revised")
	national.get("/statistics/tables/FIRE0102?year=2025&period=to-q1&series=yes").expect(t, http.StatusOK, "Year ending June 2024", "Year ending June 2025")
	national.get("/statistics/revisions?year=2024").expect(t, http.StatusOK, "3 incidents differ", "Added")
	national.get("/statistics/revisions?year=2024&cut=FIRST").expect(t, http.StatusOK, "From first to second")
	national.get("/statistics/checks?year=2024").expect(t, http.StatusOK, "Deaths awaiting a coroner")
	national.get("/statistics/workbook?year=2024&format=csv&cut=first").expect(t, http.StatusOK, "FIRE1004")
	national.get("/statistics/tables/FIRE0101?cut=third").expect(t, http.StatusUnprocessableEntity, "There is no cut")

	neighbour := s.as(demo.NeighbourQA)
	neighbour.get("/statistics/tables/FIRE0101?year=2024").expect(t, http.StatusOK, ">3</a>", "South Yorkshire")
	neighbour.get("/statistics/tables/FIRE0101?year=2024&frs=DW").expect(t, http.StatusForbidden)
	if daily := neighbour.get("/statistics/datasets/daily?year=2024").expect(t, http.StatusOK); strings.Count(daily.body, "\n") != 4 {
		t.Errorf("a service's dataset is\n%s", daily.body)
	}
}

func TestAnAddedTableReachesThePages(t *testing.T) {
	s := newSite(t)
	s.publishYear("DW", 1, 3)
	national := s.as(demo.National)
	save := func(title, row string) reply {
		text := "tables:\r\n- {id: MINE, title: " + title + ", rows: [" + row + "], columns: [{title: Calls}]}"
		return national.post("/statistics/added", url.Values{"version": {"0"}, "definitions": {text}})
	}
	save("Mistyped", "natoin").expect(t, http.StatusUnprocessableEntity, "natoin", "Mistyped")
	for range 2 { // a double click
		save("Every call", "nation").expect(t, http.StatusSeeOther)
	}
	save("From an old tab", "nation").expect(t, http.StatusPreconditionFailed, "From an old tab", "Every call", `value="1"`)
	qa := s.as(demo.QA)
	qa.get(firstLink(t, qa.get("/statistics?year=2024"), "/statistics/tables/MINE")).expect(t, http.StatusOK, "Every call", ">3</a>")
}

func TestOneQueryGoesToManyIncidentsAndItsRepliesAreFollowed(t *testing.T) {
	s := newSite(t)
	s.publishYear("DW", 1, 3)
	national := s.as(demo.National)
	address := firstLink(t, national.get("/incidents?frs=DW"), "/statistics/queries/new")
	national.get(address).expect(t, http.StatusOK, "DW G2024-1-3")
	ticked := []string{"DW G2024-1-1", "DW G2024-1-2", "DW gone"}
	national.post(address, url.Values{"ticked": ticked}).expect(t, http.StatusUnprocessableEntity, "Enter your query")
	national.post(address, url.Values{"text": {"Is the type right?"}}).expect(t, http.StatusUnprocessableEntity, "Tick between", "Is the type right?")
	for range 2 { // a double click
		national.post(address, url.Values{"ticked": ticked, "text": {"Is the type right?"}}).expect(t, http.StatusSeeOther)
	}
	qa, err := demo.Actor(t.Context(), s.db, demo.QA)
	if err == nil {
		err = incidents.New(s.db, s.clock.Now).Remark(t.Context(), qa, incident.Key{Service: "DW", Number: "G2024-1-2"}, incident.Remark{Thread: 1, Text: "It is."})
	}
	if err != nil {
		t.Fatal(err)
	}
	list := national.get("/statistics/queries").expect(t, http.StatusOK, "Queried 2 of 3")
	national.get(firstLink(t, list, "/statistics/queries/[0-9a-f]{32}")).expect(t, http.StatusOK, "2 incidents", "Waiting", "Answered", "It is.")
}

func TestANationalAdministratorPlacesANewServiceInAnAuthority(t *testing.T) {
	s := newSite(t)
	admin, service := s.as(demo.NationalAdmin), url.Values{"code": {"ZZ"}, "name": {"Merged"}, "region": {"North"}, "authority": {"E9"}}
	admin.post("/admin/services/new", service).expect(t, http.StatusUnprocessableEntity, "Select an authority")
	service.Set("authority", "E31000045")
	admin.post("/admin/services/new", service).expect(t, http.StatusSeeOther)
	admin.get("/admin/services/ZZ").expect(t, http.StatusOK, `value="E31000045" selected`)
	admin.get("/admin/services/KT").expect(t, http.StatusOK, "Dorset and Wiltshire")
}

func newJointQuery(s *site) string {
	s.publishYear("KA", 9, 2)
	national := identity.Actor{Name: demo.National.Name, Role: rules.National}
	keys := []incident.Key{{Service: "KA", Number: "G2024-9-1"}, {Service: "KA", Number: "G2024-9-2"}}
	if _, err := incidents.New(s.db, s.clock.Now).QueryAll(s.t.Context(), national, keys, "Why?"); err != nil {
		s.t.Fatal(err)
	}
	queries, err := s.db.JointQueries(s.t.Context(), 1)
	if err != nil {
		s.t.Fatal(err)
	}
	return queries[0].ID
}

func TestATablesPageDownloadsThatTableAndChartsAColumnThatHasFigures(t *testing.T) {
	s := newSite(t)
	s.importHistory("1.1 Number,2.1 Time of call,3.1 Category,totals.injuries\nOLD1,01/06/2024 10:00,Fire,2\n")
	qa := s.as(demo.QA)
	page := qa.get("/statistics/tables/FIRE0102?year=2024").expect(t, http.StatusOK)
	qa.get(firstLink(t, page, `/statistics/workbook[^"]*format=csv`)).expect(t, http.StatusOK, "FIRE0102", "West Yorkshire").lacks(t, "FIRE0101")
	qa.get(firstLink(t, page, `/statistics/workbook[^"]*format=ods`)).expect(t, http.StatusOK)
	qa.get("/statistics/workbook?year=2024&table=FIRE9999").expect(t, http.StatusNotFound)
	qa.get("/statistics/tables/FIRE0501?year=2024").expect(t, http.StatusOK).lacks(t, `value="0" selected`)
	qa.get(firstLink(t, qa.get("/reports/indicators?year=2024"), `/reports/indicators[^"]*format=csv`)).expect(t, http.StatusOK, "142ii").lacks(t, "<html")
}
