package e2e

import (
	"cmp"
	"encoding/json"
	"flag"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/playwright-community/playwright-go"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/form"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

var effortFiles = flag.String("effort", "", "count the taps and keystrokes for the incidents whose files match this pattern")

// TestEffort is the count in docs/effort.md, which states the method. This file needs nothing that is newer
// than the commit that it is compared with, so it can be copied there.
func TestEffort(t *testing.T) {
	if *effortFiles == "" {
		t.Skip("this takes minutes: name the incidents with -effort")
	}
	files, err := filepath.Glob(*effortFiles)
	if must(t, err); len(files) == 0 {
		t.Fatalf("no file matches %s", *effortFiles)
	}
	var total effort
	for _, file := range files {
		t.Run(strings.TrimSuffix(filepath.Base(file), ".json"), func(t *testing.T) {
			s := newSite(t) // its own, so that no suggestion has learnt from another incident
			registry, record := s.registry(), readRecord(t, file)
			registry.prepopulate(record)
			o := &tapper{browser: s.as(demo.Officer, withJavaScript), knows: record}
			o.record()
			registry.holds(t, record, rules.Recorded)
			t.Logf("%s; typed for %s", o.effort, strings.Join(o.typedFor, " "))
			total = effort{total.taps + o.taps, total.keystrokes + o.keystrokes, total.submits + o.submits}
		})
	}
	t.Log("in all: ", total)
}

// effort is what an officer did. Each submit is also among the taps.
type effort struct{ taps, keystrokes, submits int }

func (e effort) String() string {
	return fmt.Sprintf("%d = %d taps + %d keys, in %d submits", e.taps+e.keystrokes, e.taps, e.keystrokes, e.submits)
}

// tapper is an officer with a tablet, who knows the answers and takes the quickest way that is in sight.
type tapper struct {
	*browser
	effort
	knows    *q.Record
	typedFor []string
}

const (
	fewestLetters  = 3 // nobody reads the matches sooner
	matchesInSight = 5
)

func (o *tapper) tap(control playwright.Locator) {
	o.t.Helper()
	o.taps++
	must(o.t, control.Click())
}

func (o *tapper) tapToLeave(control playwright.Locator) {
	o.t.Helper()
	o.taps++
	o.leaveBy(control)
	must(o.t, o.page.Locator("form[data-ready]").WaitFor())
}

func (o *tapper) write(text string) {
	o.t.Helper()
	o.keystrokes += utf8.RuneCountInString(text)
	must(o.t, o.page.Keyboard().Type(text))
}

// record goes from the officer's list to Recorded.
func (o *tapper) record() {
	o.t.Helper()
	must(o.t, o.page.SetViewportSize(820, 1180))
	o.visit("/")
	o.tapToLeave(o.page.Locator(fmt.Sprintf("main a[href=%q]", form.AddressOf("DW", o.knows.Value(q.IncidentNumber)))).First())
	for !strings.Contains(o.page.URL(), "recorded") {
		for o.answerNext() || o.addRow() {
			if o.taps > 300 {
				o.t.Fatal("an answer does not stay")
			}
		}
		if o.submits++; o.submits > 20 {
			o.t.Fatal("the incident is still not recorded")
		}
		o.tapToLeave(o.page.Locator(".incident__tools > .button, .moves__main").First())
	}
}

// pageInSight is each question on a page, and the answers that each shortcut gives, by path.
type pageInSight struct {
	Questions []struct{ Path, Value string }
	Shortcuts []map[string]string
}

func (o *tapper) look() (page pageInSight) {
	o.t.Helper()
	listed, err := o.page.Evaluate(`() => JSON.stringify({
		Questions: [...document.querySelectorAll("[data-path]:not([data-path^=notes])")].map(e => ({Path: e.dataset.path, Value: e.querySelector("[name^='_was:']").value})),
		Shortcuts: [...document.querySelectorAll("[data-gives]")].map(e => e.checkVisibility() ? JSON.parse(e.dataset.gives) : {})})`)
	must(o.t, err)
	must(o.t, json.Unmarshal([]byte(listed.(string)), &page))
	return page
}

func (o *tapper) truth(path string) string {
	parsed, err := q.ParsePath(path)
	must(o.t, err)
	return o.knows.At(parsed).Value
}

// answerNext answers the first question that does not yet show the truth, and reports whether there was one.
func (o *tapper) answerNext() bool {
	o.t.Helper()
	page := o.look()
	for _, shown := range page.Questions {
		want := o.truth(shown.Path)
		if want == "" || want == shown.Value {
			continue
		}
		if best := o.bestShortcut(page, shown.Path); best >= 0 {
			o.tap(o.page.Locator("[data-gives]").Nth(best))
		} else {
			path, _ := q.ParsePath(shown.Path)
			o.answerAlone(path, want)
		}
		o.saved()
		return true
	}
	return false
}

// bestShortcut returns the one that answers the question and says most, of those that say nothing untrue, or -1.
func (o *tapper) bestShortcut(page pageInSight, path string) int {
	best := -1
	for i, gives := range page.Shortcuts {
		fits := gives[path] != ""
		for given, value := range gives {
			fits = fits && o.truth(given) == value
		}
		if fits && (best < 0 || len(gives) > len(page.Shortcuts[best])) {
			best = i
		}
	}
	return best
}

func (o *tapper) count(found playwright.Locator) int {
	n, err := found.Count()
	must(o.t, err)
	return n
}

// unfold opens each fold that hides what the selector matches.
func (o *tapper) unfold(within playwright.Locator, selector string) {
	o.t.Helper()
	for closed := within.Locator("details:not([open]):has(" + selector + ") > summary"); o.count(closed) > 0; {
		o.tap(closed.First())
	}
}

func (o *tapper) answerAlone(path q.Path, want string) {
	o.t.Helper()
	o.unfold(o.page.Locator("main"), fmt.Sprintf("[data-path=%q]", path))
	question, radio := o.question(path), fmt.Sprintf("[type=radio][value=%q]", want)
	if inSight := question.Locator(radio + ":not(.browse *)"); o.count(inSight) > 0 {
		o.tap(inSight)
		return
	}
	o.typedFor = append(o.typedFor, path.Question.Number)
	box := question.Locator("input[type=text]").First()
	if o.count(question.Locator("input[type=text]:focus")) == 0 {
		o.tap(box)
	}
	if held, _ := box.InputValue(); held != "" && o.count(question.Locator("[data-search]")) == 0 {
		o.keystrokes += utf8.RuneCountInString(held) // to rub it out
		must(o.t, box.SelectText())
	}
	if at, isTime := q.ParseTime(want); isTime {
		o.write(at.In(q.London).Format("150405")[:4+2*min(at.Second(), 1)] + "\t")
	} else if o.count(question.Locator(".browse "+radio)) == 0 {
		o.write(want)
	} else if !o.search(path, want) {
		o.moveOn()
		o.saved()
		o.unfold(question, ".browse "+radio)
		o.tap(question.Locator(radio).First())
	}
}

// search types an option's label until the option is in sight, and taps it.
func (o *tapper) search(path q.Path, want string) bool {
	o.t.Helper()
	option, _ := path.Question.Option(want)
	label := []rune(strings.ToLower(cmp.Or(option.Label, want)))
	match := o.question(path).Locator(fmt.Sprintf("[role=option][data-code=%q]:nth-child(-n+%d)", want, matchesInSight))
	for i, letter := range label {
		if i+1 < min(fewestLetters, len(label)) {
			o.write(string(letter))
			continue
		}
		// The list is drawn afresh for each search, so a mark in it lasts until the matches have come.
		_, err := o.question(path).Locator("[role=listbox]").Evaluate(`list => list.append(document.createElement("template"))`, nil)
		must(o.t, err)
		o.write(string(letter))
		must(o.t, o.question(path).Locator("[role=listbox] template").WaitFor(playwright.LocatorWaitForOptions{State: playwright.WaitForSelectorStateDetached}))
		if o.count(match) > 0 {
			o.tap(match)
			return true
		}
	}
	return false
}

// addRow adds a row that the incident has and a group on the page lacks, and reports whether there was one.
func (o *tapper) addRow() bool {
	for _, g := range q.Groups() {
		add := o.page.Locator(".group__add button", playwright.PageLocatorOptions{HasText: "Add another " + g.RowTitle})
		if g == q.Vehicles || len(o.knows.Rows(g)) < 2 || o.count(add) == 0 {
			continue
		}
		if last := fmt.Sprintf(`[data-path^="%s[%d]"]`, g.Name, len(o.knows.Rows(g))-1); o.count(o.page.Locator(last)) == 0 {
			o.unfold(o.page.Locator("main"), fmt.Sprintf(`[data-path^="%s["]`, g.Name))
			o.tapToLeave(add)
			return true
		}
	}
	return false
}
