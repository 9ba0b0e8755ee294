// Package views holds the pages and their parts as templ components. A view takes typed data and decides nothing.
// It may import questions, rules and the types of packages in internal. Only package web should import it.
package views

import (
	"context"
	"strings"
	"time"
	_ "time/tzdata" // pages show London's time on a machine that has no zone files

	"example.com/irs/internal/identity"
	"example.com/irs/rules"
)

// The hidden fields that the guard in front of every form reads.
const (
	CSRFField    = "_csrf"
	CarriedField = "_carried"
)

// Frame is what surrounds every page. It travels in the context, so that no page has to pass it on.
type Frame struct {
	Actor                 identity.Actor
	FullName, ServiceName string
	Path, CSRF, Flash     string
	Demo                  bool
	// NameOfService gives any service's name from its code.
	NameOfService func(code string) string
	// Navigation is the places that the person works in.
	Navigation []NavSection
	// AdministersNation is set for one who looks after the services and the national users, not one service.
	AdministersNation bool
	// Asset gives the address of a file in web/assets.
	Asset func(name string) string
	// DeviceScript is the address of the script that looks after offline work.
	DeviceScript string
}

type frameKey struct{}

// WithFrame returns the context to render a page in.
func WithFrame(ctx context.Context, frame Frame) context.Context {
	return context.WithValue(ctx, frameKey{}, &frame)
}

func frameOf(ctx context.Context) *Frame {
	if frame, ok := ctx.Value(frameKey{}).(*Frame); ok {
		return frame
	}
	return &Frame{Asset: func(name string) string { return "/assets/0/" + name }}
}

// Page is what the layout needs to know of a page.
type Page struct {
	Title string
	// Caption is a line above the title.
	Caption string
	Back    Link
	// Wide uses the whole width, for tables and maps. Other pages keep to a width that is easy to read.
	Wide bool
	// OwnHeading leaves the h1 to the page.
	OwnHeading bool
	Problems   Problems
	// Scripts names files in web/assets, which load as modules.
	Scripts []string
}

// Link is a link's text and address.
type Link struct{ Text, Href string }

// Problem is something to put right. Field is the id of its input, or an address if it starts with a slash.
type Problem struct{ Field, Message string }

// Problems is what the error summary lists.
type Problems []Problem

// For returns the message for one field, or "".
func (problems Problems) For(field string) string {
	for _, problem := range problems {
		if problem.Field == field {
			return problem.Message
		}
	}
	return ""
}

func (p Problem) href() string {
	if strings.HasPrefix(p.Field, "/") {
		return p.Field
	}
	return "#" + p.Field
}

func (p Page) windowTitle() string {
	if len(p.Problems) > 0 {
		return "Error: " + p.Title + " – IRS"
	}
	return p.Title + " – IRS"
}

// roleName returns what people call a role.
func roleName(role rules.Role) string {
	return map[rules.Role]string{
		rules.Officer: "Officer", rules.QA: "Quality assurance", rules.Admin: "Administrator",
		rules.National: "National statistics", rules.Control: "Control room system", rules.MIS: "Management information system",
	}[role]
}

var ukZone, _ = time.LoadLocation("Europe/London") // the zone is embedded

// dayAndTime writes an instant as people in the UK read it.
func dayAndTime(at time.Time) string { return at.In(ukZone).Format("2 Jan 2006, 15:04") }
