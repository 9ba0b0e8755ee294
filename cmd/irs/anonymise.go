package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/privacy"
	"example.com/irs/internal/retention"
	"example.com/irs/internal/store"
	"example.com/irs/questions"
)

func anonymiseCommand() *cobra.Command {
	var service, before string
	var dryRun bool
	command := &cobra.Command{
		Use:   "anonymise --frs CODE --before DATE",
		Short: "Remove the personal details of a service's old incidents, for good",
		Long: "Do now what a retention period does, to the incidents that a service attended before a day.\n\n" +
			"Names, free text, attachments, registrations and most of the address go, from the history and queries too. Co-ordinates are coarsened.\n" +
			"Incidents on hold are left alone. It cannot be undone. It can be stopped, and run again to finish.",
		Example: "  irs anonymise --frs DW --before 2019-04-01 --dry-run",
		Args:    cobra.NoArgs,
	}
	db := addDatabaseFlags(command)
	command.Flags().StringVar(&service, "frs", "", "the `CODE` of the service that attended")
	command.Flags().StringVar(&before, "before", "", "anonymise calls before this `DATE`, like 2019-04-01")
	command.Flags().BoolVar(&dryRun, "dry-run", false, "count what would be done, and change nothing")
	command.RunE = func(command *cobra.Command, _ []string) error {
		day, err := time.ParseInLocation(time.DateOnly, before, questions.London)
		switch {
		case strings.TrimSpace(service) == "":
			return errors.New("say whose incidents with --frs, like --frs DW")
		case err != nil:
			return errors.New("give --before as a day, like 2019-04-01")
		}
		due := privacy.Due{Service: strings.ToUpper(strings.TrimSpace(service)), Before: day}
		return db.use(command, func(ctx context.Context, db *store.Store) error {
			return anonymise(ctx, command, retention.New(db, time.Now), due, dryRun)
		})
	}
	return command
}

func anonymise(ctx context.Context, command *cobra.Command, keeper *retention.Keeper, due privacy.Due, dryRun bool) error {
	preview, err := keeper.Preview(ctx, identity.CommandActor(), due)
	if err != nil {
		return err
	}
	if dryRun {
		_, err = fmt.Fprintf(command.OutOrStdout(), "Would anonymise %s called before %s: %d not yet published, %s, %d held back. Nothing was changed.\n",
			privacy.Count(preview.Incidents, "incident"), due.Day(), preview.Unpublished, privacy.Count(preview.Attachments, "attachment"), preview.Held)
		return err
	}
	told := time.Now()
	run, err := keeper.Anonymise(ctx, identity.CommandActor(), due, func(done, total int) error {
		if time.Since(told) > 5*time.Second {
			told = time.Now()
			command.PrintErrf("Anonymised %d of %d\n", done, total)
		}
		return nil
	})
	if err != nil {
		return fmt.Errorf("stopped after %s, and can be run again to finish: %w", privacy.Count(run.Incidents, "incident"), err)
	}
	_, err = fmt.Fprintf(command.OutOrStdout(), "Anonymised %s called before %s, and held back %d.\n", privacy.Count(run.Incidents, "incident"), due.Day(), preview.Held)
	if err == nil && len(run.Damaged) > 0 {
		command.PrintErrf("These are damaged, so could not be anonymised: %s\n", strings.Join(run.Damaged, ", "))
		return errInputHasProblems
	}
	return err
}
