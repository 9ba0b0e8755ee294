package web

import (
	"fmt"
	"html"
	"net/http"
	"net/url"
	"regexp"
	"testing"

	"example.com/irs/internal/demo"
	"example.com/irs/rules"
)

func TestAnOldPageDoesNotGiveBackARoleThatAnotherAdministratorTookAway(t *testing.T) {
	s := newSite(t)
	admin := s.as(demo.Admin)
	user, err := s.db.UserNamed(t.Context(), demo.QA.Name)
	if err != nil {
		t.Fatal(err)
	}
	path := fmt.Sprint("/admin/users/", user.ID)
	opened := func() url.Values {
		form := url.Values{}
		for _, input := range regexp.MustCompile(`name="was_(\w+)" value="([^"]*)"`).FindAllStringSubmatch(admin.get(path).body, -1) {
			form.Set(input[1], html.UnescapeString(input[2]))
			form.Set("was_"+input[1], form.Get(input[1]))
		}
		return form
	}
	first, second := opened(), opened()
	first.Set("role", string(rules.Officer))
	admin.post(path, first).expect(t, http.StatusSeeOther)
	second.Set("full_name", "Sample Name")
	admin.post(path, second).expect(t, http.StatusSeeOther)
	if user, err = s.db.UserNamed(t.Context(), demo.QA.Name); err != nil || user.Role != rules.Officer || user.FullName != "Sample Name" {
		t.Errorf("the user is %q, %s (%v)", user.FullName, user.Role, err)
	}
}
