//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/irs/internal/postgres"
	"example.com/irs/rules"
)

const savers = 8

// save posts pages as fast as the server takes them, and then has pgbench run the statements that one such post sent.
func save(ctx context.Context, r *rig) error {
	in := r.large
	if err := in.serve(ctx); err != nil {
		return err
	}
	people := make([]*browser, savers)
	for i := range people {
		var err error
		if people[i], err = in.person(ctx, rules.Officer, ourService, ""); err != nil {
			return err
		}
	}
	drafts, err := in.openDrafts(ctx, people)
	if err != nil {
		return err
	}
	ours, err := in.saveRate(ctx, drafts)
	if err != nil {
		return err
	}
	statements, err := in.overhear(ctx, drafts[0])
	if err != nil {
		return err
	}
	theirs, err := in.pgbench(ctx, drafts, statements)
	if err != nil {
		return err
	}
	result{
		fmt.Sprintf("Save a page, %d clients", savers), perSecond(ours),
		fmt.Sprintf("pgbench, the same %d statements: %s", len(statements), perSecond(theirs)), ours / theirs,
	}.atLeast(1.0 / 3)
	return nil
}

func (in *installation) saveRate(ctx context.Context, drafts []*draft) (float64, error) {
	var (
		saves   atomic.Int64
		clients errgroup.Group
	)
	started := time.Now()
	for _, d := range drafts {
		clients.Go(func() error {
			for ; time.Since(started) < in.duration; saves.Add(1) {
				if err := d.save(ctx); err != nil {
					return err
				}
			}
			return nil
		})
	}
	if err := clients.Wait(); err != nil {
		return 0, err
	}
	elapsed := time.Since(started)
	versions, err := in.stored(ctx, "version - 1", drafts...)
	if err == nil && int64(versions) != saves.Load() {
		err = fmt.Errorf("%d saves made %d versions", saves.Load(), versions)
	}
	return float64(versions) / elapsed.Seconds(), err
}

var (
	placeholder = regexp.MustCompile(`\$\d+`)
	tps         = regexp.MustCompile(`tps = ([\d.]+)`)
)

// pgbench replays the first draft's save on every draft, each from its own client, and returns the rate.
func (in *installation) pgbench(ctx context.Context, drafts []*draft, statements []statement) (float64, error) {
	id, idErr := in.stored(ctx, "id", drafts[0])
	version, versionErr := in.stored(ctx, "version", drafts[0])
	program, err := postgres.Program(ctx, "pgbench")
	if err := errors.Join(idErr, versionErr, err); err != nil {
		return 0, err
	}
	variables := map[string]string{strconv.Itoa(id): ":id", drafts[0].number: ":number", strconv.Itoa(version): ":version"}
	script := fmt.Sprintf("\\set id %d + :client_id\n\\set number %s + :client_id\n\\set version :version + 1\n", id, drafts[0].number)
	// The extended protocol, with nothing prepared beforehand, is how the product sends them.
	args := []string{
		"-n", "-M", "extended", "-c", strconv.Itoa(len(drafts)), "-T", strconv.Itoa(int(in.duration.Seconds())),
		"-f", in.file("save.sql"), "-D", "version=100000000",
	}
	for i, s := range statements {
		script += placeholder.ReplaceAllStringFunc(s.text, func(mark string) string {
			n, _ := strconv.Atoi(mark[1:]) // the pattern matched digits
			value := s.values[n-1]
			switch {
			case value == nil:
				return "null"
			case *value == "": // pgbench takes no empty variable
				return "''"
			case variables[*value] != "":
				return variables[*value]
			}
			name := fmt.Sprintf("s%d_%d", i, n)
			args = append(args, "-D", name+"="+*value)
			return ":" + name
		}) + ";\n"
	}
	if err := os.WriteFile(in.file("save.sql"), []byte(script), 0o600); err != nil {
		return 0, err
	}
	printed, err := output(exec.CommandContext(ctx, program, append(args, in.cluster.URL(in.name))...))
	if err != nil {
		return 0, err
	}
	rate := tps.FindStringSubmatch(printed)
	if rate == nil {
		return 0, errors.New("pgbench gave no rate: " + printed)
	}
	return strconv.ParseFloat(rate[1], 64)
}
