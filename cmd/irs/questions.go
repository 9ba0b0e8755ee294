package main

import (
	"encoding/json"

	"github.com/spf13/cobra"

	"example.com/irs/internal/reference"
)

func questionsCommand() *cobra.Command {
	var asJSON bool
	command := &cobra.Command{
		Use:   "questions",
		Short: "List the questions and when each is asked",
		Args:  cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			if !asJSON {
				return reference.Questions().WriteText(command.OutOrStdout())
			}
			out := json.NewEncoder(command.OutOrStdout())
			out.SetEscapeHTML(false)
			return out.Encode(reference.Questions())
		},
	}
	command.Flags().BoolVar(&asJSON, "json", false, "print JSON, with every question's codes and labels")
	return command
}
