//go:build !linux

package store

import "syscall"

// limitSilence leaves an unacknowledged statement to the system's own limit.
func limitSilence(string, string, syscall.RawConn) error { return nil }
