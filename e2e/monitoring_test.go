package e2e

import (
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/testkit"
)

func TestLogsAndMetricsTraceRequestsAndHoldNoPersonalData(t *testing.T) {
	t.Parallel()
	s := newSite(t, "--metrics-addr", "127.0.0.1:0", "--log-format", "json", "--log-level", "debug")
	const secret = "Quillfeather" // in every place that a person's details could be
	system, officer := s.system(), s.signedIn(demo.Officer)
	answers := []answer{
		system.send(http.MethodPatch, s.incidentURL(secret), noted(secret)).is(t, http.StatusCreated),
		system.send(http.MethodPatch, s.incidentURL(secret), `{"answers": {"`+secret+`": 1}}`),
		system.send(secret, s.incidentURL(secret), ""),
		officer.get(s.url+"/incidents?q="+secret).is(t, http.StatusOK),
		officer.get(s.url+"/"+secret).is(t, http.StatusNotFound),
		officer.submit(s.url+"/sign-in", url.Values{"username": {secret}, "password": {secret}}),
	}
	// PostgreSQL's own complaints quote the row or the value.
	for _, check := range []string{`note <> ''`, `changes::text::integer > 0`} {
		_, err := testkit.SQL(t, s.databaseURL).Exec(`alter table history drop constraint if exists refuse, add constraint refuse check (` + check + `) not valid`)
		must(t, err)
		answers = append(answers, system.send(http.MethodPatch, s.incidentURL(secret), noted(secret+" Lane")).is(t, http.StatusInternalServerError))
	}

	officer.get(s.url+"/metrics").is(t, http.StatusNotFound)
	officer.get(strings.TrimSuffix(s.metricsURL(), "metrics")+"sign-in").is(t, http.StatusNotFound)
	metrics := s.caller("").get(s.metricsURL()).is(t, http.StatusOK, `irs_database_up{pool="main"} 1`, "process_resident_memory_bytes",
		`irs_http_requests_total{method="PATCH",route="/api/v1/incidents/:frs/:number",status="500"} 2`).body
	s.stop()

	statuses := map[string]int{}
	for line := range strings.Lines(s.logged()) {
		var entry struct {
			ID, Error string
			Status    int
		}
		must(t, json.Unmarshal([]byte(line), &entry))
		if statuses[entry.ID] = entry.Status; entry.Status >= 500 && entry.Error == "" {
			t.Errorf("a failure has no cause: %s", line)
		}
	}
	for _, a := range answers {
		if id := a.header.Get("X-Request-Id"); id == "" || statuses[id] != a.status {
			t.Errorf("request %q got %d, and the log says %d", id, a.status, statuses[id])
		}
	}
	for line := range strings.Lines(s.logged() + metrics) {
		for _, private := range []string{secret, demo.Officer.Name, demo.Officer.FullName, demo.Password, system.token} {
			if strings.Contains(strings.ToLower(line), strings.ToLower(private)) {
				t.Errorf("%q is in %s", private, line)
			}
		}
	}
}
