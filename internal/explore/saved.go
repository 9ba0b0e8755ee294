package explore

import (
	"net/url"
	"time"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/selection"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// The limits on what one person keeps.
const (
	LongestName = 100
	MostSaved   = 200
	MostPinned  = 8
)

// Saved is a question with a name.
type Saved struct {
	// Key is the row's id, or a word for one that comes with the product.
	Key  string `db:"key"`
	Name string `db:"name"`
	// Query is the question's Values, encoded.
	Query string `db:"query"`
	// OwnerID is 0 for one that comes with the product.
	OwnerID int64  `db:"user_id"`
	Owner   string `db:"owner"`
	// Shared shows it to the rest of Service, or with no service to the other national users.
	Shared  bool   `db:"shared"`
	Service string `db:"service"`
	// Pinned is true if it is on the reader's home page, and Watched if they are told of its new incidents.
	Pinned, Watched bool `db:"-"`
}

// Read returns the question as it stands today.
func (s Saved) Read(set *q.Set, now time.Time) (Question, error) {
	values, err := url.ParseQuery(s.Query)
	if err != nil {
		return Question{}, err
	}
	return Read(values, set, now)
}

// MayBeRemovedBy reports whether someone who can see it may remove it. QA tidies the service's list.
func (s Saved) MayBeRemovedBy(actor identity.Actor) bool {
	return s.OwnerID != 0 && (s.OwnerID == actor.UserID || s.Shared && actor.Role != rules.Officer)
}

// MayExplore reports whether a person has the Explore page.
func MayExplore(actor identity.Actor) bool {
	return actor.Role == rules.Officer || actor.Role == rules.QA || actor.Role == rules.National
}

// Shipped returns the questions that come with the product.
func Shipped() []Saved {
	one := func(key, name, period, where, rest string) Saved {
		values, _ := url.ParseQuery(rest) // a test reads each of them
		if values.Set("period", period); where != "" {
			values.Set("where", where)
		}
		return Saved{Key: key, Name: name, Query: values.Encode()}
	}
	return []Saved{
		one("batteries", "E-bike and lithium battery fires by year", AllTime,
			`3.1 = Fire and (text has "e-bike" or text has "e-scooter" or text has "lithium" or text has "li-ion")`, "by=year"),
		one("deliberate", "Deliberate secondary fires by month", UsualPeriod, `classification = Secondary and 5.15 in (2, 3, 4)`, "by=month"),
		one("false-alarms", "Premises with five or more automatic false alarms", UsualPeriod,
			`incident_type = apparatus and premises answered`, "by=premises&at_least=5&sort=largest"),
		one("response", "Mean response by station, in its three stages", UsualPeriod, "", "by=1.3&measure=mean:response"),
		one("high-rise", "Fires in flats of ten storeys or more", AllTime, `3.1 = Fire and 3.2 = 12`, "by=year"),
		one("bariatric", "Bariatric assists", UsualPeriod, `3.3 = 313`, "by=month"),
		one("casualties", "Deaths and injuries by age", UsualPeriod, `9.6 in (1, 2)`, "of=victims&by=9.7:10&by=9.6"),
		one("late", "Late completion by station and officer", UsualPeriod, `days_to_record >= 7`,
			"by=1.3&by=1.4&sort=largest&status="+selection.StatusCodes(selection.StatusesFrom(rules.Recorded, rules.ClosedByNational))),
	}
}
