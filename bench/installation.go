//go:build unix

package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"time"

	"example.com/irs/internal/invent"
	"example.com/irs/questions"
)

// year is the reporting year that every generated incident falls in.
const year = 2024

// installation is one database of generated incidents, and its server.
type installation struct {
	*rig
	name string
	size int
	// before, if set, is a command that load runs on the empty database.
	before []string

	loaded   bool
	exported *cost
	server   *exec.Cmd
	address  string
}

// load fills the database afresh with irs import, and returns what the import took.
func (in *installation) load(ctx context.Context) (cost, error) {
	log.Printf("generating %d incidents", in.size)
	file, err := os.Create(in.file(in.name + ".jsonl"))
	if err != nil {
		return cost{}, err
	}
	defer func() { _ = os.Remove(file.Name()) }() // the folder's removal reports what matters
	_, err = measure(in.irs(ctx, in.name, "generate", "--count", strconv.Itoa(in.size), "--year", strconv.Itoa(year)), file)
	if err := errors.Join(err, file.Sync(), file.Close(), in.emptyDatabase(ctx, in.name)); err != nil {
		return cost{}, err
	}
	if in.before != nil {
		if _, err := output(in.irs(ctx, in.name, in.before...)); err != nil {
			return cost{}, err
		}
	}
	log.Print("importing them")
	spent, err := measure(in.irs(ctx, in.name, "import", file.Name()), io.Discard)
	if err != nil {
		return spent, err
	}
	// Autovacuum would do the same within minutes, but in the middle of a later trial.
	if _, err := in.sql(ctx, in.name, "vacuum analyze", "checkpoint"); err != nil {
		return spent, err
	}
	if in.loaded = in.isLoaded(ctx); !in.loaded {
		return spent, errors.New("the import did not store every incident")
	}
	return spent, nil
}

func (in *installation) isLoaded(ctx context.Context) bool {
	count, err := in.sql(ctx, in.name, "select count(*) from incidents where number like 'G%'")
	return err == nil && count == strconv.Itoa(in.size)
}

// serve loads the database if no trial has, and starts its server if none is running.
func (in *installation) serve(ctx context.Context) (err error) {
	if !in.loaded && !in.isLoaded(ctx) {
		if _, err := in.load(ctx); err != nil {
			return err
		}
	}
	if in.loaded = true; in.server == nil {
		in.server, in.address, err = in.start(ctx, in.cluster.URL(in.name))
	}
	return err
}

// importInvented imports incidents that have been altered on the way.
func (in *installation) importInvented(ctx context.Context, count int, alter func(n int, d *questions.Document)) error {
	inventor, _ := invent.Year(1, year, time.Now()) // the year is past
	file, err := os.Create(in.file(in.name + "-invented.jsonl"))
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(file.Name()) }() // the folder's removal reports what matters
	out := bufio.NewWriter(file)
	for n := range count {
		d := inventor.Incident(n, count)
		alter(n, d)
		_, _ = out.Write(append(d.AppendJSON(nil), '\n')) // Flush reports it
	}
	if err := errors.Join(out.Flush(), file.Close()); err != nil {
		return err
	}
	_, err = output(in.irs(ctx, in.name, "import", file.Name()))
	return err
}

// start runs irs serve on a free port of the loopback interface.
func (r *rig) start(ctx context.Context, databaseURL string) (server *exec.Cmd, address string, err error) {
	logFile, err := os.OpenFile(r.file("serve.log"), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return nil, "", err
	}
	defer logFile.Close()
	server = r.irs(ctx, "", "serve", "--addr", "127.0.0.1:0", "--database-url", databaseURL)
	server.Stderr = logFile
	said, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		return nil, "", err
	}
	line, _ := bufio.NewReader(said).ReadString('\n') // a server that failed says nothing
	_, address, ready := strings.Cut(strings.TrimSpace(line), "ready at ")
	if !ready {
		logged, _ := os.ReadFile(logFile.Name())
		return nil, "", errors.Join(fmt.Errorf("irs serve did not start: %s", logged), stop(server))
	}
	return server, address, nil
}

func (in *installation) stop() error { return stop(in.server) }

func stop(server *exec.Cmd) error {
	if server == nil {
		return nil
	}
	_ = server.Process.Signal(syscall.SIGTERM) // Wait reports a server that has already gone
	return server.Wait()
}
