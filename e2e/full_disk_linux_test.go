package e2e

import (
	"crypto/rand"
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"example.com/irs/internal/testkit"
)

// smallDisk returns a folder on a file system of its own, and a function that fills that with a file.
func smallDisk(t *testing.T) (dir string, fill func() (file string)) {
	t.Helper()
	dir = testkit.DataDir(t)
	if err := syscall.Mount("tmpfs", dir, "tmpfs", 0, "size=160m,mode=711"); err != nil {
		t.Skipf("skipped: mounting a small file system needs root's privileges: %v", err)
	}
	t.Cleanup(func() {
		if _, err := os.Stat(filepath.Join(dir, "postgres", "data", "postmaster.pid")); err == nil {
			_ = syscall.Kill(postmaster(t, dir), syscall.SIGQUIT) // it may have gone
		}
		must(t, syscall.Unmount(dir, syscall.MNT_DETACH))
	})
	return dir, func() string {
		file := filepath.Join(dir, "filler")
		if err := os.WriteFile(file, make([]byte, 160<<20), 0o600); !errors.Is(err, syscall.ENOSPC) {
			t.Fatalf("filling the disk gave %v", err)
		}
		return file
	}
}

func TestAFullDiskIsNamedAndCorruptsNothing(t *testing.T) {
	t.Parallel()
	dir, fill := smallDisk(t)
	s := serve(t, "", "--data-dir", dir)
	system, databaseURL := s.system("--data-dir", dir), privateURL(t, dir)
	backup := filepath.Join(dir, "irs.backup")
	s.irs("backup", backup, "--data-dir", dir)
	load := startWriters(t, system, s)
	load.progress()
	isRefused := func() bool {
		got := system.send(http.MethodPatch, s.incidentURL(rand.Text()[:12]), noted("more"))
		return got.status == http.StatusServiceUnavailable && strings.Contains(got.body, "disk is full")
	}

	// A table that cannot grow fails only the write.
	filler := fill()
	eventually(t, "a write is refused", isRefused)
	system.get(s.url+"/api/v1/incidents").is(t, http.StatusOK)
	s.refuses("no space left", "backup", backup, "--data-dir", dir)
	s.irs("restore", "--check", backup)

	// A write-ahead log that cannot grow stops PostgreSQL, which cannot start again until there is room.
	_, err := testkit.SQL(t, databaseURL).Exec(`select pg_logical_emit_message(true, '', repeat('x', 1 << 20)) from generate_series(1, 100)`)
	if err == nil {
		t.Fatal("the write-ahead log found room")
	}
	eventually(t, "the log names the cause", func() bool { return strings.Contains(s.logged(), "restarted=false") })
	system.get(s.url+"/healthz").is(t, http.StatusServiceUnavailable, "disk is full")
	s.refuses("is full", "token", "list", "--data-dir", dir)

	must(t, os.Remove(filler))
	load.progress()
	load.verify(s, databaseURL)
}
