package e2e

import (
	"testing"

	"example.com/irs/internal/demo"
)

func TestSigningInAndOut(t *testing.T) {
	b := newSite(t).browse(withJavaScript)
	b.visit("/")
	b.signIn(demo.QA.Name, "not the password")
	b.sees("The username or password is not right")
	b.check("sign-in")
	b.signIn(demo.QA.Name, demo.Password)
	b.sees("West Yorkshire", demo.QA.FullName)
	b.visit("/nowhere")
	b.sees("Page not found")
	b.check("not-found")
	b.press("Sign out")
	b.sees("You have signed out")
	b.visit("/")
	b.sees("Forgotten your password?")
}
