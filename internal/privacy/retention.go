// Package privacy describes retention, subject access requests and the log of who saw what.
// It is pure: it may import questions, rules, fault, identity, incident and change.
package privacy

import (
	"strconv"
	"strings"
	"time"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// The inputs that faults are about.
const (
	YearsField     = "years"
	NumbersField   = "numbers"
	ReasonField    = "reason"
	WordsField     = "words"
	ReferenceField = "reference"
	IncidentsField = "incident"
)

// Period is how long a service keeps personal details. With no Years it keeps them for ever.
type Period struct {
	Service string    `db:"service"`
	Years   int       `db:"years"`
	SetAt   time.Time `db:"set_at"`
	SetBy   string    `db:"set_by"`
	// DoneBefore is the day up to which the last unattended run got.
	DoneBefore *time.Time `db:"done_before"`
}

// ParseYears reads a period as somebody typed it.
func ParseYears(text string) (int, error) {
	const most = 100
	years, err := strconv.Atoi(strings.TrimSpace(text))
	if err != nil || years < 1 || years > most {
		return 0, fault.InField(YearsField, "Enter a whole number of years from 1 to %d", most)
	}
	return years, nil
}

// DueAt returns the incidents that the period has run out for, at some time.
func (p Period) DueAt(now time.Time) Due {
	year, month, day := now.In(q.London).Date()
	if month == time.February && day == 29 {
		day = 28 // or it would be 1 March, and early
	}
	return Due{Service: p.Service, Before: time.Date(year-p.Years, month, day, 0, 0, 0, 0, q.London)}
}

// Due is the incidents that a service attended before a day. One with no time of call goes by when it was created.
type Due struct {
	Service string
	Before  time.Time
}

// Day returns that day in words.
func (d Due) Day() string { return d.Before.In(q.London).Format("2 January 2006") }

// Preview is what anonymising would do.
type Preview struct {
	Due
	// Incidents would be anonymised. Of those, Unpublished are still being worked on, and they have Attachments between them.
	Incidents   int `db:"incidents"`
	Unpublished int `db:"unpublished"`
	Attachments int `db:"attachments"`
	// Held would be, but for a hold.
	Held int `db:"held"`
}

// Hold keeps an incident from being anonymised.
type Hold struct {
	incident.Key
	IncidentID int64     `db:"incident_id"`
	Reason     string    `db:"reason"`
	HeldAt     time.Time `db:"held_at"`
	HeldBy     string    `db:"held_by"`
}

// Run is one occasion of anonymising.
type Run struct {
	ID           int64     `db:"id"`
	At           time.Time `db:"at"`
	Actor        string    `db:"actor"`
	CalledBefore time.Time `db:"called_before"`
	Incidents    int       `db:"incidents"`
	Finished     bool      `db:"finished"`
	// Damaged is the numbers of those that could not be read, and so are as they were. It is not stored.
	Damaged []string `db:"-"`
}

// PeriodActor is the actor of a service's retention period.
func PeriodActor(service string) identity.Actor {
	return identity.Actor{Name: "retention period", Role: rules.Admin, Service: service, Channel: identity.Rule}
}

// Count returns a number of things in words, such as "1 incident".
func Count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return strconv.Itoa(n) + " " + thing
}
