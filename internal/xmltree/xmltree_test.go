package xmltree

import (
	"bytes"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	encode := func(e encoding.Encoding, s string) string {
		out, err := e.NewEncoder().String(s)
		if err != nil {
			t.Fatal(err)
		}
		return out
	}
	const body = `<a>Tŷ</a>`
	const latin = `<a>Café £</a>`
	for name, c := range map[string]struct{ doc, charset, want string }{
		"mark":               {"\xef\xbb\xbf" + body, "", "Tŷ"},
		"UTF-16 with a mark": {encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), `<?xml version="1.0" encoding="utf-8"?>`+body), "", "Tŷ"},
		"UTF-16 without":     {encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), body), "", "Tŷ"},
		"UTF-16 in name":     {`<?xml version="1.0" encoding="utf-16"?>` + body, "", "Tŷ"},
		"declared":           {encode(charmap.Windows1252, `<?xml version='1.0' encoding='ISO-8859-1'?>`+latin), "utf-8", "Café £"},
		"from the transport": {encode(charmap.Windows1252, latin), "windows-1252", "Café £"},
	} {
		root, err := Parse(strings.NewReader(c.doc), c.charset)
		if err != nil || root.Text != c.want {
			t.Errorf("%s: got %+v, %v", name, root, err)
		}
	}
}

func TestRefusalsNameTheCauseAndTheLine(t *testing.T) {
	for doc, want := range map[string]string{
		"":                        "no XML",
		"number,time":             "not XML",
		"\n<!DOCTYPE a []><a/>":   "line 2, column 16: a DOCTYPE",
		"<a>\n<b></a>":            "line 2",
		"<a><b>":                  "cut short",
		"<a/><a/>":                "second document",
		"<a b='1' b='2'/>":        "twice",
		"<a>\xa3</a>":             "not UTF-8",
		"<a>&pound;</a>":          "&pound;",
		strings.Repeat("<a>", 99): "nested more than 40",
		`<?xml version="1.0" encoding="klingon"?><a/>`:      "klingon",
		"<a>" + strings.Repeat("x", 2*MaxBytes) + "</a>":    "more than 2 MB",
		"<a>" + strings.Repeat("<b/>", MaxBytes/2) + "</a>": "more than 2 MB",
	} {
		if _, err := Parse(strings.NewReader(doc), ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %q", doc, err, want)
		}
	}
}

func TestAStreamMayBeLongerThanTheLimit(t *testing.T) {
	item := "<b>" + strings.Repeat("x", MaxBytes/2) + "</b>"
	d, _ := NewDecoder(strings.NewReader("<a>"+strings.Repeat(item, 5)+"</a>"), "")
	if _, err := d.Next(); err != nil {
		t.Fatal(err)
	}
	for range 5 {
		e, err := d.Next()
		if err != nil || d.Fill(e) != nil || len(e.Text) != MaxBytes/2 {
			t.Fatal(err)
		}
	}
}

func FuzzWhatIsReadIsWrittenAndReadAgain(f *testing.F) {
	f.Add([]byte(`<a xmlns="u" xmlns:p="v" p:x="1&#10;&quot;" xml:lang="cy">one<p:b/>two<c xmlns="">&lt;</c></a>`))
	f.Fuzz(func(t *testing.T, doc []byte) {
		root, err := Parse(bytes.NewReader(doc), "")
		if err != nil {
			return
		}
		once := root.Append(nil, -1)
		again, err := Parse(bytes.NewReader(root.Append(nil, 0)), "")
		if err != nil {
			t.Fatalf("%s: %v", once, err)
		}
		if twice := again.Append(nil, -1); !bytes.Equal(once, twice) {
			t.Fatalf("%s became %s", once, twice)
		}
	})
}
