package rules

import (
	"slices"
	"strconv"
)

// Status is where an incident stands in its workflow.
type Status int

// The thirteen statuses, and New for an incident that is not stored yet.
const (
	New                     Status = -1
	Cancelled               Status = 0
	FirstCall               Status = 10
	Mobilised               Status = 20
	ArrivedAtScene          Status = 30
	UnderControl            Status = 40
	Closed                  Status = 50
	ClosedWithQueries       Status = 55
	Recorded                Status = 60
	RecordedWithQueries     Status = 65
	Published               Status = 70
	PublishedWithConditions Status = 75
	QueriedByNational       Status = 80
	ClosedByNational        Status = 90
)

var statusLabels = map[Status]string{
	Cancelled: "Cancelled", FirstCall: "First Call", Mobilised: "Mobilised", ArrivedAtScene: "Arrived at Scene",
	UnderControl: "Under Control", Closed: "Closed", ClosedWithQueries: "Closed with Queries", Recorded: "Recorded",
	RecordedWithQueries: "Recorded with Queries", Published: "Published", PublishedWithConditions: "Published with Conditions",
	QueriedByNational: "Queried by National Statistics", ClosedByNational: "Closed by National Statistics",
}

// Statuses returns the thirteen statuses in rising order.
func Statuses() []Status {
	statuses := make([]Status, 0, len(statusLabels))
	for s := range statusLabels {
		statuses = append(statuses, s)
	}
	slices.Sort(statuses)
	return statuses
}

// IsValid reports whether the status is one of the thirteen.
func (s Status) IsValid() bool { return statusLabels[s] != "" }

// IsDraft reports whether the incident is still being completed.
func (s Status) IsDraft() bool { return s > Cancelled && s < Recorded }

// Label returns the status's name.
func (s Status) Label() string {
	if label, ok := statusLabels[s]; ok {
		return label
	}
	if s == New {
		return "New"
	}
	return "Status " + strconv.Itoa(int(s))
}
