package irsxml

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"example.com/irs/internal/testkit"
	"example.com/irs/internal/xmltree"
	"example.com/irs/questions"
	"example.com/irs/rules"
)

func readOne(t testing.TB, xml []byte, sender string) *Incident {
	t.Helper()
	in, err := NewReader(bytes.NewReader(xml), sender).Next()
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func writeAll(t testing.TB, withNames bool, incidents ...*Incident) []byte {
	t.Helper()
	var out bytes.Buffer
	w := NewWriter(&out, withNames)
	for _, in := range incidents {
		if lacks, err := w.Write(in); err != nil || lacks != "" {
			t.Fatalf("%s: lacks %q, %v", in.Document.Record.Value(questions.IncidentNumber), lacks, err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// validate runs xmllint with the official schemas.
func validate(t *testing.T, xml []byte) {
	t.Run("the official schemas accept it", func(t *testing.T) {
		schema := testkit.Shared(t, "spec/official/xsd/FRSIncidentMessages-v1-0.xsd")
		if _, err := exec.LookPath("xmllint"); err != nil {
			t.Skip("xmllint is not installed")
		}
		lint := exec.Command("xmllint", "--noout", "--nonet", "--schema", schema, "-")
		lint.Stdin = bytes.NewReader(xml)
		if out, err := lint.CombinedOutput(); err != nil {
			t.Errorf("%.3000s", out)
		}
	})
}

// values flattens an incident into its values by path, with times in one form.
func values(e *xmltree.Element, path string, into map[string]string) map[string]string {
	keep := func(path, v string) {
		if at, ok := parseTime(v); ok {
			v = questions.FormatTime(at)
		}
		if v != "" {
			into[path] = v
		}
	}
	keep(path, e.Value())
	for _, a := range e.Attrs {
		keep(path+"/@"+a.Name.Local, a.Value)
	}
	seen := map[string]int{}
	for _, c := range e.Children {
		name := c.Name.Local + c.Attr(infoType)
		seen[name]++
		values(c, fmt.Sprintf("%s/%s[%d]", path, name, seen[name]), into)
	}
	return into
}

// keepsEveryValue reads an incident, passes it through a JSON document, and writes it.
func keepsEveryValue(t *testing.T, xml []byte, sender string) *Incident {
	t.Helper()
	root, err := xmltree.Parse(bytes.NewReader(xml), "")
	if err != nil {
		t.Fatal(err)
	}
	in := readOne(t, xml, sender)
	if len(in.Document.Faults) > 0 {
		t.Fatal(in.Document.Faults)
	}
	written, err := Write(in, true)
	if err != nil {
		t.Fatal(err)
	}
	sent, got := values(root.Find("Incident"), "", map[string]string{}), values(written.Element, "", map[string]string{})
	for _, path := range slices.Sorted(maps.Keys(sent)) {
		if got[path] != sent[path] {
			t.Errorf("%s: sent %q, got %q", path, sent[path], got[path])
		}
	}
	return in
}

func blocking(d *questions.Document) (found []rules.Finding) {
	for _, f := range rules.Check(d, rules.Context{}).Findings {
		if f.Severity != rules.Information {
			found = append(found, f)
		}
	}
	return found
}

func TestTheOfficialTestPackIsReadWholeAndNothingBlocks(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testkit.Shared(t, "spec/official/test-pack"), "[24]-*Request*.xml"))
	if len(files) == 0 {
		t.Fatal("the pack has no requests")
	}
	var all []*Incident
	for _, file := range files {
		test := filepath.Base(file)[:4]
		t.Run(test, func(t *testing.T) {
			xml, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			sender := "FM"
			if test == "2-41" {
				sender = "FS"
			}
			in := keepsEveryValue(t, xml, sender)
			all = append(all, in)
			primary, classified := rules.Check(in.Document, rules.Context{}).IsPrimaryFire()
			if stated := in.Document.StatedPrimaryFire; classified != (stated != nil) || classified && *stated != primary {
				t.Errorf("IsPrimaryFire is %v (classified %v), not as stated", primary, classified)
			}
			switch found := blocking(in.Document); {
			case test == "2-01": // only a draft
			case test == "4-04":
				if len(found) != 1 || found[0].Code != 1106 {
					t.Errorf("a withdrawn territory gave %v", found)
				}
			case len(found) > 0:
				t.Error(found)
			}
		})
	}
	validate(t, writeAll(t, true, all...))
}
