package web

import (
	"maps"
	"slices"
	"strings"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/explore"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/tally"
	"example.com/irs/views"
	"example.com/irs/web/internal/wire"
)

// selectingPages has the parameters of each page that selects incidents, where a misspelt one would select too many.
var selectingPages = map[string][]string{
	"/incidents":     append(selection.Parameters(), "order", exactParameter, afterParameter, beforeParameter),
	"/incidents/map": selection.Parameters(),
	"/download": append(selection.Parameters(),
		"order", "format", "answers", "names", "columns", "state", "fdid", "vendor_id", "software_id", "send"),
	"/explore": slices.Concat(tally.Parameters(), []string{
		"period", "compare", "sort", "shares", "format", explore.ShowField, explore.DatesShownField, explore.GroupShownField,
	}),
}

// ignoredParameters says what in the address of such a page has had no effect.
func ignoredParameters(c echo.Context) []string {
	known, selects := selectingPages[c.Path()]
	if !selects {
		return nil
	}
	query := maps.Clone(c.QueryParams())
	maps.DeleteFunc(query, func(name string, _ []string) bool { // the condition builder's own inputs
		return strings.HasPrefix(name, selection.WhereParameter+".")
	})
	return wire.UnknownParameters(query, known)
}

// tellOfIgnored has the page that answers the request show ignoredParameters.
func tellOfIgnored(c echo.Context) {
	if ignored := ignoredParameters(c); len(ignored) > 0 {
		c.SetRequest(c.Request().WithContext(views.WithIgnored(c.Request().Context(), ignored)))
	}
}
