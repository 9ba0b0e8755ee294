package questiondata_test

import (
	"errors"
	"math/rand/v2"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/form"
	"example.com/irs/internal/geo"
	"example.com/irs/internal/questiondata"
	"example.com/irs/internal/typeahead"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

var national = questiondata.Source{Set: q.National()}

func TestTheBrowserSearchesAsTheServerDoes(t *testing.T) {
	type query struct {
		Document        q.Document
		Question, Words string
	}
	c := chance{rand.New(rand.NewPCG(1, 20))}
	source := questiondata.Source{Set: q.National(), OwnWords: typeahead.OwnWords{{Question: "3.2", Code: "355", Words: "Hoolie wagon"}}}
	in := form.Incident{Given: &q.Record{}, OwnWords: source.OwnWords}
	in.Evaluation = rules.Evaluate(in.Given, rules.Context{})
	var queries []query
	for _, question := range []*q.Question{q.MobiliseType, q.PropertyType, q.SpecialServiceType, q.FalseAlarmReason, q.IgnitionSource, q.ItemFirstIgnited} {
		phrases := []string{"hoolie wagon", "qqzzx", "wheeliebin", "green house", "bin behind the shop", "kettel", "cowshed alight", "Café", "12", "cat up a tree",
			"skool", "mosk", "newmonia", "kettle", "fotocopier", "garidge", "sykle"}
		for range 15 {
			words := strings.Fields(pick(c, question.Options()...).Label)
			word := pick(c, words...)
			at := c.IntN(len(word))
			phrases = append(phrases, strings.Join(words[c.IntN(len(words)):], " "), strings.ToValidUTF8(word[:at]+"e"+word[at+1:], ""))
		}
		for _, words := range phrases {
			queries = append(queries, query{q.Document{Record: in.Given}, question.Number, words})
		}
	}
	for i, got := range inBrowser[[]string](t, "search", source, queries) {
		var want []string
		for _, o := range in.Matches(q.ByNumber(queries[i].Question).Path(), queries[i].Words) {
			want = append(want, o.Code)
		}
		// Far down the list, scores that are equal but for rounding may fall either way.
		if len(got) == 0 || len(got) != len(want) || !slices.Equal(got[:min(len(got), 3)], want[:min(len(want), 3)]) {
			t.Errorf("%s %q: the browser finds %v, and the server %v", queries[i].Question, queries[i].Words, got, want)
		}
	}
}

func TestTheBrowserReadsTypedTimesAsTheServerDoes(t *testing.T) {
	type typed struct {
		Document              q.Document
		Question, Clock, Date string
		Now                   time.Time
	}
	c := chance{rand.New(rand.NewPCG(2, 20))}
	clocks := []string{"1802", "18:02", "0130", "902", "6:02pm", "12am", "23.59.30", "0005", "18020", "9", "25:00", "now", "", "soon", "2025-06-14 18:30"}
	dates := []string{"14/06/2025", "140625", "1406", "14 June", "Sat 14th of Jun 25", "2025-10-26", "30.3.25", "today", "Yesterday", "31/02/2025", "06/14/2025", "20250614", "June 14", "x"}
	var cases []typed
	var want []string
	for range 1500 {
		record, question := &q.Record{}, pick(c, q.TimeOfCall, q.TimeOfStop, q.TimeClosed)
		call := pick(c, calls...)
		for _, earlier := range []*q.Question{q.TimeOfCall, q.TimeOfStop} {
			if !c.oneIn(3) {
				record.Set(earlier.Path(), call, q.Prepopulated)
			}
		}
		now, err := time.Parse("2006-01-02T15:04", call)
		must(t, err)
		was, shown := record.Value(question), ""
		if at, known := q.ParseTime(was); known {
			shown = at.Format("02/01/2006")
		}
		one := typed{q.Document{Record: record}, question.Number, pick(c, clocks...), pick(c, shown, shown, "", pick(c, dates...), pick(c, dates...)), now.Add(pick(c, time.Hour, 9*time.Hour, 70*time.Hour))}
		name := question.Number
		posted := url.Values{name: {one.Clock}, form.DateInput + name: {one.Date}, form.WasInput + name: {was}, form.ShownInput + name: {shown}}
		cases, want = append(cases, one), append(want, form.Read(posted, record, nil, one.Now).After.Value(question))
	}
	for i, got := range inBrowser[string](t, "time", national, cases) {
		if one := cases[i]; got != want[i] {
			t.Fatalf("%s typed as %q, %q at %v in %s: the browser reads %q, and the server %q", one.Question, one.Clock, one.Date, one.Now, one.Document.AppendJSON(nil), got, want[i])
		}
	}
}

func TestTheBrowserReadsCoordinatesAsTheServerDoes(t *testing.T) {
	type typed struct{ Service, Text string }
	type read struct {
		Easting, Northing int
		Said              string
	}
	texts := []string{
		"TQ 3004 8038", "tq30048038", "NGR: TQ3004,8038", "J 3382 7402", "NW 460 300", "TQ 300 8038", "ZZ 1234 5678", "A6120", "LS6 2ZZ", "530,040 180,380", "x=530039.8 y=180380.2",
		"3004 8038", "9300400 180380", "51.5074, -0.1278", "−0.1278 51.5074", "51°30′27″N 0°07′40″W", "N 54 35.8 W 5 55.8", "51,5074 -0,1278", "lat 53.8 long 2.6", "48.85, 2.35",
		"51 61 N 0 7 W", "12 14", "geo:57.139,-2.0486", "https://maps.example/@60.133,-2.0738,15z", "",
	}
	c := chance{rand.New(rand.NewPCG(3, 20))}
	for range 200 {
		texts = append(texts, geo.LatLon{Lat: 50 + 10*c.Float64(), Lon: -8 + 9.5*c.Float64()}.String())
	}
	var cases []typed
	for _, text := range texts {
		cases = append(cases, typed{"DW", text}, typed{"NR", text})
	}
	for i, got := range inBrowser[read](t, "position", national, cases) {
		grid := geo.GridOf(cases[i].Service)
		want, err := geo.ParsePosition(cases[i].Text, grid)
		point := geo.Point{Grid: grid, Easting: got.Easting, Northing: got.Northing}
		said := point.Reference()
		if err != nil && !errors.Is(err, geo.ErrNotPosition) {
			said = err.Error()
		}
		if got.Said != said || point.MetresTo(want.Point) > 1.5 { // each rounds to the metre
			t.Errorf("%v: the browser reads %v, and the server %v (%v)", cases[i], got, want, err)
		}
	}
}
