package e2e

import (
	"testing"
	"time"

	"github.com/playwright-community/playwright-go"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/form"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

func TestADwellingFireWithVictimsIsRecordedInOneSubmit(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	registry, record := s.registry(), readRecord(t, "testdata/house-fire.json")
	registry.prepopulate(record)
	o := &tapper{browser: s.as(demo.Officer, withJavaScript), knows: record}
	o.record()
	registry.holds(t, record, rules.Recorded)
	if o.submits != 1 {
		t.Errorf("it took %s", o.effort)
	}
}

// atAHouseFire opens the one-page finish of a house fire that lacks only the answers named.
func atAHouseFire(t *testing.T, lacking ...*q.Question) (*browser, func() *q.Record) {
	t.Helper()
	s := newSite(t)
	registry, record := s.registry(), readRecord(t, "testdata/house-fire.json")
	registry.prepopulate(record)
	for _, question := range lacking {
		record.Put(question.Path(), q.Answer{})
	}
	registry.enter(record)
	b, number := s.as(demo.Officer, withJavaScript), record.Value(q.IncidentNumber)
	b.visit(string(form.AddressOf("DW", number)))
	return b, func() *q.Record { return registry.stored(number).Given }
}

func (b *browser) has(selector string) {
	b.t.Helper()
	must(b.t, b.page.Locator(selector).WaitFor())
}

func (b *browser) topOf(path q.Path) float64 {
	b.t.Helper()
	box, err := b.question(path).BoundingBox()
	must(b.t, err)
	return box.Y
}

func (b *browser) pressShortcut(title string) {
	b.t.Helper()
	must(b.t, b.page.Locator(".shortcut", playwright.PageLocatorOptions{HasText: title}).Click())
	b.saved()
}

func TestAPartFoldsOnlyBehindThePersonAndAShortcutChangesNoAnswerOfTheirs(t *testing.T) {
	t.Parallel()
	b, stored := atAHouseFire(t, q.IgnitionToDiscovery, q.DiscoveryToCall, q.RapidGrowth, q.DangerousSubstances, q.HumanFactors, q.Impairment)
	b.has("#part-7:not([open])")
	b.sees("6 to answer")
	if got := stored().Value(q.RapidGrowth); got != "" {
		t.Fatalf("offering a shortcut answered 8.8 with %s", got)
	}

	b.pressShortcut("Somebody found it")
	b.pressShortcut("Somebody saw it start") // a wrong tap is put right by another
	b.has("#part-5[open][data-folds]")
	if got := stored().Value(q.IgnitionToDiscovery); got != "1" {
		t.Errorf("5.2 is %q", got)
	}

	_, err := b.question(q.HumanFactors.Path()).Evaluate(`e => e.scrollIntoView({block: "center"})`, nil)
	must(t, err)
	before := b.topOf(q.HumanFactors.Path())
	b.answer(q.HumanFactors.Path(), "5")
	b.has("#part-5:not([open])")
	if moved := b.topOf(q.HumanFactors.Path()) - before; moved < -1 || moved > 1 {
		t.Errorf("folding moved the question by %.0f pixels", moved)
	}

	b.pressShortcut("None of these")
	if given := stored(); given.Value(q.HumanFactors) != "5" || given.At(q.RapidGrowth.Path()) != (q.Answer{Value: "1", Origin: q.Entered}) || given.Value(q.Impairment) != q.No {
		t.Errorf("8.16 is %q, 8.8 is %v and 8.17 is %q", given.Value(q.HumanFactors), given.At(q.RapidGrowth.Path()), given.Value(q.Impairment))
	}
	b.sees("Ready to record")

	b.answer(q.DangerousSubstances.Path(), "5") // which asks for the hazardous material, back in section 5
	b.has("#part-5[open] #q-hazardous_materials")
	b.doesNotSee("Ready to record")
	must(t, b.page.Locator("#record").ScrollIntoViewIfNeeded()) // axe takes whatever is passing beneath the progress bar to be too small
	b.check("finish-fire")
}

// doubleTap presses one spot twice, slowly enough for the page to change in between.
func (b *browser) doubleTap(control playwright.Locator) {
	b.t.Helper()
	must(b.t, control.Hover())
	for count := 1; count <= 2; count++ {
		must(b.t, b.page.Mouse().Down(playwright.MouseDownOptions{ClickCount: &count}))
		must(b.t, b.page.Mouse().Up(playwright.MouseUpOptions{ClickCount: &count}))
		time.Sleep(250 * time.Millisecond)
	}
}

func TestADoubleTapOnAMatchDoesNotChooseTheOptionBeneathIt(t *testing.T) {
	t.Parallel()
	b, stored := atAHouseFire(t, q.PropertyType)
	b.has("form[data-ready]")
	house := b.question(q.PropertyType.Path()).Locator(".answer").First()
	must(t, house.Hover()) // as if the first tap had opened this page
	must(t, b.page.Mouse().Down(playwright.MouseDownOptions{ClickCount: new(2)}))
	must(t, b.page.Mouse().Up(playwright.MouseUpOptions{ClickCount: new(2)}))
	if ticked, _ := house.Locator("input").IsChecked(); ticked {
		t.Error("a tap that was meant for the page before chose an option")
	}

	must(t, b.page.SetViewportSize(390, 800)) // where the options are as wide as the matches that cover them
	for nth := range 3 {
		must(t, b.question(q.PropertyType.Path()).Locator("input[type=text]").Fill("school"))
		match := b.page.Locator("[role=option]").Nth(nth)
		want, err := match.GetAttribute("data-code")
		must(t, err)
		b.doubleTap(match)
		b.saved()
		if got := stored().Value(q.PropertyType); got != want {
			t.Errorf("3.2 is %q, not %q", got, want)
		}
	}
}

func TestACopiedAnswerFollowsItsSourceUntilItIsGivenSingly(t *testing.T) {
	t.Parallel()
	b, stored := atAHouseFire(t, q.Cause, q.IgnitionSource, q.ItemFirstIgnited, q.ItemSpreadingFire)
	first, spread := q.ItemFirstIgnited, q.ItemSpreadingFire
	wantSpread := func(want string) {
		t.Helper()
		if got := stored().Value(spread); got != want {
			t.Errorf("8.7 is %q, not %q", got, want)
		}
	}
	b.pressShortcut("Chip pan on the cooker")
	b.pressShortcut("also spread it")
	b.pressShortcut("Other food on the cooker")
	wantSpread("7")
	b.answer(first.Path(), "6")
	wantSpread("6")
	b.answer(spread.Path(), "7")
	b.answer(spread.Path(), "6")
	b.answer(first.Path(), "7")
	wantSpread("6")
}

func TestATapOrEnterMovesOnToTheNextBoxAndNowIsToday(t *testing.T) {
	t.Parallel()
	b, stored := atAHouseFire(t, q.Cause, q.CausedBy)
	b.answer(q.Cause.Path(), "5")
	b.has(`[data-path="8.2"] input:focus`)
	must(t, b.page.Keyboard().InsertText("Sample 2000"))
	b.keys("Enter")
	b.has(`[data-path="8.3"] input:focus`)
	if b.saved(); stored().Value(q.MakeAndModel) != "Sample 2000" {
		t.Errorf("8.2 is %q", stored().Value(q.MakeAndModel))
	}

	mobile := q.ByNumber("6.7").In(0)
	must(t, b.page.Locator(".progress a[href='#part-6']").Click())
	must(t, b.question(mobile).Locator(".chip").Click())
	b.saved()
	if at, _ := q.ParseTime(stored().At(mobile).Value); time.Since(at).Abs() > 2*time.Hour { // an hour repeats in autumn
		t.Errorf("now is %s", at)
	}
}
