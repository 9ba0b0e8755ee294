package web

import (
	"cmp"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/demo"
	"example.com/irs/internal/exchange"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/imports"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/internal/uploads"
	"example.com/irs/rules"
	"example.com/irs/web/api"
	"example.com/irs/web/soap"
)

func TestEveryRouteAsEveryRoleFromEveryPosition(t *testing.T) {
	t.Parallel()
	provider := newProvider(t)
	s := newSite(t, func(config *Config) { config.SingleSignOn = &accounts.Provider{Issuer: provider.URL, ClientID: "irs"} })
	// Signing in and out come last, since they end the callers' sessions.
	table := slices.Concat(soapAccess(t), apiAccess(), generalAccess(), adminAccess(), incidentAccess(), queueAccess(), offlineAccess(), each(anyone, "POST /sign-in", "POST /sign-out"))
	for _, route := range s.server.echo.Routes() {
		if name := route.Method + " " + route.Path; !slices.ContainsFunc(table, func(row access) bool { return row.route == name }) {
			t.Errorf("%s is not in the table: say who may use it", name)
		}
	}
	trial := accessTrial{site: s}
	callers := s.callers()
	for _, row := range table {
		trial.used = true
		for _, c := range callers {
			trial.try(row, c)
		}
	}
}

// accessTrial keeps the incident that requests are about, and replaces it once one has been allowed to write.
type accessTrial struct {
	*site
	made      int
	used      bool
	number    string
	parameter string
}

const accessStreet, accessSurname = "Specimen Close", "Madeupson"

func (a *accessTrial) prepare(row access) {
	a.made++
	if a.number, a.used = fmt.Sprintf("A%04d", a.made), false; row.parameter != nil {
		a.parameter = row.parameter(a.site)
	}
	if row.at <= 0 {
		return
	}
	a.sendDocument(demo.MIS, a.number, fmt.Sprintf(`{"status": %d, "notes": {"general": "Met by Pat Invented", "condition": "To follow"}, "answers": {"1.5": "yes", "1.6": %q,
		"1.3": %q, "2.1": "2025-06-13T03:12:00Z", "2.2": "5", "2.3": "1", "2.5": "2025-06-13T03:29:00Z", "2.6": "2025-06-13T03:41:00Z", "3.1": "SpecialService", "3.2": "1",
		"3.3": "251", "3.5": "yes", "3.6": "no", "6.15": "no", "4.1": "yes", "4.2a": "7", "4.2d": %q, "4.2f": "Barnsley", "4.3a": 433000, "4.3b": 406000}, "vehicles": [{"6.2": "PPL", "6.3": "L20P1",
		"6.4": 5, "6.8": "2025-06-13T03:19:00Z", "6.9": "2025-06-13T03:36:00Z", "6.10": "HomeStation"}], "victims": [{"9.6": "1", "9.7": 80, "9.8": "2",
		"9.9": "British", "9.12": "3", "9.13": "no", "9.18": %q, "9.19": "Alex", "9.20": "1", "9.22": "6", "9.26": "no"}]}`,
		min(row.at, rules.PublishedWithConditions), territory, "FDW20", accessStreet, accessSurname))
	if row.attached {
		a.attachReport(a.stored())
	}
	if row.at > rules.PublishedWithConditions {
		_, err := a.server.incidents.Move(a.t.Context(), identity.Actor{Name: "national", Role: rules.National}, a.key(), incidents.Move{To: row.at, Note: "Why?"})
		a.must(err)
	}
}

func (a *accessTrial) key() incident.Key { return incident.Key{Service: attended, Number: a.number} }

// stored is zero if there is no incident.
func (a *accessTrial) stored() (inc incident.Summary) {
	if found, _ := a.db.Incident(a.t.Context(), incident.Visibility{All: true}, a.key()); found != nil {
		return found.Summary
	}
	return inc
}

var (
	routeParameter = regexp.MustCompile(`:\w+|\*`)
	// The official numbers for a failed log-on, no session, and an incident that is not the caller's.
	soapRefusal = regexp.MustCompile(`(ErrorCode>|Code=")(100[123]|110[1234]|4001)\b`)
)

func (a *accessTrial) try(row access, c caller) {
	if a.used {
		a.prepare(row)
	}
	before := a.stored()
	fill := strings.NewReplacer(":frs", attended, ":number", a.number, "{number}", a.number, "{service}", cmp.Or(c.Service, attended),
		"{id}", strconv.FormatInt(before.ID, 10), "{version}", strconv.Itoa(before.Version)).Replace
	method, path, _ := strings.Cut(row.route, " ")
	path, body := routeParameter.ReplaceAllString(fill(path), a.parameter)+"?"+fill(row.query), fill(row.body)
	var got reply
	switch {
	case row.route == "POST "+soap.Path:
		got = c.sendSOAP("<SecurityToken><Token>"+cmp.Or(c.logOnID, "none")+"</Token></SecurityToken>", body)
	case strings.HasPrefix(path, api.Prefix):
		got = c.send(method, path, strings.NewReader(body), http.Header{"Authorization": {"Bearer " + c.token}, "Content-Type": {"application/json"}})
	case strings.HasPrefix(body, "{"):
		got = c.send(method, path, strings.NewReader(body), http.Header{csrfHeader: {testCSRF}, "Content-Type": {"application/json"}})
	case method == http.MethodPost:
		values, _ := url.ParseQuery(body)
		got = c.post(path, values)
	default:
		got = c.send(method, path, nil, http.Header{"Authorization": {"Bearer " + c.token}}) // which opens no page
	}
	refused := slices.Contains([]int{http.StatusUnauthorized, http.StatusForbidden, http.StatusNotFound, http.StatusGone}, got.status) ||
		strings.HasPrefix(got.location, "/sign-in") && row.route != "POST /sign-out" || strings.HasPrefix(path, soap.Path) && soapRefusal.MatchString(got.body)
	changed, allowed := a.stored().Version != before.Version, row.may(c)
	shown := strings.Contains(got.body, accessStreet) && strings.Contains(got.body, a.number)
	named := strings.Contains(got.body, accessSurname)
	a.used = method != http.MethodGet && (!refused || changed)
	fail := func(what string) {
		_, main, _ := strings.Cut(got.body, "<main")
		a.t.Errorf("%s %s %.30s (status %d) as %s: %s, with %d %s\n%.400s", method, path, body, row.at, c, what, got.status, got.location, cmp.Or(main, got.body))
	}
	switch {
	case !refused && got.status >= http.StatusInternalServerError:
		fail("it failed")
	case refused == allowed:
		fail(map[bool]string{true: "refused", false: "allowed"}[refused])
	case changed && (!allowed || c.Service != attended && c.Role != rules.National && !strings.Contains(body, "1.7")):
		fail("the incident changed")
	case allowed && row.changes && !changed:
		fail("nothing changed")
	case named != (allowed && row.named != nil && row.named(c)):
		fail(fmt.Sprint("shown the casualty's name: ", named))
	case row.shows == nil && refused && shown, row.shows != nil && shown != row.shows(c):
		fail(fmt.Sprint("shown the incident: ", shown))
	}
}

func (s *site) actorNamed(name string) identity.Actor {
	user, err := s.db.UserNamed(s.t.Context(), name)
	s.must(err)
	return accounts.ActorFor(user, identity.Web)
}

func newUpload(s *site) string {
	const table = "1.1,2.2\nU1,5\n"
	id, err := s.server.tray().Add(s.t.Context(), s.actorNamed("qa."+attended),
		uploads.Submission{Files: []*exchange.File{{Name: "a.csv", Size: int64(len(table)), Content: strings.NewReader(table)}}})
	s.must(err)
	return strconv.FormatInt(id, 10)
}

func newImport(s *site) string {
	id, err := s.db.AddImport(s.t.Context(), imports.Import{Service: attended, At: s.server.now(), Actor: "qa", Files: "a.csv"})
	s.must(err)
	return strconv.FormatInt(id, 10)
}

func newOfficer(s *site) string {
	id, err := s.db.AddUser(s.t.Context(), identity.User{Name: incident.NewRowID(), Role: rules.Officer, Service: attended})
	s.must(err)
	return strconv.FormatInt(id, 10)
}

func newToken(s *site) string {
	id, err := s.db.AddToken(s.t.Context(), []byte(incident.NewRowID()), identity.Token{Role: rules.MIS, Service: attended})
	s.must(err)
	return strconv.FormatInt(id, 10)
}

func newPost(s *site) string {
	admin := s.actorNamed(demo.Admin.Name)
	s.must(s.server.board().Post(s.t.Context(), admin, incident.NewRowID(), "News"))
	posts, err := s.server.board().News(s.t.Context(), admin, 1, 0)
	s.must(err)
	return strconv.FormatInt(posts[0].ID, 10)
}

func newHelpRequest(s *site) string {
	officer := s.actorNamed(demo.Officer.Name)
	s.must(s.server.board().Ask(s.t.Context(), officer, incident.NewRowID()))
	requests, err := s.server.board().Asked(s.t.Context(), officer)
	s.must(err)
	return strconv.FormatInt(requests[0].ID, 10)
}
