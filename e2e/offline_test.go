package e2e

import (
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/playwright-community/playwright-go"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/internal/questionsets"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

func (tab *tablet) finishAsAFalseAlarm() {
	tab.t.Helper()
	tab.give(q.Category.Path(), q.FalseAlarm)
	tab.give(q.PropertyType.Path(), "1")
	tab.give(q.FalseAlarmReason.Path(), "50")
	tab.press("Record this incident")
	tab.sees("marked to be recorded")
}

func (r registry) wantAnswer(number string, question *q.Question, want string) {
	r.t.Helper()
	if got := r.stored(number).Given.Value(question); got != want {
		r.t.Errorf("%s of %s is %q, not %q", question.Number, number, got, want)
	}
}

func (r registry) qaSets(number string, question *q.Question, value string) {
	r.t.Helper()
	edit := incident.Edit{Action: incident.SetAnswer, Question: question, Value: value, Was: r.stored(number).Given.Value(question)}
	_, err := r.Save(r.t.Context(), r.actor(demo.QA), incident.Key{Service: demo.QA.Service, Number: number}, []incident.Edit{edit}, incident.WithoutNames)
	must(r.t, err)
}

func TestIncidentsAreFinishedAndStartedWithTheServerStoppedAndTheBrowserReopened(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	tab := s.newTablet(s.url)
	s.stop()
	tab.reopen()
	tab.visit("/")
	tab.sees("Offline.", "Nothing is waiting", "Sample Lodge")
	tab.follow(alarmCall)
	tab.press("Record this incident")
	tab.sees("There is a problem")
	tab.check("offline-incident")
	tab.finishAsAFalseAlarm()
	tab.start("25/9")
	tab.keeps(q.Category.Path(), q.Fire)

	tab.reopen()
	tab.visit("/incidents/DW/25%2F9/sections/3")
	tab.sees("Incident 25/9", "Not yet sent: 2 incidents")
	tab.follow("Home")
	tab.sees("Current incidents")
	tab.check("offline-home")
	s.start(strings.TrimPrefix(s.url, "http://"))
	tab.sees("You have been signed out")
	tab.follow("Sign in to send it")
	tab.signIn(demo.Officer.Name, demo.Password)
	tab.sees("has been sent and recorded", "is saved as a draft")
	tab.has(`.listed a:text-is("25/9")`)
	tab.check("offline-sent")
	tab.registry.wantAnswer("25/9", q.Category, q.Fire)
	if first, second := tab.registry.stored(alarmCall), tab.registry.stored("25/9"); first.Status != rules.Recorded || second.CreatedAt.Before(first.StatusAt) {
		t.Errorf("the first is %s since %v, and the second was started at %v", first.Status.Label(), first.StatusAt, second.CreatedAt)
	}
}

func TestWorkIsSentOnceThroughLostRepliesAKilledTabAndTwoTabs(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	net := s.network()
	tab := s.newTablet(net.url)
	net.answers(http.StatusBadGateway)
	tab.start("N1")
	tab.keeps(q.Category.Path(), q.Fire)

	arrived := make(chan bool, 100)
	net.losesReplies(func(r *http.Request) { arrived <- true; <-r.Context().Done() })
	tab.visit("/")
	<-arrived
	tab.sees("Not yet sent: 1 incident")
	tab.killTab()
	tab.registry.qaSets("N1", q.Category, "") // which sending it a second time would undo
	net.losesReplies(func(*http.Request) { arrived <- true })
	tab.visit("/help")
	<-arrived
	tab.sees("Not yet sent: 1 incident")

	other := tab.anotherTab()
	net.works()
	other.visit("/")
	eventually(t, "it has been sent", func() bool { return strings.Contains(tab.holds("work"), `"parcel":null`) })
	if inc := tab.registry.stored("N1"); inc.Version != 3 || inc.Category != "" {
		t.Errorf("version %d is a %q", inc.Version, inc.Category)
	}
}

func TestAClashATakenNumberAndARefusalEachKeepEverything(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	net := s.network()
	tab := s.newTablet(net.url)
	flat, registry := q.IncidentAddress.Flat, tab.registry
	net.hangs()
	tab.visit(string(alarmCallAddress))
	net.answers(http.StatusServiceUnavailable)
	tab.keeps(flat.Path(), "Flat 1")
	tab.finishAsAFalseAlarm()
	tab.start("N1")
	tab.keeps(q.Addressable.Path(), q.Yes)
	tab.keeps(flat.Path(), "Flat 2")
	registry.qaSets(alarmCall, flat, "Flat 7")
	_, err := registry.Create(t.Context(), registry.actor(demo.QA), []incident.Edit{{Action: incident.SetAnswer, Question: q.IncidentNumber, Value: "n1"}})
	must(t, err)

	net.works()
	tab.visit("/")
	tab.sees("Not yet sent: 2 incidents", "Incident N1: needs your decision")
	tab.follow("Incident " + alarmCall)
	tab.sees("You put: Flat 1", "They put: Flat 7")
	tab.check("offline-clash")
	tab.press("Use mine")
	tab.sees("Your work has been sent. It is now Recorded", "Open it on the full site")
	registry.wantAnswer(alarmCall, flat, "Flat 1")

	tab.follow("Home")
	tab.follow("Incident N1")
	tab.sees("Your service already has an incident n1")
	tab.fill("Another number", "N2")
	tab.press("Use this number")
	tab.sees("Nothing is waiting")
	registry.wantAnswer("N2", flat, "Flat 2")
	registry.wantAnswer("n1", flat, "")

	net.answers(http.StatusBadGateway)
	tab.keeps(flat.Path(), "Flat 3")
	_, err = registry.Move(t.Context(), registry.actor(demo.QA), incident.Key{Service: "DW", Number: "N2"}, incidents.Move{To: rules.Cancelled, Note: "Twice"})
	must(t, err)
	net.works()
	tab.sees("The server did not accept this", "Cancelled", "Not yet sent: 1 incident")
	tab.hasValue(flat.Path(), "Flat 3")
	tab.unfold("Your unsent answers")
	tab.sees(flat.Text + ": Flat 3")
	tab.press("Discard my unsent work")
	tab.press("Discard it")
	tab.sees("Nothing is waiting")
}

func TestOwnQuestionsAndCoordinatesAreAnsweredOfflineAndARemovedQuestionKeepsItsWords(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	load := func(since int, file string) {
		_, _, err := questionsets.New(s.registry().db, time.Now).Load(t.Context(), identity.CommandActor(), "DW", []byte(file), since)
		must(t, err)
	}
	const lasting = `questions:
  - {name: keyholder, text: "Who was the keyholder?", after: "3.1", type: text, personal: true}`
	load(0, lasting+`
  - {name: kit, text: "Which kit was left?", after: "3.1", type: choice, options: {a: Letterbox plate, b: Blanket}}
  - {name: leaflet, text: "Which leaflet was left?", after: "3.1", type: choice, options: {a: Escape plans, b: Candles}}`)
	net := s.network()
	tab := s.newTablet(net.url)
	window := tab.page.Context()
	must(t, window.GrantPermissions([]string{"geolocation"}))
	must(t, window.SetGeolocation(&playwright.Geolocation{Latitude: 53.81, Longitude: -1.56}))
	net.answers(http.StatusBadGateway)
	tab.start("N1")
	tab.fill("Who was the keyholder? (optional)", "Sample Keyholder")
	tab.choose("Letterbox plate")
	tab.choose("Escape plans")
	tab.press("Use this device's position")
	tab.sees("Placed at SE 290")
	tab.fill("Find the place", "SE 289 356")
	tab.press("Find")
	eventually(t, "the device has the place", func() bool { return strings.Contains(tab.holds("work"), `"435600"`) })

	load(1, lasting)
	net.works()
	tab.sees("no longer asked: Which kit was left?", "You put: Letterbox plate", "You put: Escape plans")
	tab.doubleTap(tab.page.GetByText("Let it go").First())
	tab.sees("You put: Escape plans")
	if work := tab.holds("work"); !strings.Contains(work, "Escape plans") || strings.Contains(work, "Letterbox") {
		t.Fatalf("after letting one go the device has %s", work)
	}
	tab.press("Let it go")
	tab.sees("Nothing is waiting")
	got := string(tab.registry.stored("N1").Document().AppendJSON(nil))
	if !strings.Contains(got, `"4.3a":428900,"4.3b":435600`) || !strings.Contains(got, `"local.keyholder":"Sample Keyholder"`) {
		t.Errorf("the document is %s", got)
	}
	if held := tab.holds("work") + tab.holds("copies"); strings.Contains(held, "Sample Keyholder") {
		t.Errorf("the device still has the personal answer: %s", held)
	}
}

func TestASharedTabletKeepsEachPersonsWorkForThemAlone(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	net := s.network()
	tab := s.newTablet(net.url)
	net.answers(http.StatusBadGateway)
	tab.visit(string(alarmCallAddress))
	tab.keeps(q.IncidentAddress.Flat.Path(), "Flat 9")
	left := tab.anotherTab()
	left.visit(string(alarmCallAddress))
	left.hasValue(q.IncidentAddress.Flat.Path(), "Flat 9")
	left.press("Sign out")
	left.sees("You have work that is not yet sent")
	left.check("offline-sign-out")
	left.press("Sign out anyway")
	tab.sees("This device holds work that is not yet sent")
	tab.doesNotSee(alarmCall)
	must(t, left.page.Close())
	tab.check("offline-locked")
	if copies := tab.holds("copies"); copies != "[]" {
		t.Errorf("the device still has %s", copies)
	}

	net.works()
	tab.visit("/")
	tab.sees("Forgotten your password?") // although the browser still had the session
	tab.signInAs(demo.QA)
	tab.doesNotSee("Not yet sent")
	tab.visit("/offline")
	tab.sees("Online.", "Nothing is waiting", demo.QA.FullName)
	tab.registry.wantAnswer(alarmCall, q.IncidentAddress.Flat, "")
	tab.visit(alarmCallAddress.Section(4))
	tab.visit("/")
	tab.press("Sign out")
	tab.sees("You have signed out")
	for range 2 {
		_, err := tab.page.GoBack()
		must(t, err)
		tab.sees("Forgotten your password?")
	}
	tab.signInAs(demo.Officer)
	eventually(t, "the officer's work is sent as them", func() bool { return tab.registry.stored(alarmCall).UpdatedBy == demo.Officer.Name })
	tab.registry.wantAnswer(alarmCall, q.IncidentAddress.Flat, "Flat 9")
}

func TestAnOnlinePageThatLosesItsNetworkLosesNothing(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	net := s.network()
	tab := s.newTablet(net.url)
	tab.visit(alarmCallAddress.Section(2))
	tab.isReady()
	net.answers(http.StatusBadGateway)
	tab.give(q.TimeOfCall.Path(), "2025-06-18T03:10:00+01:00")
	tab.follow("Carry on offline")
	tab.sees("Not yet sent: 1 incident")
	tab.hasValue(q.TimeOfCall.Path(), "03:10")
	net.works()
	tab.visit(alarmCallAddress.Section(4))
	tab.sees("is saved as a draft", "This page does not yet show what has just been sent")
	if at := tab.registry.stored(alarmCall).CalledAt; at.In(q.London).Format(time.DateTime) != "2025-06-18 03:10:00" {
		t.Errorf("the call was at %v", at)
	}

	net.answers(http.StatusBadGateway)
	tab.press("Save and continue")
	tab.sees("The server did not answer when you pressed that button")
	net.works()
	tab.visit(alarmCallAddress.Section(4))
	tab.isReady()
	net.answers(http.StatusBadGateway)
	tab.keeps(q.IncidentAddress.Flat.Path(), "Flat 9")
	tab.reopen()
	net.works()
	tab.signInAs(demo.Officer)
	tab.sees("is saved as a draft")
	tab.registry.wantAnswer(alarmCall, q.IncidentAddress.Flat, "Flat 9")
}

func TestAnUpgradeTheTimeLimitAndTheSwitchAllLeaveUnsentWork(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	net := s.network()
	tab := s.newTablet(net.url)
	flat := q.IncidentAddress.Flat
	version := regexp.MustCompile(`"version":"(\w+)"`).FindStringSubmatch(s.caller("").get(s.url + "/service-worker.js").body)[1]
	net.answers(http.StatusBadGateway)
	tab.visit(string(alarmCallAddress))
	tab.keeps(flat.Path(), "Flat 9")

	net.upgrades(version, "later")
	upgraded := *net.handle.Load()
	net.does(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodPost {
			panic(http.ErrAbortHandler) // so that the work is still unsent
		}
		upgraded(w, r)
	})
	tab.visit("/")
	eventually(t, "only the later app is stored", func() bool {
		names, err := tab.page.Evaluate(`async () => (await caches.keys()).join()`)
		return err == nil && names == "irs-app-later"
	})
	net.answers(http.StatusBadGateway)
	tab.visit("/")
	tab.sees("Upgraded incidents")
	tab.follow(alarmCall)
	tab.hasValue(flat.Path(), "Flat 9")

	must(t, tab.page.Clock().SetSystemTime(time.Now().Add(25*time.Hour)))
	tab.visit("/")
	tab.sees("This device holds work that is not yet sent")
	if copies := tab.holds("copies"); copies != "[]" {
		t.Errorf("after a day the device still has %s", copies)
	}
	net.works()
	tab.visit("/")
	tab.sees("is saved as a draft")
	tab.isReady()

	net.answers(http.StatusBadGateway)
	tab.visit(string(alarmCallAddress))
	tab.keeps(flat.Path(), "Flat 10")
	s.signedIn(demo.Admin).submit(s.url+"/admin/offline", url.Values{"allowed": {"no"}}).is(t, http.StatusSeeOther)
	net.works()
	tab.visit("/")
	tab.sees("is saved as a draft")
	tab.registry.wantAnswer(alarmCall, flat, "Flat 10")
	eventually(t, "the app and the copies have gone", func() bool {
		workers, err := tab.page.Evaluate(`async () => (await navigator.serviceWorker.getRegistrations()).length + (await caches.keys()).length`)
		return err == nil && workers == 0 && tab.holds("copies")+tab.holds("questions") == "[][]"
	})
}
