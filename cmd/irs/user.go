package main

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/store"
	"example.com/irs/rules"
)

const roleUsage = "the `ROLE`: officer, qa, admin or national, or for a system control or mis"

func userCommand() *cobra.Command {
	return commandGroup("user", "Add a user, or let one back in", userAddCommand(), userResetCommand())
}

func userAddCommand() *cobra.Command {
	var (
		profile   identity.Profile
		role      string
		fromStdin bool
	)
	command := &cobra.Command{
		Use:   "add NAME --role ROLE [--frs CODE] [--password-stdin]",
		Short: "Add a user",
		Long: "Add a user. Without --password-stdin, a password is made up and printed.\n" +
			"An admin with no --frs is a national administrator, who manages services, their administrators and national users.",
		Example: "  irs user add chief --role admin --frs DW",
		Args:    cobra.ExactArgs(1),
	}
	database := addDatabaseFlags(command)
	command.Flags().StringVar(&role, "role", "", roleUsage)
	command.Flags().StringVar(&profile.Service, "frs", "", "the `CODE` of the user's service, such as DW")
	command.Flags().StringVar(&profile.Station, "station", "", "the `CODE` of the user's station, such as FDW20")
	command.Flags().StringVar(&profile.FullName, "full-name", "", "the `NAME` shown on pages")
	command.Flags().StringVar(&profile.Email, "email", "", "the user's email `ADDRESS`, for notices and for single sign-on")
	command.Flags().BoolVar(&fromStdin, "password-stdin", false, "read the password from the first line of standard input")
	cobra.CheckErr(command.MarkFlagRequired("role"))
	command.RunE = func(command *cobra.Command, args []string) (err error) {
		profile.Name = args[0]
		if profile.Role, err = rules.ParseRole(role); err != nil {
			return err
		}
		password := strings.ToLower(rand.Text()[:20])
		if fromStdin {
			if password, err = readPassword(command.InOrStdin()); err != nil {
				return err
			}
		}
		return database.use(command, func(ctx context.Context, db *store.Store) error {
			user, err := accounts.New(db, accounts.Config{}).AddUser(ctx, identity.CommandActor(), profile, password)
			if err != nil {
				return err
			}
			if fromStdin {
				command.PrintErrf("Added %s.\n", user.Name)
				return nil
			}
			command.PrintErrf("Added %s, with this password:\n", user.Name)
			_, err = fmt.Fprintln(command.OutOrStdout(), password)
			return err
		})
	}
	return command
}

func readPassword(input io.Reader) (string, error) {
	line, err := bufio.NewReader(io.LimitReader(input, 8*identity.MaxPassword)).ReadString('\n')
	if err != nil && !errors.Is(err, io.EOF) {
		return "", fmt.Errorf("read the password: %w", err)
	}
	if line = strings.TrimPrefix(strings.TrimRight(line, "\r\n"), "\uFEFF"); line == "" {
		return "", errors.New("there is no password on standard input")
	}
	return line, nil
}

func userResetCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "reset NAME",
		Short: "Let a locked-out user back in",
		Long: "Enable a user, turn off their two-step sign-in, and print a one-time link with which they can set a password.\n" +
			"The link is a path: put the site's address in front of it.",
		Args: cobra.ExactArgs(1),
	}
	database := addDatabaseFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		return database.use(command, func(ctx context.Context, db *store.Store) error {
			secret, err := accounts.New(db, accounts.Config{}).Rescue(ctx, identity.CommandActor(), args[0])
			if fault.Is(err, fault.NotFound) {
				return fmt.Errorf("there is no user named %q", args[0])
			}
			if err == nil {
				_, err = fmt.Fprintln(command.OutOrStdout(), "/reset/"+secret)
			}
			return err
		})
	}
	return command
}
