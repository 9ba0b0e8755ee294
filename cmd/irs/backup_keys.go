package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"filippo.io/age"
	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// backupKeys are the flags that encrypt a backup, or open one.
type backupKeys struct {
	recipients, recipientFiles, identityFiles []string
	passphraseFile                            string
}

func addEncryptionFlags(command *cobra.Command) *backupKeys {
	k, flags := &backupKeys{}, command.Flags()
	flags.StringArrayVar(&k.recipients, "recipient", nil, "encrypt with age for the public `KEY`, which starts age1; may be repeated")
	flags.StringArrayVar(&k.recipientFiles, "recipients-file", nil, "encrypt with age for each public key in `FILE`")
	flags.StringVar(&k.passphraseFile, "passphrase-file", "", "encrypt with age, using the first line of `FILE` as the passphrase")
	return k
}

func addDecryptionFlags(command *cobra.Command) *backupKeys {
	k, flags := &backupKeys{}, command.Flags()
	flags.StringArrayVar(&k.identityFiles, "identity", nil, "open an encrypted backup with the private key in `FILE`, as age-keygen writes it")
	flags.StringVar(&k.passphraseFile, "passphrase-file", "", "open an encrypted backup with the passphrase on the first line of `FILE`")
	return k
}

// forEncrypting never quotes a key, which may be a private one given by mistake.
func (k *backupKeys) forEncrypting(command *cobra.Command) (all []age.Recipient, _ error) {
	add := func(source string, text []byte) error {
		some, err := age.ParseRecipients(bytes.NewReader(bytes.TrimSpace(text)))
		if all = append(all, some...); err != nil {
			return fmt.Errorf("%s must give public keys that start age1, one to a line, as 'age-keygen -y' prints them", source)
		}
		return nil
	}
	for _, key := range k.recipients {
		if err := add("--recipient", []byte(key)); err != nil {
			return nil, err
		}
	}
	for _, file := range k.recipientFiles {
		text, err := readKeyText(file)
		if err == nil {
			err = add(file, text)
		}
		if err != nil {
			return nil, err
		}
	}
	// An empty name, as from a variable that is not set, must not leave a backup unencrypted.
	if !command.Flags().Changed("passphrase-file") {
		return all, nil
	}
	if len(all) > 0 {
		return nil, errors.New("encrypt for recipients or with a passphrase: age cannot do both")
	}
	passphrase, err := k.passphrase()
	if err != nil {
		return nil, err
	}
	recipient, err := age.NewScryptRecipient(passphrase)
	return []age.Recipient{recipient}, err
}

func (k *backupKeys) forDecrypting() (all []age.Identity, _ error) {
	for _, file := range k.identityFiles {
		text, err := readKeyText(file)
		if err != nil {
			return nil, err
		}
		some, err := age.ParseIdentities(bytes.NewReader(text))
		if all = append(all, some...); err != nil {
			return nil, fmt.Errorf("%s must hold a private key that starts AGE-SECRET-KEY-, as age-keygen writes it", file)
		}
	}
	if k.passphraseFile == "" {
		return all, nil
	}
	passphrase, err := k.passphrase()
	if err != nil {
		return nil, err
	}
	identity, err := age.NewScryptIdentity(passphrase)
	return append(all, identity), err
}

func (k *backupKeys) passphrase() (string, error) {
	text, err := readKeyText(k.passphraseFile)
	if err != nil {
		return "", fmt.Errorf("--passphrase-file: %w", err)
	}
	line, _, _ := strings.Cut(string(text), "\n")
	if line = strings.TrimSuffix(line, "\r"); line == "" {
		return "", fmt.Errorf("there is no passphrase on the first line of %s", k.passphraseFile)
	}
	return line, nil
}

// readKeyText is readKeyFile for text, which Notepad and PowerShell may have saved with a byte order mark or as UTF-16.
func readKeyText(path string) ([]byte, error) {
	content, err := readKeyFile(path)
	if err != nil {
		return nil, err
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), content)
	return text, err
}

func readKeyFile(path string) ([]byte, error) {
	const most = 64 << 10
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, most+1))
	if len(content) > most {
		return nil, fmt.Errorf("%s is too large to be a key", path)
	}
	return content, err
}
