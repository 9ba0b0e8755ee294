package notices

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/mailserver"
	"example.com/irs/internal/notice"
	"example.com/irs/internal/store"
	"example.com/irs/questions"
)

const (
	// connections is how many people are written to at once, so that one slow mailbox does not hold up the rest.
	connections   = 4
	peoplePerPass = 200
	// finishingTime is how long a message in flight has once sending is told to stop. It is within a chore's lease.
	finishingTime = 10 * time.Second
	testPatience  = 20 * time.Second
)

// Mail says how email is sent.
type Mail struct {
	Server *mailserver.Server
	// Site is the address that links start with.
	Site    string
	DailyAt notice.TimeOfDay
	// ImportQuiet is how long after its last incident an import is taken to have ended.
	ImportQuiet time.Duration
}

// Mailer sends notices by email. Only one process may Send or Schedule at a time.
type Mailer struct {
	Mail
	db       *store.Store
	now      func() time.Time
	demo     bool
	accounts *accounts.Directory
}

// NewMailer returns the mailer of a database. Its clock is the policy's.
func NewMailer(db *store.Store, mail Mail, policy accounts.Config) *Mailer {
	if policy.Now == nil {
		policy.Now = time.Now
	}
	return &Mailer{Mail: mail, db: db, now: policy.Now, demo: policy.Demo, accounts: accounts.New(db, policy)}
}

// SendTest sends a message straight to the mail server, and says what went wrong if it was not taken.
func (m *Mailer) SendTest(ctx context.Context, actor identity.Actor, address string) error {
	if err := accounts.MustAdminister(actor); err != nil {
		return err
	}
	if err := accounts.CheckEmail(address); err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(ctx, testPatience)
	defer cancel()
	switch err := m.Server.Send(ctx, address, notice.ComposeTest(m.Site, rand.Text()), m.now()); {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return fault.InField("email", "The mail server did not answer within %.0f seconds", testPatience.Seconds())
	default:
		return fault.InField("email", "The mail server did not take the message: %s", describe(err))
	}
}

// describe makes a server's words fit to store and show.
func describe(err error) string {
	return fmt.Sprintf("%.300s", strings.Join(strings.Fields(questions.CleanText(strings.ToValidUTF8(err.Error(), ""))), " "))
}

// pass is one go through the messages that are due.
type pass struct {
	*Mailer
	mutex sync.Mutex
	// serverFault, once set, is the outcome of every message that is left. Failure is the first error, and holds no address.
	serverFault, failure error
}

// Send offers the mail server the messages that are due. Each is marked only once it has been taken,
// so a crash between the two repeats that message, with the same Message-ID, and loses none.
func (m *Mailer) Send(ctx context.Context) error {
	due, err := m.db.DueMail(ctx, m.now(), peoplePerPass)
	if err != nil {
		return err
	}
	finishing, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(finishingTime, cancel) })()
	p, turns := &pass{Mailer: m}, make(chan struct{}, connections)
	var sending sync.WaitGroup
	for len(due) > 0 && ctx.Err() == nil {
		end := slices.IndexFunc(due, func(n notice.Notice) bool { return n.UserID != due[0].UserID })
		if end < 0 {
			end = len(due)
		}
		theirs := due[:end]
		due = due[end:]
		turns <- struct{}{}
		sending.Go(func() {
			defer func() { <-turns }()
			for _, bundle := range notice.Bundle(theirs) {
				if ctx.Err() == nil {
					_ = p.note(&p.failure, p.send(finishing, bundle)) // the pass ends by returning it
				}
			}
		})
	}
	sending.Wait()
	return p.failure
}

// note keeps the first error that it is given in a field of the pass, and returns what the field holds.
func (p *pass) note(field *error, err error) error {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if *field == nil {
		*field = err
	}
	return *field
}

func (p *pass) send(ctx context.Context, bundle []notice.Notice) error {
	first := bundle[0]
	settle := func(state notice.State, problem string) error {
		return p.db.SettleMail(ctx, bundle, state, problem, p.now())
	}
	person, err := p.db.Person(ctx, first.UserID)
	switch {
	case err != nil:
		return err
	case !person.Wants(first.Kind) || person.Demo && !p.demo:
		return settle(notice.Unmailed, "")
	case person.Email == "":
		return settle(notice.Failed, notice.NoAddress)
	}
	if err := p.note(&p.serverFault, nil); err != nil {
		return p.putOff(ctx, bundle, err)
	}
	message, err := p.compose(ctx, bundle)
	switch gone := fault.Is(err, fault.NotFound); {
	case gone && first.Kind.IsLink() && p.now().Sub(first.CreatedAt) >= accounts.LinkLife(first.Kind):
		return settle(notice.Failed, notice.LinkExpired)
	case gone:
		return settle(notice.Unmailed, "")
	case err != nil:
		return err
	}
	err = p.Server.Send(ctx, person.Email, message, p.now())
	refusal, refused := errors.AsType[*mailserver.Refusal](err)
	switch {
	case err == nil:
		return settle(notice.Sent, "")
	case !refused:
		return errors.Join(p.note(&p.serverFault, err), p.putOff(ctx, bundle, err))
	case refusal.Permanent:
		err = settle(notice.Failed, describe(err))
	default:
		err = p.putOff(ctx, bundle, err)
	}
	return errors.Join(fmt.Errorf("the mail server did not take notice %d (code %d): administrators can see why under Email", first.ID, refusal.Code), err)
}

// compose is a NotFound fault if there is no longer anything to say.
func (m *Mailer) compose(ctx context.Context, bundle []notice.Notice) (notice.Message, error) {
	if first := bundle[0]; first.Kind.IsLink() {
		secret, err := m.accounts.LinkToMail(ctx, first)
		return notice.ComposeLink(m.Site, first, secret), err
	}
	bundle = slices.DeleteFunc(slices.Clone(bundle), func(n notice.Notice) bool { return n.Number == "" || n.Kind.Title() == "" })
	if len(bundle) == 0 {
		return notice.Message{}, store.ErrNoIncident
	}
	return notice.Compose(m.Site, bundle), nil
}

// putOff has a message tried again later, unless even its newest notice has been tried for long enough.
func (m *Mailer) putOff(ctx context.Context, bundle []notice.Notice, cause error) error {
	newest, now := bundle[len(bundle)-1], m.now()
	if now.Sub(newest.CreatedAt) >= notice.GiveUpAfter {
		return m.db.SettleMail(ctx, bundle, notice.Failed, describe(cause), now)
	}
	return m.db.SettleMail(ctx, bundle, notice.Waiting, describe(cause), now.Add(notice.RetryAfter(newest.Attempts+1)))
}
