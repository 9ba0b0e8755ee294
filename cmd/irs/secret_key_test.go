package main

import (
	"strings"
	"testing"

	"example.com/irs/internal/testkit"
)

func TestAServerWillNotStartWithoutItsKeyUntilThatIsGivenUp(t *testing.T) {
	t.Parallel()
	address := testkit.DatabaseURL(t)
	expect := func(status int, says string, args ...string) {
		t.Helper()
		if got := irs(t, "", append(args, "--database-url", address)...); got.status != status || !strings.Contains(got.stdout+got.stderr, says) {
			t.Fatalf("irs %v: %+v", args, got)
		}
	}
	expect(0, "", "user", "add", "ann", "--role", "qa", "--frs", "DW")
	db := testkit.OpenStore(t, address)
	ann, err := db.UserNamed(t.Context(), "ann")
	if err != nil || db.SetTOTP(t.Context(), ann.ID, "JBSWY3DPEHPK3PXP", 0) != nil {
		t.Fatal(err)
	}
	right, wrong := keyFile(t, strings.Repeat("right", 8)), keyFile(t, strings.Repeat("wrong", 8))
	expect(0, ": 1.", "secret-key", "change", right, right)
	expect(2, "another key", "secret-key", "change", wrong, right)
	const anyPort = "--addr=127.0.0.1:0"
	expect(2, "no key was given", "serve", anyPort)
	expect(2, "another key", "serve", anyPort, "--secret-key-file", wrong)
	expect(2, "at least 32", "serve", anyPort, "--secret-key-file", keyFile(t, "\n"))
	expect(2, "cannot be used", "serve", anyPort, "--secret-key-file", "")
	expect(2, "--yes", "secret-key", "forget")
	expect(0, "ann\n", "secret-key", "forget", "--yes")
}
