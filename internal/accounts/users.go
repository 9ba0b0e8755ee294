// Package accounts establishes who is acting: users, passwords, sessions and tokens, and the services and
// stations that they belong to. It may import rules, and fault, identity, notice, sheet and store.
package accounts

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/store"
	"example.com/irs/rules"
)

// The name goes in the Fire Officer ID, which holds 50 characters.
var (
	reservedName = regexp.MustCompile(`(?i)^(token-\d+|command line)$`)
)

// RolesFor returns the roles that an administrator can give to users.
func RolesFor(actor identity.Actor) []rules.Role {
	switch {
	case actor.Unrestricted:
		return rules.Roles()
	case actor.IsNationalAdmin():
		return []rules.Role{rules.National, rules.Admin}
	case actor.Role == rules.Admin:
		return []rules.Role{rules.Officer, rules.QA, rules.Admin, rules.Control, rules.MIS}
	}
	return nil
}

// looksAfter reports whether an account is the actor's to manage. National administrators also
// manage each service's administrators, since somebody has to make the first.
func looksAfter(actor identity.Actor, role rules.Role, service string) bool {
	return actor.Unrestricted || actor.Role == rules.Admin && (actor.Service == service || actor.Service == "" && role == rules.Admin)
}

// Users returns a page of the users that the actor manages whose name or email address holds text.
func (d *Directory) Users(ctx context.Context, actor identity.Actor, text string, limit, offset int) ([]identity.User, error) {
	if err := MustAdminister(actor); err != nil {
		return nil, err
	}
	return d.db.Users(ctx, store.UserFilter{
		Service: actor.Service, WithAdmins: actor.IsNationalAdmin(), WithDemo: d.config.Demo, Text: oneLine(text), Limit: limit, Offset: offset,
	})
}

// User returns a user that the actor manages. Any other is a NotFound fault.
func (d *Directory) User(ctx context.Context, actor identity.Actor, id int64) (identity.User, error) {
	if err := MustAdminister(actor); err != nil {
		return identity.User{}, err
	}
	user, err := d.db.User(ctx, id)
	if fault.Is(err, fault.NotFound) || err == nil && !looksAfter(actor, user.Role, user.Service) {
		return identity.User{}, fault.New(fault.NotFound, "There is no such user.")
	}
	return user, err
}

// AddUser makes an account. With no password, it cannot sign in with one until a reset link has been used.
func (d *Directory) AddUser(ctx context.Context, actor identity.Actor, profile identity.Profile, password string) (identity.User, error) {
	if err := MustAdminister(actor); err != nil {
		return identity.User{}, err
	}
	user := identity.User{Name: oneLine(profile.Name), Service: strings.ToUpper(oneLine(profile.Service)), CreatedAt: d.now()}
	err := errors.Join(d.checkName(ctx, user.Name), d.applyProfile(ctx, actor, &user, profile))
	if err == nil && password != "" {
		user.PasswordHash, err = hashNewPassword(ctx, user.Name, password)
	}
	if err != nil {
		return identity.User{}, err
	}
	err = d.recorded(ctx, actor, user.Service, fmt.Sprintf("Added %s as %s", user.Name, user.Role), func(tx *store.Store) (err error) {
		user.ID, err = tx.AddUser(ctx, user)
		return err
	})
	return user, err
}

// UpdateUser changes a user's profile. A change of role ends their sessions, but not a password link that they have yet to use.
func (d *Directory) UpdateUser(ctx context.Context, actor identity.Actor, id int64, profile identity.Profile) error {
	user, err := d.User(ctx, actor, id)
	if err != nil {
		return err
	}
	before := user
	if user.ID == actor.UserID && profile.Role != user.Role {
		return fault.InField("role", "You cannot change your own role. Ask another administrator")
	}
	if err := d.applyProfile(ctx, actor, &user, profile); err != nil || user == before {
		return err
	}
	action := "Changed the details of " + user.Name
	if user.Role != before.Role {
		action = fmt.Sprintf("Changed %s from %s to %s", user.Name, before.Role, user.Role)
	}
	return d.recorded(ctx, actor, user.Service, action, func(tx *store.Store) error {
		if err := spendMisdirectedLinks(ctx, tx, before, user); err != nil {
			return err
		}
		if err := tx.UpdateUser(ctx, user); err != nil || user.Role == before.Role {
			return err
		}
		return tx.SignOutEverywhere(ctx, user.ID)
	})
}

// SetDisabled disables or enables a user. Disabling ends their sessions and spends their links.
func (d *Directory) SetDisabled(ctx context.Context, actor identity.Actor, id int64, disabled bool) error {
	user, err := d.User(ctx, actor, id)
	if err != nil || user.Disabled == disabled {
		return err
	}
	if user.ID == actor.UserID {
		return fault.New(fault.Forbidden, "You cannot disable your own account. Ask another administrator.")
	}
	action := "Enabled "
	if disabled {
		action = "Disabled "
	}
	return d.recorded(ctx, actor, user.Service, action+user.Name, func(tx *store.Store) error {
		if err := tx.SetUserDisabled(ctx, user.ID, disabled); err != nil {
			return err
		}
		return tx.EndSessions(ctx, user.ID, nil)
	})
}

func (d *Directory) checkName(ctx context.Context, name string) error {
	if !identity.IsName(name) {
		return fault.InField("name", "Enter a username of up to 50 letters, numbers, spaces, dots, hyphens, underscores or @ signs")
	}
	_, err := d.db.UserNamed(ctx, name)
	switch {
	case err == nil, reservedName.MatchString(name):
		return fault.InField("name", "The username %s is taken. Choose another", name)
	case fault.Is(err, fault.NotFound):
		return nil
	}
	return err
}

// applyProfile copies the changeable parts of a profile to user, and returns every fault in them.
func (d *Directory) applyProfile(ctx context.Context, actor identity.Actor, user *identity.User, profile identity.Profile) error {
	user.FullName, user.Email, user.Role = oneLine(profile.FullName), oneLine(profile.Email), profile.Role
	user.Station = strings.ToUpper(oneLine(profile.Station))
	var faults []error
	if utf8.RuneCountInString(user.FullName) > 100 {
		faults = append(faults, fault.InField("full_name", "Enter a full name of 100 characters or fewer"))
	}
	faults = append(faults, d.checkEmail(ctx, *user), d.checkPost(ctx, actor, user.Role, user.Service, user.ID == 0))
	if user.Station != "" && (user.Service == "" || !stationPattern.MatchString(user.Station)) {
		faults = append(faults, fault.InField("station", "Enter a station of the user's service, like FDW20"))
	}
	return errors.Join(faults...)
}

// checkPost checks that a role goes with a service, and that the actor may give it.
func (d *Directory) checkPost(ctx context.Context, actor identity.Actor, role rules.Role, code string, isNew bool) error {
	switch {
	case !slices.Contains(RolesFor(actor), role):
		return fault.InField("role", "Select a role")
	case role == rules.National && code != "":
		return fault.InField("service", "The national role cannot belong to a service")
	case role != rules.National && role != rules.Admin && code == "":
		return fault.InField("service", "The %s role needs a service, such as DW", role)
	case !looksAfter(actor, role, code):
		return fault.New(fault.Forbidden, "You can manage only your own service.")
	case code == "":
		return nil
	}
	service, err := d.db.Service(ctx, code)
	switch {
	case fault.Is(err, fault.NotFound):
		return fault.InField("service", "There is no service with the code %q", code)
	case service.Retired && isNew:
		return fault.InField("service", "%s is retired", service.Name)
	}
	return err
}
