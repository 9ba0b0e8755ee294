package api

import (
	"encoding/base64"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/privacy"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/store"
)

const (
	defaultLimit = 100
	maxLimit     = 1000
)

var filterParameters = selection.Parameters()

type incidentList struct {
	Incidents  []incidentJSON `json:"incidents"`
	NextCursor *string        `json:"next_cursor"`
	// Unreadable names the page's incidents that are damaged in the database, and so left out.
	Unreadable []incidentName `json:"unreadable,omitempty"`
}

type incidentName struct {
	Service string `json:"frs"`
	Number  string `json:"number"`
}

func (a *API) list(c echo.Context, actor identity.Actor) error {
	if err := allowParameters(c, append([]string{"cursor", "limit", withNames}, filterParameters...)...); err != nil {
		return err
	}
	names, err := namesWanted(c, actor)
	if err != nil {
		return err
	}
	page, parameters, err := readPage(c)
	if err != nil {
		return err
	}
	set, err := a.Store.QuestionSetIn(c.Request().Context(), actor.Service, c.QueryParam("cut"))
	if err != nil {
		return err
	}
	filter, err := selection.Read(parameters, set, a.Now())
	if err != nil {
		return namingParameters(err)
	}
	limit, feed := page.Limit, page.From.Order == store.OldestChange
	if !feed {
		page.Limit++ // to learn whether there is another page
	}
	found, err := a.Incidents.List(c.Request().Context(), actor, filter, page, names)
	if err != nil {
		return err
	}
	n := min(len(found), limit)
	list := incidentList{Incidents: make([]incidentJSON, 0, n)}
	for _, one := range found[:n] {
		if one.Unreadable {
			list.Unreadable = append(list.Unreadable, incidentName{one.Service, one.Number})
		} else {
			list.Incidents = append(list.Incidents, incidentJSON{one})
		}
	}
	if n > 0 {
		d := privacy.IncidentsDownloadBy(actor, a.Now(), filter.Service, "Read a page of incidents")
		if d.Incidents = &n; names {
			d.What += " with names"
		}
		// A full disk does not stop a feed, unless it would give out names unlogged.
		if _, err := a.Store.LogDownload(c.Request().Context(), d); err != nil && (bool(names) || !fault.IsDiskFull(err)) {
			return err
		}
	}
	// The feed never ends, so its last page has a cursor too: the place to go on from next time.
	if len(found) > limit || feed && n > 0 {
		cursor := page.From.Order.After(&found[n-1].Summary).String() + "." + base64.RawURLEncoding.EncodeToString([]byte(parameters.Encode()))
		list.NextCursor = &cursor
	}
	return c.JSON(http.StatusOK, list)
}

// readPage returns the page asked for and its filters. A cursor remembers the filters, so a caller need not repeat them.
func readPage(c echo.Context) (page store.IncidentPage, filters url.Values, err error) {
	page.Limit, page.From.Order, filters = defaultLimit, store.OldestCall, url.Values{}
	if text := c.QueryParam("limit"); text != "" {
		if page.Limit, err = strconv.Atoi(text); err != nil || page.Limit < 1 || page.Limit > maxLimit {
			return page, nil, fault.New(fault.Invalid, "Give limit as a whole number from 1 to %d.", maxLimit)
		}
	}
	if c.QueryParam("changed_since") != "" {
		page.From.Order = store.OldestChange
	}
	if cursor := c.QueryParam("cursor"); cursor != "" {
		place, remembered, _ := strings.Cut(cursor, ".")
		query, err := base64.RawURLEncoding.DecodeString(remembered)
		if err == nil {
			filters, err = url.ParseQuery(string(query))
		}
		if err != nil {
			place = ""
		}
		if page.From, err = store.ParseCursor(place); err != nil {
			return page, nil, err
		}
	}
	for _, name := range filterParameters {
		if c.QueryParam(name) != "" {
			filters[name] = c.QueryParams()[name]
		}
	}
	return page, filters, nil
}

// namingParameters joins the faults of a reading, each after the parameter that it is about.
func namingParameters(err error) error {
	var sentences []string
	for _, one := range fault.All(err) {
		sentences = append(sentences, one.Field+": "+one.Message+".")
	}
	return fault.New(fault.Invalid, "%s", strings.Join(sentences, " "))
}
