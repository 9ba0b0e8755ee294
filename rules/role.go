package rules

import (
	"fmt"
	"slices"
)

// Role is what a person or a system may do.
type Role string

// The roles. Control and MIS belong to systems, the others to people.
const (
	Officer  Role = "officer"
	QA       Role = "qa"
	Admin    Role = "admin"
	National Role = "national"
	Control  Role = "control"
	MIS      Role = "mis"
)

// Roles returns every role.
func Roles() []Role { return []Role{Officer, QA, Admin, National, Control, MIS} }

// ParseRole reads a role's name.
func ParseRole(name string) (Role, error) {
	if !slices.Contains(Roles(), Role(name)) {
		return "", fmt.Errorf("%q is not a role: use officer, qa, admin, national, control or mis", name)
	}
	return Role(name), nil
}

// IsSystem reports whether the role belongs to a machine, which cannot use the pages.
func (r Role) IsSystem() bool { return r == Control || r == MIS }
