package exchange_test

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"example.com/irs/internal/exchange"
	"example.com/irs/internal/sheet"
	"example.com/irs/internal/testkit"
	q "example.com/irs/questions"
)

func TestLondonsFilesAreRecognisedAndJoined(t *testing.T) {
	in := install(t)
	load := func() outcome {
		return in.load(file("m.csv", read(t, "testdata/london-mobilisations.csv")), file("i.csv", read(t, "testdata/london-incidents.csv")))
	}
	o := load()
	if o.Created != 4 || o.Troubled || o.about(t, "repeats").Row != 5 {
		t.Fatalf("%+v", o)
	}
	got := in.records()
	expect(t, got["1001"], "1.2", "HN", "1.3", "FHN63", "2.1", "2021-07-04T14:11:51+01:00", "3.2", "211", "3.7", "2", "4.2b", "E8 1AA", "4.3a", "534011",
		"vehicles[0].6.3", "F281", "vehicles[0].6.8", "2021-07-04T14:16:30+01:00", "vehicles[1].6.10", "OtherStation", "vehicles[1].6.9", "", "vehicles[2].6.3", "")
	expect(t, got["1002"], "1.2", "HS", "3.2", "11", "3.3", "", "4.3a", "531050")
	expect(t, got["1003"], "1.2", "HS", "3.1", "FalseAlarm", "3.2", "214", "3.4", "")
	expect(t, got["1004"], "1.2", "HS", "1.5", "yes", "1.6", "JK", "3.2", "346", "3.3", "340")
	if text := got["1002"].SourceText(q.SpecialServiceType.Path()); text != "Lift Release" {
		t.Errorf("the officer would see %q", text)
	}
	if o := load(); o.Unchanged != 4 {
		t.Errorf("again: %+v", o)
	}
}

func TestTheNamedServiceWinsOverTheBorough(t *testing.T) {
	in := install(t)
	in.run(exchange.Import{Files: []*exchange.File{file("i.csv", read(t, "testdata/london-incidents.csv"))}, Service: "HN"})
	expect(t, in.records()["1002"], "1.2", "HN")
}

func TestMobilisationsAloneSayWhatIsMissing(t *testing.T) {
	if p := install(t).load(file("m.csv", read(t, "testdata/london-mobilisations.csv"))).about(t, "together with"); p.Count != 4 {
		t.Errorf("%+v", p)
	}
}

func table(t *testing.T, text string) [][]string {
	rows, err := csv.NewReader(sheet.Decode(strings.NewReader(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func joined(rows [][]string, separator rune) string {
	var out bytes.Buffer
	w := csv.NewWriter(&out)
	w.Comma, w.UseCRLF = separator, true
	_ = w.WriteAll(rows)
	return out.String()
}

func eachCell(rows [][]string, change func(row int, cell string) string) (changed [][]string) {
	for i, row := range rows {
		changed = append(changed, slices.Clone(row))
		for j, cell := range row {
			changed[i][j] = change(i, cell)
		}
	}
	return changed
}

func date(cell string) (m sheet.Moment, ok bool) {
	m, err := sheet.Dates{}.Parse(cell)
	return m, err == nil && strings.ContainsAny(cell, "-/ :")
}

func datesAs(rows [][]string, layout string) string {
	return joined(eachCell(rows, func(_ int, cell string) string {
		switch m, ok := date(cell); {
		case !ok || !m.HasDate:
			return cell
		case m.HasClock:
			return m.Time.Format(layout + " 15:04:05")
		default:
			return m.Time.Format(layout)
		}
	}), ',')
}

// workbook saves as Excel would, with numbers and dates as numbers, behind a sheet of notes.
func workbook(t *testing.T, rows [][]string) string {
	book := excelize.NewFile()
	_ = book.SetCellValue("Sheet1", "A1", "About these figures")
	_, _ = book.NewSheet("Data")
	for i, row := range rows {
		for j, cell := range row {
			var value any = cell
			if m, ok := date(cell); ok {
				value = m.Time.Sub(time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)).Hours() / 24
			} else if n, err := sheet.Number(cell); err == nil {
				value = n
			}
			name, _ := excelize.CoordinatesToCellName(j+1, i+3)
			_ = book.SetCellValue("Data", name, value)
		}
	}
	out, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

var waysToSave = map[string]func(t *testing.T, rows [][]string) string{
	"mark":       func(_ *testing.T, rows [][]string) string { return "\ufeff" + joined(rows, ',') },
	"semicolons": func(_ *testing.T, rows [][]string) string { return joined(rows, ';') },
	"utf-16 with tabs": func(_ *testing.T, rows [][]string) string {
		text, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(joined(rows, '\t'))
		return text
	},
	"windows-1252": func(_ *testing.T, rows [][]string) string {
		text, _ := charmap.Windows1252.NewEncoder().String(joined(rows, ','))
		return text
	},
	"titles and blank rows": func(_ *testing.T, rows [][]string) string {
		return "Incidents attended\r\nSource:,the brigade\r\n\r\n" + strings.ReplaceAll(joined(rows, ','), "\r\n", "\r\n,,\r\n")
	},
	"columns reversed, renamed and added to": func(_ *testing.T, rows [][]string) string {
		rows = eachCell(rows, func(row int, cell string) string {
			if row == 0 {
				return strings.ToUpper(strings.NewReplacer("_", " ", "Of", "_of_", "Number", " number").Replace(cell))
			}
			return cell
		})
		for i := range rows {
			rows[i] = append(rows[i], "Checked")
			slices.Reverse(rows[i])
		}
		return joined(rows, ',')
	},
	"nulls and decimals": func(_ *testing.T, rows [][]string) string {
		return joined(eachCell(rows, func(row int, cell string) string {
			if cell == "" {
				return []string{"NULL", "Null", "null"}[row%3]
			} else if strings.Trim(cell, "0123456789") == "" {
				return cell + ".00"
			}
			return cell
		}), ',')
	},
	"day first":   func(_ *testing.T, rows [][]string) string { return datesAs(rows, "02/01/2006") },
	"short month": func(_ *testing.T, rows [][]string) string { return datesAs(rows, "02-Jan-06") },
	"workbook":    workbook,
}

func TestFilesSavedInOtherWaysGiveTheSameIncidents(t *testing.T) {
	for name, paths := range map[string][]string{
		"ours": {"testdata/london-incidents.csv", "testdata/london-mobilisations.csv"},
		"2009": {"incidents-2009.csv", "mobilisations-2009.csv"}, "2023": {"incidents-2023.csv"}, "animals": {"animal-rescues.csv"},
	} {
		t.Run(name, func(t *testing.T) {
			var tables [][][]string
			for _, path := range paths {
				if name != "ours" {
					path = testkit.Shared(t, "data/lfb/"+path)
				}
				rows := table(t, read(t, path))
				tables = append(tables, rows[:min(len(rows), 60)])
			}
			in := install(t)
			load := func(save func(*testing.T, [][]string) string) outcome {
				var files []*exchange.File
				for _, rows := range tables {
					files = append(files, file("saved", save(t, rows)))
				}
				return in.load(files...)
			}
			count := load(func(_ *testing.T, rows [][]string) string { return joined(rows, ',') }).Created
			for way, save := range waysToSave {
				// Unchanged shows that nothing was misread, and untroubled that nothing was left unread.
				if o := load(save); o.Unchanged != count || o.Read != len(tables[0])-1 || o.Troubled {
					t.Errorf("%s: %+v", way, o)
				}
			}
		})
	}
}

func TestEveryRealLondonRowLoadsWithItsTimeAndCategory(t *testing.T) {
	text := read(t, testkit.Shared(t, "data/lfb/incidents-2023.csv"))
	in := install(t)
	if o := in.load(file("2023.csv", text)); o.Created != 10_000 {
		t.Fatalf("%+v", o)
	}
	got, withProperty := in.records(), 0
	for _, row := range table(t, text)[1:] {
		r := got[row[0]]
		if !strings.HasPrefix(r.Value(q.TimeOfCall), row[1]+"T"+row[3]) || r.Value(q.Category) != strings.ReplaceAll(row[5], " ", "") {
			t.Fatalf("%q became %s %s", row[:6], r.Value(q.TimeOfCall), r.Value(q.Category))
		}
		if leaf := q.PropertyType.Hierarchy.Leaf(r.Value(q.PropertyType)); leaf != nil {
			withProperty++
			if leaf.Code != "9999" && string(leaf.Category) != strings.ReplaceAll(row[8], " ", "") {
				t.Errorf("%s %s became %s", row[8], row[9], leaf.Path())
			}
		}
	}
	if withProperty < 9950 {
		t.Errorf("%d have a type of property", withProperty)
	}
}

func TestRealAnimalRescuesLoadWithTheirTypes(t *testing.T) {
	in := install(t)
	if o := in.load(file("a.csv", read(t, testkit.Shared(t, "data/lfb/animal-rescues.csv")))); o.Created != 1050 || o.Troubled {
		t.Fatalf("%+v", o)
	}
	got := in.records()
	expect(t, got["5186091"], "2.1", "2009-01-08T14:34:00+00:00", "2.2", "1", "3.2", "394", "3.3", "71")
	for number, r := range got {
		if r.Value(q.SpecialServiceType) == "" || r.Value(q.PropertyType) == "" {
			t.Errorf("%s lacks a type", number)
		}
	}
}
