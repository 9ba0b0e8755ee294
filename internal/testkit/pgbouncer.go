package testkit

import (
	"cmp"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// PgBouncer starts PgBouncer in transaction mode, with few server connections, in front of a test's database.
// It returns the address to use instead, or skips the test where PgBouncer is not installed.
func PgBouncer(t testing.TB, databaseURL string) string {
	t.Helper()
	onPath, _ := exec.LookPath("pgbouncer")
	program, err := exec.LookPath(cmp.Or(onPath, "/usr/sbin/pgbouncer"))
	if err != nil {
		t.Skip("skipped: pgbouncer is not installed (scripts/test installs it)")
	}
	direct, err := url.Parse(databaseURL)
	if err != nil {
		t.Fatal(err)
	}
	dir, name, server := DataDir(t), strings.TrimPrefix(direct.Path, "/"), direct.Query().Get("host")
	config := fmt.Sprintf("[databases]\n%s = host=%s user=irs\n[pgbouncer]\nunix_socket_dir = %s\nlisten_port = 6432\n"+
		"auth_type = any\npool_mode = transaction\ndefault_pool_size = 4\nserver_round_robin = 1\nmax_client_conn = 500\n"+
		"ignore_startup_parameters = extra_float_digits\n", name, server, dir)
	file := filepath.Join(dir, "pgbouncer.ini")
	if err := os.WriteFile(file, []byte(config), 0o644); err != nil {
		t.Fatal(err)
	}
	command := exec.Command(program, file)
	// PgBouncer refuses to run as root, and only the cluster's owner can reach its socket.
	if err := runAsOwnerOf(server, command, dir); err != nil {
		t.Fatal(err)
	}
	Start(t, command)
	pooled := "postgres:///" + name + "?user=irs&sslmode=disable&port=6432&host=" + url.QueryEscape(dir)
	db := SQL(t, pooled)
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		if err = db.Ping(); err == nil {
			return pooled
		}
		if time.Now().After(deadline) {
			t.Fatalf("PgBouncer did not start: %v", err)
		}
	}
}
