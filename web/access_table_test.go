package web

import (
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/irs/internal/irsxml"
	"example.com/irs/rules"
	"example.com/irs/web/api"
	"example.com/irs/web/soap"
)

// access is one request, and who may make it. In its text, {number} stands for the number of its incident.
type access struct {
	route, query, body string
	may                who
	// at is the status of the incident that it is about, which the attending service went to in the territory.
	// With absent, the request must make it.
	at rules.Status
	// shows is who is told of the incident, if not all who may. Lists need it, and a refusal that keeps what was typed.
	shows who
	// changes is true if the request, when allowed, makes a new version of the incident.
	changes bool
	// named is who, of those that may make it, is given the casualty's name. Unset, nobody is.
	named who
	// attached gives the incident a report, whose id is 1.
	attached bool
	// parameter gives the route's :id, :code or the like.
	parameter func(*site) string
}

const absent = rules.New

func fixed(text string) func(*site) string { return func(*site) string { return text } }

func each(may who, routes ...string) (rows []access) {
	for _, route := range routes {
		rows = append(rows, access{route: route, may: may})
	}
	return rows
}

func about(parameter func(*site) string, rows []access) []access {
	for i := range rows {
		rows[i].parameter = parameter
	}
	return rows
}

func generalAccess() []access {
	return slices.Concat(
		each(anyone, "GET /forgotten-password", "POST /forgotten-password"),
		each(anyone, "GET /healthz", "GET /sign-in", "GET /sign-in/sso", "GET "+soap.Path, "GET /api/v1/questions", "GET /api/v1/openapi.json"),
		about(fixed(strings.TrimPrefix(assetURL("irs.css"), "/assets/")), each(anyone, "GET "+assetRoute)),
		// Being signed in is no way past these, which each need a secret of their own.
		each(nobody, "GET /sign-in/sso/callback"),
		about(fixed("guessed"), each(nobody, "GET /reset/:secret", "POST /reset/:secret")),
		each(people, "GET /", "GET /account", "GET /account/password", "POST /account/password", "GET /account/two-step", "POST /account/two-step",
			"GET /account/recovery-codes", "POST /account/recovery-codes", "GET /news", "GET /help", "GET /help/contact", "POST /help/contact", "GET /places/search", "GET /places/map", "GET /download/dictionary.xlsx"),
		about(fixed("3.2"), each(people, "GET /help/questions/:question")),
		each(recorders, "GET /questions.json", "GET /incidents/new", "POST /incidents/new"),
		each(recorders.or(statisticians), "GET /reports", "GET /reports/fires", "GET /reports/response", "GET /reports/places", "GET /reports/attacks",
			"GET /reports/indicators", "GET /reports/appliances"),
		each(recorders.or(statisticians), "GET /explore", "POST /explore/saved"),
		about(fixed("bariatric"), each(recorders.or(statisticians), "POST /explore/saved/:key/pin")),
		about(fixed("bariatric"), each(nobody, "POST /explore/saved/:key/remove")),
		each(people, "GET /conditions/matches"),
		each(qaTeams.or(statisticians), "GET /reports/quality"),
		each(recorders.or(statisticians), "GET /statistics", "GET /statistics/workbook"),
		about(fixed("FIRE0101"), each(recorders.or(statisticians), "GET /statistics/tables/:id")),
		about(fixed("daily"), each(recorders.or(statisticians), "GET /statistics/datasets/:name")),
		each(statisticians, "GET /statistics/checks", "GET /statistics/cuts", "POST /statistics/cuts", "GET /statistics/revisions",
			"GET /statistics/queries", "GET /statistics/queries/new", "POST /statistics/queries/new", "GET /statistics/added", "POST /statistics/added"),
		about(newJointQuery, each(statisticians, "GET /statistics/queries/:id")),
		each(qaTeams, "GET /qa/queries"),
		each(statisticians, "GET /reports/services", "GET /national/services", "GET /national/replies"),
		each(qaTeams.or(admins).of(attended, territory, elsewhere), "GET /import", "POST /import"),
		about(newUpload, each(qaTeams.of(attended), "GET /import/:id", "GET /import/:id/columns", "GET /import/:id/problems.csv",
			"GET /import/:id/changes.csv", "GET /import/:id/mapping.yaml", "POST /import/:id/columns",
			"POST /import/:id/check", "POST /import/:id/confirm", "POST /import/:id/discard")),
		about(newImport, each(qaTeams.or(admins).of(attended), "GET /imports/:id", "POST /imports/:id/undo")),
		about(newUpload, []access{
			{route: "GET /import/:id/column", query: "table=0&column=0", may: qaTeams.of(attended)},
			{route: "POST /import/:id/column", query: "table=0&column=0", may: qaTeams.of(attended)},
		}),
	)
}

func adminAccess() []access {
	ofAService, owners := admins.of(attended, territory, elsewhere), admins.of(attended)
	return slices.Concat(
		each(admins, "GET /admin", "GET /admin/log", "GET /admin/tokens", "POST /admin/tokens", "GET /admin/users", "GET /admin/users/new",
			"GET /admin/news", "POST /admin/news", "GET /admin/help", "GET /admin/stations/upload", "POST /admin/stations/upload",
			"GET /admin/figures", "GET /admin/figures/enter", "GET /admin/figures/upload", "POST /admin/figures/upload"),
		each(admins, "GET /admin/two-step", "POST /admin/two-step"),
		each(admins, "GET /admin/areas", "GET /admin/areas/load", "POST /admin/areas/load", "GET /admin/areas/figure", "POST /admin/areas/figure",
			"GET /admin/areas/remove", "POST /admin/areas/remove"),
		each(admins, "GET /admin/questions", "GET /admin/questions/question", "POST /admin/questions/question", "GET /admin/questions/rule",
			"POST /admin/questions/rule", "GET /admin/questions/preview", "POST /admin/questions/preview", "GET /admin/questions/live",
			"POST /admin/questions/live", "POST /admin/questions/discard", "GET /admin/questions/matches", "GET /admin/questions/versions",
			"GET /admin/questions/file", "GET /admin/questions/upload", "POST /admin/questions/upload"),
		each(ofAService, "GET /admin/questions/publishing", "POST /admin/questions/publishing", "POST /admin/questions/starter",
			"GET /admin/deadlines", "POST /admin/deadlines"),
		about(fixed("bariatric"), each(recorders.or(statisticians), "POST /explore/saved/:key/watch")),
		each(people, "GET /account/notices", "POST /account/notices"),
		each(admins, "GET /admin/email", "POST /admin/email", "POST /admin/email/retry", "POST /admin/email/dismiss"),
		each(ofAService, "GET /admin/words", "POST /admin/words", "GET /admin/words/add", "POST /admin/words/add"),
		each(ofAService, "GET /admin/retention", "GET /admin/retention/period", "POST /admin/retention/period", "POST /admin/retention/off",
			"POST /admin/retention/holds", "POST /subject-access"),
		about(fixed("1"), each(ofAService, "POST /admin/retention/holds/:id/release")),
		each(ofAService.or(qaTeams), "GET /subject-access"),
		each(admins.or(qaTeams), "GET /access-log"),
		about(newSubjectRequest, each(owners.or(qaTeams.of(attended)), "GET /subject-access/:id")),
		about(newSubjectRequest, each(qaTeams.of(attended), "POST /subject-access/:id")),
		each(admins.of(""), "GET /admin/questions/code", "POST /admin/questions/code"),
		each(ofAService, "GET /admin/start-day", "POST /admin/start-day", "GET /admin/stations", "GET /admin/stations/new", "POST /admin/stations/new"),
		each(admins.of(""), "GET /admin/services", "GET /admin/services/new", "POST /admin/services/new"),
		about(fixed(elsewhere), each(admins.of(""), "GET /admin/services/:code", "POST /admin/services/:code")),
		about(fixed("FDW25"), each(owners, "GET /admin/stations/:code", "POST /admin/stations/:code")),
		about(newOfficer, each(owners, "GET /admin/users/:id", "POST /admin/users/:id", "POST /admin/users/:id/reset",
			"POST /admin/users/:id/disable", "POST /admin/users/:id/enable", "POST /admin/users/:id/two-step-off")),
		[]access{
			{route: "POST /admin/users/new", may: admins},
			{route: "POST /admin/figures/enter", body: "frs=DW&year=2024", may: admins.of(attended, "")},
			{route: "POST /admin/tokens/:id/revoke", may: owners, parameter: newToken},
			{route: "POST /admin/news/:id/remove", may: owners, parameter: newPost},
			{route: "POST /admin/help/:id", body: "reply=Done", may: owners, parameter: newHelpRequest},
		},
	)
}

func incidentAccess() (rows []access) {
	const page, edit = " " + incidentRoute, "2.2=2&_was:2.2=5"
	owners := people.of(attended)
	for at, nationally := range map[rules.Status]who{rules.Closed: nobody, rules.Recorded: nobody, rules.Published: statisticians} {
		viewers, editors := people.of(attended, territory).or(nationally), recorders.of(attended)
		if at == rules.Published {
			editors = qaTeams.of(attended)
		}
		rows = append(rows,
			access{route: "GET /incidents", query: "number={number}", at: at, may: people, shows: viewers},
			access{route: "GET /incidents/map", query: "number={number}", at: at, may: people, shows: viewers},
			access{route: "GET /download", query: "send&format=csv&number={number}", at: at, may: people, shows: viewers},
			access{route: "GET" + page + "/options", query: "for=3.2&words=house", at: at, may: viewers},
			access{route: "GET" + page + "/sections/:section", parameter: fixed("2"), at: at, may: viewers},
			access{route: "GET" + page + "/review", at: at, may: qaTeams.of(attended).or(nationally), named: qaTeams},
			access{route: "GET" + page + "/review", query: "names=yes", at: at, may: qaTeams.of(attended).or(nationally), named: nameReaders},
			access{route: "GET" + page + "/history", at: at, may: owners.or(nationally)},
			access{route: "GET" + page + "/history", query: "names=yes", at: at, may: owners.or(nationally), named: nameReaders},
			access{route: "GET" + page + "/print", query: "names=yes", at: at, may: viewers, named: nameReaders},
			access{route: "GET" + page + "/summary", at: at, may: viewers, named: recorders},
			access{route: "GET" + page + "/summary", query: "names=yes", at: at, may: viewers, named: nameReaders},
			access{route: "GET" + page + "/queries", at: at, may: owners.or(nationally)},
			access{route: "GET" + page + "/attachments", at: at, may: owners},
			access{route: "POST" + page + "/attachments", at: at, may: recorders.of(attended)},
			access{route: "GET" + page + "/attachments/:id", parameter: fixed("1"), attached: true, at: at, may: recorders.of(attended)},
			access{route: "POST" + page + "/attachments/:id/remove", parameter: fixed("1"), attached: true, at: at, may: qaTeams.or(admins).of(attended)},
			access{route: "GET" + page + "/reassign", at: at, may: editors},
			access{route: "GET" + page + "/erase", at: at, may: admins.of(attended)},
			access{route: "POST" + page + "/queries", body: "text=Why", at: at, may: recorders.of(attended).or(nationally), shows: admins.of(attended)},
			access{route: "POST" + page + "/reassign", body: "officer=demo-qa", at: at, may: editors, changes: true},
			access{route: "POST" + page + "/erase", body: "name=Invented", at: at, may: admins.of(attended), changes: true},
			access{route: "POST" + page + "/sections/:section", parameter: fixed("2"), body: edit, at: at, may: editors, changes: true},
			access{route: "POST" + page + "/summary", body: "1.7=S{number}&_was:1.7=", at: at, may: editors.or(recorders.of(territory)), changes: true},
			access{route: "POST" + page + "/summary", body: "_move=0&note-0=Twice", at: at, may: editors, changes: true},
		)
		for _, path := range []string{"", "/print", "/tasks"} {
			rows = append(rows, access{route: "GET" + page + path, at: at, may: viewers})
		}
	}
	return append(rows,
		access{route: "GET" + page + "/finish", at: rules.Closed, may: people.of(attended, territory), named: recorders.of(attended)},
		access{route: "POST" + page + "/tasks", body: edit, at: rules.Closed, may: recorders.of(attended), changes: true},
		access{route: "POST" + page + "/finish", body: edit, at: rules.Closed, may: recorders.of(attended), changes: true, named: nameReaders},
		access{route: "POST" + page + "/review", body: "_move=70&version={version}", at: rules.Recorded, may: qaTeams.of(attended), changes: true},
		access{route: "POST" + page + "/review", body: "_move=90&version={version}", at: rules.Published, may: statisticians, changes: true},
	)
}

func queueAccess() []access {
	const own, ticked = "number={number}", "ticked={version}+DW+{number}"
	return []access{
		{route: "GET /qa", query: own, at: rules.Recorded, may: qaTeams, shows: qaTeams.of(attended)},
		{route: "GET /qa/overdue", query: own, at: rules.Closed, may: qaTeams, shows: qaTeams.of(attended)},
		{route: "GET /qa/conditions", query: own, at: rules.PublishedWithConditions, may: qaTeams, shows: qaTeams.of(attended)},
		{route: "GET /qa/ns-queries", query: own, at: rules.QueriedByNational, may: qaTeams, shows: qaTeams.of(attended)},
		{route: "GET /national", query: own, at: rules.Published, may: statisticians, shows: statisticians},
		{route: "GET /national/queries", query: own, at: rules.QueriedByNational, may: statisticians, shows: statisticians},
		{route: "GET /national/closed", query: own, at: rules.ClosedByNational, may: statisticians, shows: statisticians},
		{route: "POST /qa/publish", body: ticked, at: rules.Recorded, may: qaTeams},
		{route: "POST /national/close", body: ticked, at: rules.Published, may: statisticians, changes: true},
	}
}

func apiAccess() (rows []access) {
	const one = " " + api.Prefix + "/incidents/:frs/:number"
	writers := recorders.or(systems)
	for at, nationally := range map[rules.Status]who{rules.Closed: nobody, rules.Published: statisticians} {
		viewers, editors := everyRole.of(attended, territory).or(nationally), writers.of(attended)
		if at == rules.Published {
			editors = roles(rules.QA, rules.MIS).of(attended)
		}
		rows = append(rows,
			access{route: "GET /api/v1/incidents", query: "status=" + strconv.Itoa(int(at)), at: at, may: everyRole, shows: viewers},
			access{route: "GET" + one, at: at, may: viewers},
			access{route: "GET" + one, query: "with_names=true", at: at, may: viewers, named: nameReaders},
			access{route: "GET" + one + "/history", query: "with_names=true", at: at, may: everyRole.of(attended).or(nationally), named: nameReaders},
			access{route: "PATCH" + one, body: `{"answers": {"1.4": "another"}}`, at: at, may: editors, changes: true},
			access{route: "PATCH" + one, body: `{"answers": {"1.7": "S{number}"}}`, at: at, may: editors.or(writers.of(territory)), changes: true},
			access{route: "POST" + one + "/status", body: `{"status": 0, "note": "Twice"}`, at: at, may: editors, changes: true},
		)
	}
	return append(rows,
		access{route: "PUT" + one, body: sheetCall, at: absent, may: writers.of(attended), changes: true},
		access{route: "PUT" + one, body: strings.ReplaceAll(sheetCall, "06-18", "06-13"), at: rules.Closed, may: writers.of(attended), changes: true},
		access{route: "POST /api/v1/check", body: sheetCall, may: everyRole},
		access{route: "GET /api/v1/counts", query: "by=3.1", may: func(c caller) bool { return everyRole(c) && !admins.of("")(c) }},
		access{route: "GET /api/v1/indicators", query: "frs=DW&year=2025", may: everyRole.of(attended).or(statisticians)},
	)
}

func soapAccess(t *testing.T) []access {
	sample, err := os.ReadFile("soap/testdata/false-alarm.xml")
	if err != nil {
		t.Fatal(err)
	}
	const route, attributes = "POST " + soap.Path, ` xmlns="` + irsxml.Namespace + `" SchemaVersion="v1-0">`
	insert := strings.Replace(string(sample), "25060001", "{number}", 1)
	return []access{
		{route: route, body: insert, at: absent, may: systems.of(attended), changes: true},
		{route: route, body: strings.ReplaceAll(insert, "InsertIncident", "AmendIncident"), at: rules.Closed, may: systems.of(attended), changes: true},
		{route: route, body: `<GetIncidentDetailsRequest IncidentId="{id}"` + attributes + `</GetIncidentDetailsRequest>`, named: nameReaders,
			at: rules.Published, may: systems.of(attended, territory), shows: systems.of(attended, territory)},
		{route: route, at: rules.Published, may: systems, shows: systems.of(attended, territory), body: `<SearchIncidentsRequest` + attributes + `<SearchCriteria>
			<IncidentDateRange><StartDateTime>2025-01-01T00:00:00</StartDateTime><EndDateTime>2025-06-30T00:00:00</EndDateTime><DateRangeType>TimeOfCall</DateRangeType></IncidentDateRange>
			<ByFRS><FRSId>{service}</FRSId></ByFRS><IncidentStatusRange><IncidentStatusFrom/><IncidentStatusTo/></IncidentStatusRange></SearchCriteria>
			<SearchFilters/><SearchControl><PageSize>50</PageSize></SearchControl></SearchIncidentsRequest>`},
	}
}
