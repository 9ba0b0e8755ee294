package hierarchies_test

import (
	"testing"

	"example.com/irs/hierarchies"
)

func TestSearchPutsTheClosestLeafFirst(t *testing.T) {
	for query, code := range map[string]string{
		"skip": "426", "care home": "71", "HOME, care": "71", "wheelie bins": "428", "car": "340", "children’s": "70", "428": "428", "bung": "2",
	} {
		if found := hierarchies.PropertyTypes.Search(query); len(found) == 0 || found[0].Code != code {
			t.Errorf("%q does not find %s first", query, code)
		}
	}
}

func TestSearchOffersOnlyLeavesThatHaveEveryWord(t *testing.T) {
	for _, query := range []string{"", " - ", "skip hospital", "2000"} {
		if found := hierarchies.PropertyTypes.Search(query); len(found) > 0 {
			t.Errorf("%q finds %s", query, found[0].Path())
		}
	}
	for _, n := range hierarchies.SpecialServices.Search("bird") {
		if n.Obsolete {
			t.Errorf("obsolete %s is offered", n.Path())
		}
	}
}
