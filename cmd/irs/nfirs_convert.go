package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"example.com/irs/internal/nfirs"
	"example.com/irs/internal/nfirs/convert"
	"example.com/irs/internal/nfirs/crosswalk"
	"example.com/irs/questions"
)

type nfirsConversion struct {
	to, table, lookupPath, service string
	labels                         bool
}

func nfirsConvertCommand() *cobra.Command {
	var c nfirsConversion
	command := &cobra.Command{
		Use:   "convert FILE… --to jsonl|csv|irs",
		Short: "Convert NFIRS files to JSON Lines, CSV or draft IRS documents",
		Long: "Convert NFIRS files to JSON Lines or CSV, a row for each record, or join their tables into draft\n" +
			"IRS documents. What could not be read or carried is reported on standard error.\n\n" + nfirsFormats,
		Example: "  irs nfirs convert civiliancasualty.dbf --to csv --labels > casualties.csv\n" +
			"  irs nfirs convert basicincident.txt fireincident.txt --to irs --frs DW > drafts.jsonl",
		RunE: func(command *cobra.Command, paths []string) error {
			if err := c.validate(); err != nil {
				return err
			}
			files, err := openNFIRS(command, paths)
			if err != nil {
				return err
			}
			defer files.Close()
			problems := newNFIRSProblems(command.ErrOrStderr(), false)
			if c.to == "irs" {
				return problems.finish(c.drafts(command.OutOrStdout(), files, problems))
			}
			return problems.finish(c.rows(command.OutOrStdout(), files, problems))
		},
	}
	flags := command.Flags()
	flags.StringVar(&c.to, "to", "jsonl", "the `FORMAT` to write: jsonl, csv or irs")
	flags.BoolVar(&c.labels, "labels", false, "follow each coded column with its label")
	flags.StringVar(&c.lookupPath, "codelookup", "", "the release's codelookup `FILE` for --labels, if it is not beside the others")
	flags.StringVar(&c.table, "table", "", "write only the table or transfer record type of this `NAME`, such as 1005")
	flags.StringVar(&c.service, "frs", "", "the `CODE` of the service that the IRS drafts belong to")
	return command
}

func (c *nfirsConversion) validate() error {
	c.to, c.service = strings.ToLower(c.to), questions.Service.Normalise(c.service)
	switch {
	case c.to != "jsonl" && c.to != "csv" && c.to != "irs":
		return fmt.Errorf("--to must be jsonl, csv or irs, not %q", c.to)
	case c.to == "irs" && (c.labels || c.table != "" || c.lookupPath != ""):
		return errors.New("--labels, --codelookup and --table go with --to jsonl or csv")
	case c.to != "irs" && c.service != "":
		return errors.New("--frs goes with --to irs")
	case c.service != "" && questions.Service.Problem(c.service) != "":
		return fmt.Errorf("--frs %q is not a service's code, such as DW", c.service)
	}
	return nil
}

func (c *nfirsConversion) rows(out io.Writer, files *nfirs.Files, problems *nfirsProblems) (err error) {
	options := convert.Options{CSV: c.to == "csv", Table: strings.ToLower(c.table)}
	if c.labels || c.lookupPath != "" {
		if options.Labels, err = files.Lookup(c.lookupPath); err != nil {
			return err
		}
		if len(options.Labels) == 0 {
			problems.say("No codelookup table was found, so only incident types have labels. Name the release's with --codelookup.")
		}
	}
	rows, err := convert.Write(out, files.Readers, options, problems.report)
	if err == nil && problems.errors+problems.warnings > 0 {
		problems.say("Rows: %d. Errors: %d. Warnings: %d.", rows, problems.errors, problems.warnings)
	}
	return err
}

func (c *nfirsConversion) drafts(out io.Writer, files *nfirs.Files, problems *nfirsProblems) error {
	outcome, err := crosswalk.ToIRS(out, files.Readers, c.service, problems.report)
	if err != nil {
		return err
	}
	if len(outcome.Lost) > 0 {
		problems.say("Not carried, by module and field, with the number of incidents (each draft's notes list its own):")
	}
	for _, name := range slices.Sorted(maps.Keys(outcome.Lost)) {
		problems.say("  %-24s %d", name, outcome.Lost[name])
	}
	problems.say("Drafts: %d. Errors: %d. Warnings: %d.", outcome.Drafts, problems.errors, problems.warnings)
	return nil
}
