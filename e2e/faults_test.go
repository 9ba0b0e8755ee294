//go:build unix

package e2e

import (
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/postgres"
	"example.com/irs/internal/testkit"
)

func postmaster(t *testing.T, dir string) int {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(dir, "postgres", "data", "postmaster.pid"))
	must(t, err)
	first, _, _ := strings.Cut(string(content), "\n")
	pid, err := strconv.Atoi(first)
	must(t, err)
	return pid
}

func (s *site) kill() {
	must(s.t, s.process.Process.Kill())
	_ = s.process.Wait()
}

// privateURL returns the address of a site's private cluster, without keeping that running.
func privateURL(t *testing.T, dir string) string {
	t.Helper()
	cluster := startCluster(t, dir)
	must(t, cluster.Close())
	return cluster.URL(postgres.Database)
}

func TestAcknowledgedWritesSurviveKillingTheServerAndPostgreSQL(t *testing.T) {
	t.Parallel()
	dir := testkit.DataDir(t)
	s := serve(t, "", "--data-dir", dir)
	address, databaseURL := strings.TrimPrefix(s.url, "http://"), privateURL(t, dir)
	load := startWriters(t, s.system("--data-dir", dir), s)
	load.progress()

	s.kill()
	s.start(address)
	load.progress()

	must(t, syscall.Kill(postmaster(t, dir), syscall.SIGKILL))
	eventually(t, "PostgreSQL is started again", func() bool { return strings.Contains(s.logged(), "restarted=true") })
	load.progress()

	// One of its processes dying makes PostgreSQL drop every connection and recover.
	var writer int
	must(t, testkit.SQL(t, databaseURL).QueryRow(`select pid from pg_stat_activity where backend_type = 'walwriter'`).Scan(&writer))
	must(t, syscall.Kill(writer, syscall.SIGKILL))
	load.progress()

	backup := filepath.Join(t.TempDir(), "irs.backup")
	s.irs("backup", backup, "--data-dir", dir)
	s.irs("restore", backup, "--database-url", testkit.EmptyDatabaseURL(t))

	pid := postmaster(t, dir)
	s.kill()
	must(t, syscall.Kill(pid, syscall.SIGKILL))
	s.start(address)
	load.progress()
	load.verify(s, databaseURL)
}

func TestSIGTERMLetsAWriteFinishBeforeThePrivateClusterStops(t *testing.T) {
	t.Parallel()
	dir := testkit.DataDir(t)
	s := serve(t, "", "--data-dir", dir)
	system, db := s.system("--data-dir", dir), testkit.SQL(t, privateURL(t, dir))
	hold, err := db.Begin()
	must(t, err)
	_, err = hold.Exec(`lock table history`)
	must(t, err)
	written := make(chan answer, 1)
	go func() { written <- system.send(http.MethodPatch, s.incidentURL("1"), noted("in flight")) }()
	eventually(t, "the write is waiting", func() bool { return db.QueryRow(`select 1 from pg_locks where not granted`).Scan(new(int)) == nil })

	must(t, s.process.Process.Signal(syscall.SIGTERM))
	eventually(t, "new requests are refused", func() bool { return system.get(s.url+"/healthz").status == 0 })
	must(t, hold.Rollback())
	(<-written).is(t, http.StatusCreated)
	must(t, s.process.Wait())
	if db.QueryRow(`select 1`).Scan(new(int)) == nil {
		t.Error("PostgreSQL is still running")
	}
}

func TestWhileTheDatabaseIsAwayNothingTypedIsLostAndServiceResumes(t *testing.T) {
	t.Parallel()
	dir := testkit.DataDir(t)
	cluster, databaseURL := demoCluster(t, dir)
	s := serve(t, databaseURL, "--demo")
	system := s.system()
	system.send(http.MethodPatch, s.incidentURL("1"), noted("someone")).is(t, http.StatusCreated)
	b := s.as(demo.Officer, withoutJavaScript)
	b.visit("/incidents/DW/1/sections/1")
	must(t, b.page.Locator(`[name="1.4"]`).Fill("Watch Manager Example"))

	must(t, cluster.Close())
	b.press("Save and continue")
	b.sees("The database cannot be reached", "Watch Manager Example")
	system.get(s.url+"/healthz").is(t, http.StatusServiceUnavailable)
	if system.send(http.MethodPatch, s.incidentURL("1"), noted("lost")).is(t, http.StatusServiceUnavailable, "cannot be reached").header.Get("Retry-After") == "" {
		t.Error("the API does not say when to try again")
	}

	cluster = startCluster(t, dir)
	b.press("Try again")
	b.doesNotSee("cannot be reached")
	system.get(s.incidentURL("1")).is(t, http.StatusOK, "Watch Manager Example")

	// A restart between requests leaves dead connections in the pool, which nobody should notice.
	load := startWriters(t, system, s)
	load.progress()
	load.stop()
	must(t, cluster.Close())
	startCluster(t, dir)
	system.send(http.MethodPatch, s.incidentURL("1"), noted("later")).is(t, http.StatusOK)
}

// Something that is stopped answers nothing and closes nothing, like a machine that has hung.
func TestTheHealthCheckAnswersWhenTheDatabaseHangs(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	health := s.caller("")
	health.get(s.url+"/healthz").is(t, http.StatusOK)
	var backends string
	must(t, testkit.SQL(t, s.databaseURL).QueryRow(`select string_agg(pid::text, ' ') from pg_stat_activity where datname = current_database() and application_name = 'irs'`).Scan(&backends))
	signal := func(signal syscall.Signal) {
		for backend := range strings.FieldsSeq(backends) {
			pid, err := strconv.Atoi(backend)
			must(t, err)
			_ = syscall.Kill(pid, signal) // it may have ended
		}
	}
	signal(syscall.SIGSTOP)
	defer signal(syscall.SIGCONT)
	health.get(s.url+"/healthz").is(t, http.StatusServiceUnavailable)
}

func TestClientsThatStallOrLeaveHoldNoDatabaseConnection(t *testing.T) {
	t.Parallel()
	s := serve(t, testkit.DatabaseURL(t), "--demo", "--connections", "2", "--metrics-addr", "127.0.0.1:0")
	system, reviewer := s.system(), s.signedIn(demo.QA)
	site, _ := url.Parse(s.url)
	headers := "Host: " + site.Host + "\r\nAuthorization: Bearer " + system.token + "\r\nCookie: "
	for _, cookie := range reviewer.client.Jar.Cookies(site) {
		headers += cookie.String() + "; "
	}
	var stalled []net.Conn
	stall := func(line, rest string) net.Conn {
		connection, err := net.Dial("tcp", site.Host)
		must(t, err)
		t.Cleanup(func() { _ = connection.Close() })
		stalled = append(stalled, connection)
		fmt.Fprintf(connection, "%s HTTP/1.1\r\n%s\r\n%s", line, headers, rest)
		return connection
	}
	for range 3 { // more than either pool has connections
		stall("PUT /api/v1/incidents/DW/slow", "Content-Type: application/json\r\nContent-Length: 900\r\n\r\n{")
		stall("POST /import", "Content-Type: multipart/form-data; boundary=x\r\nContent-Length: 900000\r\n\r\n--x")
		_, err := stall("GET /download?send=1&format=xml", "\r\n").Read(make([]byte, 1))
		must(t, err)
	}
	metrics := func() string { return system.get(s.metricsURL()).is(t, http.StatusOK).body }
	isIdle := func() bool {
		now := metrics()
		return strings.Contains(now, `in_use{pool="main"} 0`) && strings.Contains(now, `in_use{pool="reports"} 0`)
	}
	eventually(t, "no connection is held", isIdle)
	system.send(http.MethodPatch, s.incidentURL("1"), noted("meanwhile")).is(t, http.StatusCreated)
	system.get(s.url+"/api/v1/indicators?year=2025").is(t, http.StatusOK)
	if strings.Contains(metrics(), `route="/download"`) {
		t.Skip("skipped: a download ended before its client left, so none was seen to stall")
	}

	for _, connection := range stalled {
		must(t, connection.Close())
	}
	eventually(t, "the downloads end", func() bool { return strings.Contains(metrics(), `route="/download",status="200"} 3`) })
	eventually(t, "no connection is held", isIdle)
}

func (s *site) refuses(says string, args ...string) {
	s.t.Helper()
	command := s.command(args...)
	if output, _ := command.CombinedOutput(); command.ProcessState.ExitCode() != 2 || !strings.Contains(string(output), says) {
		s.t.Errorf("irs %v ended with %v: %s", args, command.ProcessState, output)
	}
}

func TestADatabaseFromANewerReleaseOrAnotherPostgreSQLIsRefused(t *testing.T) {
	t.Parallel()
	s := &site{t: t, databaseURL: testkit.DatabaseURL(t)}
	_, err := testkit.SQL(t, s.databaseURL).Exec(`insert into goose_db_version (version_id, is_applied) values (9999, true)`)
	must(t, err)
	s.refuses("newer release", "serve", "--addr", "127.0.0.1:0")
	s.refuses("newer release", "token", "create", "--role", "national")

	dir := testkit.DataDir(t)
	data := filepath.Join(dir, "postgres", "data")
	must(t, os.MkdirAll(data, 0o700))
	must(t, os.WriteFile(filepath.Join(data, "PG_VERSION"), []byte("99\n"), 0o600))
	s.refuses("irs backup --data-dir", "serve", "--addr", "127.0.0.1:0", "--data-dir", dir)
	if entries, _ := os.ReadDir(data); len(entries) != 1 {
		t.Errorf("the cluster now holds %v", entries)
	}
}
