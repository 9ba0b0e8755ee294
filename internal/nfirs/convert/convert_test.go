package convert

import (
	"bytes"
	"encoding/json"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"example.com/irs/internal/nfirs"
	"example.com/irs/internal/testkit"
)

const (
	basic  = "STATE^FDID^INC_DATE^INC_NO^EXP_NO^INC_TYPE^PROP_USE^PROP_LOSS\nNY^123^1152015^0000007^000^111^419^x\nNY^123^1152015^8^0^11^4^\n"
	places = "STATE^FDID^INC_NO^STREETNAME^CITY\nNY^123^7^=SUM(A1)^\"Peña, \"\"Old\"\"\"\n"
	lookup = "FIELDID^CODE_VALUE^CODE_DESCR\nPROP_USE^^PROPERTY USE\nPROP_USE^4^Residential\nPROP_USE^419^Family home\n"
)

func reader(t testing.TB, text string) *nfirs.Reader {
	r, err := nfirs.NewReader("f", strings.NewReader(text), -1)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func converted(t *testing.T, o Options, texts ...string) string {
	var files []*nfirs.Reader
	for _, text := range texts {
		files = append(files, reader(t, text))
	}
	var out strings.Builder
	if _, err := Write(&out, files, o, func(nfirs.Problem) {}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestRowsAreKeyedByTheLayoutsNames(t *testing.T) {
	labels := nfirs.Lookup{}
	if err := labels.Add(reader(t, lookup)); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		name      string
		got, want string
	}{
		{
			"JSON", converted(t, Options{}, basic),
			`{"STATE":"NY","FDID":"00123","INC_DATE":"2015-01-15","INC_NO":"0000007","EXP_NO":0,"INC_TYPE":"111","PROP_USE":"419","PROP_LOSS":"x"}` + "\n" +
				`{"STATE":"NY","FDID":"00123","INC_DATE":"2015-01-15","INC_NO":"8","EXP_NO":0,"INC_TYPE":"11","PROP_USE":"4","PROP_LOSS":null}` + "\n",
		},
		{
			"labels, but not for titles or headings", converted(t, Options{CSV: true, Labels: labels}, basic),
			"STATE,FDID,INC_DATE,INC_NO,EXP_NO,INC_TYPE,INC_TYPE_LABEL,PROP_USE,PROP_USE_LABEL,PROP_LOSS\n" +
				"NY,00123,2015-01-15,0000007,0,111,Building fire,419,Family home,x\nNY,00123,2015-01-15,8,0,11,,4,,\n",
		},
		{
			"several tables", converted(t, Options{CSV: true}, places, "FDID^STATE^FD_NAME\n9^OH^Elm\n"),
			"TABLE,STATE,FDID,INC_NO,STREETNAME,CITY,FD_NAME\nincidentaddress,NY,00123,7,'=SUM(A1),\"Peña, \"\"Old\"\"\",\nfdheader,OH,00009,,,,Elm\n",
		},
		{
			"one record type", converted(t, Options{CSV: true, Table: "1040"}, "^\nV^S^\n1^NY^20150315^7^0^1000^^^5.0^\n1^NY^20150315^7^0^1040^^Out^\n"),
			"FDID,STATE,INC_DATE,INC_NO,EXP_NO,RECORD_TYPE,TRANS_TYPE,REMARKS\n1,NY,2015-03-15,7,0,1040,,Out\n",
		},
		{"CSV reads back as it was", converted(t, Options{}, converted(t, Options{CSV: true}, places)), converted(t, Options{}, places)},
	} {
		if c.got != c.want {
			t.Errorf("%s: got\n%swant\n%s", c.name, c.got, c.want)
		}
	}
}

func TestRealReleasesConvertWithAllTheirRows(t *testing.T) {
	for name, want := range map[string]int{
		"codelookup.DBF": 6619, "civiliancasualty2007.dbf": 11890, "civiliancasualty2013.txt": 10891, "arson2007.csv": 50530,
	} {
		files, err := nfirs.Open([]string{filepath.Join(testkit.Shared(t, "data/nfirs"), name)}, nil)
		if err != nil {
			t.Fatal(err)
		}
		var out bytes.Buffer
		rows, err := Write(&out, files.Readers, Options{}, func(p nfirs.Problem) {
			if p.Severity == nfirs.Error {
				t.Error(p)
			}
		})
		files.Close()
		if lines := bytes.Count(out.Bytes(), []byte("\n")); err != nil || rows != want || lines != want {
			t.Errorf("%s: %d rows on %d lines, want %d (%v)", name, rows, lines, want, err)
		}
	}
}

func FuzzEveryRowIsJSON(f *testing.F) {
	for _, seed := range []string{basic, places, lookup} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		r, err := nfirs.NewReader("f", strings.NewReader(text), -1)
		if err != nil {
			return
		}
		var out bytes.Buffer
		_, _ = Write(&out, []*nfirs.Reader{r}, Options{Labels: nfirs.Lookup{}}, func(nfirs.Problem) {})
		for line := range bytes.Lines(out.Bytes()) {
			if !json.Valid(line) {
				t.Fatalf("%s is not JSON", line)
			}
		}
	})
}

func BenchmarkReleaseToCSV(b *testing.B) {
	const row = `"AK"^"1110"^09262013^"37117"^0^1^"5.0"^"1"^18^"U"^"092620130618"^"2"^""^""^"21"^"05"` + "\r\n"
	text := "STATE^FDID^INC_DATE^INC_NO^EXP_NO^SEQ_NUMBER^VERSION^GENDER^AGE^RACE^INJ_DT_TIM^SEV^HUM_FACT1^HUM_FACT2^FACT_INJ1^SPC_LOC_IN\n" +
		strings.Repeat(row, 100_000)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := Write(io.Discard, []*nfirs.Reader{reader(b, text)}, Options{CSV: true}, func(nfirs.Problem) {}); err != nil {
			b.Fatal(err)
		}
	}
}
