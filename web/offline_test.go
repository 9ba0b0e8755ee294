package web

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"image/png"
	"net/http"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/offline"
	q "example.com/irs/questions"
	"example.com/irs/rules"
	"example.com/irs/views"
)

func offlineAccess() []access {
	const parcel = `{"id": "a-parcel-for-{number}", "service": "DW", "number": "{number}", "join": true, "edits": [{"action": "note", "note": "general", "value": "New", "was": "Met by Pat Invented"}]}`
	return slices.Concat(
		each(anyone, "GET /manifest.webmanifest", "GET /service-worker.js", "GET /offline"),
		about(fixed("192.png"), each(anyone, "GET /icons/:size")),
		each(admins.of(attended, territory, elsewhere), "GET "+views.OfflineUsePath, "POST "+views.OfflineUsePath),
		[]access{
			{route: "GET /offline/copies", query: "using={id}", at: rules.Closed, may: recorders, shows: recorders.of(attended)},
			{route: "POST /offline/parcels", body: parcel, at: rules.Closed, may: recorders.of(attended), changes: true},
		},
	)
}

func setting(question, value, was string) offline.Edit {
	return offline.Edit{Action: incident.SetAnswer, Question: question, Value: value, Was: was}
}

// asAFalseAlarm is all that sheetCall lacks.
var asAFalseAlarm = []offline.Edit{setting("3.1", q.FalseAlarm, ""), setting("3.2", "1", ""), setting("3.4", "50", "")}

func (s *site) parcelOf(edits ...offline.Edit) offline.Parcel {
	inc := s.sheetIncident()
	return offline.Parcel{ID: rand.Text(), Service: inc.Service, Incident: inc.ID, Edits: edits, Record: &offline.Mark{Version: inc.Version}}
}

func (c *client) deliver(parcel offline.Parcel) reply {
	body, err := json.Marshal(parcel)
	c.site.must(err)
	return c.send(http.MethodPost, "/offline/parcels", strings.NewReader(string(body)), http.Header{csrfHeader: {testCSRF}, "Content-Type": {"application/json"}})
}

func withACallOffline(t *testing.T) (*site, *client) {
	t.Parallel()
	s := newSite(t)
	s.sendDocument(demo.Control, sheetNumber, sheetCall)
	return s, s.as(demo.Officer)
}

func TestAParcelIsActedOnOnceHoweverOftenItComes(t *testing.T) {
	s, officer := withACallOffline(t)
	parcel := offline.Parcel{ID: rand.Text(), Service: "DW", Number: "N1", Edits: []offline.Edit{setting("2.2", "5", "")}}
	var together sync.WaitGroup
	for range 4 {
		together.Go(func() {
			if got := officer.deliver(parcel); got.status != http.StatusOK {
				t.Errorf("got %d: %s", got.status, got.body)
			}
		})
	}
	together.Wait()
	s.sendDocument(demo.QA, "N1", `{"answers": {"2.2": null, "1.1": "N1"}}`)
	officer.deliver(parcel).expect(t, http.StatusOK, `"outcome":"saved"`)
	inc, err := s.server.incidents.Get(t.Context(), s.actorNamed(demo.QA.Name), incident.Key{Service: "DW", Number: "N1"}, incident.WithoutNames)
	if s.must(err); inc.Version != 3 || inc.Given.Value(q.MobiliseType) != "" || inc.Station != demo.Officer.Station {
		t.Errorf("version %d has 2.2 as %q, at %s", inc.Version, inc.Given.Value(q.MobiliseType), inc.Station)
	}
}

func TestAMarkedIncidentIsRecordedOverWhatControlSentMeanwhile(t *testing.T) {
	s, officer := withACallOffline(t)
	parcel := s.parcelOf(asAFalseAlarm...)
	s.sendDocument(demo.Control, sheetNumber, `{"answers": {"2.6": "2025-06-18T03:45:00+01:00"}}`)
	officer.deliver(parcel).expect(t, http.StatusOK, `"outcome":"recorded"`, "03:45")
	s.hasStatus(rules.Recorded)
	officer.deliver(s.parcelOf(setting("4.2c", "Wing C", "Wing B"))).expect(t, http.StatusOK, `"outcome":"kept-aside"`)
}

func TestAMarkedIncidentIsSavedAndNotRecordedIfSomethingWasNotSeen(t *testing.T) {
	s, officer := withACallOffline(t)
	officer.deliver(s.parcelOf(asAFalseAlarm[:2]...)).expect(t, http.StatusOK, `"outcome":"incomplete"`, "false alarm")
	parcel := s.parcelOf(asAFalseAlarm[2], setting("3.3", "251", ""))
	officer.deliver(parcel).expect(t, http.StatusOK, `"outcome":"cautioned"`)
	parcel = s.parcelOf()
	parcel.Record.Cautioned = true
	s.sendDocument(demo.QA, sheetNumber, `{"answers": {"4.2c": "Wing D"}}`)
	officer.deliver(parcel).expect(t, http.StatusOK, `"outcome":"unseen"`)
	s.hasStatus(rules.Closed)
	parcel = s.parcelOf()
	parcel.Record.Cautioned = true
	officer.deliver(parcel).expect(t, http.StatusOK, `"outcome":"recorded"`)
}

func TestWhatAParcelCannotChangeGoesBackAndTheRestIsSaved(t *testing.T) {
	s, officer := withACallOffline(t)
	gone := setting("6.3", "L20P2", "")
	gone.Group, gone.Row = q.Vehicles.Name, "removed"
	parcel := s.parcelOf(append([]offline.Edit{setting("4.2c", "Mine", "Wing B"), setting("local.gone", "yes", ""), gone}, asAFalseAlarm...)...)
	s.sendDocument(demo.QA, sheetNumber, `{"answers": {"4.2c": "Theirs"}}`)
	for range 2 {
		officer.deliver(parcel).expect(t, http.StatusOK, `"outcome":"saved"`, `"cause":"changed"`, `"theirs":"Theirs"`, `"cause":"question-gone"`, `"cause":"row-removed"`)
	}
	if inc := s.sheetIncident(); inc.Status != rules.Closed || inc.Category != q.FalseAlarm {
		t.Errorf("it is a %q at %d", inc.Category, inc.Status)
	}
}

func TestANumberThatIsTakenChangesNothingUntilThePersonChooses(t *testing.T) {
	s, officer := withACallOffline(t)
	parcel := offline.Parcel{ID: rand.Text(), Service: "DW", Number: sheetNumber, Edits: asAFalseAlarm, Record: &offline.Mark{}}
	officer.deliver(parcel).expect(t, http.StatusConflict, `"numberTaken":true`)
	if inc := s.sheetIncident(); inc.Version != 1 {
		t.Errorf("the other incident is at version %d", inc.Version)
	}
	parcel.Join = true
	officer.deliver(parcel).expect(t, http.StatusOK, `"outcome":"unseen"`, q.FalseAlarm)
}

func TestWhatIsNotAParcelIsRefused(t *testing.T) {
	s, officer := withACallOffline(t)
	for _, edit := range []offline.Edit{{Action: "agree"}, {Action: incident.AddRow, Group: "none"}, {Action: incident.SetAnswer, Group: "none"}, {Action: incident.SetNote}} {
		officer.deliver(s.parcelOf(edit)).expect(t, http.StatusUnprocessableEntity, "could not read")
	}
	officer.deliver(offline.Parcel{ID: rand.Text(), Service: "DW", Number: ".."}).expect(t, http.StatusUnprocessableEntity, `"numberTaken":false`)
	officer.deliver(offline.Parcel{ID: rand.Text(), Service: "DW", Incident: 999}).expect(t, http.StatusNotFound, "refusal")
}

func TestNoNameReachesADeviceEvenInAClash(t *testing.T) {
	s, officer := withACallOffline(t)
	s.sendDocument(demo.QA, sheetNumber, `{"answers": {"3.1": "SpecialService", "3.5": "yes"}, "victims": [{"id": "v1", "9.6": "1", "9.18": "Zzdead"}]}`)
	surname := setting("9.18", "Mine", "")
	surname.Group, surname.Row = q.Victims.Name, "v1"
	copies := officer.get("/offline/copies").expect(t, http.StatusOK, "Specimen Close")
	clash := officer.deliver(s.parcelOf(surname)).expect(t, http.StatusOK, `"personal":true`)
	if strings.Contains(copies.body+clash.body, "Zzdead") {
		t.Errorf("the name is in %s or %s", copies.body, clash.body)
	}
	surname.Overrule = true
	officer.deliver(s.parcelOf(surname)).expect(t, http.StatusOK, `"held":[]`)
	officer.get("/incidents/DW/"+url.PathEscape(sheetNumber)+"/summary").expect(t, http.StatusOK, "Mine")
}

func TestCopiesAreSentOnlyWhenChangedAndNotWhileOfflineUseIsOff(t *testing.T) {
	s, officer := withACallOffline(t)
	s.sendDocument(demo.Control, "ELSEWHERE", strings.Replace(sheetCall, "FDW20", "FDW25", 1))
	inc := s.sheetIncident()
	officer.get(fmt.Sprintf("/offline/copies?has=%d.%d", inc.ID, inc.Version)).expect(t, http.StatusOK, fmt.Sprintf(`"hours":24,"ids":[%d],"changed":[]`, inc.ID))
	admin := s.as(demo.Admin)
	admin.post(views.OfflineUsePath, url.Values{"allowed": {"yes"}, "hours": {"0"}}).expect(t, http.StatusUnprocessableEntity, "from 1 to 168")
	admin.post(views.OfflineUsePath, url.Values{"allowed": {"no"}}).expect(t, http.StatusSeeOther)
	admin.get("/admin/log").expect(t, http.StatusOK, "Turned offline use off")
	officer.get(fmt.Sprintf("/offline/copies?using=%d", inc.ID)).expect(t, http.StatusOK, `"hours":0,"ids":[],"changed":[]`)
	officer.deliver(s.parcelOf(asAFalseAlarm...)).expect(t, http.StatusOK, `"outcome":"recorded"`)
}

func TestSigningOutOfflineEndsTheSessionAtTheNextRequest(t *testing.T) {
	s, officer := withACallOffline(t)
	address, _ := url.Parse(s.url)
	officer.http.Jar.SetCookies(address, []*http.Cookie{{Name: signedOutCookie, Value: "yes", Path: "/"}})
	officer.get("/").expect(t, http.StatusSeeOther)
	officer.http.Jar.SetCookies(address, []*http.Cookie{{Name: signedOutCookie, Path: "/", MaxAge: -1}})
	officer.get("/").expect(t, http.StatusSeeOther)
}

func TestADeviceThatIsLeftOpenDoesNotKeepItsSessionFromEnding(t *testing.T) {
	s, officer := withACallOffline(t)
	for _, want := range []int{http.StatusOK, http.StatusUnauthorized} {
		s.clock.Advance(40 * time.Minute)
		officer.send(http.MethodGet, "/offline/copies", nil, http.Header{unattendedHeader: {"yes"}, "Accept": {"application/json"}}).expect(t, want)
	}
}

func TestTheStoredAppHasEveryFileThatItImports(t *testing.T) {
	for _, name := range appFiles() {
		for _, found := range regexp.MustCompile(`from "([^"]+)"`).FindAllSubmatch(assets()[name].content, -1) {
			if imported := path.Join(path.Dir(name), string(found[1])); !slices.Contains(appFiles(), imported) {
				t.Errorf("%s imports %s, which a device does not store", name, imported)
			}
		}
	}
}

func TestTheIconHasAFlameOnRed(t *testing.T) {
	icon, err := png.Decode(strings.NewReader(string(drawIcon(192))))
	if err != nil {
		t.Fatal(err)
	}
	_, corner, _, _ := icon.At(0, 0).RGBA()
	if _, middle, _, _ := icon.At(100, 80).RGBA(); icon.Bounds().Dx() != 192 || middle != 0xffff || corner != 0x3737 {
		t.Errorf("it is %v, with green of %x in the flame and %x outside", icon.Bounds(), middle, corner)
	}
}
