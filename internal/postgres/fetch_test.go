//go:build unix

package postgres

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// standIn plays micromamba, so that the test downloads nothing. It notes its arguments, and fails after installing if told to.
const standIn = `#!/bin/sh
echo "$@" >> "$0.calls"
umask 077
mkdir -p "$5/bin"
printf '#!/bin/sh\necho "postgres (PostgreSQL) 17.2"\n' | tee "$5/bin/postgres" > "$5/bin/initdb"
chmod u+x "$5"/bin/*
if [ -e "$0.fail" ]; then rm "$0.fail"; echo "the network is down"; exit 1; fi
`

func TestAFetchIsWholeOrAbsentAndOpenToTheServersUser(t *testing.T) {
	micromamba, root := filepath.Join(t.TempDir(), "micromamba"), t.TempDir()
	for _, name := range []string{micromamba, micromamba + ".fail"} {
		if err := os.WriteFile(name, []byte(standIn), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := fetch(t.Context(), micromamba, root, 17, io.Discard); err == nil || !strings.Contains(err.Error(), "the network is down") || fetchedDirs(root) != nil {
		t.Fatalf("got %v, and it left %v", err, fetchedDirs(root))
	}
	for range 2 {
		found, err := fetch(t.Context(), micromamba, root, 17, io.Discard)
		if err != nil || found.major != 17 {
			t.Fatalf("got %v, %v", found, err)
		}
		for _, path := range []string{root, found.dir, found.path("postgres")} {
			if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o755 {
				t.Errorf("%s: %v, %v", path, info, err)
			}
		}
	}
	calls, _ := os.ReadFile(micromamba + ".calls")
	if n := strings.Count(string(calls), "--override-channels -c conda-forge --always-copy postgresql=17\n"); n != 2 {
		t.Errorf("micromamba was run as:\n%s", calls)
	}
}
