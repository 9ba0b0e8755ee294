package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/store"
	"example.com/irs/web"
)

const lostKeyAdvice = "If the key is lost for good, see 'irs secret-key forget --help'"

func readSecretKey(path string) (key accounts.SecretKey, err error) {
	content, err := readKeyFile(path)
	if err == nil {
		key, err = accounts.NewSecretKey(content)
	}
	if err != nil {
		return key, fmt.Errorf("the secret key file %q cannot be used: %w. To make a first key, run 'openssl rand -base64 32 > FILE'. %s", path, err, lostKeyAdvice)
	}
	return key, nil
}

// encryptSecrets stops a server whose key does not suit the database, since nobody with two-step sign-in could then get in.
func encryptSecrets(ctx context.Context, config web.Config) error {
	encrypted, err := accounts.New(config.Store, config.Accounts).EncryptSecrets(ctx)
	if errors.Is(err, accounts.ErrNoSecretKey) || errors.Is(err, accounts.ErrWrongSecretKey) {
		return fmt.Errorf("%w: give that key with --secret-key-file. %s", err, lostKeyAdvice)
	}
	if encrypted > 0 && err == nil {
		config.Log.Info("encrypted two-step secrets: earlier backups still hold them as they were", "secrets", encrypted)
	}
	return err
}

func secretKeyCommand() *cobra.Command {
	return commandGroup("secret-key", "Change the key of the two-step secrets, or carry on without it", secretKeyChangeCommand(), secretKeyForgetCommand())
}

func secretKeyChangeCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "change OLD NEW",
		Short: "Encrypt the two-step secrets with another key",
		Long:  "Encrypt the two-step secrets with the key in the file NEW, in place of that in OLD. Then restart each server with NEW.",
		Args:  cobra.ExactArgs(2),
	}
	database := addDatabaseFlags(command)
	database.mustExist = true
	command.RunE = func(command *cobra.Command, args []string) error {
		old, oldErr := readSecretKey(args[0])
		next, nextErr := readSecretKey(args[1])
		if err := errors.Join(oldErr, nextErr); err != nil {
			return err
		}
		return database.use(command, func(ctx context.Context, db *store.Store) error {
			changed, err := accounts.New(db, accounts.Config{SecretKey: old}).ChangeSecretKey(ctx, identity.CommandActor(), next)
			if err == nil {
				command.PrintErrf("Secrets now encrypted with %s: %d. Restart each server with that key.\n", args[1], changed)
			}
			return err
		})
	}
	return command
}

func secretKeyForgetCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "forget --yes",
		Short: "Give up the secrets that a lost key encrypted, so that irs can start",
		Long: "Give up the two-step secrets that a lost key encrypted, and print whose they were. irs then starts with a new key, or none.\n" +
			"Those people still need a second step. They sign in with a recovery code, and set up their phone again.\n" +
			"For anyone with no code, an administrator turns off two-step sign-in, or you run 'irs user reset NAME'.",
		Args: cobra.NoArgs,
	}
	database := addDatabaseFlags(command)
	database.mustExist = true
	sure := command.Flags().Bool("yes", false, "go ahead, although it cannot be undone")
	command.RunE = func(command *cobra.Command, _ []string) error {
		if !*sure {
			return errors.New("this stops every authenticator app's codes from working, and cannot be undone: add --yes if the key is lost for good")
		}
		return database.use(command, func(ctx context.Context, db *store.Store) error {
			names, err := accounts.New(db, accounts.Config{}).ForgetSecretKey(ctx, identity.CommandActor())
			if err != nil {
				return err
			}
			command.PrintErrf("People who must now sign in with a recovery code, and set up their phone again: %d\n", len(names))
			for _, name := range names {
				fmt.Fprintln(command.OutOrStdout(), name)
			}
			return nil
		})
	}
	return command
}
