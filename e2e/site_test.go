package e2e

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/testkit"
)

// binary builds irs once for all the tests.
var binary = sync.OnceValues(func() (string, error) {
	dir, err := os.MkdirTemp("", "irs-e2e-")
	if err != nil {
		return "", err
	}
	if err := testkit.RemoveAtExit(dir); err != nil {
		return "", err
	}
	path := filepath.Join(dir, "irs")
	build := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-w", "-o", path, "./cmd/irs")
	build.Dir = testkit.Root()
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build: %w\n%s", err, output)
	}
	// Looking at the sources tells go test that a change to one makes its cached result stale.
	return path, filepath.WalkDir(testkit.Root(), func(file string, entry os.DirEntry, err error) error {
		if err == nil && entry.Name() == ".git" {
			return filepath.SkipDir
		}
		_, _ = os.Stat(file)
		return nil
	})
})

// site is `irs serve` running on a database of its own.
type site struct {
	t           *testing.T
	url         string
	databaseURL string
	args        []string
	process     *exec.Cmd
	// program, if set, is run in place of this source's binary.
	program string
	// logFile holds what the latest process has logged.
	logFile string
}

// newSite serves the demonstration's accounts and stations, with no incidents.
func newSite(t *testing.T, args ...string) *site {
	t.Helper()
	url := testkit.DatabaseURL(t)
	if err := demo.LoadAccounts(t.Context(), testkit.OpenStore(t, url), time.Now()); err != nil {
		t.Fatal(err)
	}
	return serve(t, url, append(args, "--demo")...)
}

// newDemoSite serves the whole demonstration.
func newDemoSite(t *testing.T) *site {
	t.Helper()
	return serve(t, testkit.DatabaseURL(t), "--demo")
}

// serve starts irs on a database, or with none, on the --data-dir among args.
func serve(t *testing.T, databaseURL string, args ...string) *site {
	t.Helper()
	s := &site{t: t, databaseURL: databaseURL, args: args}
	s.start("127.0.0.1:0")
	return s
}

func (s *site) command(args ...string) *exec.Cmd {
	s.t.Helper()
	path, err := binary()
	if err != nil {
		s.t.Fatal(err)
	}
	command := exec.Command(cmp.Or(s.program, path), args...)
	command.Env = append(os.Environ(), "IRS_DATABASE_URL="+s.databaseURL)
	return command
}

func (s *site) start(addr string) {
	s.t.Helper()
	s.launch(addr)()
}

// launch starts the process, and returns a function that waits until it is ready.
func (s *site) launch(addr string) (await func()) {
	s.t.Helper()
	log, err := os.CreateTemp(s.t.TempDir(), "log")
	must(s.t, err)
	s.t.Cleanup(func() {
		if content, _ := os.ReadFile(log.Name()); s.t.Failed() {
			s.t.Logf("the end of the server's log:\n%s", content[max(len(content)-3000, 0):])
		}
		_ = log.Close()
	})
	s.process = s.command(append([]string{"serve", "--addr", addr}, s.args...)...)
	s.process.Stderr, s.logFile = log, log.Name()
	stdout, err := s.process.StdoutPipe()
	must(s.t, err)
	testkit.Start(s.t, s.process)
	return func() { s.t.Helper(); s.awaitReady(stdout) }
}

func (s *site) awaitReady(stdout io.Reader) {
	s.t.Helper()
	line, _ := bufio.NewReader(stdout).ReadString('\n')
	url, ready := strings.CutPrefix(strings.TrimSpace(line), "irs is ready at ")
	if !ready {
		s.t.Fatalf("irs serve printed %q", line)
	}
	s.url = url
	go func() { _, _ = io.Copy(io.Discard, stdout) }()
}

// stop sends SIGTERM, and fails the test unless the server ends cleanly.
func (s *site) stop() {
	s.t.Helper()
	must(s.t, s.process.Process.Signal(syscall.SIGTERM))
	must(s.t, s.process.Wait())
}

// restart stops the server and starts it again at the same address.
func (s *site) restart() {
	s.t.Helper()
	s.stop()
	s.start(strings.TrimPrefix(s.url, "http://"))
}

// irs runs another command on the site's database, and returns its output. It must exit with 0 or 1.
func (s *site) irs(args ...string) string {
	s.t.Helper()
	var stderr bytes.Buffer
	command := s.command(args...)
	command.Stderr = &stderr
	output, err := command.Output()
	if err != nil && command.ProcessState.ExitCode() != 1 {
		s.t.Fatalf("irs %s: %v\n%s", strings.Join(args, " "), err, &stderr)
	}
	return strings.TrimSpace(string(output))
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
