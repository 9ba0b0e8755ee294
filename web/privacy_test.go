package web

import (
	"archive/zip"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/exchange"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/internal/irsxml"
	"example.com/irs/rules"
	"example.com/irs/views"
	"example.com/irs/web/api"
)

// The marked words. Each is planted in every place where such words can be.
const (
	serviceWord  = "Zzservice"
	nationalWord = "Zznational"
	deadName     = "Zzdead"
	injuredName  = "Zzinjured"
)

// privateIncident is a crash that one service attended in another's territory, in which one person died and one was hurt.
const privateIncident = `{"status": 70, "answers": {"1.5": "yes", "1.6": "DS", "1.3": "FDW20", "2.1": "2025-06-13T03:12:00Z", "2.2": "5", "2.3": "1",
	"2.5": "2025-06-13T03:29:00Z", "2.6": "2025-06-13T03:41:00Z", "3.1": "SpecialService", "3.2": "1", "3.3": "251", "3.5": "yes", "3.6": "no", "6.15": "no",
	"4.1": "yes", "4.2a": "7", "4.2d": "Specimen Close", "4.2f": "Barnsley", "4.3a": 433000, "4.3b": 406000},
	"vehicles": [{"6.2": "PPL", "6.3": "L20P1", "6.4": 5, "6.8": "2025-06-13T03:19:00Z", "6.9": "2025-06-13T03:36:00Z", "6.10": "HomeStation"}],
	"victims": [{"9.6": "1", "9.7": 80, "9.8": "2", "9.9": "British", "9.12": "3", "9.13": "no", "9.18": "Zzdead", "9.19": "Alex", "9.20": "1", "9.22": "6", "9.26": "no"},
		{"9.6": "2", "9.7": 30, "9.8": "2", "9.9": "British", "9.12": "3", "9.13": "no", "9.18": "Zzinjured", "9.19": "Sam", "9.22": "6", "9.24": "2", "9.26": "no"}],
	"extra": [{"name": "AdditionalInfo[1]/@InfoType", "value": "Recorded with Queries"}, {"name": "AdditionalInfo[1]", "value": "A second Zzservice note"},
		{"name": "AdditionalInfo[2]/@InfoType", "value": "Queried by National Statistics"}, {"name": "AdditionalInfo[2]", "value": "A second Zznational note"}]}`

// plantPrivateWords makes incidents that have all been published, and returns their numbers.
func (s *site) plantPrivateWords() []string {
	ctx := s.t.Context()
	officer, qa := s.actorNamed(demo.Officer.Name), s.actorNamed(demo.QA.Name)
	mis, national := s.actorNamed(demo.MIS.Name).Via(identity.API), identity.Actor{Name: "statistician", Role: rules.National}
	var key incident.Key
	move := func(actor identity.Actor, to rules.Status, note string) {
		_, err := s.server.incidents.Move(ctx, actor, key, incidents.Move{To: to, Note: note})
		s.must(err)
	}
	stories := map[string]func(){
		"sent-back": func() {
			move(mis, rules.Recorded, "")
			move(officer, rules.RecordedWithQueries, "The officer asks "+serviceWord)
			move(qa, rules.ClosedWithQueries, "QA's reason is "+serviceWord)
			s.must(s.server.incidents.Remark(ctx, officer, key, incident.Remark{Text: "A thread of " + serviceWord}))
		},
		"queried": func() {
			s.sendDocument(demo.MIS, key.Number, `{"notes": {"frs_queries": "Still to check: `+serviceWord+`"}}`)
			move(national, rules.QueriedByNational, "First "+nationalWord)
			s.sendDocument(demo.QA, key.Number, `{"status": 70, "notes": {"general": "The reply is `+nationalWord+`"}}`)
			move(national, rules.QueriedByNational, "Second "+nationalWord)
		},
		"cancelled": func() {
			move(national, rules.QueriedByNational, "Is it "+nationalWord)
			s.sendDocument(demo.QA, key.Number, `{"status": 0, "notes": {"general": "Cancelled for `+serviceWord+`"}}`)
			move(qa, rules.Closed, "Brought back for "+serviceWord)
		},
	}
	var numbers []string
	for number, story := range stories {
		key, numbers = incident.Key{Service: attended, Number: number}, append(numbers, number)
		s.sendDocument(demo.MIS, number, privateIncident)
		story()
	}
	return numbers
}

// plantDataProtection holds an incident, searches for a casualty and downloads names. It returns the pages that no route alone names.
func (s *site) plantDataProtection(number string) []string {
	admin := s.actorNamed(demo.Admin.Name)
	_, err := s.server.keeper().Hold(s.t.Context(), admin, number, "Held for "+serviceWord)
	s.must(err)
	request, err := s.server.keeper().Search(s.t.Context(), admin, injuredName, serviceWord)
	s.must(err)
	s.as(demo.QA).get("/download?send&format=csv&names=yes").expect(s.t, http.StatusOK, injuredName)
	return []string{views.SubjectRequestPath(request.ID), views.RetentionPath + "/period?years=1", views.AccessLogPath + "?number=" + number}
}

// readableAddresses returns every page and API address that can be read, for each incident, and a download in each format.
func (s *site) readableAddresses(numbers []string) (addresses []string) {
	for _, route := range s.server.echo.Routes() {
		path := strings.NewReplacer(":frs", attended, ":section", "9").Replace(route.Path)
		for _, number := range numbers {
			address := strings.Replace(path, ":number", number, 1)
			if route.Method == http.MethodGet && !routeParameter.MatchString(address) && !slices.Contains(addresses, address) {
				addresses = append(addresses, address)
			}
		}
	}
	addresses = slices.DeleteFunc(addresses, func(address string) bool { // which are large, and read no incident
		return strings.HasSuffix(address, "dictionary.xlsx") || address == api.Prefix+"/questions"
	})
	for _, page := range []string{"/explore", "/incidents"} { // which show the words around a match
		addresses = append(addresses, page+"?where="+url.QueryEscape(`text has "is" or text has "for" or text has "note" or 4.2d has "street"`))
	}
	for _, format := range exchange.Formats {
		addresses = append(addresses, "/download?send&state=MD&fdid=00001&format="+format.Name)
	}
	return addresses
}

func askingForNames(address string) string {
	switch {
	case strings.HasPrefix(address, api.Prefix):
		return address + "?with_names=true"
	case strings.Contains(address, "?"):
		return address + "&names=yes"
	}
	return address + "?names=yes"
}

// unzipped returns the text of a reply, or of every file in it.
func unzipped(t *testing.T, body string) string {
	archive, err := zip.NewReader(strings.NewReader(body), int64(len(body)))
	if err != nil {
		return body
	}
	var all strings.Builder
	for _, file := range archive.File {
		content, err := file.Open()
		if err == nil {
			_, err = io.Copy(&all, content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return all.String()
}

func (c caller) callAPI(method, path, body string) reply {
	return c.send(method, path, strings.NewReader(body), http.Header{"Authorization": {"Bearer " + c.token}, "Content-Type": {"application/json"}})
}

func TestEachReaderSeesOnlyWhatIsTheirs(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	numbers := s.plantPrivateWords()
	addresses, serviceStaff := s.readableAddresses(numbers), everyRole.of(attended)
	addresses = append(addresses, s.plantDataProtection(numbers[0])...)
	readers := map[string]who{
		serviceWord: serviceStaff, nationalWord: serviceStaff.or(statisticians),
		deadName: nameReaders.of(attended, territory).or(statisticians), injuredName: nameReaders.of(attended, territory),
	}
	for _, c := range s.callers() {
		if c.Service == elsewhere && c.Role != rules.QA {
			continue // one who can see no incident is enough
		}
		seen := map[string]bool{}
		read := func(what string, got reply, askedForNames bool) {
			if got.status >= http.StatusInternalServerError || got.status == http.StatusTooManyRequests {
				t.Errorf("%s as %s failed with %d", what, c, got.status)
			}
			text := strings.ToLower(unzipped(t, got.body))
			for word, may := range readers {
				shown := strings.Contains(text, strings.ToLower(word))
				unasked := word == deadName && c.Role == rules.National && !askedForNames
				if seen[word] = seen[word] || shown; shown && (!may(c) || unasked) {
					t.Errorf("%s shows %s to %s", what, word, c)
				}
			}
		}
		for _, address := range addresses {
			read(address, c.callAPI(http.MethodGet, address, ""), false)
			if strings.Contains(address, "/incidents") || strings.HasPrefix(address, "/download") {
				read(askingForNames(address), c.callAPI(http.MethodGet, askingForNames(address), ""), true)
			}
		}
		feed := api.Prefix + "/incidents?changed_since=2020-01-01T00:00:00Z"
		read(feed, c.callAPI(http.MethodGet, feed, ""), false)
		if c.logOnID != "" {
			token := "<SecurityToken><Token>" + c.logOnID + "</Token></SecurityToken>"
			for id := 1; id <= len(numbers); id++ {
				read("GetIncident", c.sendSOAP(token, fmt.Sprintf(`<GetIncidentDetailsRequest IncidentId="%d" xmlns="%s" SchemaVersion="v1-0"/>`, id, irsxml.Namespace)), true)
			}
			search := soapAccess(t)[3].body
			read("SearchIncidents", c.sendSOAP(token, strings.ReplaceAll(search, "{service}", c.Service)), false)
		}
		for word, may := range readers {
			if may(c) && !seen[word] {
				t.Errorf("nothing shows %s to %s, who may read it", word, c)
			}
		}
	}
}

func TestWritingBackWhatWasReadLosesNothingThatWasWithheld(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.plantPrivateWords()
	const address = api.Prefix + "/incidents/DW/queried"
	as := func(role rules.Role, service string) caller {
		token, err := s.server.accounts.CreateToken(t.Context(), identity.CommandActor(), role, service, "")
		s.must(err)
		return caller{client: s.stranger(), token: token}
	}
	neighbour, national := as(rules.MIS, territory), as(rules.National, "")
	for _, c := range []struct {
		caller
		query, from, to string
	}{
		{neighbour, "", `"1.6":"DS"`, `"1.6":"DS","1.7":"S1"`},
		{national, "?with_names=true", `"9.6":"1"`, `"9.6":"1","9.23":"2"`},
	} {
		read := c.callAPI(http.MethodGet, address+c.query, "").expect(t, http.StatusOK, c.from)
		c.callAPI(http.MethodPut, address, read.body).expect(t, http.StatusOK, `"version"`+strings.SplitN(read.body, `"version"`, 2)[1])
		if written := c.callAPI(http.MethodPut, address, strings.Replace(read.body, c.from, c.to, 1)).expect(t, http.StatusOK); strings.Contains(written.body, serviceWord) {
			t.Error("the reply to a write shows what reading does not")
		}
	}
	neighbour.callAPI(http.MethodPatch, address, `{"notes": {"frs_queries": "Still to check: `+serviceWord+`"}}`).expect(t, http.StatusForbidden)
	as(rules.MIS, attended).callAPI(http.MethodGet, address+"?with_names=true", "").expect(t, http.StatusOK, `"1.7":"S1"`, `"9.23":"2"`, deadName, injuredName,
		"Still to check: "+serviceWord, "The reply is "+nationalWord, "Second "+nationalWord, "A second "+serviceWord, "A second "+nationalWord)
}

func TestANationalUserIsOfferedTheNamesOfTheDead(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.sendDocument(demo.MIS, "crash", privateIncident)
	national := s.as(demo.National)
	for _, page := range []string{"/incidents/DW/crash/summary", "/incidents/DW/crash/review"} {
		national.get(page).expect(t, http.StatusOK, "names=yes", "Show the names of those who died")
		national.get(page+"?names=yes").expect(t, http.StatusOK, deadName, "Hide casualties")
	}
	s.as(demo.QA).get("/incidents/DW/crash/history").expect(t, http.StatusOK, demo.National.Name)
}
