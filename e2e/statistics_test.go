package e2e

import (
	"testing"

	"example.com/irs/internal/demo"
)

func TestTheStatisticsAreAccessibleAndLeadToTheirIncidents(t *testing.T) {
	t.Parallel()
	b := newDemoSite(t).as(demo.National, withJavaScript)
	b.visit("/statistics")
	b.check("statistics")
	for _, tab := range []string{"Checks", "Cuts", "Revisions", "Tables"} {
		b.follow(tab)
		b.check("statistics-" + tab)
	}
	b.pick("Cut", "first")
	b.press("Show")
	b.follow("FIRE0102: Incidents by authority and type")
	b.check("statistics-table")

	count := b.page.Locator(".figures td a").First()
	number, err := count.TextContent()
	must(t, err)
	must(t, count.Click())
	b.press("Find") // the cut survives the form
	b.sees(number+" incident", "as they stood in the cut first")
}
