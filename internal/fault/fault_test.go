package fault_test

import (
	"database/sql/driver"
	"errors"
	"fmt"
	"strings"
	"syscall"
	"testing"

	"github.com/lib/pq"

	"example.com/irs/internal/fault"
)

func TestALostDatabaseOrAFullDiskIsUnavailableAndSaysWhich(t *testing.T) {
	for cause, want := range map[error]string{
		&pq.Error{Code: "53100"}: "disk is full",
		syscall.ENOSPC:           "disk is full",
		&pq.Error{Code: "57P01"}: "cannot be reached",
		driver.ErrBadConn:        "cannot be reached",
	} {
		if got := fault.From(fmt.Errorf("save: %w", cause)); got.Kind != fault.Unavailable || !strings.Contains(got.Message, want) {
			t.Errorf("%#v gave %+v", cause, got)
		}
	}
}

func TestAnUnknownErrorsTextIsNotShownToPeople(t *testing.T) {
	if got := fault.From(errors.New("secret detail")); got.Kind != fault.Internal || strings.Contains(got.Message, "secret") {
		t.Errorf("got %+v", got)
	}
}
