package accounts

import (
	"bytes"
	"context"
	"crypto/aes"
	"crypto/cipher"
	"crypto/hkdf"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/store"
)

// A stored secret is base32, or starts with encryptedPrefix, or is lostSecret. Neither of those can be taken for base32.
const (
	encryptedPrefix = "aes-gcm:"
	lostSecret      = "lost:"
)

// The ways in which a key can fail to suit a database.
var (
	ErrNoSecretKey    = errors.New("this database's two-step secrets are encrypted, and no key was given")
	ErrWrongSecretKey = errors.New("this database's two-step secrets were encrypted with another key")
)

// SecretKey encrypts second-step secrets. With the zero key they are stored as they are.
type SecretKey struct{ aead cipher.AEAD }

// NewSecretKey makes a key from a file's content: random bytes, or random text whose line ending does not matter.
func NewSecretKey(content []byte) (SecretKey, error) {
	const fewest = 32
	if utf8.Valid(content) {
		content = bytes.Trim(content, "\uFEFF \t\r\n")
	}
	if len(content) < fewest {
		return SecretKey{}, fmt.Errorf("a key needs at least %d characters", fewest)
	}
	key, err := hkdf.Key(sha256.New, content, nil, "irs second-step secrets", 32)
	if err != nil {
		return SecretKey{}, err
	}
	block, err := aes.NewCipher(key)
	if err != nil {
		return SecretKey{}, err
	}
	aead, err := cipher.NewGCMWithRandomNonce(block)
	return SecretKey{aead}, err
}

// encrypt binds a secret to its user, so that it is of no use in another's row.
func (k SecretKey) encrypt(userID int64, secret string) string {
	if k.aead == nil {
		return secret
	}
	return encryptedPrefix + base64.StdEncoding.EncodeToString(k.aead.Seal(nil, nil, []byte(secret), strconv.AppendInt(nil, userID, 10)))
}

func (k SecretKey) decrypt(user identity.User) (string, error) {
	encoded, encrypted := strings.CutPrefix(user.TOTPSecret, encryptedPrefix)
	switch {
	case user.TOTPSecret == lostSecret:
		return "", ErrWrongSecretKey
	case !encrypted:
		return user.TOTPSecret, nil
	case k.aead == nil:
		return "", ErrNoSecretKey
	}
	sealed, _ := base64.StdEncoding.DecodeString(encoded) // a damaged one does not open
	secret, err := k.aead.Open(nil, nil, sealed, strconv.AppendInt(nil, user.ID, 10))
	if err != nil {
		return "", ErrWrongSecretKey
	}
	return string(secret), nil
}

// lockWithRightKey keeps a process that lacks the others' key from storing a secret unencrypted, or where they cannot read it.
func (d *Directory) lockWithRightKey(ctx context.Context, tx *store.Store) error {
	if err := tx.LockTOTPSecrets(ctx); err != nil {
		return err
	}
	const enough = 5 // so that one damaged row is not taken for a wrong key
	users, err := tx.UsersWithTOTP(ctx, encryptedPrefix, enough)
	for _, user := range users {
		if _, err = d.config.SecretKey.decrypt(user); err == nil {
			break
		}
	}
	return err
}

// rewriteSecrets gives each stored secret the form that rewrite returns, and counts those that it changed.
func rewriteSecrets(ctx context.Context, tx *store.Store, rewrite func(identity.User) string) (changed int, err error) {
	users, err := tx.UsersWithTOTP(ctx, "", 0)
	for _, user := range users {
		if stored := rewrite(user); stored != user.TOTPSecret && err == nil {
			changed, err = changed+1, tx.RewriteTOTPSecret(ctx, user, stored)
		}
	}
	return changed, err
}

// EncryptSecrets checks the key against the database, and encrypts the secrets that are not yet. It returns how many those were.
func (d *Directory) EncryptSecrets(ctx context.Context) (encrypted int, err error) {
	err = d.db.Transact(ctx, func(tx *store.Store) error {
		if err := d.lockWithRightKey(ctx, tx); err != nil {
			return err
		}
		encrypted, err = rewriteSecrets(ctx, tx, func(user identity.User) string {
			if user.TOTPSecret == lostSecret || strings.HasPrefix(user.TOTPSecret, encryptedPrefix) {
				return user.TOTPSecret
			}
			return d.config.SecretKey.encrypt(user.ID, user.TOTPSecret)
		})
		return err
	})
	return encrypted, err
}

// ChangeSecretKey encrypts every secret with another key, and returns how many there are.
func (d *Directory) ChangeSecretKey(ctx context.Context, actor identity.Actor, next SecretKey) (changed int, err error) {
	err = d.recorded(ctx, actor, "", "Changed the key of the two-step secrets", func(tx *store.Store) error {
		if err := d.lockWithRightKey(ctx, tx); err != nil {
			return err
		}
		changed, err = rewriteSecrets(ctx, tx, func(user identity.User) string {
			if secret, err := d.config.SecretKey.decrypt(user); err == nil {
				return next.encrypt(user.ID, secret)
			}
			return user.TOTPSecret
		})
		return err
	})
	return changed, err
}

// ForgetSecretKey gives up the encrypted secrets, and returns whose they were. Those people still need a second step: a recovery code.
func (d *Directory) ForgetSecretKey(ctx context.Context, actor identity.Actor) (names []string, err error) {
	err = d.recorded(ctx, actor, "", "Gave up the key of the two-step secrets as lost", func(tx *store.Store) error {
		if err := tx.LockTOTPSecrets(ctx); err != nil {
			return err
		}
		_, err := rewriteSecrets(ctx, tx, func(user identity.User) string {
			if !strings.HasPrefix(user.TOTPSecret, encryptedPrefix) {
				return user.TOTPSecret
			}
			names = append(names, user.Name)
			return lostSecret
		})
		return err
	})
	return names, err
}
