package accounts

import (
	"context"
	"strconv"
	"strings"
	"time"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/store"
)

// The purposes of tickets, and how long each lasts.
const (
	awaitingCode    = "code"
	awaitingCodeFor = 10 * time.Minute
	familiarDevice  = "device"
	familiarFor     = 180 * 24 * time.Hour
	resetting       = "reset"
	resettingFor    = 72 * time.Hour
)

const soapIdleLimit = 20 * time.Minute

// Attempt is someone's try at signing in.
type Attempt struct {
	Name, Password string
	// Address is the caller's IP address.
	Address string
	// Device is a secret that the browser keeps. One that has signed in before has its own allowance of wrong
	// guesses, so nothing that a stranger does can lock it out.
	Device string
}

// Entry is the result of a right password: a session, or a ticket to bring back with the second factor's code.
type Entry struct {
	Session    string
	CodeTicket string
	// UsedRecoveryCode is set when the second step was passed with one.
	UsedRecoveryCode bool
}

// Visitor is the holder of a session.
type Visitor struct {
	identity.Actor
	FullName    string
	ServiceName string
	// Expires is when the session ends if it is not used again.
	Expires time.Time
	// ByProvider is set if the session began with single sign-on alone.
	ByProvider bool
	// NeedsTwoStep is set while they may do nothing but turn on two-step sign-in.
	NeedsTwoStep bool
}

// SignIn checks a person's password for the pages.
func (d *Directory) SignIn(ctx context.Context, attempt Attempt) (Entry, error) {
	user, err := d.checkPassword(ctx, attempt)
	if err != nil {
		return Entry{}, err
	}
	if user.Role.IsSystem() {
		return Entry{}, fault.New(fault.Forbidden, "This account belongs to a system, and can use only the web service.")
	}
	return d.enter(ctx, user, attempt.Device)
}

func (d *Directory) enter(ctx context.Context, user identity.User, device string) (Entry, error) {
	if user.TOTPSecret != "" {
		ticket := newSecret()
		return Entry{CodeTicket: ticket}, d.db.SaveTicket(ctx, digest(ticket), user.ID, awaitingCode, d.now().Add(awaitingCodeFor))
	}
	session, err := d.startSession(ctx, user, identity.Web, device)
	return Entry{Session: session}, err
}

// LogOn checks the password of a control or mis account for the XML web service, and returns a session for Session.
func (d *Directory) LogOn(ctx context.Context, name, password, address string) (string, error) {
	// A system keeps no cookie, so it is known by its address. No cookie can hold the semicolon.
	attempt := Attempt{Name: name, Password: password, Address: address, Device: "address;" + address}
	user, err := d.checkPassword(ctx, attempt)
	if err != nil {
		return "", err
	}
	if !user.Role.IsSystem() {
		return "", fault.New(fault.Forbidden, "Only a control or mis account can use the web service.")
	}
	if err := d.countRequest(ctx, ActorFor(user, identity.SOAP)); err != nil {
		return "", err
	}
	return d.startSession(ctx, user, identity.SOAP, attempt.Device)
}

func (d *Directory) checkPassword(ctx context.Context, attempt Attempt) (identity.User, error) {
	name := oneLine(attempt.Name)
	user, err := d.db.UserNamed(ctx, name)
	if err != nil && !fault.Is(err, fault.NotFound) {
		return identity.User{}, err
	}
	if user.ID != 0 {
		name = user.Name
	}
	name, address := strings.ToLower(name), network(attempt.Address)
	allowances := []allowance{allowFor(user, guessesPerSource, "source", name, address), allowFor(user, guessesPerName, "name", name), allow(guessesPerAddress, "address", address)}
	if _, err := d.db.TicketHolder(ctx, deviceDigest(user, attempt.Device), familiarDevice, d.now()); err == nil {
		allowances = []allowance{deviceAllowance(user, attempt.Device)}
	}
	right, err := d.guess(ctx, allowances, func() bool { return passwordMatches(user.PasswordHash, attempt.Password) && d.usable(user) })
	if err == nil && !right {
		err = fault.New(fault.Unauthenticated, "The username or password is not right. Check them and try again.")
	}
	return user, err
}

func deviceDigest(user identity.User, device string) []byte {
	return digest(strconv.FormatInt(user.ID, 10), device)
}

func (d *Directory) makeFamiliar(ctx context.Context, db *store.Store, user identity.User, device string) error {
	if device == "" {
		return nil
	}
	return db.SaveTicket(ctx, deviceDigest(user, device), user.ID, familiarDevice, d.now().Add(familiarFor))
}

func (d *Directory) startSession(ctx context.Context, user identity.User, channel identity.Channel, device string) (string, error) {
	if err := d.makeFamiliar(ctx, d.db, user, device); err != nil {
		return "", err
	}
	secret := newSecret()
	return secret, d.db.AddSession(ctx, digest(secret), user.ID, string(channel), d.now())
}

// Session returns who holds a session that was started on the same channel, or an Unauthenticated fault.
// Off the pages, it counts towards the account's rate limit.
func (d *Directory) Session(ctx context.Context, secret string, channel identity.Channel) (Visitor, error) {
	return d.session(ctx, secret, channel, true)
}

// UnattendedSession is Session for a request that no person caused, which therefore does not put off the session's end.
func (d *Directory) UnattendedSession(ctx context.Context, secret string, channel identity.Channel) (Visitor, error) {
	return d.session(ctx, secret, channel, false)
}

func (d *Directory) session(ctx context.Context, secret string, channel identity.Channel, isUse bool) (Visitor, error) {
	now := d.now()
	session, err := d.db.Session(ctx, digest(secret), string(channel))
	if err != nil && !fault.Is(err, fault.NotFound) {
		return Visitor{}, err
	}
	idle, ends := d.config.IdleLimit, session.StartedAt.Add(d.config.SessionLimit)
	touchAfter := min(time.Minute, idle/10)
	if channel == identity.SOAP {
		// Systems are built for the official service, where only idleness ends a session, and time it closely.
		idle, ends, touchAfter = soapIdleLimit, now.Add(soapIdleLimit), time.Second
	}
	if !d.usable(session.User) || now.Sub(session.SeenAt) >= idle || !now.Before(ends) {
		return Visitor{}, fault.New(fault.Unauthenticated, "Your session has ended. Sign in again.")
	}
	// Writing on every request would double the cost of reading a page.
	if isUse && now.Sub(session.SeenAt) > touchAfter {
		if err := unlessDiskFull(d.db.TouchSession(ctx, digest(secret), now)); err != nil {
			return Visitor{}, err
		}
	}
	visitor := Visitor{Actor: ActorFor(session.User, channel), FullName: session.FullName, ServiceName: session.ServiceName, Expires: now.Add(idle)}
	visitor.ByProvider = session.ByProvider || session.PasswordHash == ""
	visitor.NeedsTwoStep = channel == identity.Web && session.TOTPSecret == "" && session.TwoStepRule.Binds(visitor.ByProvider)
	if ends.Before(visitor.Expires) {
		visitor.Expires = ends
	}
	if channel != identity.Web {
		if err := d.countRequest(ctx, visitor.Actor); err != nil {
			return Visitor{}, err
		}
	}
	return visitor, nil
}

// SignOut ends a session.
func (d *Directory) SignOut(ctx context.Context, secret string) error {
	return d.db.EndSession(ctx, digest(secret))
}
