package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"filippo.io/age"

	"example.com/irs/internal/testkit"
)

// keyFile writes a file in a new folder, and returns its path.
func keyFile(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "key")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAnEncryptedBackupOpensOnlyWholeAndWithItsKey(t *testing.T) {
	t.Parallel()
	source, target := "--database-url="+testkit.DatabaseURL(t), "--database-url="+testkit.EmptyDatabaseURL(t)
	expect := func(status int, says, stdin string, args ...string) string {
		t.Helper()
		got := irs(t, stdin, args...)
		if got.status != status || !strings.Contains(got.stdout+got.stderr, says) || strings.Contains(got.stderr, "AGE-SECRET-KEY-1") {
			t.Fatalf("irs %v: %d %s", args, got.status, got.stderr)
		}
		return got.stdout
	}
	ours, _ := age.GenerateX25519Identity()
	other, _ := age.GenerateX25519Identity()
	identity := keyFile(t, "\uFEFF# from Notepad\r\n"+ours.String()+"\r\n")
	expect(0, "", "", "user", "add", "ann", "--role", "qa", "--frs", "DW", source)
	expect(2, "public keys", "", "backup", "-", "--recipient", ours.String(), source)
	expect(2, "public keys", "", "backup", "-", "--recipient", "", source)
	expect(2, "--passphrase-file", "", "backup", "-", "--passphrase-file", "", source)
	sealed := expect(0, "encrypted", "", "backup", "-", "--recipient", ours.Recipient().String(), source)

	expect(2, "--identity", sealed, "restore", "-", target)
	expect(2, "not one that this backup was encrypted for", sealed, "restore", "-", "--identity", keyFile(t, other.String()), target)
	for _, length := range []int{30, 184, len(sealed) / 2, len(sealed) - 1} {
		expect(2, "cut short", sealed[:length], "restore", "-", "--identity", identity, target)
	}
	expect(0, "accounts: 1", "", "restore", keyFile(t, sealed), "--identity", identity, target)

	byPassphrase := expect(0, "", "", "backup", "-", "--passphrase-file", keyFile(t, "ladder hose hydrant\r\n"), source)
	expect(0, "is whole", byPassphrase, "restore", "--check", "-", "--passphrase-file", keyFile(t, "ladder hose hydrant"))

	if _, err := exec.LookPath("age"); err != nil {
		t.Skip("the age tool is not installed")
	}
	opened, err := exec.CommandContext(t.Context(), "age", "--decrypt", "--identity", keyFile(t, ours.String()), keyFile(t, sealed)).Output()
	if err != nil {
		t.Fatal(err)
	}
	expect(0, "is whole", string(opened), "restore", "--check", "-")
}
