package main

import (
	"bufio"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"example.com/irs/internal/invent"
)

func generateCommand() *cobra.Command {
	var (
		count, year int
		seed        uint64
	)
	command := &cobra.Command{
		Use:   "generate --count N",
		Short: "Write invented, valid incidents as JSON Lines",
		Long: "Write invented, valid incidents as JSON Lines, in the national mix of incident types and spread over the services.\n" +
			"The same flags give the same incidents. Needs no database.",
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if count < 0 || !command.Flags().Changed("count") {
				return errors.New("say how many incidents with --count, such as --count 1000")
			}
			inventor, started := invent.Year(seed, year, time.Now())
			if !started || year < 1900 {
				return fmt.Errorf("--year %d: give a year from 1900 whose April has come, since a call cannot be in the future", year)
			}
			out := bufio.NewWriterSize(command.OutOrStdout(), 1<<16)
			for n := 0; n < count && command.Context().Err() == nil; n++ {
				if _, err := out.Write(append(inventor.Incident(n, count).AppendJSON(out.AvailableBuffer()), '\n')); err != nil {
					return err
				}
			}
			return errors.Join(out.Flush(), command.Context().Err())
		},
	}
	command.Flags().IntVar(&count, "count", 0, "how many incidents")
	command.Flags().Uint64Var(&seed, "seed", 1, "which incidents: another seed gives others, with other numbers")
	command.Flags().IntVar(&year, "year", time.Now().AddDate(-1, -3, 0).Year(), "the reporting year, which starts in April")
	return command
}
