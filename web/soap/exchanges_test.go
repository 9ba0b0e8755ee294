package soap

import (
	"path/filepath"
	"strings"
	"testing"

	"example.com/irs/internal/xmltree"
	"example.com/irs/rules"
)

// Each file in testdata/exchanges is a request and then the reply that it must always get. Other people's
// systems rely on these, so add to them and never change one. A reply may come to hold more than is shown;
// "*" stands for any text. TOKEN and UPDATED in a request are taken from the latest reply that had one.
func TestRecordedExchangesAreStillAnswered(t *testing.T) {
	files, _ := filepath.Glob("testdata/exchanges/*.xml")
	if len(files) == 0 {
		t.Fatal("there are no exchanges")
	}
	s := newSite(t)
	s.addUser("DW_MIS", rules.MIS, "DW")
	var token, updated string
	for _, file := range files {
		request, reply, _ := strings.Cut(read(t, file), "\n<!-- reply -->\n")
		got := s.post(strings.NewReplacer("TOKEN", token, "UPDATED", updated).Replace(request))
		want, err := xmltree.Parse(strings.NewReader(reply), "")
		if err != nil {
			t.Fatal(file, err)
		}
		if !covers(got.envelope, want) {
			t.Fatalf("%s is now answered with\n%s", file, got.envelope.Append(nil, 0))
		}
		if issued := got.Value("RequestedSecurityToken", "Token"); issued != "" {
			token = issued
		}
		if stamp := got.Value("Incident", "AuditDetail", "DateUpdated"); stamp != "" {
			updated = stamp
		}
	}
}

// covers reports whether got has all that want has, in the same order.
func covers(got, want *xmltree.Element) bool {
	if got.Name != want.Name || want.Value() != "*" && got.Value() != want.Value() {
		return false
	}
	for _, a := range want.Attrs {
		if got.Attr(a.Name.Local) != a.Value {
			return false
		}
	}
	wanted := want.Children
	for _, child := range got.Children {
		if len(wanted) > 0 && covers(child, wanted[0]) {
			wanted = wanted[1:]
		}
	}
	return len(wanted) == 0
}
