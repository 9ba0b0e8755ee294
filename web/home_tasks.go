package web

import (
	"context"
	"fmt"
	"slices"

	"example.com/irs/internal/identity"
	"example.com/irs/internal/reports"
	"example.com/irs/rules"
	"example.com/irs/views"
)

// adminTasks returns what an administrator has to do now, the most pressing first.
func (s *Server) adminTasks(ctx context.Context, actor identity.Actor) ([]views.Link, error) {
	var tasks []views.Link
	add := func(needed bool, href, text string) {
		if needed {
			tasks = append(tasks, views.Link{Text: text, Href: href})
		}
	}
	waiting, err := s.board().Waiting(ctx, actor)
	if err != nil {
		return nil, err
	}
	add(waiting > 0, "/admin/help", fmt.Sprintf("Answer requests for help: %d waiting", waiting))
	outbox, err := s.board().Outbox(ctx, actor)
	if err != nil {
		return nil, err
	}
	add(outbox.Troubled > 0, views.AdminEmailPath, "See why some email has not been sent")

	const enoughToTell = 20
	users, err := s.accounts.Users(ctx, actor, "", enoughToTell, 0)
	if err != nil {
		return nil, err
	}
	alone := len(users) < enoughToTell && !slices.ContainsFunc(users, func(user identity.User) bool {
		return user.Role != rules.Admin || user.Service != actor.Service
	})
	if actor.IsNationalAdmin() {
		add(alone, "/admin/users/new", "Add national users, and an administrator for each service")
		return tasks, nil
	}
	stations, err := s.db.Stations(ctx, actor.Service)
	if err != nil {
		return nil, err
	}
	add(len(stations) == 0, "/admin/stations", "Add your stations")
	add(alone, "/admin/users/new", "Add your officers and QA team")

	figures, err := s.reports().Figures(ctx, actor)
	year := reports.YearOf(s.now())
	add(!slices.ContainsFunc(figures, func(f reports.Figures) bool { return f.Year == year }),
		"/admin/figures/enter", "Enter population and premises for "+reports.YearName(year))
	return tasks, err
}
