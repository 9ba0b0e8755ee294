package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/irs/internal/testkit"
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

func TestAnNFIRSExportIsAcceptedAndSaysWhatItLeftOut(t *testing.T) {
	database := "--database-url=" + testkit.DatabaseURL(t)
	incidents := irs(t, "", "generate", "--count", "40", "--year", "2024").stdout + `{"answers": {"1.1": "draft", "1.2": "DW"}}`
	if got := irs(t, incidents, "import", "-", database); got.status == 2 {
		t.Fatalf("%+v", got)
	}
	sent := irs(t, "", "export", "--format", "nfirs", "--state", "ny", "--fdid", "123", database)
	if sent.status != 0 || strings.Count(sent.stdout, "^1005^") != 40 || !strings.Contains(sent.stderr, "DW draft is left out") {
		t.Fatalf("status %d, %d incidents: %s", sent.status, strings.Count(sent.stdout, "^1005^"), sent.stderr)
	}
	if got := irs(t, sent.stdout, "nfirs", "check", "-"); got.status != 0 {
		t.Errorf("%+v", got)
	}
	for flags, want := range map[string]string{"--state NY": "--fdid", "--state ZZ --fdid 1": "two-letter", "--state NY --fdid 123456": "one to five"} {
		got := irs(t, "", append([]string{"export", "--format", "nfirs", database}, strings.Fields(flags)...)...)
		if got.status != 2 || got.stdout != "" || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: %+v", flags, got)
		}
	}
}
