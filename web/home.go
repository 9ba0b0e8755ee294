package web

import (
	"slices"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/incident"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/store"
	"example.com/irs/rules"
	"example.com/irs/views"
)

func (s *Server) homeRoutes() { s.get("/", s.showHome) }

// queriesAtHome is how many threads each list on the home page shows.
const queriesAtHome = 20

const matchesAtHome = 5

func (s *Server) showHome(c echo.Context) (err error) {
	ctx, actor := c.Request().Context(), actorOf(c)
	home := views.Home{
		MayCreate: incident.MayCreate(actor, actor.Service), SeesIncidents: actor.Service != "" || actor.Role == rules.National,
		Administers: actor.Role == rules.Admin, ReadsReplies: actor.Role == rules.National,
		MayImport: mayImport(actor), MakesStatistics: actor.Role == rules.National,
	}
	if home.MayCreate {
		if home.Lists, err = s.homeLists(c); err != nil {
			return err
		}
	}
	if home.ToAnswer, err = s.incidents.QueriesFor(ctx, actor, queriesAtHome); err != nil {
		return err
	}
	if home.Answered, err = s.incidents.AnswersFor(ctx, actor, queriesAtHome); err != nil {
		return err
	}
	if home.Cancelled, err = s.incidents.CancelledUnderQuery(ctx, actor, queriesAtHome); err != nil {
		return err
	}
	if home.Queues, err = s.countQueues(c, selection.Selection{}); err != nil {
		return err
	}
	if home.Pins, err = s.pinnedQuestions(c); err != nil {
		return err
	}
	if home.Matches, err = s.board().Matches(ctx, actor, matchesAtHome); err != nil {
		return err
	}
	if home.News, err = s.board().News(ctx, actor, 3, 0); err != nil {
		return err
	}
	if home.HelpReplied, err = s.board().HasUnreadReply(ctx, actor); err != nil {
		return err
	}
	if home.Administers {
		if home.Tasks, err = s.adminTasks(ctx, actor); err != nil {
			return err
		}
	}
	return s.show(c, views.HomePage(home))
}

// homeLists returns the drafts that the person should finish or could take up, nearest to them first.
func (s *Server) homeLists(c echo.Context) ([]views.HomeList, error) {
	actor := actorOf(c)
	type source struct {
		title  string
		filter selection.Selection
		limit  int
	}
	sources := []source{{"My current incidents", selection.Selection{Officer: actor.Name}, 20}}
	if actor.Station != "" {
		sources = append(sources, source{"Waiting for an officer at your station", selection.Selection{Station: actor.Station, Unclaimed: true}, 20})
	}
	sources = append(sources, source{"Waiting for an officer in your service", selection.Selection{Unclaimed: true}, 10})

	var lists []views.HomeList
	shown := map[int64]bool{}
	for i, from := range sources {
		from.filter.Service, from.filter.Statuses = actor.Service, draftStatuses
		found, err := s.firstIncidents(c, from.filter, store.NewestCall, from.limit)
		if err != nil {
			return nil, err
		}
		list := views.HomeList{Title: from.title, IncidentList: found}
		if found.Count.N > len(found.Rows) {
			list.All = findAddress(from.filter)
		}
		list.Rows = slices.DeleteFunc(list.Rows, func(inc incident.Summary) bool { return shown[inc.ID] })
		for _, inc := range list.Rows {
			shown[inc.ID] = true
		}
		if i == 0 || len(list.Rows) > 0 {
			lists = append(lists, list)
		}
	}
	return lists, nil
}
