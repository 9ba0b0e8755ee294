package notice

import (
	"time"

	"example.com/irs/rules"
)

// Kind is what a notice tells of.
type Kind string

// The kinds, as they are stored.
const (
	SentBack     Kind = "sent-back"
	Query        Kind = "query"
	QueryReply   Kind = "reply"
	NSQuery      Kind = "ns-query"
	NSReply      Kind = "ns-reply"
	Match        Kind = "match"
	Overdue      Kind = "overdue"
	Escalated    Kind = "escalated"
	Invitation   Kind = "invitation"
	PasswordLink Kind = "password-link"
	AskedLink    Kind = "asked-link"
)

var kindWords = map[Kind]struct{ name, title string }{
	SentBack:     {"Send-back", "Sent back to you"},
	Query:        {"Query", "A query to answer"},
	QueryReply:   {"Reply", "A reply to your query"},
	NSQuery:      {"NS query", "An NS query to answer"},
	NSReply:      {"NS reply", "A reply to an NS query"},
	Match:        {"Watch", "Fits a question that you watch"},
	Overdue:      {"Overdue list", "Overdue, for you to finish"},
	Escalated:    {"Overdue list", "Overdue, for QA to chase"},
	Invitation:   {name: "Invitation"},
	PasswordLink: {name: "Password link"},
	AskedLink:    {name: "Forgotten password"},
}

// Name is what administrators know it as.
func (k Kind) Name() string { return kindWords[k].name }

// Title tells its reader what has happened to an incident.
func (k Kind) Title() string { return kindWords[k].title }

// IsLink reports whether it carries a password link, which is mailed at once whatever the person chose.
func (k Kind) IsLink() bool { return k == Invitation || k == PasswordLink || k == AskedLink }

// IsOverdue reports whether it is a line of the daily list of drafts.
func (k Kind) IsOverdue() bool { return k == Overdue || k == Escalated }

// State is how far a notice's email has got.
type State string

// The states, as they are stored.
const (
	Unmailed    State = "unmailed" // it is only shown
	ForDaily    State = "for-daily"
	AfterImport State = "after-import"
	Waiting     State = "waiting"
	Sent        State = "sent"
	Failed      State = "failed"
)

// Why a message failed without being offered to the mail server.
const (
	NoAccount   = "Question 1.4 names nobody who can sign in."
	NoAddress   = "The account has no email address."
	LinkExpired = "The link expired before it could be sent. Make a new one."
	Restored    = "It was waiting when the backup was made, and may have been sent since."
)

// Notice is one thing that one person is told.
type Notice struct {
	ID int64 `db:"id" json:"-"`
	// UserID is 0 if there was nobody to tell.
	UserID     int64     `db:"user_id" json:"user_id,omitempty"`
	Kind       Kind      `db:"kind" json:"kind"`
	Service    string    `db:"service" json:"service"`
	IncidentID int64     `db:"incident_id" json:"incident_id"`
	WatchID    int64     `db:"watch_id" json:"watch_id,omitempty"`
	CreatedAt  time.Time `db:"created_at" json:"created_at"`
	State      State     `db:"state" json:"state"`
	// Daily puts it in the day's one message.
	Daily    bool      `db:"daily" json:"daily"`
	DueAt    time.Time `db:"due_at" json:"due_at"`
	Attempts int       `db:"attempts" json:"-"`
	Problem  string    `db:"problem" json:"problem"`

	// These are looked up as it is read. Number is empty if the incident has gone.
	Number   string `db:"number" json:"-"`
	UserName string `db:"user_name" json:"-"`
	Watch    string `db:"watch" json:"-"`
}

// Frequency is how often a person wants email.
type Frequency string

// The frequencies, as they are stored.
const (
	AtOnce Frequency = "at-once"
	Daily  Frequency = "daily"
	Never  Frequency = "never"
)

// Person is somebody who can be told.
type Person struct {
	ID        int64      `db:"id"`
	Name      string     `db:"name"`
	Email     string     `db:"email"`
	Role      rules.Role `db:"role"`
	Service   string     `db:"service"`
	Disabled  bool       `db:"disabled"`
	Demo      bool       `db:"demo"`
	Frequency Frequency  `db:"frequency"`
	// MailIsOn is true while the installation sends email.
	MailIsOn bool `db:"mail_is_on"`
}

// Wants reports whether the person would have a kind of notice mailed, if they had an address.
func (p Person) Wants(kind Kind) bool {
	return p.MailIsOn && !p.Disabled && (p.Frequency != Never || kind.IsLink())
}

// Told returns a new notice addressed to the person, and queued as they chose.
func (p Person) Told(n Notice, now time.Time) Notice {
	n.UserID, n.CreatedAt, n.DueAt = p.ID, now, now
	switch {
	case p.Wants(n.Kind) && p.Email == "" && n.Kind == SentBack: // nobody else hears of it, so administrators should know
		n.State, n.Problem = Failed, NoAddress
	case !p.Wants(n.Kind) || p.Email == "":
		n.State = Unmailed
	case n.Kind.IsOverdue() || p.Frequency == Daily && !n.Kind.IsLink():
		n.State, n.Daily = ForDaily, true
	default:
		n.State = Waiting
	}
	return n
}

// GiveUpAfter is how long a message is tried for. It outlasts a long weekend.
const GiveUpAfter = 4 * 24 * time.Hour

// RetryAfter returns the pause that follows so many failed tries.
func RetryAfter(attempts int) time.Duration {
	return min(time.Second<<min(attempts, 10), 5*time.Minute)
}

// Outbox is how an administrator's users' email stands.
type Outbox struct {
	IsOn    bool `db:"is_on"`
	Sent    int  `db:"sent"`
	Waiting int  `db:"waiting"`
	// Troubled counts those that failed or are being tried again.
	Troubled int `db:"troubled"`
	// WithoutAddress counts the people who have no address.
	WithoutAddress int `db:"without_address"`
}
