// Package incident is an incident as a type: what is stored of it, the edits that change it, and who may see and do what.
// It is pure: it may import questions, rules, fault and identity, and nothing that reaches a database.
package incident

import (
	"strconv"
	"strings"
	"time"
	"unicode"

	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// Key names an incident as its service does.
type Key struct {
	Service string `db:"service"`
	Number  string `db:"number"`
}

// Summary is an incident's typed columns: all that a list shows.
type Summary struct {
	Key
	ID             int64        `db:"id"` // unique across services, and the same if the number changes
	Version        int          `db:"version"`
	QuestionSet    string       `db:"question_set"`
	Status         rules.Status `db:"status"`
	NationalNumber string       `db:"national_number"`
	Historical     bool         `db:"historical"` // it was completed in another system

	CreatedAt   time.Time  `db:"created_at"`
	CreatedBy   string     `db:"created_by"`
	UpdatedAt   time.Time  `db:"updated_at"` // by the database's clock
	UpdatedBy   string     `db:"updated_by"`
	StatusAt    time.Time  `db:"status_at"`
	RecordedAt  *time.Time `db:"recorded_at"`  // when first Recorded or later
	PublishedAt *time.Time `db:"published_at"` // when first published

	Territory        string           `db:"territory"` // the attending service until 1.6 says otherwise
	TerritoryNumber  string           `db:"territory_number"`
	Station          string           `db:"station"`
	Officer          string           `db:"officer"`
	CalledAt         *time.Time       `db:"called_at"`
	ListedAt         time.Time        `db:"listed_at"`
	MobiliseType     int              `db:"mobilise_type"`
	Category         string           `db:"category"`
	Classification   q.Classification `db:"classification"`
	PropertyType     int              `db:"property_type"`
	PropertyCategory string           `db:"property_category"`
	SpecialService   int              `db:"special_service"`
	FalseAlarmReason int              `db:"false_alarm_reason"`
	Motive           string           `db:"motive"`
	Postcode         string           `db:"postcode"`
	Address          string           `db:"address"`
	AddressKey       string           `db:"address_key"`
	Easting          int              `db:"easting"`
	Northing         int              `db:"northing"`
	Blocking         int              `db:"blocking"`
	Information      int              `db:"information"`

	// AddedCodes is given only in a list of summaries.
	AddedCodes AddedCodes `db:"-"`

	// Unreadable marks, in a list of whole incidents, one whose stored answers are damaged. It stands there without them.
	Unreadable bool `db:"-"`
}

// AddedCodes has the label of each answer that is a code which the nation has added. Its typed column has the code that it counts as.
type AddedCodes struct{ MobiliseType, PropertyType, SpecialService string }

// Stored is a whole stored incident.
type Stored struct {
	Summary
	// Effective is the answers in force when it was last saved, with their origins.
	Effective *q.Record
	EditState
	// Revision is the store's mark of the row as it was read without a lock. A write is then made only if the row still has it.
	Revision string
	// Areas has the code of its area under each layer's key. It is nil where it was read without them.
	Areas map[string]string
	// PlacedAt is the position that its stored areas stand for.
	PlacedAt Position

	// NotInForce is the given answers that Effective lacks: set aside, faulty or cleared. It is nil if there are none.
	NotInForce     *q.Record
	OfLaterRelease OfLaterRelease
}

// OfLaterRelease is what was stored about answers that this release does not know, to be stored again as it was.
// Those in force travel in the effective record itself.
type OfLaterRelease struct {
	// NotInForce is that record as it was read.
	NotInForce *q.Record
	// The rest are paths, by their origin.
	Entered, Default, Fixed, NotInForceEntered string
}

// EditState is what is kept about the editing of an incident.
type EditState struct {
	// ExcessExtras is how many extras it was read with, if the first release let in more than the limit. It may keep that many.
	ExcessExtras int `json:"-"`
	// Handled is true once a person has edited or moved the incident.
	Handled bool `json:"handled,omitempty"`
	// Undone is true while it is cancelled because the import that created it was undone.
	Undone bool `json:"undone,omitempty"`
	// PublishedByRule is true if the service's rule, and no person, first published it.
	PublishedByRule bool `json:"published_by_rule,omitempty"`
	// RemovedRows names, as "group/id", the rows that a person removed, so that a later message cannot put them back.
	RemovedRows []string `json:"removed_rows,omitempty"`
	// Pending is the unfinished edits to a recorded incident, which do not replace it until it is clean again.
	Pending []PendingEdit `json:"pending,omitempty"`
	// GeneralNoteFor narrows who may read the general note while it holds a reason or a reply, as a document's does.
	GeneralNoteFor Audience `json:"general_note_for,omitempty"`
	// OwnQueryNote is true while the FRS Queries note is one that somebody wrote there, and not the copy of a status's query.
	OwnQueryNote bool `json:"own_query_note,omitempty"`
	// Dates says which dates filled themselves in, and which a person typed.
	Dates DateOrigins `json:"dates,omitempty"`
	// HasErasure is true once a name has been erased, and ErasedVictims is the ids of the rows that held one.
	HasErasure    bool     `json:"has_erasure,omitempty"`
	ErasedVictims []string `json:"erased_victims,omitempty"`
}

// PendingEdit is one unfinished edit.
type PendingEdit struct {
	Action string `json:"action"`
	Target string `json:"target"` // a question's number, a group's name or a note's key
	RowID  string `json:"row,omitempty"`
	Value  string `json:"value,omitempty"`
	// By and Role are who made it. An edit that the first release stored has neither.
	By   string     `json:"by,omitempty"`
	Role rules.Role `json:"role,omitempty"`
}

// UnknownAuthor is credited with an unfinished edit that does not say who made it.
const UnknownAuthor = "an unknown user"

// SetAnswers makes the incident hold an evaluation of the given answers, and brings its typed columns into line.
func (inc *Stored) SetAnswers(given *q.Record, e *rules.Evaluation) {
	r := e.Effective
	inc.Effective, inc.NotInForce = r, notInForce(given, r)
	inc.QuestionSet, inc.Classification, inc.Historical = q.Version, e.Classification, r.Source.Historical

	number := func(question *q.Question) int {
		if r.Value(question) == "" {
			return 0
		}
		n, _ := strconv.Atoi(r.Value(question)) // an effective answer is valid
		return n
	}
	if inc.Territory = r.Value(q.Territory); inc.Territory == "" {
		inc.Territory = inc.Service
	}
	inc.TerritoryNumber, inc.Station, inc.Officer = r.Value(q.TerritoryIncidentNumber), r.Value(q.Station), r.Value(q.Officer)
	inc.CalledAt, inc.ListedAt = nil, inc.CreatedAt
	if at, ok := q.ParseTime(r.Value(q.TimeOfCall)); ok {
		inc.CalledAt, inc.ListedAt = &at, at
	}
	inc.Category, inc.Motive, inc.PropertyCategory = r.Value(q.Category), r.Value(q.Motive), ""
	if property := q.PropertyType.Hierarchy.Leaf(r.Value(q.PropertyType)); property != nil {
		inc.PropertyCategory = string(property.Category)
	}
	inc.MobiliseType, inc.PropertyType = number(q.MobiliseType), number(q.PropertyType)
	inc.SpecialService, inc.FalseAlarmReason = number(q.SpecialServiceType), number(q.FalseAlarmReason)
	inc.Easting, inc.Northing = number(q.Easting), number(q.Northing)
	inc.Postcode, inc.Address, inc.AddressKey = r.Value(q.IncidentAddress.Postcode), addressLine(r), AddressKey(r)

	inc.Blocking, inc.Information = CountFindings(e)
}

func addressLine(r *q.Record) string {
	a := q.IncidentAddress
	premises := r.Value(a.Building)
	parts := []string{r.Value(a.Flat), premises, r.Value(a.Street)}
	if premises != "" && unicode.IsDigit(rune(premises[0])) {
		parts = []string{r.Value(a.Flat), strings.TrimSpace(premises + " " + r.Value(a.Street))}
	}
	var line []string
	for _, part := range append(parts, r.Value(a.Locality), r.Value(a.Town), r.Value(a.Postcode), r.Value(q.LocationDescription)) {
		if part != "" {
			line = append(line, part)
		}
	}
	return strings.Join(line, ", ")
}

var premisesField, writtenAddressField = q.National().MustField("premises"), q.National().MustField("written_address")

// AddressKey identifies a property, as the field premises does. It is empty if it has no address and no co-ordinates.
func AddressKey(r *q.Record) string { return premisesField.Value(q.Scope{Effective: r}) }

// WrittenAddressKey is the AddressKey that the property would have with no UPRN.
func WrittenAddressKey(r *q.Record) string { return writtenAddressField.Value(q.Scope{Effective: r}) }
