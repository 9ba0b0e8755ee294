package soap

import (
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/testkit"
	"example.com/irs/rules"
)

// The pack's own numbers name the tests. Where it disagrees with the later numbered rules, the rules are followed.
func TestTheOfficialConnectionTestingPack(t *testing.T) {
	dir := testkit.Shared(t, "spec/official/test-pack")
	file := func(test string, changes ...string) string {
		t.Helper()
		files, _ := filepath.Glob(filepath.Join(dir, test+"-*Request*.xml"))
		if len(files) != 1 {
			t.Fatalf("the pack has %d requests for %s", len(files), test)
		}
		return edit(t, read(t, files[0]), changes...)
	}
	insert := func(test string, changes ...string) string {
		return edit(t, file(test, changes...), `\bIncidentDetails\b`, "InsertIncidentDetailsRequest")
	}
	s := newSite(t)
	s.addUser("FM_MIS", rules.MIS, "FM")
	logOn := func(name, password string) reply {
		return s.post(file("1-01", "FM_MIS", name, `></wsse:Password>`, ">"+password+"</wsse:Password>"))
	}
	token := func() string { return logOn("FM_MIS", password).ok().Value("RequestedSecurityToken", "Token") }

	fm, fs := client{s, token()}, s.as("FS", rules.MIS) // 1-01
	if again := token(); again == "" || again == fm.token {
		t.Error("1-02: a second log-on has no token of its own")
	}
	logOn("NOBODY", password).gives("F1001")                               // 1-03
	logOn("FM_MIS", "wrong").gives("F1001")                                // 1-04
	for _, name := range []string{"FM%^*", "", strings.Repeat("M", 300)} { // 1-05
		logOn(name, password).gives("F5")
	}

	for _, test := range strings.Fields("2-01 2-02 2-03 2-10 2-11 2-12 2-13 2-14 2-15 2-16 2-17 2-18 2-19 2-20 2-21 2-22 2-23 2-40 2-41 2-42 2-43 2-44 2-45 2-50") {
		sender := fm
		if test == "2-41" {
			sender = fs
		}
		r := sender.send(insert(test)).ok()
		if r.Find("Incident", "Identifier").Attr("IncidentId") == "" || r.Value("Incident", "AuditDetail", "DateUpdated") == "" ||
			r.envelope.Value("Header", "Security", "SecurityToken", "Token") != sender.token || test != "2-01" && len(r.codes()) > 0 {
			t.Errorf("%s: %s", test, r)
		}
	}
	// The pack has no file for 2-04, the call that 4-04 amends.
	fm.send(insert("2-01", "2_01_PF-Dwelling-Minimum", "2_04_FalseAlarm")).ok()

	fresh := []string{"<FRSIncidentNumber>IRS", "<FRSIncidentNumber>NEW"}
	fm.send(insert("2-01")).gives("E2004")                                                                   // 2-30
	fm.send(edit(t, insert("2-14", fresh...), "Status>70", "Status>90")).gives("E2001")                      // 2-31
	fm.send(edit(t, insert("2-01", fresh...), "<Identifier>", `<Identifier IncidentId="7">`)).gives("E2003") // 2-32
	fm.send(edit(t, insert("2-01", fresh...), `"Full"`, `"Basic"`)).ok()                                     // 2-33: the rules allow Basic…
	fm.send(edit(t, insert("2-01", fresh...), `"Full"`, `"Auto-Save"`)).gives("F2007")                       // …and refuse this
	fm.send(edit(t, insert("2-14", fresh...), `SchemaVersion="v1-0"`, `SchemaVersion="v2-0"`)).gives("F998") // 2-34
	fm.get("NEW_WS_2_01_PF-Dwelling-Minimum").gives("E4001")

	dwelling := fm.get("IRS_WS_2_01_PF-Dwelling-Minimum").ok().holds(`SchemaVersion="v1-0"`, "<IncidentStatus>50")               // 3-01
	alarm := fm.get("IRS_WS_2_04_FalseAlarm").ok()                                                                               // 3-04
	missing := fm.send(getRequest(`IncidentId="999999"`, "")).gives("E4001")                                                     // 3-10
	client{s, "not-a-token"}.get("IRS_WS_2_04_FalseAlarm").gives("F1101")                                                        // 3-11
	hidden := fs.send(getRequest(`IncidentId="`+alarm.Find("Incident", "Identifier").Attr("IncidentId")+`"`, "")).gives("E1102") // 3-13
	if missing.Find("Incident") != nil || hidden.Find("Incident") != nil {
		t.Error("a refused Get has an incident")
	}

	amend := func(test string, from reply, changes ...string) string {
		return edit(t, file(test, changes...), `\bIncidentDetails\b`, "AmendIncidentDetailsRequest",
			"<DateUpdated>[^<]*", "<DateUpdated>"+from.Value("Incident", "AuditDetail", "DateUpdated"))
	}
	fm.send(amend("4-01", dwelling)).ok().holds("<IncidentStatus>70", "<NominalYear>2006")
	fm.send(amend("4-04", alarm)).gives("E1106")                                                                 // its territory was withdrawn
	fm.send(amend("4-04", alarm, "<FRSId>HE", "<FRSId>FS", "<TypeOfAttack>1</TypeOfAttack>", "")).gives("E3999") // 4-32
	fm.send(amend("4-04", alarm, "<FRSId>HE", "<FRSId>FS")).ok().holds("<TypeOfAttack>1")
	fm.send(amend("4-01", dwelling)).gives("E2009").holds("<UpdatedBy>FM_MIS") // 4-30
	fm.send(amend("4-01", dwelling, fresh...)).gives("E4001")                  // 4-31

	all := fm.send(file("5-01")).ok()
	if total := all.Value("SearchControl", "TotalSize"); total != "24" || len(all.numbers()) != 24 {
		t.Errorf("5-01 counted %s and listed %v", total, all.numbers())
	}
	fm.send(file("5-02", "<EndDateTime>2007", "<EndDateTime>2006")).gives("E4002") // 5-10
	for test, want := range map[string]string{
		"5-02": "", "5-20": "41 42 43 44 45", "5-21": "41 42 45", "5-22": "42", "5-23": "43 44", "5-24": "41", "5-25": "43 44",
		"5-26": "42 43 44 45", "5-30": "40 41 42 43 44 45 50",
		"5-31": "40 41 42 43 44 45", // its file asks for statuses up to 75
	} {
		checkFound(t, test, fm.send(file(test)).ok(), want)
	}
	checkFound(t, "5-31 as the pack describes it", fm.send(file("5-31", "StatusTo>75", "StatusTo>70")).ok(), "41 42 43 44")

	logOff := file("6-01", "YourAuthenticatedToken", fm.token)
	fm.send(logOff).ok().holds("RequestedTokenCancelled") // 6-01
	fm.send(logOff).gives("F1002")                        // 6-10
	fm.get("IRS_WS_2_04_FalseAlarm").gives("F1101")

	s.clock.Advance(20 * time.Minute)
	fs.get("IRS_WS_2_04_FalseAlarm").gives("F1101") // 3-12
}

func checkFound(t *testing.T, test string, r reply, want string) {
	t.Helper()
	var found []string
	for _, number := range r.numbers() {
		found = append(found, strings.Split(number, "_")[3])
	}
	slices.Sort(found)
	if strings.Join(found, " ") != want || r.Value("SearchControl", "TotalSize") != strconv.Itoa(len(found)) || r.Find("Validation") != nil {
		t.Errorf("%s found %v, want %s: %s", test, found, want, r.problems())
	}
}
