package views

import "slices"

// AdminLink leads to one administration page, and says what it is for.
type AdminLink struct {
	Link
	About string
}

// AdminGroup is the administration pages that serve one task.
type AdminGroup struct {
	Title string
	Links []AdminLink
}

// NewAdminGroup leaves out any link that is empty.
func NewAdminGroup(title string, links ...AdminLink) AdminGroup {
	return AdminGroup{title, slices.DeleteFunc(links, func(link AdminLink) bool { return link.Href == "" })}
}
