package views

import (
	"slices"
	"strings"
)

// NavSection is one item of the main navigation.
type NavSection struct {
	Link
	// Within is the other addresses that belong to it, with everything beneath them.
	Within []string
	// Tabs is its sibling pages. Each of them shows the row.
	Tabs []Link
}

// sectionLinks returns the main navigation's links, and the address of the section that the page is in.
func (frame *Frame) sectionLinks() (links []Link, current string) {
	nearest := 0
	for _, section := range frame.Navigation {
		links = append(links, section.Link)
		for _, root := range append([]string{section.Href}, section.Within...) {
			if isAtOrBeneath(frame.Path, root) && len(root) > nearest {
				current, nearest = section.Href, len(root)
			}
		}
	}
	return links, current
}

// tabbedSection returns the section that has the page among its tabs.
func (frame *Frame) tabbedSection() (NavSection, bool) {
	for _, section := range frame.Navigation {
		if slices.ContainsFunc(section.Tabs, func(tab Link) bool { return tab.Href == frame.Path }) {
			return section, true
		}
	}
	return NavSection{}, false
}

func isAtOrBeneath(path, root string) bool { return path == root || strings.HasPrefix(path, root+"/") }
