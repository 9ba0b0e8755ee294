package e2e

import (
	"testing"

	"github.com/playwright-community/playwright-go"

	"example.com/irs/internal/demo"
)

// clickPart clicks the first button or link whose name holds the text.
func (b *browser) clickPart(role playwright.AriaRole, text string) {
	b.t.Helper()
	must(b.t, b.page.GetByRole(role, playwright.PageGetByRoleOptions{Name: text}).First().Click())
	must(b.t, b.page.WaitForLoadState())
}

func TestANewcomerBuildsSavesAndPinsAQuestion(t *testing.T) {
	t.Parallel()
	s := newDemoSite(t)
	const words = "Add a condition: type a question or an answer"
	b := s.as(demo.QA, withJavaScript)
	b.visit("/explore")
	b.fill(words, "deliberate") // the matches come with no button pressed
	b.clickPart("button", "Any of these 3")
	b.sees("The cause or motive (5.15) is")
	b.fill(words, "8.28")
	must(t, b.page.GetByRole("button", playwright.PageGetByRoleOptions{Name: "Number of floors or decks above"}).WaitFor())
	must(t, b.page.Keyboard().Press("ArrowDown"))
	must(t, b.page.Keyboard().Press("Enter"))
	b.sees("In this range")
	b.check("explore-editor")
	b.press("Cancel")
	b.pick("Break down by", "Type of property (3.2), level 1")
	b.pick("Then by", "Month")
	b.press("Show the answer")
	b.check("explore-answer")
	b.clickPart("link", "Outdoor")
	b.sees(`under "Outdoor"`, "Up a level")

	plain := s.as(demo.Officer, withoutJavaScript)
	plain.visit("/explore")
	plain.fill(words, "e-bike")
	plain.press("Search")
	plain.clickPart("button", "Has the words")
	plain.sees("The latest with those words")
	must(t, plain.page.GetByText("Save this question").Click())
	plain.fill("Name", "Bikes")
	plain.choose("Pin it to my home page")
	plain.press("Save")
	plain.follow("Home")
	plain.sees("Pinned questions", "Bikes")
}
