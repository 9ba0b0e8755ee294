package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/playwright-community/playwright-go"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/identity"
)

type scripting bool

const (
	withJavaScript    scripting = true
	withoutJavaScript scripting = false
)

// browser is one person's window. Its methods fail the test, and find things as a person would: by their words.
type browser struct {
	t          *testing.T
	page       playwright.Page
	javaScript scripting
}

// browse opens a window with no cookies. A script's error, or a breach of the content security policy, fails the test.
func (s *site) browse(javaScript scripting) *browser {
	t := s.t
	t.Helper()
	running, err := chromium()
	must(t, err)
	window, err := running.NewContext(playwright.BrowserNewContextOptions{
		BaseURL: &s.url, JavaScriptEnabled: new(bool(javaScript)), Locale: new("en-GB"), TimezoneId: new("Europe/London"),
		Viewport: &playwright.Size{Width: 1280, Height: 900},
		// A worker would hide requests from Route. The tests of offline use have windows of their own.
		ServiceWorkers: playwright.ServiceWorkerPolicyBlock,
	})
	must(t, err)
	window.SetDefaultTimeout(45_000)
	page, err := window.NewPage()
	must(t, err)
	var mutex sync.Mutex
	var complaints []string
	complain := func(text string) { mutex.Lock(); defer mutex.Unlock(); complaints = append(complaints, text) }
	page.OnPageError(func(err error) { complain(err.Error()) })
	page.OnConsole(func(message playwright.ConsoleMessage) {
		if strings.Contains(message.Text(), "Content Security Policy") {
			complain(message.Text())
		}
	})
	t.Cleanup(func() {
		if t.Failed() {
			text, _ := page.Locator("main").InnerText(playwright.LocatorInnerTextOptions{Timeout: new(2000.0)})
			t.Logf("the browser was at %s:\n%.3000s", page.URL(), text)
		}
		_ = window.Close()
		mutex.Lock()
		defer mutex.Unlock()
		for _, complaint := range complaints {
			t.Errorf("the browser complained: %s", complaint)
		}
	})
	return &browser{t, page, javaScript}
}

// as opens a window and signs in to one of the demonstration's accounts.
func (s *site) as(account identity.Profile, javaScript scripting) *browser {
	s.t.Helper()
	b := s.browse(javaScript)
	b.visit("/sign-in")
	b.signIn(account.Name, demo.Password)
	must(s.t, b.page.Locator(".masthead__account").WaitFor())
	return b
}

func (b *browser) signIn(name, password string) {
	b.t.Helper()
	b.fill("Username", name)
	b.fill("Password", password)
	b.press("Sign in")
}

func (b *browser) visit(path string) {
	b.t.Helper()
	_, err := b.page.Goto(path)
	must(b.t, err)
}

func (b *browser) field(label string) playwright.Locator {
	return b.page.GetByLabel(label, playwright.PageGetByLabelOptions{Exact: new(true)})
}

func (b *browser) fill(label, value string) {
	b.t.Helper()
	must(b.t, b.field(label).Fill(value))
}

// choose ticks the radio or checkbox whose label starts with or holds the text.
func (b *browser) choose(label string) {
	b.t.Helper()
	must(b.t, b.page.GetByLabel(label).First().Check())
}

func (b *browser) pick(label, option string) {
	b.t.Helper()
	_, err := b.field(label).SelectOption(playwright.SelectOptionValues{ValuesOrLabels: &[]string{option}})
	must(b.t, err)
}

// press clicks the first button with exactly this name, and waits for any page that it leads to.
func (b *browser) press(name string) { b.t.Helper(); b.activate("button", name) }

// follow is press for a link.
func (b *browser) follow(name string) { b.t.Helper(); b.activate("link", name) }

func (b *browser) activate(role playwright.AriaRole, name string) {
	b.t.Helper()
	must(b.t, b.page.GetByRole(role, playwright.PageGetByRoleOptions{Name: name, Exact: new(true)}).First().Click())
	must(b.t, b.page.WaitForLoadState())
}

// sees waits until each piece of text is visible.
func (b *browser) sees(texts ...string) {
	b.t.Helper()
	for _, text := range texts {
		if err := b.page.GetByText(text).Filter(playwright.LocatorFilterOptions{Visible: new(true)}).First().WaitFor(); err != nil {
			b.t.Fatalf("the page does not show %q", text)
		}
	}
}

// doesNotSee looks once, so call sees first to be sure of the page.
func (b *browser) doesNotSee(text string) {
	b.t.Helper()
	shown, err := b.page.Locator("body").InnerText()
	must(b.t, err)
	if strings.Contains(shown, text) {
		b.t.Fatalf("the page shows %q", text)
	}
}

// check fails the test if axe finds a fault on the page, or if it scrolls sideways at 200% zoom or at 320 pixels.
// Axe needs JavaScript, so without it only the width is checked. The name is for the screenshots.
func (b *browser) check(name string) {
	b.t.Helper()
	if b.javaScript {
		b.runAxe(name)
	}
	b.screenshot(name + "-desktop")
	b.fits(name+"-zoomed", 640, 450) // the same window at 200%
	b.fits(name+"-phone", 320, 700)
	must(b.t, b.page.SetViewportSize(1280, 900))
}

func (b *browser) fits(name string, width, height int) {
	b.t.Helper()
	must(b.t, b.page.SetViewportSize(width, height))
	taken, err := b.page.Evaluate(`document.documentElement.scrollWidth`)
	must(b.t, err)
	if taken.(int) > width {
		b.t.Errorf("%s is %d pixels wide on a screen of %d", name, taken, width)
	}
	b.screenshot(name)
}

func (b *browser) runAxe(name string) {
	b.t.Helper()
	modules, err := nodeModules()
	must(b.t, err)
	axe, err := os.ReadFile(filepath.Join(modules, "axe-core", "axe.min.js"))
	must(b.t, err)
	// What the driver evaluates is not subject to the content security policy.
	_, err = b.page.Evaluate("() => {" + string(axe) + "\n}")
	must(b.t, err)
	found, err := b.page.Evaluate(`async () => {
		const {violations} = await axe.run({resultTypes: ["violations"], preload: false, rules: {"target-size": {enabled: true}}})
		return violations.map(v => v.id + ": " + v.help + "\n" + v.nodes.slice(0, 3).map(n => "  " + n.html.slice(0, 200)).join("\n")).join("\n")
	}`)
	must(b.t, err)
	if found != "" {
		b.t.Errorf("axe found on %s:\n%s", name, found)
	}
}

func (b *browser) screenshot(name string) {
	b.t.Helper()
	if dir := os.Getenv("IRS_SCREENSHOTS"); dir != "" {
		must(b.t, os.MkdirAll(dir, 0o755))
		_, err := b.page.Screenshot(playwright.PageScreenshotOptions{Path: new(filepath.Join(dir, name+".png")), FullPage: new(true), Caret: playwright.ScreenshotCaretInitial})
		must(b.t, err)
	}
}
