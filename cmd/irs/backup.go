package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"example.com/irs/internal/backup"
)

func backupCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "backup FILE",
		Short: "Write the whole database to one file, even while it is being served",
		Long: "Write the whole database, as it was at one moment, to FILE, or with - to standard output.\n" +
			"It is safe while irs is serving. An earlier FILE is replaced only once the new one is whole.\n" +
			"The file holds personal data, and only its owner can read it. To encrypt it with age, give a recipient or a passphrase.",
		Example: "  irs backup irs.backup\n  irs backup --recipients-file recipients.txt irs.backup.age",
		Args:    oneFile,
	}
	flags := addDatabaseFlags(command)
	flags.mustExist = true
	keys := addEncryptionFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		path := args[0]
		if out, isFile := command.OutOrStdout().(*os.File); path == "-" && isFile && term.IsTerminal(int(out.Fd())) {
			return errors.New("a backup is not text: name a file, or send standard output to a pipe")
		}
		if target, err := filepath.EvalSymlinks(path); err == nil {
			path = target // so that what a link leads to is also replaced whole
		}
		recipients, err := keys.forEncrypting(command)
		if err != nil {
			return err
		}
		// It does not migrate, so a new release can back up a database before it upgrades it.
		db, err := flags.open(command)
		if err != nil {
			return err
		}
		var made backup.Summary
		err = writeOut(command, path, func(w io.Writer) error {
			return backup.Encrypt(w, recipients, func(w io.Writer) (err error) {
				made, err = backup.Write(command.Context(), db.Store, w, release(), time.Now())
				return err
			})
		})
		if err == nil && len(recipients) > 0 {
			command.PrintErrf("Backed up %s. It is encrypted.\n", describeBackup(made))
		} else if err == nil {
			command.PrintErrf("Backed up %s.\n", describeBackup(made))
		}
		return errors.Join(err, db.close())
	}
	return command
}

func restoreCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "restore FILE",
		Short: "Load a backup into an empty database",
		Long: "Load a backup from FILE, or with - from standard input, into a database that holds no data.\n" +
			"It loads all or nothing, and never overwrites. A backup from an older release is brought up to date.",
		Example: "  irs restore --data-dir /var/lib/irs-restored irs.backup\n  irs restore --check --identity backup.key irs.backup.age",
		Args:    oneFile,
	}
	flags := addDatabaseFlags(command)
	onlyCheck := command.Flags().Bool("check", false, "only check that the file is whole; needs no database")
	keys := addDecryptionFlags(command)
	command.RunE = func(command *cobra.Command, args []string) error {
		identities, err := keys.forDecrypting()
		if err != nil {
			return err
		}
		name, input := "standard input", command.InOrStdin()
		if args[0] != "-" {
			file, err := os.Open(args[0])
			if err != nil {
				return err
			}
			defer file.Close()
			name, input = args[0], file
		}
		// Where the file can be read twice, a bad one is refused before any cluster is made.
		seeker, again := rereadable(input)
		plain, encrypted, err := backup.Decrypt(input, identities)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if len(identities) > 0 && !encrypted {
			command.PrintErrf("No key is needed for %s, which is not encrypted.\n", name)
		}
		if again || *onlyCheck {
			found, err := backup.Check(command.Context(), plain)
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			if *onlyCheck {
				fmt.Fprintf(command.OutOrStdout(), "The backup is whole: %s.\n", describeBackup(found))
				return nil
			}
			if _, err := seeker.Seek(0, io.SeekStart); err != nil {
				return err
			}
			if plain, _, err = backup.Decrypt(input, identities); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
		return restore(command, flags, name, plain)
	}
	return command
}

func restore(command *cobra.Command, flags *databaseFlags, name string, input io.Reader) error {
	db, err := flags.open(command)
	if err != nil {
		return err
	}
	restored, err := backup.Restore(command.Context(), db.Store, input)
	if err != nil {
		return errors.Join(fmt.Errorf("restore %s: %w", name, err), db.close())
	}
	if len(restored.Added) > 0 {
		command.PrintErrf("These are not part of irs, and were restored without their indexes, defaults or constraints: %s\n", strings.Join(restored.Added, ", "))
	}
	command.PrintErrf("Restored %s.\n", describeBackup(restored))
	return db.close()
}

func rereadable(input io.Reader) (io.Seeker, bool) {
	seeker, is := input.(io.Seeker)
	if !is {
		return nil, false
	}
	at, err := seeker.Seek(0, io.SeekCurrent)
	return seeker, err == nil && at == 0
}

func oneFile(command *cobra.Command, args []string) error {
	if len(args) != 1 || args[0] == "" {
		return fmt.Errorf("name one file, as in '%s irs.backup'", command.CommandPath())
	}
	return nil
}

func describeBackup(s backup.Summary) string {
	return fmt.Sprintf("the database as it was at %s under irs %s (incidents: %d, history entries: %d, accounts: %d, tables: %d)",
		s.MadeAt.Format(time.RFC3339), s.Release, s.Rows["incidents"], s.Rows["history"], s.Rows["users"], len(s.Rows))
}
