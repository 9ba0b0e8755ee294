package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"example.com/irs/internal/nfirs"
	"example.com/irs/internal/nfirs/edits"
)

const nfirsFormats = "It reads NFIRS 4.1 dBase tables, the 5.0 Public Data Release as dBase or text, and 5.0 transfer\n" +
	"files, and tells which from their content. - is standard input. It needs no database."

func nfirsCommand() *cobra.Command {
	return commandGroup("nfirs", "Convert and check files of the US National Fire Incident Reporting System",
		nfirsConvertCommand(), nfirsCheckCommand())
}

func openNFIRS(command *cobra.Command, paths []string) (*nfirs.Files, error) {
	if len(paths) == 0 {
		return nil, fmt.Errorf("name at least one file, or - for standard input\nSee '%s --help'", command.CommandPath())
	}
	signal.Reset(os.Interrupt, syscall.SIGTERM) // there is nothing to finish, so the first one ends it
	return nfirs.Open(paths, command.InOrStdin())
}

// nfirsProblems prints problems and counts them.
type nfirsProblems struct {
	out              *bufio.Writer // which keeps a failure to write for Flush
	asJSON           bool
	errors, warnings int
}

func newNFIRSProblems(w io.Writer, asJSON bool) *nfirsProblems {
	return &nfirsProblems{out: bufio.NewWriter(w), asJSON: asJSON}
}

func (n *nfirsProblems) report(p nfirs.Problem) {
	switch p.Severity {
	case nfirs.Error:
		n.errors++
	case nfirs.Warning:
		n.warnings++
	case nfirs.Information:
	}
	if n.asJSON {
		_ = json.NewEncoder(n.out).Encode(p)
	} else {
		n.say("%s", p)
	}
}

func (n *nfirsProblems) say(format string, args ...any) {
	_, _ = fmt.Fprintf(n.out, format+"\n", args...)
}

// finish returns what the command should, given how its work ended.
func (n *nfirsProblems) finish(err error) error {
	if err = cmp.Or(err, n.out.Flush()); err == nil && n.errors+n.warnings > 0 {
		return errInputHasProblems
	}
	return err
}

func nfirsCheckCommand() *cobra.Command {
	var asJSON bool
	var lookupPath string
	command := &cobra.Command{
		Use:   "check FILE…",
		Short: "Check NFIRS files' types, lengths, codes, keys, modules and relational edits",
		Long: "Check NFIRS files' types, lengths, codes, keys, modules and relational edits. Give all the tables\n" +
			"of a release together: it says which edits could not run for lack of one.\n\n" + nfirsFormats,
		Example: "  irs nfirs check basicincident.txt fireincident.txt civiliancasualty.txt",
		RunE: func(command *cobra.Command, paths []string) error {
			files, err := openNFIRS(command, paths)
			if err != nil {
				return err
			}
			defer files.Close()
			lookup, err := files.Lookup(lookupPath)
			if err != nil {
				return err
			}
			problems := newNFIRSProblems(command.OutOrStdout(), asJSON)
			summary, err := edits.Check(files.Readers, lookup, problems.report)
			if err == nil {
				err = problems.summarise(summary)
			}
			return problems.finish(err)
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print a line of JSON for each finding, then one with the totals")
	command.Flags().StringVar(&lookupPath, "codelookup", "", "the release's codelookup `FILE`, if it is not beside the others")
	return command
}

func (n *nfirsProblems) summarise(summary edits.Summary) error {
	if n.asJSON {
		return json.NewEncoder(n.out).Encode(struct {
			Errors   int `json:"errors"`
			Warnings int `json:"warnings"`
			edits.Summary
		}{n.errors, n.warnings, summary})
	}
	for _, notRun := range summary.NotRun {
		n.say("%s", notRun)
	}
	if summary.Partial > 0 {
		n.say("Incidents that these files change but do not add, so not checked for missing records: %d", summary.Partial)
	}
	n.say("Records: %d. Errors: %d. Warnings: %d.", summary.Records, n.errors, n.warnings)
	return nil
}
