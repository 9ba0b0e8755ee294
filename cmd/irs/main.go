// Command irs is the Incident Recording System. Each file here holds one command's flags and wiring,
// and may import anything in the module.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"
	_ "time/tzdata" // Europe/London must be known on a machine that has no zone files

	"github.com/spf13/cobra"
)

func commands() []*cobra.Command {
	return []*cobra.Command{
		serveCommand(),
		checkCommand(),
		importCommand(),
		exportCommand(),
		countCommand(),
		statisticsCommand(),
		userCommand(),
		secretKeyCommand(),
		tokenCommand(),
		gazetteerCommand(),
		areasCommand(),
		questionsCommand(),
		generateCommand(),
		reportCommand(),
		nfirsCommand(),
		anonymiseCommand(),
		backupCommand(),
		restoreCommand(),
	}
}

// errInputHasProblems is what a command returns once it has reported errors or warnings in its input.
// The exit status is then 1. Any other error means that the command could not run, and is 2.
var errInputHasProblems = errors.New("the input has errors or warnings")

// version is set when a release is built, with -ldflags "-X main.version=…".
var version string

// heapFloor is never touched, so it takes no memory. The collector counts it all the same, and so does not run
// every few requests or rows, as it would with the small heap that a server or an import has.
const heapFloor = 24 << 20

func main() {
	floor := make([]byte, heapFloor)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks the command to finish. A second one ends the process at once.
	context.AfterFunc(ctx, stop)
	status := run(ctx, rootCommand())
	runtime.KeepAlive(floor)
	os.Exit(status)
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "irs",
		Short: "Incident Recording System for UK fire and rescue services",
		Long: "Incident Recording System for UK fire and rescue services.\n\n" +
			"Exit status: 0 done; 1 the input has errors or warnings; 2 the command could not run.",
		Version:       release(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetFlagErrorFunc(func(command *cobra.Command, err error) error {
		return fmt.Errorf("%w\nSee '%s --help'", err, command.CommandPath())
	})
	root.AddCommand(commands()...)
	return root
}

// run executes the command line, and returns the exit status.
func run(ctx context.Context, root *cobra.Command) int {
	switch err := root.ExecuteContext(ctx); {
	case err == nil:
		return 0
	case errors.Is(err, errInputHasProblems):
		return 1
	default:
		root.PrintErrln("irs:", err)
		return 2
	}
}

// commandGroup is a command that only holds others. Unlike cobra's own, it fails on one that it does not know.
func commandGroup(use, short string, members ...*cobra.Command) *cobra.Command {
	group := &cobra.Command{Use: use, Short: short, Args: cobra.NoArgs, RunE: func(command *cobra.Command, _ []string) error { return command.Help() }}
	group.AddCommand(members...)
	return group
}

func release() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
