// Package fault holds the few kinds of failure that a person or a calling system can act on.
// Use cases return them, and package web turns them into HTTP. It imports only the standard library.
package fault

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"strings"
	"syscall"
)

// Kind says what went wrong in terms of what the caller should do next.
type Kind int

// The kinds. Internal is every error that has no other kind.
const (
	Internal Kind = iota
	Invalid
	NotFound
	Forbidden
	Conflict
	Unauthenticated
	Unavailable
	TooLarge
	TooMany
	// Stale is a write that named a version which is no longer the current one.
	Stale
)

// Error is a failure with a message that is safe to show to the person who caused it.
type Error struct {
	Kind    Kind
	Message string
	// Field names the form field at fault, if there is one.
	Field string
	// Cause is for the operator, and is never shown on a page.
	Cause error
}

func (e *Error) Error() string {
	if e.Cause != nil {
		return e.Message + " (" + e.Cause.Error() + ")"
	}
	return e.Message
}

func (e *Error) Unwrap() error { return e.Cause }

// New makes a fault whose message is formatted as by fmt.Sprintf.
func New(kind Kind, format string, args ...any) error {
	return &Error{Kind: kind, Message: fmt.Sprintf(format, args...)}
}

// InField makes an Invalid fault that belongs beside one form field. Join several with errors.Join.
func InField(field, format string, args ...any) error {
	return &Error{Kind: Invalid, Field: field, Message: fmt.Sprintf(format, args...)}
}

// DatabaseGone marks an error as a lost or refused database connection.
func DatabaseGone(cause error) *Error {
	return &Error{Kind: Unavailable, Cause: cause, Message: "The database cannot be reached just now. Try again in a moment."}
}

// DatabaseReadOnly marks a write that reached a standby, or a database that its operator has made read-only.
func DatabaseReadOnly(cause error) *Error {
	return &Error{Kind: Unavailable, Cause: cause, Message: "The database is read-only, so nothing can be saved. Try again in a minute, and then tell your administrator."}
}

// TooBusy marks work that waited as long as it may.
func TooBusy(cause error) *Error {
	return &Error{Kind: Unavailable, Cause: cause, Message: "The server is too busy to finish this. Try again in a moment."}
}

// From returns the fault that err is or wraps. It recognises a database that has gone and a disk
// that is full, so that no caller has to. It returns nil for nil.
func From(err error) *Error {
	if err == nil {
		return nil
	}
	if known, ok := errors.AsType[*Error](err); ok {
		return known
	}
	state := sqlState(err)
	switch {
	case IsDiskFull(err):
		return &Error{Kind: Unavailable, Cause: err,
			Message: "The server's disk is full, so this was not saved. Tell your administrator, then try again."}
	case state == "25006":
		return DatabaseReadOnly(err)
	case state == "55P03":
		return &Error{Kind: Unavailable, Cause: err, Message: "Other work, such as an import, is holding what this needs, so nothing was changed. Try again in a minute."}
	case strings.HasPrefix(state, "08"), strings.HasPrefix(state, "53"), strings.HasPrefix(state, "57P"), state == "25P03",
		errors.Is(err, driver.ErrBadConn), errors.Is(err, sql.ErrConnDone):
		return DatabaseGone(err)
	case state == "40001", state == "40P01", state == "57014", errors.Is(err, context.DeadlineExceeded):
		return TooBusy(err)
	case state == "22021":
		return &Error{Kind: Invalid, Cause: err, Message: "The request holds a character that is not text. Remove it and try again."}
	}
	return &Error{Kind: Internal, Cause: err, Message: "Something went wrong on the server. Try again, and tell your administrator if it keeps happening."}
}

// Is reports whether err is a fault of the given kind.
func Is(err error, kind Kind) bool { return err != nil && From(err).Kind == kind }

// All returns each fault in an error made by errors.Join, or the one fault in any other.
func All(err error) []*Error {
	if err == nil {
		return nil
	}
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return []*Error{From(err)}
	}
	var all []*Error
	for _, one := range joined.Unwrap() {
		all = append(all, All(one)...)
	}
	return all
}

// IsDiskFull reports whether a write failed for want of room, in the database or beside it.
func IsDiskFull(err error) bool { return sqlState(err) == "53100" || errors.Is(err, syscall.ENOSPC) }

func sqlState(err error) string {
	var coded interface{ SQLState() string }
	if errors.As(err, &coded) {
		return coded.SQLState()
	}
	return ""
}
