package e2e

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync/atomic"

	"github.com/playwright-community/playwright-go"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/identity"
	q "example.com/irs/questions"
)

// tablet is a browser with a profile on the disk, which can be closed and opened again. Its worker is allowed to run.
type tablet struct {
	*browser
	registry     registry
	url, profile string
}

// newTablet signs an officer in at an address, and waits until the device could work offline. Control has sent them an alarm call.
func (s *site) newTablet(address string) *tablet {
	s.t.Helper()
	tab := &tablet{browser: &browser{t: s.t, javaScript: withJavaScript}, registry: s.registry(), url: address, profile: s.t.TempDir()}
	tab.registry.prepopulate(readRecord(s.t, "testdata/alarm-call.json"))
	tab.switchOn()
	s.t.Cleanup(func() {
		if s.t.Failed() {
			text, _ := tab.page.Locator("main").InnerText(playwright.LocatorInnerTextOptions{Timeout: new(2000.0)})
			s.t.Logf("the tablet was at %s:\n%.1500s", tab.page.URL(), text)
		}
		_ = tab.page.Context().Close()
	})
	tab.signInAs(demo.Officer)
	return tab
}

func (tab *tablet) switchOn() {
	tab.t.Helper()
	running, err := chromium()
	must(tab.t, err)
	path, err := chromiumPath()
	must(tab.t, err)
	window, err := running.BrowserType().LaunchPersistentContext(tab.profile, playwright.BrowserTypeLaunchPersistentContextOptions{
		ExecutablePath: &path, Args: chromiumArgs, BaseURL: &tab.url, Locale: new("en-GB"), TimezoneId: new("Europe/London"), Viewport: &playwright.Size{Width: 1280, Height: 900},
	})
	must(tab.t, err)
	window.SetDefaultTimeout(45_000)
	window.OnWebError(func(failure playwright.WebError) { tab.t.Errorf("the browser complained: %v", failure.Error()) })
	tab.page = window.Pages()[0]
}

// reopen closes the browser, which ends its session cookie, and opens it again.
func (tab *tablet) reopen() {
	tab.t.Helper()
	must(tab.t, tab.page.Context().Close())
	tab.switchOn()
}

func (tab *tablet) anotherTab() *browser {
	page, err := tab.page.Context().NewPage()
	must(tab.t, err)
	return &browser{tab.t, page, withJavaScript}
}

// killTab closes the tab with no chance to finish anything, and goes on in another.
func (tab *tablet) killTab() {
	next := tab.anotherTab()
	must(tab.t, tab.page.Close())
	tab.browser = next
}

func (tab *tablet) signInAs(account identity.Profile) {
	tab.t.Helper()
	tab.visit("/sign-in")
	tab.signIn(account.Name, demo.Password)
	tab.isReady()
}

func (tab *tablet) isReady() {
	tab.t.Helper()
	must(tab.t, tab.page.Locator("html[data-offline-ready]").WaitFor())
}

// holds returns, as JSON, everything in one of the device's tables.
func (tab *tablet) holds(table string) string {
	tab.t.Helper()
	rows, err := tab.page.Evaluate(`(table) => new Promise((resolve) => {
		indexedDB.open("irs").onsuccess = ({target: {result: database}}) => {
			database.transaction(table).objectStore(table).getAll().onsuccess = ({target}) => resolve(JSON.stringify(target.result))
			database.close()
		}
	})`, table)
	must(tab.t, err)
	return rows.(string)
}

// keeps gives an answer, and waits until it is on the disk.
func (tab *tablet) keeps(path q.Path, value string) {
	tab.t.Helper()
	must(tab.t, tab.page.Locator("[data-path]").First().WaitFor(playwright.LocatorWaitForOptions{State: playwright.WaitForSelectorStateAttached}))
	folded := tab.page.Locator(fmt.Sprintf("details.part:not([open]):has([data-path=%q]) > summary", path))
	if count, _ := folded.Count(); count > 0 {
		must(tab.t, folded.Click())
	}
	tab.give(path, value)
	eventually(tab.t, "the device has "+value, func() bool { return strings.Contains(tab.holds("work")+tab.holds("pages"), `"`+value+`"`) })
}

func (tab *tablet) start(number string) {
	tab.t.Helper()
	tab.visit("/incidents/new")
	tab.sees("Use the number that control gave")
	tab.fill("Incident number", number)
	tab.press("Continue")
	tab.sees("Incident " + number)
}

// network stands between a tablet and its site, and fails in the ways that a test asks for.
type network struct {
	url    string
	site   *httputil.ReverseProxy
	handle atomic.Pointer[http.HandlerFunc]
}

func (s *site) network() *network {
	target, err := url.Parse(s.url)
	must(s.t, err)
	n := &network{site: httputil.NewSingleHostReverseProxy(target)}
	n.site.ErrorHandler = func(w http.ResponseWriter, _ *http.Request, _ error) { w.WriteHeader(http.StatusBadGateway) }
	n.works()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { (*n.handle.Load())(w, r) }))
	s.t.Cleanup(func() { server.CloseClientConnections(); server.Close() })
	n.url = server.URL
	return n
}

func (n *network) does(handle http.HandlerFunc) { n.handle.Store(&handle) }

func (n *network) works() { n.does(n.site.ServeHTTP) }

func (n *network) answers(status int) {
	n.does(func(w http.ResponseWriter, _ *http.Request) { http.Error(w, "<h1>The proxy's own page</h1>", status) })
}

func (n *network) hangs() {
	n.does(func(_ http.ResponseWriter, r *http.Request) { _, _ = io.Copy(io.Discard, r.Body); <-r.Context().Done() })
}

// losesReplies lets each parcel reach the site, and then does something else in place of answering.
func (n *network) losesReplies(instead func(*http.Request)) {
	n.does(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/offline/parcels" {
			n.site.ServeHTTP(w, r)
			return
		}
		n.site.ServeHTTP(httptest.NewRecorder(), r)
		instead(r)
		panic(http.ErrAbortHandler)
	})
}

// upgrades has the site seem to be a later release, whose app has another version and one other heading.
func (n *network) upgrades(version, later string) {
	n.does(func(w http.ResponseWriter, r *http.Request) {
		r.URL.Path, r.URL.RawPath = strings.Replace(r.URL.Path, later, version, 1), ""
		r.Header.Del("Accept-Encoding")
		got := httptest.NewRecorder()
		n.site.ServeHTTP(got, r)
		for name, values := range got.Header() {
			w.Header()[name] = values
		}
		w.Header().Del("Content-Length")
		w.WriteHeader(got.Code)
		_, _ = w.Write(bytes.ReplaceAll(bytes.ReplaceAll(got.Body.Bytes(), []byte(version), []byte(later)), []byte(`"Current incidents"`), []byte(`"Upgraded incidents"`)))
	})
}
