//go:build unix

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"syscall"
	"time"

	"example.com/irs/internal/postgres"
)

// bytesPerIncident allows for the file, both databases and the baseline's copy; spare is for the write-ahead log.
const (
	bytesPerIncident = 8 << 10
	spare            = 6 << 30
)

// rig is the binary, a private cluster with the product's own settings, and a small and a large database in it.
type rig struct {
	options
	home         string
	cluster      *postgres.Cluster
	small, large *installation
}

func newRig(ctx context.Context, o options) (r *rig, err error) {
	var disk syscall.Statfs_t
	if err := syscall.Statfs(o.dir, &disk); err != nil {
		return nil, fmt.Errorf("--dir %s: %w", o.dir, err)
	}
	if free, need := float64(disk.Bavail)*float64(disk.Bsize), float64(o.size)*bytesPerIncident+spare; free < need {
		return nil, fmt.Errorf("%s has %.0f GB free, and this size needs %.0f: name another --dir, or a smaller --size", o.dir, free/1e9, need/1e9)
	}
	r = &rig{options: o, home: filepath.Join(o.dir, "irs-bench-"+strconv.Itoa(o.size))}
	r.small, r.large = &installation{rig: r, name: "small", size: o.size / 10}, &installation{rig: r, name: "large", size: o.size}
	if err := os.Mkdir(r.home, 0o711); errors.Is(err, os.ErrExist) && !o.keep {
		return nil, fmt.Errorf("%s is left from another run: remove it, or use it with --keep", r.home)
	}
	if _, err = output(exec.CommandContext(ctx, "go", "build", "-o", r.file("irs"), "example.com/irs/cmd/irs")); err == nil {
		r.cluster, err = postgres.Start(ctx, postgres.Config{Dir: r.file("data"), Progress: os.Stderr})
	}
	if err != nil {
		return nil, errors.Join(err, r.close())
	}
	version, err := r.sql(ctx, postgres.Database, "show server_version")
	log.Printf("%d cores, %s, PostgreSQL %s", runtime.NumCPU(), runtime.Version(), version)
	return r, err
}

func (r *rig) close() error {
	err := errors.Join(r.small.stop(), r.large.stop())
	if r.cluster != nil {
		err = errors.Join(err, r.cluster.Close())
	}
	if r.keep {
		return err
	}
	return errors.Join(err, os.RemoveAll(r.home))
}

func (r *rig) file(name string) string { return filepath.Join(r.home, name) }

// irs prepares a command of the product, on one of the cluster's databases.
func (r *rig) irs(ctx context.Context, database string, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, r.file("irs"), args...)
	command.Env = []string{"IRS_DATABASE_URL=" + r.cluster.URL(database)}
	return command
}

// sql runs statements with psql, and returns what they select.
func (r *rig) sql(ctx context.Context, database string, statements ...string) (string, error) {
	psql, err := postgres.Program(ctx, "psql")
	if err != nil {
		return "", err
	}
	args := []string{"-XAtq", "-v", "ON_ERROR_STOP=1", "-d", r.cluster.URL(database)}
	for _, statement := range statements {
		args = append(args, "-c", statement)
	}
	return output(exec.CommandContext(ctx, psql, args...))
}

// emptyDatabase makes a database with the product's tables and no incidents.
func (r *rig) emptyDatabase(ctx context.Context, name string) error {
	if _, err := r.sql(ctx, postgres.Database, "drop database if exists "+name, "create database "+name); err != nil {
		return err
	}
	if _, err := output(r.irs(ctx, name, "export", "--format", "jsonl")); err != nil { // any command migrates
		return err
	}
	_, err := r.sql(ctx, name, "checkpoint")
	return err
}

func output(command *exec.Cmd) (string, error) {
	var out bytes.Buffer
	_, err := measure(command, &out)
	return string(bytes.TrimSpace(out.Bytes())), err
}

// cost is what one run of a program took.
type cost struct {
	elapsed time.Duration
	peakMB  float64
}

func measure(command *exec.Cmd, out io.Writer) (cost, error) {
	var complaints bytes.Buffer
	command.Stdout, command.Stderr = out, &complaints
	started := time.Now()
	if err := command.Run(); err != nil {
		return cost{}, fmt.Errorf("%s: %w\n%s", filepath.Base(command.Path), err, complaints.Bytes())
	}
	spent := cost{elapsed: time.Since(started)}
	if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
		if spent.peakMB = float64(usage.Maxrss) / 1e6; runtime.GOOS != "darwin" {
			spent.peakMB *= 1024
		}
	}
	return spent, nil
}
