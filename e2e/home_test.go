package e2e

import (
	"testing"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/identity"
)

func TestEachRolesHomePageIsAccessibleAndFitsAPhone(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	for _, account := range []identity.Profile{demo.Officer, demo.QA, demo.National, demo.Admin, demo.NationalAdmin} {
		person := s.as(account, withJavaScript)
		person.check("home-" + account.Name)
		person.follow("Help")
		person.sees("Search the help")
	}
}
