package accounts

import (
	"context"
	"encoding/hex"
	"fmt"
	"math"
	"net/netip"
	"time"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/store"
)

// How many wrong guesses each kind of source may make in one window.
const (
	guessWindow       = 15 * time.Minute
	guessesPerSource  = 10
	guessesPerName    = 50
	guessesPerAddress = 300
)

// allowance is how many failures may be counted under one key in a window.
type allowance struct {
	key  string
	most int
}

// allow hashes its key, so that the table holds no names or addresses.
func allow(most int, key ...string) allowance {
	return allowance{hex.EncodeToString(digest(key...)), most}
}

// allowFor counts against an account's present password, so a new password starts every count afresh.
func allowFor(user identity.User, most int, key ...string) allowance {
	return allow(most, append(key, user.PasswordHash)...)
}

// network treats an IPv6 /64 as one address, since one subscriber has all of it.
func network(address string) string {
	if parsed, err := netip.ParseAddr(address); err == nil && parsed.Is6() && !parsed.Is4In6() {
		return netip.PrefixFrom(parsed, 64).Masked().String()
	}
	return address
}

// guess runs try unless an allowance is used up, and counts a wrong guess against them all.
// A right one clears the first. Guesses queue for their turn, so a burst cannot outrun the count.
func (d *Directory) guess(ctx context.Context, allowances []allowance, try func() bool) (right bool, err error) {
	if _, err := d.checkAllowances(ctx, allowances); err != nil {
		return false, err
	}
	err = whileHashing(ctx, func() error {
		counted, err := d.checkAllowances(ctx, allowances)
		if err != nil {
			return err
		}
		if right = try(); right && counted {
			return d.db.ClearThrottle(ctx, allowances[0].key)
		}
		for i := 0; !right && i < len(allowances); i++ {
			// Hanging up must not make a guess free.
			if _, err := d.db.CountAttempt(context.WithoutCancel(ctx), allowances[i].key, d.now(), guessWindow); err != nil {
				return err
			}
		}
		return nil
	})
	return right && err == nil, err
}

func (d *Directory) checkAllowances(ctx context.Context, allowances []allowance) (counted bool, err error) {
	most := make(map[string]int, len(allowances))
	var keys []string
	for _, one := range allowances {
		most[one.key], keys = one.most, append(keys, one.key)
	}
	throttles, err := d.db.Throttles(ctx, keys, d.now())
	for _, throttle := range throttles {
		if throttle.Count >= most[throttle.Key] {
			return true, fault.New(fault.TooMany, "There have been too many wrong attempts. Try again in %s, or ask your administrator for a reset link.", d.minutesLeft(throttle))
		}
	}
	return len(throttles) > 0, err
}

func (d *Directory) minutesLeft(throttle store.Throttle) string {
	if minutes := int(math.Ceil(throttle.ExpiresAt.Sub(d.now()).Minutes())); minutes > 1 {
		return fmt.Sprintf("%d minutes", minutes)
	}
	return "a minute"
}

// countRequest is a TooMany fault once a token or a system account has used up its requests for the minute.
func (d *Directory) countRequest(ctx context.Context, actor identity.Actor) error {
	if d.config.RequestsPerMinute <= 0 {
		return nil
	}
	throttle, err := d.db.CountAttempt(ctx, fmt.Sprintf("requests %d %d", actor.UserID, actor.TokenID), d.now(), time.Minute)
	if err == nil && throttle.Count > d.config.RequestsPerMinute {
		return fault.New(fault.TooMany, "This account has made more than %d requests in a minute. Try again in a minute.", d.config.RequestsPerMinute)
	}
	return unlessDiskFull(err)
}

// unlessDiskFull lets people go on reading when there is no room to note that they have.
func unlessDiskFull(err error) error {
	if fault.IsDiskFull(err) {
		return nil
	}
	return err
}

func deviceAllowance(user identity.User, device string) allowance {
	return allowFor(user, guessesPerSource, "device", user.Name, device)
}
