package postgres

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// tuning is added to a new cluster's postgresql.conf, where an operator can change it.
const tuning = `
# Set by irs when it made this cluster.
shared_buffers = 512MB
effective_cache_size = 2GB
work_mem = 16MB
maintenance_work_mem = 128MB
max_wal_size = 4GB
checkpoint_timeout = 15min
wal_writer_delay = 10ms
random_page_cost = 1.1
jit = off
timezone = 'UTC'
# Statements, their parameters and the details of errors can hold personal data.
log_min_error_statement = panic
log_error_verbosity = terse
log_checkpoints = off
`

// majorVersion returns the version of PostgreSQL that made the cluster, or 0 if there is no cluster yet.
func (c *Cluster) majorVersion() (int, error) {
	file := filepath.Join(c.home, "data", "PG_VERSION")
	content, err := os.ReadFile(file)
	if errors.Is(err, os.ErrNotExist) {
		if entries, _ := os.ReadDir(filepath.Dir(file)); len(entries) > 0 {
			return 0, fmt.Errorf("%s is missing, so the folder was left untouched: restore it from a backup, or name another --data-dir", file)
		}
		return 0, nil
	}
	if err != nil {
		return 0, err
	}
	whole, _, _ := strings.Cut(strings.TrimSpace(string(content)), ".")
	major, err := strconv.Atoi(whole)
	if err != nil || major <= 0 {
		return 0, fmt.Errorf("%s does not hold a version of PostgreSQL, so the cluster was left untouched", file)
	}
	return major, nil
}

// initialise makes the cluster under another name and then renames it, so that being killed leaves no half-made one.
func (c *Cluster) initialise(ctx context.Context, found binaries) error {
	_, _ = fmt.Fprintf(c.config.Progress, "Making a PostgreSQL %d cluster in %s\n", found.major, c.config.Dir)
	fresh := filepath.Join(c.home, "data.new")
	if err := os.RemoveAll(fresh); err != nil {
		return err
	}
	seen, err := c.owner.reach(c.home)
	if err != nil {
		return err
	}
	defer seen.close()
	run := func(program string, args ...string) ([]byte, error) {
		command := exec.CommandContext(ctx, found.path(program), append([]string{"-D", filepath.Join(seen.path, "data.new")}, args...)...)
		c.owner.prepare(command, seen)
		return command.CombinedOutput()
	}
	args := []string{"--username", superuser, "--auth", "trust", "--encoding", "UTF8", "--locale", "C"}
	if c.config.Disposable {
		args = append(args, "--no-sync")
	} else {
		args = append(args, "--data-checksums")
	}
	// Byte order keeps indexes quick and independent of the system's locales; a UTF-8 ctype lets lower() fold "É".
	output, err := run("initdb", append(args, "--lc-ctype", "C.UTF-8")...)
	if err != nil {
		output, err = run("initdb", args...)
	}
	if err != nil {
		return fmt.Errorf("run %s%s: %w\n%s", found.path("initdb"), c.owner.describe(), err, output)
	}
	settings := tuning
	if _, err := run("postgres", "-c", "default_toast_compression=lz4", "-C", "default_toast_compression"); err == nil {
		settings += "default_toast_compression = lz4\n"
	}
	if err := appendFile(filepath.Join(fresh, "postgresql.conf"), settings); err != nil {
		return err
	}
	_ = os.Remove(filepath.Join(c.home, "data")) // only an empty folder can be there
	return os.Rename(fresh, filepath.Join(c.home, "data"))
}

func appendFile(name, text string) error {
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return errors.Join(err, file.Close())
}
