package accounts

import (
	"context"
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"
	"time"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/store"
)

// A recovery code is all digits, so that it goes in the same box as an app's, with the same keypad.
const (
	recoveryCodeCount  = 10
	recoveryCodeGroups = 5 // of four digits
	recoveryShownFor   = 5 * time.Minute
)

// recoveryCodes follow from a session's secret, which is not stored, and a form's seed. So a double click makes one set,
// and the next page can show it although only its hashes are kept.
func recoveryCodes(session, seed string) []string {
	codes := make([]string, recoveryCodeCount)
	for i := range codes {
		random, groups := digest("recovery code", session, seed, strconv.Itoa(i)), make([]string, recoveryCodeGroups)
		for g := range groups {
			groups[g] = fmt.Sprintf("%04d", binary.BigEndian.Uint32(random[4*g:])%10_000)
		}
		codes[i] = strings.Join(groups, "-")
	}
	return codes
}

// RecoverySeed returns the seed of the codes that come with a new secret.
func RecoverySeed(secret string) string { return fmt.Sprintf("%x", digest("recovery seed", secret)) }

func digitsOf(code string) string {
	return strings.Map(func(r rune) rune {
		if r < '0' || r > '9' {
			return -1
		}
		return r
	}, code)
}

func isRecoveryCode(code string) bool { return len(digitsOf(code)) == 4*recoveryCodeGroups }

func recoveryDigest(userID int64, code string) []byte {
	return digest("recovery code", strconv.FormatInt(userID, 10), digitsOf(code))
}

func (d *Directory) storeRecoveryCodes(ctx context.Context, tx *store.Store, userID int64, session, seed string) error {
	var hashes [][]byte
	for _, code := range recoveryCodes(session, seed) {
		hashes = append(hashes, recoveryDigest(userID, code))
	}
	return tx.SetRecoveryCodes(ctx, userID, hashes, d.now())
}

// MakeRecoveryCodes replaces the visitor's codes, once they have given their proof. NewRecoveryCodes then returns them.
func (d *Directory) MakeRecoveryCodes(ctx context.Context, v Visitor, session, proof, seed string) error {
	if made, err := d.NewRecoveryCodes(ctx, v.Actor, session, seed); made != nil || err != nil {
		return err // the second of a double click, whose proof may be spent
	}
	user, err := d.confirmProof(ctx, v, proof)
	if err != nil {
		return err
	}
	if user.TOTPSecret == "" {
		return fault.New(fault.Conflict, "Turn on two-step sign-in first.")
	}
	return d.recorded(ctx, v.Actor, user.Service, "Made new recovery codes", func(tx *store.Store) error {
		if err := tx.LockTOTPSecrets(ctx); err != nil { // or two sets made at once would both stand
			return err
		}
		return d.storeRecoveryCodes(ctx, tx, user.ID, session, seed)
	})
}

// NewRecoveryCodes returns the codes that a session made from a seed in the last few minutes, or nil.
func (d *Directory) NewRecoveryCodes(ctx context.Context, actor identity.Actor, session, seed string) ([]string, error) {
	codes := recoveryCodes(session, seed)
	if isNew, err := d.db.IsRecoveryCodeMadeSince(ctx, actor.UserID, recoveryDigest(actor.UserID, codes[0]), d.now().Add(-recoveryShownFor)); !isNew {
		return nil, err
	}
	return codes, nil
}

func (d *Directory) useRecoveryCode(ctx context.Context, user identity.User, code string) (used bool, err error) {
	err = d.db.Transact(ctx, func(tx *store.Store) error {
		if used, err = tx.UseRecoveryCode(ctx, user.ID, recoveryDigest(user.ID, code)); !used {
			return err
		}
		return tx.AddAccountEvent(ctx, identity.AccountEvent{Service: user.Service, At: d.now(), Actor: user.Name, Action: "Used a recovery code"})
	})
	return used && err == nil, err
}
