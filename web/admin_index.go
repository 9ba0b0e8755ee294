package web

import (
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/identity"
	"example.com/irs/views"
)

// adminGroups is every administration page that the actor may open, grouped by task.
func adminGroups(actor identity.Actor) []views.AdminGroup {
	all := func(title, href, about string) views.AdminLink {
		return views.AdminLink{Link: views.Link{Text: title, Href: href}, About: about}
	}
	only := func(national bool) func(title, href, about string) views.AdminLink {
		if actor.IsNationalAdmin() == national {
			return all
		}
		return func(_, _, _ string) views.AdminLink { return views.AdminLink{} }
	}
	service, nation := only(serviceAdmins), only(nationalAdmins)
	return []views.AdminGroup{
		views.NewAdminGroup("People and access",
			service("Users", "/admin/users", "Add people, reset passwords and disable accounts."),
			nation("Users", "/admin/users", "National users, and each service's administrators."),
			all("Two-step sign-in", views.TwoStepRulePath, "Require a code from a phone as well as a password."),
			all("API tokens", "/admin/tokens", "Let another system use the JSON API."),
		),
		views.NewAdminGroup("Recording",
			service("Questions and rules", views.QuestionsPath, "Add your own questions and checks, and publish some incidents at once."),
			nation("Questions and rules", views.QuestionsPath, "Add national questions, and add or retire codes, from a date."),
			service("Search words", views.WordsPath, "See what was typed in a long list and not found, and add your crews' words."),
			service("Offline use", views.OfflineUsePath, "Choose whether devices keep incidents, and for how long."),
			service("Deadlines", views.DeadlinesPath, "Set when a draft is overdue, and when publishing is late."),
			service("First day with irs", views.StartDayPath, "Set the day before which incidents can be imported as history."),
		),
		views.NewAdminGroup("Places and figures",
			nation("Services", "/admin/services", "Add, rename and retire fire and rescue services."),
			service("Stations", "/admin/stations", "Keep the list that officers choose from."),
			nation("Upload stations", "/admin/stations/upload", "Load the stations of many services from one file."),
			all("Areas", views.AreasPath, "Load wards, station grounds and other boundaries."),
			all("Population and premises", "/admin/figures", "Enter the figures that the indicators' rates need."),
		),
		views.NewAdminGroup("Messages",
			all("Requests for help", "/admin/help", "Read and answer what users have sent."),
			all("Email", views.AdminEmailPath, "See what could not be sent, and send a test."),
			all("Post news", "/admin/news", "Tell your users about a change."),
		),
		views.NewAdminGroup("Data protection and logs",
			service("Retention", views.RetentionPath, "Set how long personal details are kept, and hold incidents back."),
			service("Subject access requests", views.SubjectAccessPath, "Find every incident that mentions a person or an address."),
			all("Names and downloads", views.AccessLogPath, "Who saw casualties' names, and who downloaded what."),
			all("Administration log", "/admin/log", "Who changed accounts, tokens and stations, and when."),
		),
	}
}

func (s *Server) showAdmin(c echo.Context) error {
	waiting, err := s.board().Waiting(c.Request().Context(), actorOf(c))
	if err != nil {
		return err
	}
	return s.show(c, views.AdminPage(adminGroups(actorOf(c)), map[string]int{"/admin/help": waiting}))
}
