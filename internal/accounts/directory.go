package accounts

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"strings"
	"time"
	"unicode"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/store"
	"example.com/irs/rules"
)

// The limits that apply unless Config sets others.
const (
	DefaultIdleLimit    = time.Hour
	DefaultSessionLimit = 12 * time.Hour
)

// Config is the installation's sign-in policy. Its zero value is a sound one.
type Config struct {
	Now func() time.Time
	// Demo lets the demonstration accounts work.
	Demo bool
	// IdleLimit ends a session that is not used, and SessionLimit ends one however much it is used.
	IdleLimit, SessionLimit time.Duration
	// RequestsPerMinute limits each token and each system account. 0 is no limit.
	RequestsPerMinute int
	// SecretKey encrypts second-step secrets, unless it is zero.
	SecretKey SecretKey
}

// Directory holds the use cases of this package. All its state is in the database.
type Directory struct {
	db     *store.Store
	config Config
	now    func() time.Time
}

// New returns the directory kept in db.
func New(db *store.Store, config Config) *Directory {
	config.IdleLimit = cmp.Or(config.IdleLimit, DefaultIdleLimit)
	config.SessionLimit = cmp.Or(config.SessionLimit, DefaultSessionLimit)
	if config.Now == nil {
		config.Now = time.Now
	}
	return &Directory{db: db, config: config, now: config.Now}
}

// Sweep removes what has expired. Nothing depends on it but the size of the tables.
func (d *Directory) Sweep(ctx context.Context) error {
	return d.db.SweepExpired(ctx, d.now(), d.now().Add(-d.config.SessionLimit))
}

// ActorFor returns the actor that a user is on a channel.
func ActorFor(user identity.User, channel identity.Channel) identity.Actor {
	return identity.Actor{UserID: user.ID, Name: user.Name, Role: user.Role, Service: user.Service, Station: user.Station, Channel: channel}
}

func (d *Directory) usable(user identity.User) bool {
	return user.ID != 0 && !user.Disabled && (!user.Demo || d.config.Demo)
}

// recorded makes a change and its entry in the administrators' log in one transaction.
func (d *Directory) recorded(ctx context.Context, actor identity.Actor, service, action string, change func(tx *store.Store) error) error {
	return d.db.Transact(ctx, func(tx *store.Store) error {
		if err := change(tx); err != nil {
			return err
		}
		return tx.AddAccountEvent(ctx, identity.AccountEvent{Service: service, At: d.now(), Actor: actor.Name, Action: action})
	})
}

// Events returns part of the log of what administrators did, newest first.
func (d *Directory) Events(ctx context.Context, actor identity.Actor, limit, offset int) ([]identity.AccountEvent, error) {
	if err := MustAdminister(actor); err != nil {
		return nil, err
	}
	return d.db.AccountEvents(ctx, actor.Service, limit, offset)
}

// MustAdminister is a Forbidden fault for anyone but an administrator or a command.
func MustAdminister(actor identity.Actor) error {
	if actor.Unrestricted || actor.Role == rules.Admin {
		return nil
	}
	return fault.New(fault.Forbidden, "Only an administrator can do this.")
}

// newSecret returns 260 random bits, which is too many to need a slow hash.
func newSecret() string { return rand.Text() + rand.Text() }

func digest(parts ...string) []byte {
	sum := sha256.Sum256(fmt.Appendf(nil, "%q", parts))
	return sum[:]
}

// oneLine tidies typed text: control characters go, and any run of space becomes one space.
func oneLine(text string) string {
	return strings.Join(strings.Fields(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && !unicode.IsSpace(r) {
			return -1
		}
		return r
	}, text)), " ")
}
