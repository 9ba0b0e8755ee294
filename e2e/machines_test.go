//go:build unix

package e2e

import (
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/postgres"
	"example.com/irs/internal/testkit"
)

func TestServersThatStartTogetherShareOneDatabaseThroughPgBouncer(t *testing.T) {
	t.Parallel()
	direct := testkit.EmptyDatabaseURL(t)
	pooled := testkit.PgBouncer(t, direct)
	var servers []*site
	var awaits []func()
	for range 3 {
		s := &site{t: t, databaseURL: pooled, args: []string{"--demo"}}
		servers, awaits = append(servers, s), append(awaits, s.launch("127.0.0.1:0"))
	}
	for _, await := range awaits {
		await()
	}
	turn := 0
	next := func() *site { turn++; return servers[turn%len(servers)] }

	// No two steps in a row go to the same server.
	system, officer := next().system(), next().signedIn(demo.Officer)
	system.send(http.MethodPatch, next().incidentURL("shared"), noted("first")).is(t, http.StatusCreated)
	officer.get(next().url+"/incidents/DW/shared/summary").is(t, http.StatusOK, "first")
	officer.submit(next().url+"/account/password", url.Values{}).is(t, http.StatusUnprocessableEntity)
	officer.get(next().url+"/download?send=1&format=jsonl").is(t, http.StatusOK, `"shared"`)
	system.get(next().url+"/api/v1/indicators?year=2025").is(t, http.StatusOK, "142ii")
	system.get(next().url+"/api/v1/incidents?changed_since=2020-01-01T00:00:00Z").is(t, http.StatusOK, "next_cursor")

	load := startWriters(t, system, servers...)
	load.progress()
	servers[0].stop()
	load.progress()
	load.verify(servers[1], direct)

	servers = servers[1:]
	officer.get(next().url+"/account").is(t, http.StatusOK)
	officer.submit(next().url+"/sign-out", nil).is(t, http.StatusSeeOther)
	officer.get(next().url+"/account").is(t, http.StatusSeeOther)
}

// startCluster runs a PostgreSQL that the test can stop with Close.
func startCluster(t *testing.T, dir string) *postgres.Cluster {
	t.Helper()
	cluster, err := postgres.Start(t.Context(), postgres.Config{Dir: dir, Disposable: true})
	must(t, err)
	return cluster
}

// demoCluster is a PostgreSQL of the test's own, which holds the demonstration's accounts.
func demoCluster(t *testing.T, dir string) (cluster *postgres.Cluster, url string) {
	t.Helper()
	must(t, os.Chmod(dir, 0o711)) // under root, a replica reaches it as another user
	cluster = startCluster(t, dir)
	url = cluster.URL(postgres.Database)
	db := testkit.OpenStore(t, url)
	must(t, db.Migrate(t.Context()))
	must(t, demo.LoadAccounts(t.Context(), db, time.Now()))
	return cluster, url
}

func startReplica(t *testing.T, primary *postgres.Cluster) *postgres.Cluster {
	t.Helper()
	program, err := postgres.Program(t.Context(), "pg_basebackup")
	if err != nil {
		t.Skipf("skipped: %v", err)
	}
	dir := testkit.DataDir(t)
	home := filepath.Join(dir, "postgres")
	output, err := exec.Command(program, "-d", primary.URL("postgres"), "-D", filepath.Join(home, "data"), "--write-recovery-conf", "--checkpoint=fast", "--no-sync").CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	var owner syscall.Stat_t
	must(t, syscall.Stat(primary.PIDFile(), &owner))
	must(t, filepath.WalkDir(home, func(path string, _ fs.DirEntry, _ error) error { return os.Lchown(path, int(owner.Uid), -1) }))
	return startCluster(t, dir)
}

func TestReportsAndExportsUseAStreamingReplicaAndNothingElseNeedsIt(t *testing.T) {
	t.Parallel()
	primary, primaryURL := demoCluster(t, testkit.DataDir(t))
	replica := startReplica(t, primary)
	replicaURL := replica.URL(postgres.Database)
	s := serve(t, primaryURL, "--demo", "--replica-url", replicaURL, "--metrics-addr", "127.0.0.1:0")
	system, reviewer := s.system(), s.signedIn(demo.QA)
	download, indicators := s.url+"/download?send=1&format=jsonl&names=yes", s.url+"/api/v1/indicators?year=2025"
	standby := testkit.SQL(t, replicaURL)

	_, err := standby.Exec(`select pg_wal_replay_pause()`)
	must(t, err)
	system.send(http.MethodPatch, s.incidentURL("late"), noted("lagging")).is(t, http.StatusCreated)
	system.get(s.incidentURL("late")).is(t, http.StatusOK)
	reviewer.get(s.url+"/incidents/DW/late/summary").is(t, http.StatusOK, "lagging")
	if body := reviewer.get(download).is(t, http.StatusOK).body; body != "" {
		t.Errorf("the export did not come from the replica: %s", body)
	}
	_, err = standby.Exec(`select pg_wal_replay_resume()`)
	must(t, err)
	eventually(t, "the replica catches up", func() bool { return strings.Contains(reviewer.get(download).body, "lagging") })
	system.get(indicators).is(t, http.StatusOK, "142ii")
	reviewer.get(s.url+"/reports").is(t, http.StatusOK)
	s.irs("backup", filepath.Join(t.TempDir(), "irs.backup"), "--database-url", replicaURL)

	must(t, replica.Close())
	system.get(indicators).is(t, http.StatusServiceUnavailable)
	reviewer.get(download).is(t, http.StatusServiceUnavailable)
	system.get(s.metricsURL()).is(t, http.StatusOK, `irs_database_up{pool="main"} 1`, `irs_database_up{pool="reports"} 0`)
	system.send(http.MethodPatch, s.incidentURL("late"), noted("without it")).is(t, http.StatusOK)
	for _, person := range []*caller{reviewer, s.signedIn(demo.Officer), s.signedIn(demo.National)} {
		for _, page := range []string{"/healthz", "/", "/incidents"} {
			t.Run(fmt.Sprint("without the replica ", page), func(t *testing.T) { person.get(s.url+page).is(t, http.StatusOK) })
		}
	}
}
