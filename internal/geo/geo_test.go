package geo_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/irs/internal/geo"
)

// The British points are from Ordnance Survey's OSTN15 test set (Crown copyright), and reach from Scilly to
// St Kilda and Shetland. The Irish one is the worked example of the Irish Ordnance Surveys' guide.
var published = []struct {
	name                        string
	grid                        geo.Grid
	lat, lon, easting, northing float64
}{
	{"TP01", geo.British, 49.92226394, -6.29977752, 91492.146, 11318.804},
	{"TP02", geo.British, 49.96006138, -5.20304610, 170370.718, 11572.405},
	{"TP03", geo.British, 50.43885826, -4.10864564, 250359.811, 62016.569},
	{"TP04", geo.British, 50.57563665, -1.29782277, 449816.371, 75335.861},
	{"TP06", geo.British, 51.40078220, -3.55128349, 292184.870, 168003.465},
	{"TP07", geo.British, 51.37447026, 1.44454730, 639821.835, 169565.858},
	{"TP09", geo.British, 51.48936565, -0.11992557, 530624.974, 178388.464},
	{"TP10", geo.British, 51.85890896, -4.30852477, 241124.584, 220332.641},
	{"TP12", geo.British, 52.25529382, -2.15458614, 389544.190, 261912.153},
	{"TP14", geo.British, 52.75136687, 0.40153547, 562180.547, 319784.995},
	{"TP20", geo.British, 53.80021520, -1.66379168, 422242.186, 433818.701},
	{"TP26", geo.British, 55.85399953, -4.29649016, 256340.925, 664697.269},
	{"TP29", geo.British, 57.13902519, -2.04856031, 397160.491, 805349.736},
	{"TP31", geo.British, 57.81351838, -8.57854456, 9587.909, 899448.996},
	{"TP38", geo.British, 59.53470794, -1.62516967, 421300.525, 1072147.239},
	{"TP40", geo.British, 60.13308092, -2.07382823, 395999.668, 1138728.951},
	{"Making Maps Compatible with GPS", geo.Irish, 53.48526688, -6.92053499, 271707.425, 248879.640},
}

func TestPublishedPointsAreMetWithinTheStatedAccuracy(t *testing.T) {
	allowed := map[geo.Grid]float64{geo.British: 5.1, geo.Irish: 1}
	for _, p := range published {
		easting, northing := p.grid.Project(geo.LatLon{Lat: p.lat, Lon: p.lon})
		miss := math.Hypot(easting-p.easting, northing-p.northing)
		back := geo.Point{Grid: p.grid, Easting: int(math.Round(p.easting)), Northing: int(math.Round(p.northing))}.LatLon()
		backMiss := 111_300 * math.Hypot(back.Lat-p.lat, (back.Lon-p.lon)*math.Cos(p.lat*math.Pi/180))
		t.Logf("%s: %.2f m to the grid, %.2f m from it", p.name, miss, backMiss)
		// Going back starts from a whole metre.
		if miss > allowed[p.grid] || backMiss > allowed[p.grid]+0.71 {
			t.Errorf("%s is missed", p.name)
		}
	}
}

func TestWhatIsShownReadsBackAsTheSamePoint(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		p := geo.Point{Easting: 80_000 + random.IntN(500_000), Northing: 5_000 + random.IntN(1_200_000)}
		if random.IntN(4) == 0 {
			p = geo.Point{Grid: geo.Irish, Easting: 180_000 + random.IntN(190_000), Northing: 300_000 + random.IntN(160_000)}
		}
		if got, err := geo.ParsePosition(p.Reference(), p.Grid); err != nil || got.Point != p {
			t.Fatalf("%v as %s reads back as %v, %v", p, p.Reference(), got, err)
		}
		if got := p.Grid.Point(p.LatLon()); got != p {
			t.Fatalf("%v comes back from %v as %v", p, p.LatLon(), got)
		}
	}
}

func TestTheUsualSpellingsAreRead(t *testing.T) {
	for want, spellings := range map[geo.Point][]string{
		{Easting: 530040, Northing: 180380}: {
			"TQ 3004 8038", "tq30048038", " TQ 30040 80380\n", "TQ3004,8038", "NGR: TQ 3004 8038", "530040, 180380", "530040/180380",
			"E 530040 N 180380", "530040E 180380N", "x=530039.8 y=180380.2", "530,040 180,380", "(530040,180380)", "Easting: 530040 Northing: 180380",
		},
		{Easting: 530000, Northing: 180300}:  {"TQ 300 803"},
		{Easting: 447000, Northing: 1141000}: {"HU 47 41", "447000 1141000"},
		{Easting: 530625, Northing: 178388}: {
			"51.489366, -0.119926", "51.489366,-0.119926", "51.489366 −0.119926", "-0.119926 51.489366", "51.489366N 0.119926W", "N51.489366 W0.119926",
			"51.48937° N, 0.11993° W", `51°29'21.7"N 0°07'11.7"W`, "51°29′21.7″N, 000°07′11.7″W", "51 29 21.7 N 0 7 11.7 W", "N 51° 29.362' W 000° 07.196'",
			"51°29.362', -0°7.196'", "51:29:21.7N 0:07:11.7W", "0.119926W 51.489366N", "lat: 51.489366, long: -0.119926", "51,489366; -0,119926",
			"geo:51.489366,-0.119926", "https://maps.example.org/maps/@51.489366,-0.119926,17z",
		},
		{Grid: geo.Irish, Easting: 333820, Northing: 374020}: {"J 3382 7402", "j33827402", "333820 374020"},
		{Grid: geo.Irish, Easting: 271707, Northing: 248880}: {"N 71707 48880", "53.485267, -6.920535"},
	} {
		for _, text := range spellings {
			allowed := 0.0
			if strings.Contains(text, "51") || strings.Contains(text, "53.") {
				allowed = 5
			}
			if got, err := geo.ParsePosition(text, want.Grid); err != nil || got.Grid != want.Grid || got.MetresTo(want) > allowed {
				t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
			}
		}
	}
}

func TestAReferenceOnTheOtherGridIsConverted(t *testing.T) {
	belfast := geo.Point{Grid: geo.Irish, Easting: 333820, Northing: 374020}
	british := belfast.On(geo.British).Reference()
	if got, err := geo.ParsePosition(british, geo.Irish); err != nil || !strings.HasPrefix(british, "NW ") || got.MetresTo(belfast) > 1.5 {
		t.Errorf("%s: got %v, %v", british, got, err)
	}
}

func TestPrecisionIsThatOfTheLastFigure(t *testing.T) {
	for text, want := range map[string]int{"TQ 30 80": 1000, "TQ 3004 8038": 10, "51.5 -0.1": 11100, "51.48937 -0.11993": 1, "51°29'N 0°7'W": 1850} {
		if got, err := geo.ParsePosition(text, geo.British); err != nil || got.Precision != want {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestAnAddressIsNotAPosition(t *testing.T) {
	for _, text := range []string{"", "TQ1 2AB", "SE10", "SE10 9", "N1 9", "A6120", "M62 25", "14 Example Road", "12-14", "12 14", "100023336956", "W1"} {
		if got, err := geo.ParsePosition(text, geo.British); !errors.Is(err, geo.ErrNotPosition) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestAFaultyPositionSaysWhatToCorrect(t *testing.T) {
	for text, want := range map[string]string{
		"TQ 3004 803": "same number of figures", "ZZ 3004 8038": "not a square", "3004 8038": "letters", "48.8566, 2.3522": "not in the United Kingdom",
		"53.48 2.24": "minus sign", "51°79'N 0°7'W": "less than 60", "5300400 180380": "not on the British National Grid",
	} {
		if _, err := geo.ParsePosition(text, geo.British); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestTilesCoverTheView(t *testing.T) {
	server, err := geo.NewTileServer("https://tiles.example.org/{z}/{x}/{y}.png", "")
	if err != nil {
		t.Fatal(err)
	}
	centre := geo.Point{Easting: 530040, Northing: 180380}
	tiles := server.Tiles(centre.Around(1000), 700)
	at := slices.IndexFunc(tiles, func(tile geo.Tile) bool { return tile.URL == "https://tiles.example.org/15/16372/10896.png" })
	if at < 0 || len(tiles) > 16 {
		t.Fatalf("got %v", tiles)
	}
	if tile := tiles[at]; tile.NorthWest[0] > 530040 || tile.NorthEast[0] < 530040 || tile.NorthWest[1] < 180380 || tile.SouthWest[1] > 180380 {
		t.Errorf("Charing Cross is not on %v", tile)
	}
	if none := (geo.TileServer{}).Tiles(centre.Around(1000), 700); none != nil {
		t.Errorf("with no server, got %v", none)
	}
	for _, address := range []string{"tiles.example.org/{z}/{x}/{y}", "https://tiles.example.org/", "https://{s}.example.org/{z}/{x}/{y}", "https://a;b/{z}/{x}/{y}"} {
		if _, err := geo.NewTileServer(address, ""); err == nil {
			t.Errorf("%s is accepted", address)
		}
	}
}

func FuzzParsePosition(f *testing.F) {
	for _, seed := range []string{"TQ 3004 8038", `51°29'21.7"N 0°07'11.7"W`, "530040, 180380"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := geo.ParsePosition(text, geo.British); err == nil && got.Reference() == "" {
			t.Errorf("%q is read as %v, which is off the grid", text, got)
		}
	})
}
