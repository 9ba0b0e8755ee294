// Package testkit gives tests real parts: a PostgreSQL database each, and the reference files beside the repository.
// Only tests import it. It may import internal/postgres and internal/store, whose own tests must therefore be external.
package testkit

import (
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"testing"
	"time"
)

// Root returns the folder that holds go.mod.
func Root() string {
	if dir, err := os.Getwd(); err == nil {
		for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
			if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
				return dir
			}
		}
	}
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// Shared returns the path of a reference file or folder in ../shared, beside the repository.
// It skips the test where that is absent.
func Shared(t testing.TB, relative string) string {
	t.Helper()
	path := filepath.Join(Root(), "..", "shared", filepath.FromSlash(relative))
	if _, err := os.Stat(path); err != nil {
		t.Skipf("skipped: ../shared/%s is not beside the repository", relative)
	}
	return path
}

// Clock is a time that moves only when told to. Pass its Now method as the clock.
type Clock struct {
	mutex sync.Mutex
	now   time.Time
}

// NewClock returns a clock stopped at start.
func NewClock(start time.Time) *Clock { return &Clock{now: start} }

// Now returns the clock's time.
func (c *Clock) Now() time.Time {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.now
}

// Advance moves the clock on.
func (c *Clock) Advance(by time.Duration) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.now = c.now.Add(by)
}
