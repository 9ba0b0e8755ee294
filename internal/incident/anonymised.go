package incident

import (
	"time"

	q "example.com/irs/questions"
)

// The extras that hold the random ids of an anonymised incident's premises, where the fields written_address and premises find them.
const (
	ExtraAddressID = q.ExtraAnonymised + "/Address"
	ExtraUPRNID    = q.ExtraAnonymised + "/UPRN"
)

// PremisesIDMark starts the random id of a written address. That of a UPRN has "#" before it, as the UPRN had.
const PremisesIDMark = "~"

// IsAnonymised reports whether retention has taken the personal details out of a record.
func IsAnonymised(r *q.Record) bool { return r.Extra.Get(q.ExtraAnonymised) != "" }

// AnonymisedOn returns the day on which that was first done, or the zero time if the record does not say.
func AnonymisedOn(r *q.Record) time.Time {
	day, _ := time.ParseInLocation(time.DateOnly, r.Extra.Get(q.ExtraAnonymised), q.London)
	return day
}
