package incident

import (
	"example.com/irs/internal/fault"
	q "example.com/irs/questions"
)

// What a person is told when an incident cannot be read or stored.
var (
	ErrNotFound = fault.New(fault.NotFound, "There is no such incident.")
	ErrBusy     = fault.New(fault.Conflict, "Somebody else is changing the incident. Try again.")
	ErrTooLarge = fault.New(fault.TooLarge, "An incident may hold %d MB at most, and this change would take it past that.", q.MaxDocumentSize>>20)
	// ErrUnknownCursor is for a place in a list of incidents.
	ErrUnknownCursor = fault.New(fault.Invalid, "The cursor is not one that this service gave out. Start again without it.")
)

// Damaged is the fault of an incident that is stored and cannot be read.
func Damaged(cause error) error {
	return &fault.Error{Kind: fault.Internal, Cause: cause,
		Message: "This incident is damaged in the database and cannot be read. It has been left as it is. Tell your administrator."}
}

// NumberInUse is the fault of a number that another of the service's incidents has.
func NumberInUse(cause error) error {
	return &fault.Error{Kind: fault.Conflict, Message: "Another incident already has that number.", Cause: cause}
}

// NotStorable refuses a change whose result would be read back with a fault.
func NotStorable(f q.Fault) error {
	if f.Rule == "too-many" {
		return fault.New(fault.TooLarge, "This change would make the incident too large, so it was not saved. %s.", f.Message)
	}
	return fault.New(fault.Invalid, "This change was not saved. %s.", f.Message)
}
