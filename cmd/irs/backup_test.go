package main

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"example.com/irs/internal/testkit"
)

func TestABackupFileIsPrivateAndOnlyEverReplacedByAWholeOne(t *testing.T) {
	t.Parallel()
	source, dir := testkit.DatabaseURL(t), t.TempDir()
	file, mistyped := filepath.Join(dir, "irs.backup"), filepath.Join(dir, "mistyped")
	expect := func(status int, says, stdin string, args ...string) string {
		t.Helper()
		got := irs(t, stdin, args...)
		if got.status != status || !strings.Contains(got.stdout+got.stderr, says) {
			t.Fatalf("irs %v: %+v", args, got)
		}
		return got.stdout
	}
	expect(0, "", "", "user", "add", "ann", "--role", "qa", "--frs", "DW", "--database-url", source)
	expect(0, "accounts: 1", "", "backup", file, "--database-url", source)
	if info, err := os.Stat(file); err != nil || info.Mode().Perm() != 0o600 && runtime.GOOS != "windows" {
		t.Errorf("got %v, %v", info, err)
	}

	expect(2, "nothing to back up", "", "backup", file, "--database-url", testkit.EmptyDatabaseURL(t))
	expect(2, "there is no database in", "", "backup", file, "--data-dir", mistyped)
	piped := expect(0, "", "", "backup", "-", "--database-url", source)
	expect(2, "cut short", piped[:len(piped)/2], "restore", "-", "--data-dir", mistyped)
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("the failures left %v", entries)
	}

	expect(0, "is whole", "", "restore", "--check", file)
	target := testkit.EmptyDatabaseURL(t)
	expect(0, "accounts: 1", "", "restore", file, "--database-url", target)
	expect(0, "accounts: 1", "", "backup", "-", "--database-url", target)
	expect(2, "not empty", piped, "restore", "-", "--database-url", target)
}
