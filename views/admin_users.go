package views

import (
	"cmp"
	"slices"
	"time"

	"example.com/irs/internal/identity"
	"example.com/irs/rules"
)

// AdminUser is the form for a user. User is the zero value for a new one, and Profile is what the fields hold.
type AdminUser struct {
	User         identity.User
	Profile      identity.Profile
	Roles        []rules.Role
	Services     []identity.Service
	Stations     []identity.Station
	SingleSignOn bool
}

func (form AdminUser) title() string { return cmp.Or(form.User.Name, "Add a user") }

func (form AdminUser) emailHint() string {
	if form.SingleSignOn {
		return "The address of their work account, which lets them sign in with it. Their email goes there too"
	}
	return "Where their password links and notices go, if this site sends email"
}

func (form AdminUser) serviceOptions() []Option {
	options := []Option{{Label: "None: a national account"}}
	for _, service := range form.Services {
		if !service.Retired {
			options = append(options, Option{Value: service.Code, Label: service.Name + " (" + service.Code + ")"})
		}
	}
	return options
}

// stationOptions always includes the user's own, so that saving the form does not lose a closed or unlisted station.
func (form AdminUser) stationOptions() []Option {
	options, own := []Option{{Label: "None"}}, form.Profile.Station
	for _, station := range form.Stations {
		if !station.Closed || station.Code == own {
			options = append(options, Option{Value: station.Code, Label: station.Name + " (" + station.Code + ")"})
		}
	}
	if !slices.ContainsFunc(options, func(option Option) bool { return option.Value == own }) {
		options = append(options, Option{Value: own, Label: own})
	}
	return options
}

var roleDuties = map[rules.Role]string{
	rules.Officer:  "Records incidents",
	rules.QA:       "Records, reviews and publishes incidents",
	rules.Admin:    "Manages accounts and settings",
	rules.National: "Reads every service's published incidents, and raises queries",
	rules.Control:  "Sends in what the control room knows. Cannot use these pages",
	rules.MIS:      "Sends in whole incidents that it has reviewed itself. Cannot use these pages",
}

func adminRoleOptions(roles []rules.Role) []Option {
	options := make([]Option, len(roles))
	for i, role := range roles {
		options[i] = Option{Value: string(role), Label: roleName(role), Hint: roleDuties[role]}
	}
	return options
}

func dayAndTimeOrNever(at *time.Time) string {
	if at == nil {
		return "Never"
	}
	return dayAndTime(*at)
}
