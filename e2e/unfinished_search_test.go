package e2e

import (
	"regexp"
	"testing"
)

func TestASearchIsSentAsUnfinishedUntilThePersonLeavesIt(t *testing.T) {
	b, _ := atAnAlarmCall(t, withJavaScript)
	b.tabTo(`[data-path="3.1"]`)
	b.keys("Space")
	b.saved()
	box := b.page.Locator(`[name="words:3.2"]`)
	_, err := b.page.ExpectRequest(regexp.MustCompile(`words=zqxj&typing=1$`), func() error { return box.Fill("zqxj") })
	must(t, err)
	_, err = b.page.ExpectRequest(regexp.MustCompile(`words=zqxj$`), func() error { return box.Press("Escape") })
	must(t, err)
}
