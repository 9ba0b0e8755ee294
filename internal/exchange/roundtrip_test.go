package exchange_test

import (
	"archive/zip"
	"fmt"
	"io"
	"strings"
	"testing"

	"example.com/irs/internal/exchange"
	"example.com/irs/internal/invent"
)

// awkward has what spreadsheets and tolerant readers are apt to spoil.
const awkward = `{"status":50,"answers":{"1.1":"1091.00","1.2":"DW","1.4":"NULL","2.1":"2024-10-27T01:30:00+00:00","2.5":"2024-10-27T01:40:00.25+00:00",` +
	`"3.1":"SpecialService","3.5":"yes","4.1":"yes","4.2a":"=1+1","4.2c":"007","4.2e":"#REF!","4.2d":"'@Siân, \"Ŵ\"; <b>","4.2f":"1.00022E+11"},` +
	`"vehicles":[{"6.3":"-1","extra":[{"name":"n","value":"a\nb"}]},{"6.3":"_x000D_"}],"victims":[{"9.6":"1","9.18":"Null","9.19":"Zebedee"}],` +
	`"notes":{"general":"+44\n\tsecond line"},"extra":[{"name":"UPRN","value":"100021000001"}]}` + "\n"

func invented(count int) string {
	inventor, _ := invent.Year(7, 2024, now())
	lines := []byte(awkward)
	for n := range count {
		lines = append(inventor.Incident(n, count).AppendJSON(lines), '\n')
	}
	return string(lines)
}

func TestExportThenImportIsExact(t *testing.T) {
	const count = 600
	source := install(t)
	if o := source.load(file("in.jsonl", invented(count))); o.Created != count+1 {
		t.Fatalf("%+v", o)
	}
	want := source.everything()
	for _, c := range []struct {
		format string
		labels bool
	}{{"jsonl", false}, {"csv", false}, {"csv", true}, {"xlsx", false}, {"xlsx", true}, {"tidy", false}} {
		t.Run(fmt.Sprint(c.format, " labels ", c.labels), func(t *testing.T) {
			saved := source.export(c.format, exchange.Export{WithNames: true, Labels: c.labels})
			other := install(t)
			if o := other.load(file("saved", saved)); o.Created != count+1 || o.problems != nil {
				t.Fatalf("%.2000v", fmt.Sprintf("%+v", o))
			}
			got := strings.Split(other.everything(), "\n")
			for i, line := range strings.Split(want, "\n") {
				if got[i] != line {
					t.Fatalf("wrote\n%s\nread\n%s", line, got[i])
				}
			}
		})
	}
}

func TestADownloadWithoutNamesHasNoneAndChangesNothingWhenImported(t *testing.T) {
	in := install(t)
	in.load(file("in.jsonl", invented(30)))
	for _, format := range []string{"jsonl", "csv", "xlsx", "tidy", "xml"} {
		saved := in.export(format, exchange.Export{Labels: true})
		if strings.Contains(unpacked(saved), "Zebedee") {
			t.Errorf("%s has a name", format)
		}
		if format == "xml" {
			continue
		}
		if !strings.Contains(unpacked(in.export(format, exchange.Export{WithNames: true})), "Zebedee") {
			t.Errorf("%s lacks a name that was asked for", format)
		}
		if o := in.load(file("saved", saved)); o.Unchanged != 31 {
			t.Errorf("%s: %+v", format, o)
		}
	}
}

func unpacked(saved string) string {
	archive, err := zip.NewReader(strings.NewReader(saved), int64(len(saved)))
	if err != nil {
		return saved
	}
	var all strings.Builder
	for _, entry := range archive.File {
		r, _ := entry.Open()
		_, _ = io.Copy(&all, r)
	}
	return all.String()
}

func TestOfficialXMLReadsBackAndSaysWhatItLeftOut(t *testing.T) {
	in := install(t)
	in.load(file("in.jsonl", invented(40)+`{"answers":{"1.1":"bare--draft","1.2":"DW"}}`))
	saved := in.export("xml", exchange.Export{WithNames: true})
	if !strings.Contains(saved, "bare- -draft is left out") {
		t.Error("the file does not say that the draft is left out")
	}
	if o := install(t).load(file("saved", saved)); o.Created < 40 || o.Rejected != 0 {
		t.Errorf("%+v", o)
	}
}
