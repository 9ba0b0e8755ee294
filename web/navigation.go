package web

import (
	"example.com/irs/internal/identity"
	"example.com/irs/rules"
	"example.com/irs/views"
)

// navigation returns the sections that a person works in, which are five at most.
// A new page goes inside one of them, and an administrator's in adminGroups.
func navigation(actor identity.Actor) []views.NavSection {
	section := func(text, href string, within ...string) views.NavSection {
		return views.NavSection{Link: views.Link{Text: text, Href: href}, Within: within}
	}
	home, admin := section("Home", "/"), section("Administration", "/admin", views.SubjectAccessPath, views.AccessLogPath)
	reports, explore := section("Reports", "/reports", views.StatisticsPath), section("Explore", "/explore")
	incidents := section("Incidents", "/incidents", "/download", "/import", "/imports")
	incidents.Tabs = []views.Link{{Text: "Search", Href: "/incidents"}, {Text: "Download", Href: "/download"}}
	if mayImport(actor) {
		incidents.Tabs = append(incidents.Tabs, views.Link{Text: "Import", Href: "/import"})
	}
	switch {
	case actor.Role == rules.Officer:
		return []views.NavSection{home, section("New incident", "/incidents/new"), incidents, reports, explore}
	case actor.Role == rules.QA:
		return []views.NavSection{home, section("QA", "/qa"), incidents, reports, explore}
	case actor.Role == rules.National:
		return []views.NavSection{home, section("National", "/national"), incidents, reports, explore}
	case actor.IsNationalAdmin():
		return []views.NavSection{home, admin}
	case actor.Role == rules.Admin:
		return []views.NavSection{home, admin, incidents}
	}
	return nil
}

func mayImport(actor identity.Actor) bool {
	return actor.Role == rules.QA || actor.Role == rules.Admin && !actor.IsNationalAdmin()
}
