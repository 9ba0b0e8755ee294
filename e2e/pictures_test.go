package e2e

import (
	"bytes"
	"cmp"
	"flag"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/playwright-community/playwright-go"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/testkit"
	q "example.com/irs/questions"
)

var takePictures = flag.Bool("pictures", false, "take the pictures in docs/images again")

// TestPictures photographs the demonstration for the manual, by following the manual's own steps.
func TestPictures(t *testing.T) {
	if !*takePictures {
		t.Skip("to take the manual's pictures again: go test ./e2e -run TestPictures -pictures")
	}
	// Date boxes follow the browser's own language. Debian has this one in chromium-l10n.
	t.Setenv("LANGUAGE", "en_GB")
	s := newDemoSite(t)

	qa := s.as(demo.QA, withJavaScript)
	qa.follow("QA")
	qa.picture("qa", "main", 1100, 648)
	qa.follow("Reports")
	qa.picture("reports", "main", 1100, 756)
	qa.follow("Explore")
	qa.follow("Deliberate secondary fires by month")
	qa.picture("explore", "main", 1100, 668)
	qa.visit("/explore?by=area.ward&period=all")
	qa.picture("areas", "main", 1100, 777)
	qa.follow("Incidents")
	qa.follow("Download")
	qa.picture("downloads", "main", 1100, 890)

	log := filepath.Join(t.TempDir(), "station log.csv")
	must(t, os.WriteFile(log, []byte("Inc No,Time of call,Property Type,Postcode\n71,14/06/2024 18:02,Car,QD20 1SZ\n72,15/06/2024 09:00,Wheelie bin,QD20 4SZ\n"), 0o600))
	qa.upload(log)
	qa.sees("Try a dry run")
	qa.picture("import", "main", 1000, 725)

	national := s.as(demo.National, withJavaScript)
	national.follow("National")
	national.picture("national", "main", 1100, 608)
	national.visit("/statistics")
	national.picture("statistics", "main", 1000, 672)

	admin := s.as(demo.Admin, withJavaScript)
	admin.follow("Administration")
	admin.picture("administrators", "main", 1100, 1030)
	admin.follow("Questions and rules")
	admin.follow("Add a question")
	admin.fill("Question", "Was a home fire safety visit offered?")
	admin.choose("Yes or no")
	admin.picture("own-questions", "main", 800, 730)

	tab := s.newTablet(s.url)
	tab.follow(alarmCall)
	tab.answer(q.Category.Path(), q.FalseAlarm)
	tab.answer(q.PropertyType.Path(), "1")
	tab.answer(q.FalseAlarmReason.Path(), "50")
	tab.unfold("Incident identity")
	tab.picture("officers", "main", 1240, 896)
	s.stop()
	tab.visit("/")
	tab.follow(alarmCall)
	tab.finishAsAFalseAlarm()
	tab.visit("/")
	tab.sees("Not yet sent")
	tab.picture("offline", "body", 800, 620)
}

// picture saves a strip of the page as docs/images/NAME.png. The strip starts at the first match of the selector.
func (b *browser) picture(name, from string, width, height int) {
	b.t.Helper()
	must(b.t, b.page.SetViewportSize(width, 1400))
	_, err := b.page.Evaluate(`document.activeElement.blur(), scrollTo(0, 0)`)
	must(b.t, err)
	must(b.t, b.page.Mouse().Move(0, 0))
	start, err := b.page.Locator(from).First().BoundingBox()
	must(b.t, err)
	shot, err := b.page.Screenshot(playwright.PageScreenshotOptions{Clip: &playwright.Rect{Y: start.Y, Width: float64(width), Height: float64(height)}})
	must(b.t, err)
	full, err := png.Decode(bytes.NewReader(shot))
	must(b.t, err)
	var file bytes.Buffer
	must(b.t, (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&file, withFewColours(full)))
	must(b.t, os.WriteFile(filepath.Join(testkit.Root(), "docs", "images", name+".png"), file.Bytes(), 0o644))
}

// withFewColours keeps a picture's commonest colours, less those that are all but the same, which makes its file a third of the size.
func withFewColours(full image.Image) *image.Paletted {
	const most, flatArea, nearest = 64, 2000, 20
	counts := map[color.RGBA]int{}
	for y := range full.Bounds().Dy() {
		for x := range full.Bounds().Dx() {
			counts[color.RGBAModel.Convert(full.At(x, y)).(color.RGBA)]++
		}
	}
	apart := func(a, b uint8) uint8 { return max(a, b) - min(a, b) }
	var palette color.Palette
	for _, c := range slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int { return cmp.Compare(counts[b], counts[a]) }) {
		if len(palette) == most {
			break
		}
		if counts[c] < flatArea && len(palette) > 0 {
			if kept := palette.Convert(c).(color.RGBA); max(apart(c.R, kept.R), apart(c.G, kept.G), apart(c.B, kept.B)) < nearest {
				continue
			}
		}
		palette = append(palette, c)
	}
	small := image.NewPaletted(full.Bounds(), palette)
	draw.Draw(small, small.Bounds(), full, image.Point{}, draw.Src)
	return small
}
