package fault

import "strings"

// Missing marks a read or a change that found no row.
func Missing(cause error) *Error {
	return &Error{Kind: NotFound, Message: "That could not be found.", Cause: cause}
}

// Duplicate marks a write of something whose name or key is taken.
func Duplicate(cause error) *Error {
	return &Error{Kind: Conflict, Message: "That already exists.", Cause: cause}
}

// DatabaseNotEmpty refuses a restore over the tables that hold rows.
func DatabaseNotEmpty(tables []string) error {
	return New(Conflict, "the database is not empty (it already has rows in %s), so it was left untouched: name an empty one with --data-dir or --database-url", strings.Join(tables, ", "))
}
