package e2e

import (
	"strings"
	"testing"
	"time"

	"github.com/playwright-community/playwright-go"
	"github.com/pquerna/otp/totp"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/testkit"
)

func (b *browser) textOf(selector string) string {
	b.t.Helper()
	text, err := b.page.Locator(selector).First().InnerText()
	must(b.t, err)
	return text
}

func TestAnAdministratorInvitesAnOfficerWhoSecuresTheirAccountAndIsLaterDisabled(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	admin := s.as(demo.Admin, withJavaScript)
	admin.visit("/admin/users")
	admin.follow("Add a user")
	admin.fill("Username", "a.example")
	admin.press("Add user")
	admin.sees("Select a role")
	admin.check("admin-add-user")
	admin.choose("Officer")
	admin.pick("Station (optional)", "FDW40")
	admin.press("Add user")
	link := admin.textOf(".secret")

	officer := s.browse(withJavaScript)
	officer.visit(link)
	officer.fill("New password", "ladder hose hydrant")
	officer.fill("New password again", "ladder hose hydrant")
	officer.press("Set password")
	officer.signIn("a.example", "ladder hose hydrant")
	officer.follow("Your account: a.example")
	officer.sees("FDW40")
	officer.check("account")
	officer.follow("Turn on two-step sign-in")
	officer.check("account-two-step")
	secret := strings.ReplaceAll(officer.textOf("main code"), " ", "")
	code := func(at time.Time) string { code, _ := totp.GenerateCode(secret, at); return code }
	officer.fill("Current password", "ladder hose hydrant")
	officer.fill("Code", code(time.Now()))
	officer.press("Turn on")
	officer.sees("Two-step sign-in is on")
	officer.press("Sign out")
	officer.signIn("a.example", "ladder hose hydrant")
	officer.fill("Code", code(time.Now().Add(30*time.Second)))
	officer.press("Continue")
	officer.sees("Sign out")

	admin.follow("Done")
	admin.check("admin-users")
	admin.follow("a.example")
	admin.press("Disable account")
	admin.sees("The account is disabled")
	officer.visit("/account")
	officer.sees("Forgotten your password?")
	admin.visit("/admin/log")
	admin.sees("Disabled a.example")
}

func TestAnAdministratorKeepsStationsTokensNewsAndServices(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	admin := s.as(demo.Admin, withJavaScript)
	admin.follow("Administration")
	admin.check("admin")
	admin.follow("Stations")
	admin.follow("Upload a list")
	upload := func(content string) {
		must(t, admin.field("File of stations").SetInputFiles(playwright.InputFile{Name: "stations.csv", MimeType: "text/csv", Buffer: []byte(content)}))
		admin.press("Upload")
	}
	upload("Station,Name\nFDW9,Riverside\n")
	admin.sees("Row 2: Enter a station code")
	admin.check("admin-station-upload")
	upload("Station,Name\nFDW90,Riverside\n")
	admin.sees("1 added")
	admin.follow("Riverside")
	admin.choose("This station has closed")
	admin.press("Save station")
	admin.sees("The station has been saved", "Closed")

	admin.visit("/admin/tokens")
	admin.fill("What it is for", "Mobilising")
	admin.choose("Control room system")
	admin.press("Make token")
	admin.sees("irs_")
	admin.follow("API tokens")
	must(t, admin.page.Locator("summary").Click())
	admin.check("admin-tokens")
	admin.press("Revoke for good")
	admin.sees("Revoked")

	national := s.as(demo.NationalAdmin, withoutJavaScript)
	national.visit("/admin/services/new")
	national.fill("Code", "KD")
	national.fill("Name", "Dorset & Wiltshire")
	national.fill("Region", "South West")
	national.press("Save service")
	national.sees("Dorset & Wiltshire")
	national.visit("/admin/news")
	national.fill("Headline", "Two services have merged")
	national.fill("News", "Use <KD> from April.")
	national.press("Post")
	admin.follow("News")
	admin.sees("Use <KD> from April.")
	admin.check("news")
}

func TestAnOfficerSearchesHelpAndAsksForMoreAsTheirSessionEnds(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	officer := s.as(demo.Officer, withJavaScript)
	officer.follow("Help")
	officer.fill("Search the help, the questions and their answers", "derelict")
	officer.press("Search")
	officer.check("help")
	must(t, officer.page.Locator(`a[href="/help/questions/3.8"]`).Click())
	officer.sees("When it is asked")
	officer.check("help-question")

	officer.visit("/help/contact")
	officer.fill("Your message", "Is a boarded-up shop derelict?")
	_, err := testkit.SQL(t, s.databaseURL).Exec(`update sessions set seen_at = seen_at - interval '2 hours'`)
	must(t, err)
	officer.press("Send")
	officer.sees("nothing is lost")
	officer.signIn(demo.Officer.Name, demo.Password)
	officer.sees("Your message has been sent", "Is a boarded-up shop derelict?")

	admin := s.as(demo.Admin, withoutJavaScript)
	admin.visit("/admin")
	admin.sees("1 waiting")
	admin.follow("Requests for help")
	admin.fill("Reply to demo-officer", "Only if it is unfit for further use.")
	admin.press("Send reply")
	admin.sees("Your reply has been sent")
	officer.visit("/help/contact")
	officer.sees("Only if it is unfit for further use.")
	officer.check("help-contact")
}
