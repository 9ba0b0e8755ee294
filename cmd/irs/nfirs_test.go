package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestNFIRSCommandsExitAsCheckDoes(t *testing.T) {
	const headings = "STATE^FDID^INC_DATE^INC_NO^EXP_NO^SEQ_NUMBER^SEV^FACT_INJ1^FACT_INJ2^FACT_INJ3\n"
	const good, repeated, short = headings + "NY^1^1022007^7^0^1^5^11^^\n", headings + "NY^1^1022007^7^0^1^5^11^11^\n", "NY^1\n"
	for _, c := range []struct {
		line, stdin    string
		status         int
		stdout, stderr string
	}{
		{"convert - --to jsonl", good, 0, `"FDID":"00001","INC_DATE":"2007-01-02"`, ""},
		{"convert - --to csv", good + short, 1, "NY,00001,2007-01-02", "record 2 (line 3): error"},
		{"convert - --to irs --frs dw", good, 0, `"1.2":"DW"`, "civilian FACT_INJ1"},
		{"convert - --labels", good, 0, `"SEV":"5"`, "--codelookup"},
		{"convert - --to xml", good, 2, "", "jsonl, csv or irs"},
		{"convert - --table 1005", good, 2, "", "civiliancasualty"},
		{"convert -", "name,age\n", 2, "", "not an NFIRS file"},
		{"check -", good, 0, "Not run, for lack of the table basicincident", ""},
		{"check - --json", repeated, 1, `"record":1,"line":2,"field":"FACT_INJ2","value":"11","severity":"error","rule":"edit","edit":86`, ""},
		{"check absent.dbf", "", 2, "", "absent.dbf"},
		{"check", "", 2, "", "at least one file"},
	} {
		got := irs(t, c.stdin, strings.Fields("nfirs "+c.line)...)
		if got.status != c.status || !strings.Contains(got.stdout, c.stdout) || !strings.Contains(got.stderr, c.stderr) {
			t.Errorf("irs nfirs %s: %+v", c.line, got)
		}
	}
}

func TestNFIRSLabelsComeFromTheLookupGivenOrBeside(t *testing.T) {
	folder := t.TempDir()
	table, lookup := filepath.Join(folder, "cas.txt"), filepath.Join(folder, "CodeLookup.txt")
	for path, text := range map[string]string{table: "STATE^SEV^AFFILIAT\nNY^5^\n", lookup: "fieldid^code_value^code_descr\nSEV^5^Death\n"} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, more := range [][]string{nil, {lookup}, {"--codelookup", lookup}} {
		got := irs(t, "", append([]string{"nfirs", "convert", "--to", "csv", "--labels", table}, more...)...)
		if got.stdout != "STATE,SEV,SEV_LABEL,AFFILIAT\nNY,5,Death,\n" {
			t.Errorf("%v: %+v", more, got)
		}
	}
}
