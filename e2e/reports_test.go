package e2e

import (
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/reports"
	"example.com/irs/internal/testkit"
)

func TestEveryReportIsAccessibleAndLeadsToItsIncidents(t *testing.T) {
	t.Parallel()
	s := newDemoSite(t)
	b := s.as(demo.QA, withJavaScript)
	b.visit("/reports")
	b.pick("Year", reports.YearName(reports.YearOf(time.Now())-1)) // the present one may have only just begun
	b.press("Show")
	b.check("report-dashboard")
	for _, tab := range []string{"Fires", "Response times", "Places", "Attacks", "Data quality", "Faulty appliances", "Indicators"} {
		b.follow(tab)
		b.doesNotSee("NaN")
		b.check("report-" + strings.ToLower(strings.Fields(tab)[0]))
	}

	count := b.page.Locator(`[id="indicator-149i"] .report-count`)
	number, err := count.TextContent()
	must(t, err)
	must(t, count.Click())
	b.sees(number+" incidents", "due to apparatus")
	b.press("Find") // the report's selection survives the form
	b.sees(number + " incidents")
	b.check("report-list")
	b.follow("Download these incidents")
	b.sees("due to apparatus")
}

func TestAnAdministratorSuppliesTheFiguresThatRatesNeed(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	national := s.as(demo.National, withoutJavaScript)
	national.visit("/reports/indicators?year=2024")
	national.sees("needs a figure", "There are no incidents")

	admin := s.as(demo.Admin, withJavaScript)
	admin.visit("/admin")
	admin.follow("Population and premises")
	admin.follow("Enter figures")
	admin.fill("Financial year", "2024/25")
	admin.fill("Population", "many")
	admin.press("Save figures")
	admin.sees("Enter the population as a whole number")
	admin.check("figures-enter")
	admin.fill("Population", "2,350,000")
	admin.press("Save figures")
	admin.check("figures")

	national.press("Show")
	national.sees("2,350,000", "cover the services that have that figure for 2024/25 (1 in all)", "no incidents in the period for West Yorkshire")
}

func TestLondonsDashboardHasTheFilesOwnTotals(t *testing.T) {
	t.Parallel()
	file := testkit.Shared(t, "data/lfb/incidents-2023.csv")
	s := newSite(t)
	s.irs("import", file, "--frs", "DW")
	b := s.as(demo.QA, withoutJavaScript)
	b.visit("/reports?year=2023&period=calendar")
	b.sees("There are no incidents", "10,000")
	b.follow("Include drafts")
	b.sees("Drafts are included", "All incidents 10,000", "False alarms 5,022", "Special services 3,731", "Fires 1,247")
	b.check("london-dashboard")
	b.follow("1,247")
	b.sees("1,247 incidents")
}
