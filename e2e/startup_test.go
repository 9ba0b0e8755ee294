package e2e

import (
	"bufio"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/irs/internal/testkit"
)

func TestANewInstallationRunsOnItsOwnClusterAndSurvivesBeingKilled(t *testing.T) {
	dir := testkit.DataDir(t)
	s := serve(t, "", "--data-dir", dir)
	password := s.irs("user", "add", "chief", "--role", "admin", "--frs", "DW", "--data-dir", dir)
	token := s.irs("token", "create", "--role", "control", "--frs", "DW", "--data-dir", dir)
	if !strings.HasPrefix(token, "irs_") || strings.ContainsAny(token, " \n") {
		t.Errorf("token create printed %q", token)
	}

	must(t, s.process.Process.Kill())
	_ = s.process.Wait()
	s.start("127.0.0.1:0")
	b := s.browse(withoutJavaScript)
	b.visit("/admin")
	b.doesNotSee("demo-")
	b.signIn("chief", password)
	b.sees("API tokens")

	s.stop()
	if _, err := os.Stat(filepath.Join(dir, "postgres", "data", "postmaster.pid")); err == nil {
		t.Error("PostgreSQL is still running")
	}
	if output, _ := s.command("serve", "--demo", "--addr", "127.0.0.1:0", "--data-dir", dir).CombinedOutput(); !strings.Contains(string(output), "holds real data") {
		t.Errorf("--demo on real data printed %s", output)
	}
}

func TestTheDemonstrationIsLoadedOnlyOnce(t *testing.T) {
	s := newDemoSite(t)
	count := func() int {
		holdings, err := testkit.OpenStore(t, s.databaseURL).Holdings(t.Context())
		must(t, err)
		return holdings.Incidents
	}
	first := count()
	s.restart()
	if again := count(); first == 0 || again != first {
		t.Errorf("there were %d incidents, and %d after a restart", first, again)
	}
}

func TestSIGTERMLetsARequestFinish(t *testing.T) {
	s := newSite(t)
	address := strings.TrimPrefix(s.url, "http://")
	connection, err := net.Dial("tcp", address)
	must(t, err)
	defer connection.Close()
	const body = "_csrf=token"
	fmt.Fprintf(connection, "POST /sign-out HTTP/1.1\r\nHost: %s\r\nCookie: irs_csrf=token\r\nExpect: 100-continue\r\n"+
		"Content-Type: application/x-www-form-urlencoded\r\nContent-Length: %d\r\n\r\n", address, len(body))
	replies := bufio.NewReader(connection)
	expect := func(status int) {
		response, err := http.ReadResponse(replies, nil)
		must(t, err)
		defer response.Body.Close()
		if response.StatusCode != status {
			t.Fatalf("got %s, want %d", response.Status, status)
		}
	}
	expect(http.StatusContinue)

	must(t, s.process.Process.Signal(syscall.SIGTERM))
	for ; ; time.Sleep(10 * time.Millisecond) {
		probe, err := net.Dial("tcp", address)
		if err != nil {
			break
		}
		must(t, probe.Close())
	}
	fmt.Fprint(connection, body)
	expect(http.StatusSeeOther)
	must(t, s.process.Wait())
}
