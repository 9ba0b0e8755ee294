package soap

import (
	"os/exec"
	"testing"

	"example.com/irs/internal/testkit"
	"example.com/irs/rules"
)

func TestAClientThatKnowsOnlyAWSDLCanUseEveryOperation(t *testing.T) {
	python := ""
	for _, candidate := range []string{"/usr/bin/python3", "python3"} {
		if python == "" && exec.Command(candidate, "-c", "import zeep").Run() == nil {
			python = candidate
		}
	}
	if python == "" {
		t.Skip("skipped: the SOAP client zeep is not installed (Debian: python3-zeep)")
	}
	for name, wsdl := range map[string]func(*testing.T, *site) string{
		"ours": func(_ *testing.T, s *site) string { return s.url + "?wsdl" },
		"the official one": func(t *testing.T, _ *site) string {
			return testkit.Shared(t, "spec/official/xsd/FRSIncidentWebServices-v1-0-Strict.wsdl")
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t)
			s.addUser("system", rules.MIS, "DW")
			out, err := exec.Command(python, "testdata/zeep_client.py", wsdl(t, s), s.url, "system", password, "Z1").CombinedOutput()
			if want := "got Z1 40\namended 50 []\namended 50 [2009]\nfound 1 Z1\nfault 1101\n"; err != nil || string(out) != want {
				t.Errorf("%v\n%s", err, out)
			}
		})
	}
}
