package e2e

import (
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/playwright-community/playwright-go"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/testkit"
)

// placeSite serves one incident that has no location yet, and the demonstration's gazetteer if it is wanted.
func placeSite(t *testing.T, withGazetteer bool, args ...string) *site {
	t.Helper()
	s := newSite(t, args...)
	if withGazetteer {
		must(t, demo.LoadGazetteer(t.Context(), testkit.OpenStore(t, s.databaseURL)))
	}
	file := filepath.Join(t.TempDir(), "incident.json")
	must(t, os.WriteFile(file, []byte(`{"status": 40, "answers": {"1.1": "P1", "1.2": "DW", "1.3": "FDW20"},
		"vehicles": [{"6.2": "PPL", "6.3": "L20P1", "6.10": "OtherLocation"}]}`), 0o600))
	s.irs("import", file)
	return s
}

const placeSection = "/incidents/DW/P1/sections/4"

// hasAnswer waits until the input whose name ends so shows the value.
func (b *browser) hasAnswer(number, value string) {
	b.t.Helper()
	must(b.t, b.page.Locator(`input[name$="`+number+`"][value="`+value+`"]`).First().WaitFor(playwright.LocatorWaitForOptions{State: playwright.WaitForSelectorStateAttached}))
}

func (b *browser) choosePlace(label string) {
	b.t.Helper()
	must(b.t, b.page.Locator(".finder__results").GetByRole("button", playwright.LocatorGetByRoleOptions{Name: label}).First().Click())
}

func TestAPlaceIsFoundByAddressPostcodeOrCoordinates(t *testing.T) {
	t.Parallel()
	for _, javaScript := range []scripting{withJavaScript, withoutJavaScript} {
		name := "places-script-" + strconv.FormatBool(bool(javaScript))
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := placeSite(t, true).as(demo.Officer, javaScript)
			find := func(label, words string) {
				b.fill(label, words)
				must(t, b.field(label).Press("Enter"))
			}
			b.visit(placeSection)
			find("Find the place", "sampel court")
			b.sees("Nothing matches exactly")
			b.doesNotSee("Placed at")
			b.check(name + "-results")
			b.choosePlace("Sample Court Care Home")
			b.sees("Placed at SE 29062 35744", "At Sample Court Care Home")
			for number, value := range map[string]string{"4.2a": "12", "4.2b": "LS6 2ZY", "4.2d": "Sample Street", "4.2f": "Leeds", "4.3a": "429062", "4.3b": "435744"} {
				b.hasAnswer(number, value)
			}

			find("Find the place", "ls62zz")
			b.sees("Approximate: the centre of the postcode")
			b.choosePlace("LS6 2ZZ Approximate")
			b.sees("This is the centre of the postcode LS6 2ZZ")
			b.hasAnswer("4.2b", "LS6 2ZZ")
			b.check(name + "-postcode")

			find("Find the place", "SE 289 35")
			b.sees("Nothing was found")
			find("Find the place", "SE 2890 356")
			b.sees("the same number of figures")
			find("Find the place", "TQ 3004 8038")
			b.sees("Placed at TQ 30040 80380", "far outside the area of West Yorkshire")
			find("Find the place", "53.8, -1.55")
			b.sees("Placed at SE 297")

			// Co-ordinates left in the box are not lost by moving on.
			b.fill("Find the place", "SE 2890 3560")
			b.press("Save and continue")
			b.sees(map[scripting]string{withJavaScript: "Resources used", withoutJavaScript: "Placed at SE 28900 35600"}[javaScript])
			if javaScript {
				must(t, b.page.WaitForURL(func(url string) bool { return !strings.HasSuffix(url, placeSection) }))
			}
			b.visit(placeSection)
			b.hasAnswer("4.3a", "428900")

			b.visit("/incidents/DW/P1/sections/6")
			find("Find where it was deployed from", "3 trial way")
			b.choosePlace("Trial Way Warehouse")
			b.hasAnswer("6.13d", "Trial Way")
			b.hasAnswer("6.14a", "430442")
			b.check(name + "-vehicle")
		})
	}
}

func TestTheMapPlacesAnIncidentByPointerAndKeyboardAndAsksNothingOfOutside(t *testing.T) {
	t.Parallel()
	s := placeSite(t, true)
	b := s.as(demo.Officer, withJavaScript)
	var outside atomic.Int32
	b.page.OnRequest(func(request playwright.Request) {
		if !strings.HasPrefix(request.URL(), s.url) {
			outside.Add(1)
		}
	})
	b.visit(placeSection)
	must(t, b.page.GetByText("Place it on a map").Click())
	b.sees("The cross is at SE 29000 34000") // the station
	b.check("map-station")

	b.fill("Find the place", "14 example road leeds")
	b.sees("1 match.")
	b.keys("ArrowDown", "Enter")
	b.sees("The cross is at SE 28900 35600. At 14 Example Road")
	b.check("map-street")

	// It is now at a metre to the pixel.
	canvas := b.page.GetByRole("application")
	must(t, canvas.Focus())
	b.keys("ArrowRight", "Shift+ArrowUp", "-", "ArrowDown", "Enter")
	b.hasAnswer("4.3a", "428940")
	b.hasAnswer("4.3b", "435524")

	box, err := canvas.BoundingBox()
	must(t, err)
	x, y, mouse := box.X+box.Width/2, box.Y+box.Height/2, b.page.Mouse()
	must(t, mouse.Move(x, y))
	must(t, mouse.Down())
	must(t, mouse.Move(x-100, y, playwright.MouseMoveOptions{Steps: new(4)}))
	must(t, mouse.Up())
	b.sees("The cross is at SE 29140 35524")
	b.hasAnswer("4.3a", "428940") // a drag places nothing
	must(t, mouse.Click(x+50, y-25))
	b.hasAnswer("4.3a", "429240")
	b.hasAnswer("4.3b", "435574")

	b.press("Zoom in")
	b.press("Move west")
	b.press("Place at the cross")
	b.hasAnswer("4.3a", "429060")
	b.hasAnswer("4.2d", "Example Road")
	if outside.Load() > 0 {
		t.Error("something was requested from outside")
	}
}

func TestWithNoGazetteerCoordinatesCanBeTypedAndTilesAreDrawn(t *testing.T) {
	t.Parallel()
	var referer atomic.Value
	tiles := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		referer.Store(r.Referer())
		tile := image.NewRGBA(image.Rect(0, 0, 256, 256))
		draw.Draw(tile, tile.Bounds(), image.NewUniform(color.RGBA{200, 230, 200, 255}), image.Point{}, draw.Src)
		draw.Draw(tile, image.Rect(0, 0, 128, 8), image.Black, image.Point{}, draw.Src)
		_ = png.Encode(w, tile)
	}))
	t.Cleanup(tiles.Close)
	s := placeSite(t, false, "--tile-url", tiles.URL+"/{z}/{x}/{y}.png", "--tile-credit", "Invented tiles")
	b := s.as(demo.Officer, withJavaScript)
	b.visit(placeSection)
	b.sees("no address list loaded")
	b.fill("Find the place", "428900, 435600")
	b.press("Find")
	b.sees("Placed at SE 28900 35600")
	must(t, b.page.GetByText("Place it on a map").Click())
	b.sees("Invented tiles")
	// A canvas can no longer be read once another site's image has been drawn on it.
	_, err := b.page.WaitForFunction(`() => { try { document.querySelector("canvas").toDataURL() } catch { return true } }`, nil)
	must(t, err)
	if got := referer.Load(); got != s.url+"/" {
		t.Errorf("the tile server was told %q", got)
	}
	b.check("map-tiles")
}

func TestTheOnePageFinishOffersTheCentreOfAPostcodeThatCameWithNoCoordinates(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	dir := t.TempDir()
	postcodes, incident := filepath.Join(dir, "ls.csv"), filepath.Join(dir, "incident.json")
	must(t, os.WriteFile(postcodes, []byte(`"LS6 2ZZ",10,428900,435600,"E92000001"`+"\n"), 0o600))
	must(t, os.WriteFile(incident, []byte(`{"status": 40, "answers": {"1.1": "P2", "1.2": "DW", "1.3": "FDW20",
		"4.1": "yes", "4.2a": "14", "4.2b": "ls6 2zz", "4.2d": "Example Road", "4.2f": "Leeds"}}`), 0o600))
	if said := s.irs("gazetteer", "load", postcodes); !strings.HasPrefix(said, "Postcodes: 1.") {
		t.Fatalf("the load said %q", said)
	}
	s.irs("import", incident)
	b := s.as(demo.Officer, withJavaScript)
	b.visit("/incidents/DW/P2/finish")
	b.sees("A postcode, a grid reference")
	b.doesNotSee("Placed at")
	b.press("Use the centre of LS6 2ZZ (approximate)")
	b.sees("This is the centre of the postcode LS6 2ZZ", "The cross is at SE 28900 35600")
	b.hasAnswer("4.3b", "435600")
	b.doesNotSee("Use the centre")
	b.check("places-finish")
}

func TestARealPostcodeIsFoundAndPlaced(t *testing.T) {
	t.Parallel()
	postcodes := testkit.Shared(t, "data/geo/code-point-open-tw.csv")
	s := placeSite(t, false)
	s.irs("gazetteer", "load", postcodes)
	b := s.as(demo.Officer, withJavaScript)
	b.visit(placeSection)
	b.fill("Find the place", "tw32re")
	b.choosePlace("TW3 2RE Approximate")
	b.sees("Placed at TQ 14508 74842", "This is the centre of the postcode TW3 2RE")
	b.hasAnswer("4.2b", "TW3 2RE")
}

func TestTheLatestWayOfPlacingAnIncidentWins(t *testing.T) {
	t.Parallel()
	b := placeSite(t, true).as(demo.Officer, withJavaScript)
	savedAs := func(easting string) {
		t.Helper()
		b.saved()
		b.press("Save and continue")
		must(t, b.page.WaitForURL(func(url string) bool { return !strings.Contains(url, placeSection) }))
		b.visit(placeSection)
		b.hasAnswer("4.3a", easting)
	}
	b.visit(placeSection)
	b.fill("Find the place", "14 example road leeds")
	b.choosePlace("14 Example Road")
	b.sees("Placed at SE 28900 35600")
	b.fill("Find the place", "bd49zz")
	b.choosePlace("BD4 9ZZ Approximate")
	b.sees("Check that 14 Example Road, Leeds is in BD4 9ZZ", "not at Example Road, Leeds")
	b.check("places-advice")

	b.fill("Find the place", "SE 29 35")
	b.sees("These co-ordinates are ready to use")
	b.press("Move east")
	b.press("Place at the cross")
	b.hasAnswer("4.3a", "418373")
	savedAs("418373")

	b.fill("Find the place", "SE 29 35")
	must(t, b.page.Locator(`input[name="4.3a"]`).Fill("418400"))
	b.moveOn()
	savedAs("418400")
}
