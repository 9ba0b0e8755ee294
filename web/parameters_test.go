package web

import (
	"html"
	"net/http"
	"net/url"
	"regexp"
	"testing"

	"example.com/irs/internal/demo"
)

const ignoredNotice = "Part of the address was ignored"

func TestAMisspeltParameterIsNamedWithTheNearest(t *testing.T) {
	qa := newSite(t).as(demo.QA)
	for page := range selectingPages {
		for typed, meant := range map[string]string{"staton": "station", "Category": "category", "form": "from", "wher": "where"} {
			qa.get(page+"?"+typed+"=1").expect(t, http.StatusOK, ignoredNotice, html.EscapeString(`"`+typed+`" here. Did you mean "`+meant+`"?`))
		}
		qa.get(page+"?xyzzy=1").expect(t, http.StatusOK, ignoredNotice).lacks(t, "Did you mean")
	}
	qa.get("/explore?by=3.1&supress=5&format=csv").expect(t, http.StatusUnprocessableEntity, "suppress")
}

func TestNoInputOfAPagesOwnFormIsCalledUnknown(t *testing.T) {
	s := newSite(t)
	forms, inputs := regexp.MustCompile(`(?s)<form[^>]* method="get".*?</form>`), regexp.MustCompile(` name="([^"]+)"`)
	for _, person := range []*client{s.as(demo.QA), s.as(demo.National)} {
		for _, page := range []string{"/incidents", "/download", "/explore"} {
			query := url.Values{}
			for _, input := range inputs.FindAllStringSubmatch(forms.FindString(person.get(page+"?repeated=yes").body), -1) {
				query.Set(input[1], "")
			}
			if len(query) < 5 {
				t.Fatalf("%s has only %v", page, query)
			}
			query.Set("from", "never") // so that the page is shown again, and neither redirects nor sends a file
			person.get(page+"?"+query.Encode()).expect(t, http.StatusUnprocessableEntity).lacks(t, ignoredNotice)
		}
	}
}
