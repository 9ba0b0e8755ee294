// Package postgres runs the private PostgreSQL cluster of an installation that has no database server of its own.
// The cluster is reachable only through a socket in a private folder. The first process that needs it starts it,
// others join it, and the last to leave stops it. Of the project it imports only waiting.
package postgres

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"

	"example.com/irs/internal/waiting"
)

// Config says where a cluster lives.
type Config struct {
	// Dir is the data directory. It is made if need be.
	Dir string
	// Disposable gives up durability for speed, and is for tests.
	Disposable bool
	// Progress, if set, is told of slow steps.
	Progress io.Writer
}

// Cluster is one process's hold on a running cluster.
type Cluster struct {
	config Config
	// home holds the database files, the socket and the log, and belongs to owner.
	home   string
	socket string
	owner  owner
	// hold is locked, shared, by every process that is using the cluster. The system releases it if one is killed.
	hold *os.File
}

const (
	superuser = "irs"
	// Database is the database that irs keeps its data in.
	Database = "irs"
)

// DefaultDir returns the data directory to use when none is named.
func DefaultDir() (string, error) {
	if os.Geteuid() == 0 {
		return "/var/lib/irs", nil
	}
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		dir, err := os.UserConfigDir()
		return filepath.Join(dir, "irs"), err
	}
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) {
		return filepath.Join(dir, "irs"), nil
	}
	dir, err := os.UserHomeDir()
	return filepath.Join(dir, ".local", "share", "irs"), err
}

// Exists reports whether a data directory holds a cluster, or may hold one that this user cannot see.
func Exists(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, "postgres", "data"))
	return !errors.Is(err, os.ErrNotExist)
}

// Start joins the cluster in config.Dir, first making and starting it if need be. Call Close when done.
// It takes PostgreSQL's variables out of the process's environment.
func Start(ctx context.Context, config Config) (*Cluster, error) {
	forgetOtherServers()
	if config.Progress == nil {
		config.Progress = io.Discard
	}
	dir, err := makeDir(config.Dir)
	if err != nil {
		return nil, fmt.Errorf("the data directory cannot be used (name another with --data-dir): %w", err)
	}
	config.Dir = dir
	c := &Cluster{config: config, home: filepath.Join(dir, "postgres")}
	err = c.exclusively(ctx, func() error {
		if err := c.prepareFolders(); err != nil {
			return err
		}
		if c.hold, err = c.openLock("users.lock"); err != nil {
			return err
		}
		return lockShared(c.hold)
	})
	if err != nil {
		return nil, err
	}
	// Holding it first means that an interrupted start leaves through Close, which stops what was launched.
	err = c.exclusively(ctx, func() error {
		if err := c.ensureRunning(ctx); err != nil {
			return errors.Join(c.CheckRoom(), err)
		}
		return c.ensureDatabase(ctx)
	})
	if err != nil {
		// A start that was interrupted, or that gave up waiting, does not wait all over again to leave.
		leaving, cancel := context.WithTimeout(context.WithoutCancel(ctx), 5*time.Second)
		defer cancel()
		return nil, errors.Join(err, c.leave(leaving))
	}
	return c, nil
}

// forgetOtherServers removes PGHOSTADDR, PGOPTIONS and the like. They are meant for some other server,
// and the driver offers no way to leave them unread.
func forgetOtherServers() {
	for _, entry := range os.Environ() {
		if name, _, _ := strings.Cut(entry, "="); strings.HasPrefix(name, "PG") || strings.HasPrefix(name, "SSLPG") {
			_ = os.Unsetenv(name) // the name came from the environment, so it is a valid one
		}
	}
}

func makeDir(dir string) (string, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	// Others may pass through it, since under root the cluster inside belongs to another user.
	if err := os.MkdirAll(dir, 0o711); err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(dir)
}

// URL returns the address of one of the cluster's databases.
func (c *Cluster) URL(database string) string {
	query := url.Values{"host": {c.socket}, "port": {"5432"}, "user": {superuser}, "sslmode": {"disable"}}
	return "postgres:///" + database + "?" + encodeQuery(query)
}

// PIDFile returns the file whose first line is the server's process id.
func (c *Cluster) PIDFile() string { return filepath.Join(c.home, "data", "postmaster.pid") }

// Keep starts the server again whenever it has died, until ctx ends. It tells report of each attempt's result.
func (c *Cluster) Keep(ctx context.Context, report func(error)) {
	ticker := time.NewTicker(time.Second)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			if _, running := c.serverPID(); !running {
				err := c.exclusively(ctx, func() error { return c.ensureRunning(ctx) })
				if err != nil {
					err = errors.Join(c.CheckRoom(), err)
				}
				report(err)
				ticker.Reset(time.Second) // or attempts that keep failing would leave no command a turn at the lock
			}
		}
	}
}

// CheckRoom is an error if the disk is too full for PostgreSQL to start. Its own log cannot be written then.
func (c *Cluster) CheckRoom() error {
	const logSegment = 16 << 20
	if free, err := freeSpace(c.home); err != nil || free > 2*logSegment {
		return nil
	}
	return fmt.Errorf("the disk that holds %s is full, so make room on it, but delete nothing in that folder: %w", c.config.Dir, syscall.ENOSPC)
}

// Close leaves the cluster, and stops it if no other process is using it.
func (c *Cluster) Close() error {
	return c.leave(context.Background())
}

func (c *Cluster) leave(ctx context.Context) error {
	return c.exclusively(ctx, func() error {
		if err := unlock(c.hold); err != nil {
			return err
		}
		users, err := c.openLock("users.lock")
		if err != nil {
			return err
		}
		defer func() { _ = unlock(users) }()
		if last, err := tryLockExclusive(users); !last {
			return err
		}
		return c.stop()
	})
}

// exclusively runs work while no other process is starting, joining or stopping the cluster.
func (c *Cluster) exclusively(ctx context.Context, work func() error) error {
	file, err := c.openLock("start.lock")
	if err != nil {
		return err
	}
	defer func() { _ = unlock(file) }()
	if err := lockExclusive(ctx, file, "starting or stopping PostgreSQL", c.config.Progress); err != nil {
		return fmt.Errorf("lock %s: %w", file.Name(), err)
	}
	return work()
}

// lockExclusive waits longer than the process that holds the lock will wait for PostgreSQL.
func lockExclusive(ctx context.Context, file *os.File, work string, progress io.Writer) error {
	return waiting.For{Work: work, Limit: patience + 5*time.Minute, Progress: progress}.Until(ctx, func() (bool, error) { return tryLockExclusive(file) })
}

func (c *Cluster) openLock(name string) (*os.File, error) {
	file, err := os.OpenFile(filepath.Join(c.config.Dir, name), os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, fmt.Errorf("this user cannot use the data directory (run irs as its owner, or name another with --data-dir): %w", err)
	}
	return file, c.giveToDirOwner(file)
}
