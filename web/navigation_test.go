package web

import (
	"net/http"
	"regexp"
	"strings"
	"testing"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/identity"
)

func between(text, start, end string) string {
	_, text, _ = strings.Cut(text, start)
	text, _, _ = strings.Cut(text, end)
	return text
}

var linkAddress = regexp.MustCompile(`<a href="(/[^"]*)"`)

func TestEachRoleHasFiveSectionsAtMostAndEveryLinkToOneOpens(t *testing.T) {
	s := newSite(t)
	for _, account := range []identity.Profile{demo.Officer, demo.QA, demo.National, demo.Admin, demo.NationalAdmin} {
		person := s.as(account)
		links := linkAddress.FindAllStringSubmatch(between(person.get("/").body, `aria-label="Main"`, "</nav>"), -1)
		if len(links) < 2 || len(links) > 5 {
			t.Errorf("%s has %d sections", account.Name, len(links))
		}
		for _, link := range links {
			page := person.get(link[1]).expect(t, http.StatusOK, `href="`+link[1]+`" aria-current="page"`).body
			inner := between(page, `class="admin-index"`, "</main>") + between(page, `aria-label="Incidents"`, "</nav>")
			for _, further := range linkAddress.FindAllStringSubmatch(inner, -1) {
				person.get(further[1]).expect(t, http.StatusOK, `href="`+link[1]+`" aria-current="page"`)
			}
		}
	}
	s.as(demo.QA).get("/download").expect(t, http.StatusOK, `<a href="/import">Import</a>`)
	s.as(demo.Officer).get("/download").lacks(t, `href="/import"`)
}

func TestAnAdministratorsHomePageListsWhatIsLeftToDo(t *testing.T) {
	s := newSite(t)
	admin := s.as(demo.Admin)
	admin.get("/").expect(t, http.StatusOK, "Enter population and premises for").lacks(t, "Add your ")
	s.as(demo.NationalAdmin).get("/").expect(t, http.StatusOK, "Nothing is waiting for you")
}
