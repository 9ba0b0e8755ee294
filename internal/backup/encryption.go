package backup

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"

	"filippo.io/age"
	"filippo.io/age/armor"
)

// Encrypt has write make a backup that only the recipients can open, in the format of the age tool. With none, it is not encrypted.
func Encrypt(output io.Writer, recipients []age.Recipient, write func(io.Writer) error) error {
	if len(recipients) == 0 {
		return write(output)
	}
	encrypted, err := age.Encrypt(output, recipients...)
	if err != nil {
		return err
	}
	if err := write(encrypted); err != nil {
		return err // and it is left unclosed, so that it cannot be taken for whole
	}
	return encrypted.Close()
}

var (
	errNoKey    = errors.New("the backup is encrypted: give its private key with --identity FILE, or its passphrase with --passphrase-file FILE")
	errWrongKey = errors.New("the key or passphrase is not one that this backup was encrypted for")
	// age cannot tell the two apart.
	errNotAuthentic = errors.New("the encrypted backup is damaged, or was cut short when it was written or copied: use another copy")
)

// Decrypt returns a backup as Check and Restore read it, and reports whether it was encrypted.
func Decrypt(input io.Reader, identities []age.Identity) (_ io.Reader, encrypted bool, _ error) {
	buffered := bufio.NewReader(input)
	start, _ := buffered.Peek(len(armor.Header)) // the next read meets any error again
	switch input = buffered; {
	case string(start) == armor.Header:
		input = armor.NewReader(buffered)
	case !bytes.HasPrefix(start, []byte("age-encryption.org/")):
		return input, false, nil
	}
	if len(identities) == 0 {
		return nil, true, errNoKey
	}
	plain, err := age.Decrypt(input, identities...)
	if _, wrong := errors.AsType[*age.NoIdentityMatchError](err); wrong {
		return nil, true, errWrongKey
	}
	return decrypted{plain}, true, blameEncryption(err)
}

type decrypted struct{ plain io.Reader }

func (d decrypted) Read(into []byte) (int, error) {
	n, err := d.plain.Read(into)
	return n, blameEncryption(err)
}

func blameEncryption(err error) error {
	if _, unreadable := errors.AsType[*fs.PathError](err); unreadable || err == nil || err == io.EOF { //nolint:errorlint // a header that is cut short wraps it
		return err
	}
	return errNotAuthentic
}
