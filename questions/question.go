// Package questions declares every IRS question once: its number, wording,
// list, and when it is asked. It also holds the Record of an incident's
// answers and the JSON Document that carries one.
//
// Treat the declarations as read-only. The package does no I/O and imports
// only hierarchies and two small packages of its own module.
package questions

import (
	"strings"
	"time"

	"example.com/irs/hierarchies"
)

// Version is the version of the question set.
const Version = "1.2"

// Kind is the type of a question's answer.
type Kind string

// The kinds of answer. Every answer is held as text: a code, a whole number
// in decimal, or a time in RFC 3339.
const (
	KindText      Kind = "text"
	KindNumber    Kind = "number"
	KindTime      Kind = "datetime"
	KindYesNo     Kind = "yes_no"
	KindChoice    Kind = "choice"
	KindHierarchy Kind = "hierarchy"
	KindService   Kind = "service" // an installation may add to the list
	KindStation   Kind = "station"
	KindChoices   Kind = "choices" // several codes, with ChoiceSeparator between
)

// ChoiceSeparator stands between the codes of an answer of KindChoices.
const ChoiceSeparator = ";"

// Codes that many lists share.
const (
	Yes           = "yes"
	No            = "no"
	Unknown       = "unknown"
	NotKnown      = "0"
	NotApplicable = "98"
	otherCode     = "99"
)

// Question is one question, one part of one, or the description of an "Other".
type Question struct {
	Number  string // its key in a document: "3.2", "4.2a", "2.2.other", "local.battery"
	Text    string // the question as a person reads it
	Subject string // what it asks for, to complete "Enter …" or "Select …"
	Help    string
	Section int
	Group   *Group // nil unless it is asked once for each row
	Kind    Kind

	Hierarchy *hierarchies.Hierarchy // of KindHierarchy
	Min, Max  int                    // the range of a number, or the length of text

	Other     *Question // the description asked for when the answer is an "Other"
	Describes *Question // set on such a description
	OrElse    *Question // an answer to this other question is enough instead

	OffForm      bool // accepted and stored, but not listed among the questions asked
	PersonalName bool // part of a casualty's name, or an added question that is treated as one
	Omissible    bool // a sender may list it as not supplied

	Retired bool // an added question that is no longer asked, though an answer to it stands

	added    bool
	since    time.Time
	field    *Field
	notKnown string // a number that means "not known"
	list     *list
	filter   *Field
	format   *format
	barred   string // a code in the list that may not be given when asked
	asked    Condition
	required Condition
	defaults []derivation
	fixed    []derivation
	slot     int // its place in a record or a row
}

// Section is one of the nine parts of the form.
type Section struct {
	Number int
	Title  string
}

// Group is a set of questions that repeats, once for each row.
type Group struct {
	Name      string // its key in a document: "vehicles"
	Title     string
	RowTitle  string // what one row is called: "vehicle"
	Section   int
	Gate      *Question // a yes to this calls for at least one row; nil if the group always applies
	OffForm   bool
	Questions []*Question // those of version 1.2, as All orders them

	applies Condition
	index   int
}

// MaxRows is the most rows that a group may have.
const MaxRows = 500

// String returns the question's number.
func (q *Question) String() string { return q.Number }

// IsAdded reports whether the nation or a service has added the question to version 1.2.
func (q *Question) IsAdded() bool { return q.added }

// Since returns the first time of call for which an added question was asked. It is zero if it always has been.
func (q *Question) Since() time.Time { return q.since }

// IsLocal reports whether the question is one service's own.
func (q *Question) IsLocal() bool { return strings.HasPrefix(q.Number, localPrefix) }

// AskedWhen says in words when the question is asked: "always" if it always is.
func (q *Question) AskedWhen() string {
	if q.Group != nil {
		return all(q.Group.applies, q.asked).Describe()
	}
	return q.asked.Describe()
}

// RequiredWhen says in words when the question, once asked, must be answered:
// "always", "never" or a condition.
func (q *Question) RequiredWhen() string { return q.required.Describe() }

// Defaults says in words what the question's defaults are. The first that fits applies.
func (q *Question) Defaults() []string { return describe(q, q.defaults) }

// FixedAnswers says in words what the answer is when the question is not asked.
func (q *Question) FixedAnswers() []string { return describe(q, q.fixed) }

// AppliesWhen says in words when the group is asked.
func (g *Group) AppliesWhen() string { return g.applies.Describe() }
