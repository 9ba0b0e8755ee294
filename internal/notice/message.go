package notice

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"
)

// Path is where people read their notices and choose how to be told.
const Path = "/account/notices"

const (
	// MostListed is how many incidents a message lists under one heading.
	MostListed = 50
	// mostSingly is how many NS queries go as a message each. Statisticians can raise hundreds at once.
	mostSingly = 20
)

// Message is an email. It is made from incidents' numbers and fixed words, so it can hold nothing personal.
type Message struct {
	// Key is the same each time that the same message is tried.
	Key           string
	Subject, Text string
}

// Bundle sorts one person's notices into those that share a message.
func Bundle(notices []Notice) (bundles [][]Notice) {
	nsQueries := 0
	for _, n := range notices {
		if n.Kind == NSQuery && !n.Daily {
			nsQueries++
		}
	}
	at := map[Kind]int{}
	for _, n := range notices {
		shared := n.Kind
		if n.Daily {
			shared = Overdue
		}
		if i, begun := at[shared]; begun && (n.Daily || n.Kind == Match || n.Kind == NSQuery && nsQueries > mostSingly) {
			bundles[i] = append(bundles[i], n)
		} else {
			at[shared], bundles = len(bundles), append(bundles, []Notice{n})
		}
	}
	return bundles
}

// Address returns the page that a notice about an incident leads to.
func (n Notice) Address() string {
	address := "/incidents/" + url.PathEscape(n.Service) + "/" + url.PathEscape(n.Number)
	if n.Kind == Match || n.Kind.IsOverdue() {
		return address
	}
	return address + "/queries"
}

func (n Notice) key() string { return fmt.Sprintf("%d.%d", n.ID, n.CreatedAt.UnixMicro()) }

func (n Notice) incident() string {
	return n.Service + " " + strings.Join(strings.Fields(n.Number), " ")
}

var subjects = map[Kind]string{
	SentBack: "Incident %s has been sent back to you", Query: "Incident %s has a query to answer", QueryReply: "Incident %s has a reply to your query",
	NSQuery: "Incident %s has an NS query to answer", NSReply: "Incident %s has a reply to an NS query", Match: "Incident %s fits a question that you watch",
}

// Compose writes the message for a bundle of notices about incidents. Site is the address that links start with.
func Compose(site string, bundle []Notice) Message {
	first := bundle[0]
	m := Message{Key: fmt.Sprintf("%s.%d", first.key(), len(bundle))}
	var text strings.Builder
	sections := byKind(bundle)
	switch count := len(sections[0]); {
	case first.Daily && !slices.ContainsFunc(bundle, func(n Notice) bool { return !n.Kind.IsOverdue() }):
		m.Subject = "Your daily list of overdue incidents"
	case first.Daily:
		m.Subject = "Your daily list of incidents"
	case count > 1 && first.Kind == Match:
		m.Subject = fmt.Sprintf("%d incidents fit questions that you watch", count)
	case count > 1:
		m.Subject = fmt.Sprintf("%d incidents have NS queries to answer", count)
	default:
		m.Subject, sections = fmt.Sprintf(subjects[first.Kind], first.incident()), nil
		text.WriteString(m.Subject + ".\n\n" + site + first.Address() + "\n\n")
	}
	for _, section := range sections {
		kind := section[0].Kind
		text.WriteString(kind.Title() + ":\n\n")
		for _, n := range section[:min(len(section), MostListed)] {
			text.WriteString(n.incident() + "\n" + site + n.Address() + "\n\n")
		}
		if len(section) > MostListed {
			text.WriteString("There are more:\n" + site + cmp.Or(wholeLists[kind], Path) + "\n\n")
		}
	}
	m.Text = text.String() + "Replies to this message are not read. To get email daily or never:\n" + site + Path + "\n"
	return m
}

var wholeLists = map[Kind]string{Overdue: "/", Escalated: "/qa/overdue"}

// byKind returns the notices of each kind, with each incident once.
func byKind(bundle []Notice) (sections [][]Notice) {
	for _, kind := range []Kind{SentBack, NSQuery, Query, NSReply, QueryReply, Match, Overdue, Escalated} {
		var section []Notice
		listed := map[int64]bool{}
		for _, n := range bundle {
			if n.Kind == kind && !listed[n.IncidentID] {
				listed[n.IncidentID], section = true, append(section, n)
			}
		}
		if len(section) > 0 {
			sections = append(sections, section)
		}
	}
	return sections
}

// ComposeLink writes an invitation or a password link.
func ComposeLink(site string, n Notice, secret string) Message {
	subject, opening := "Set your irs password", "Your administrator has made a link with which you can set a new password for irs."
	closing := "It works once, within three days of being made. If you did not expect it, tell your administrator."
	switch n.Kind {
	case AskedLink:
		opening = "Somebody asked for a link with which you can set a new password for irs."
		closing = "It works once, within an hour of being asked for. If it was not you, do nothing: your password has not changed."
	case Invitation:
		subject, opening = "Your irs account is ready", "You have been given an account on irs, the Incident Recording System. This link shows your username and sets your password."
	default:
	}
	return Message{Key: n.key(), Subject: subject, Text: opening + "\n\n" + site + "/reset/" + secret + "\n\n" + closing + "\n"}
}

// ComposeTest writes the message with which an administrator tries the mail server.
func ComposeTest(site, key string) Message {
	return Message{Key: key, Subject: "A test from irs", Text: "Email from irs works. Its links lead to:\n\n" + site + "/\n"}
}
