package web

import (
	"maps"
	"strconv"

	"github.com/labstack/echo/v4"

	"example.com/irs/views"
)

const rowsOnAPage = 50

// numberedPage loads the page of a short list that the request names. Long lists use a cursor instead.
func numberedPage[Row any](c echo.Context, load func(limit, offset int) ([]Row, error)) (views.Paged[Row], error) {
	number, _ := strconv.Atoi(c.QueryParam("page")) // anything else is the first page
	number = min(max(number, 1), 1_000_000)
	address := func(number int) string {
		query := maps.Clone(c.QueryParams())
		query.Set("page", strconv.Itoa(number))
		return "?" + query.Encode()
	}
	rows, err := load(rowsOnAPage+1, (number-1)*rowsOnAPage)
	page := views.Paged[Row]{Rows: rows}
	if number > 1 {
		page.Previous = address(number - 1)
	}
	if len(rows) > rowsOnAPage {
		page.Rows, page.Next = rows[:rowsOnAPage], address(number+1)
	}
	return page, err
}
