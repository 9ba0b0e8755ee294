package notice

import (
	"slices"
	"strings"
)

// Guide says how to do one thing.
type Guide struct {
	// Name is its anchor on the help page.
	Name, Title string
	Paragraphs  []string
	// otherWords is what else people call it.
	otherWords string
}

// Guides returns every guide, in the order that an incident meets them.
func Guides() []Guide { return slices.Clone(guides) }

// SearchGuides returns the guides that have every telling word of the search, those with it in their title first.
func SearchGuides(search string) []Guide {
	wanted := slices.DeleteFunc(words(search), func(word string) bool { return slices.Contains(fillerWords, word) })
	if len(wanted) == 0 {
		return nil
	}
	var named, about, mentioning []Guide
	for _, guide := range guides {
		switch subject := guide.Title + " " + guide.otherWords; {
		case !slices.ContainsFunc(wanted, func(word string) bool { return !slices.Contains(words(subject), word) }): // "sign" before "signal"
			named = append(named, guide)
		case hasAll(subject, wanted):
			about = append(about, guide)
		case hasAll(subject+" "+strings.Join(guide.Paragraphs, " "), wanted):
			mentioning = append(mentioning, guide)
		}
	}
	return slices.Concat(named, about, mentioning)
}

var fillerWords = strings.Fields("a an the i my me to do does how what where why is can t of for")

var guides = []Guide{
	{"record", "Finish and record an incident", []string{
		"Open the incident from your home page, answer what is left, check the defaults and press Record this incident. It then goes to your QA team.",
		"Each answer is saved as you give it, so you can stop and come back. If the control room has not sent the incident, choose New incident.",
	}, "complete submit save saving start new draft recording"},
	{"offline", "Work with no signal", []string{
		"Sign in on the device while it has a connection. It then keeps your station's current incidents, and you can finish one or start another with no signal.",
		"Your work is sent when you next have this site open and in signal. Until then every page says that it is not yet sent.",
		"Sign out before you hand the device to somebody else. Your unsent work stays on it, hidden, until you sign in there again.",
	}, "offline tablet install app connection network unsent"},
	{"ask", "Ask QA when you cannot answer a question", []string{
		"Press Ask QA beside the question and write your query. Your answers so far are saved, and the incident becomes Closed with Queries.",
		"The reply appears on your home page and beside the question. Give the answer, then record the incident.",
	}, "query queries stuck unknown know mandatory required refused"},
	{"queries", "Raise or reply to a query", []string{
		"Use the incident's Queries tab. A query can be about one question or the whole incident, and whoever must reply has it on their home page.",
		"An FRS query is between officers and their QA team. An NS query comes from the national statisticians, and the QA team replies to it.",
		"To record a complete incident that QA should look into, choose Record with queries on its Summary.",
	}, "queried querying answer thread"},
	{"change", "Change a recorded incident", []string{
		"Choose Change beside the answer on the Summary. Your changes are kept aside until they are complete and somebody applies them.",
		"Officers can change an incident until it is published, and the QA team until National Statistics close it. The History tab shows who changed what.",
	}, "edit amend correct mistake wrong apply discard unfinished undo"},
	{"publish", "Review and publish an incident", []string{
		"The QA team opens QA, reads the incident and presses Publish, which shows it to the national statisticians. They can also publish it with a condition, or send it back to the officer.",
		"Incidents with nothing to check can be published together from the list. If an incident changes while you are reading it, you are shown the change and decide again.",
	}, "publishing publication approve reject return queue bulk"},
	{"cancel", "Cancel or reinstate an incident", []string{
		"Choose Cancel this incident on its Summary, and give the reason. It is kept, but counts in no figure. The QA team can reinstate it.",
	}, "delete remove duplicate restore cancelled"},
	{"reassign", "Give an incident to another officer", []string{
		"Choose Reassign to another officer on its Summary. Until it is recorded, they will find it on their home page.",
	}, "reassign assign hand over transfer"},
	{"close", "Close an incident for National Statistics", []string{
		"A national user opens National, and closes one incident or several. Its answers can then no longer change. Raising a query reopens it.",
	}, "closing closed reopen locked"},
	{"find", "Find, print or download incidents", []string{
		"Incidents searches by number, date, status, station, officer or address. Each incident has a Print tab, and the Download tab of Incidents saves many at once.",
	}, "search export spreadsheet excel csv pdf printing"},
	{"import", "Import incidents from a file", []string{
		"The QA team and administrators choose Incidents, then Import. The file is checked first, and nothing is stored until you confirm.",
	}, "upload load spreadsheet excel csv xml"},
	{"email", "Get email, or watch for a kind of incident", []string{
		"Choose your name at the top of any page, then Notices and email. Give your address there, and choose email at once, daily or never.",
		"To be told of each new incident of some kind, such as a fire death, open a saved question in Explore and choose Watch for new incidents.",
	}, "emails notifications notify alert alerts unsubscribe stop digest"},
	{"names", "Casualties' names", []string{
		"Give a name only where a question asks for it, and never in a note or a query. Each viewing is logged. Your administrator can erase a name for good.",
	}, "erasure privacy personal gdpr victim"},
	{"password", "Change or reset your password", []string{
		"To change it, choose your name at the top of any page, then Change your password. Two-step sign-in is turned on and off there too.",
		"If you have forgotten it or are locked out, the sign-in page says how to get a link. If you have lost the phone that gives your codes, use a recovery code or ask your administrator.",
	}, "forgot sign login log in account lockout 2fa mfa authenticator"},
}
