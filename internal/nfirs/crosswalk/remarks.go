package crosswalk

import (
	"fmt"
	"net/url"
	"regexp"
	"strconv"
	"strings"
)

// origin is what an exported incident's remarks say of it: the things that
// identify it, or count its victims, and have no NFIRS field.
type origin struct {
	service, number string
	rescued         int
}

func (o origin) String() string {
	// Escaping keeps a number whole in a format that is ASCII and has no escapes.
	text := fmt.Sprintf("IRS incident %s %s", o.service, strings.ReplaceAll(url.PathEscape(o.number), "%2F", "/"))
	if o.rescued > 0 {
		text += fmt.Sprintf("; rescued without injury: %d", o.rescued)
	}
	return text
}

var originPattern = regexp.MustCompile(`^IRS incident ([A-Z]*) ([^\s;]+)(?:; rescued without injury: (\d{1,3}))?$`)

func parseOrigin(remarks string) (origin, bool) {
	m := originPattern.FindStringSubmatch(remarks)
	if m == nil {
		return origin{}, false
	}
	number, err := url.PathUnescape(m[2])
	rescued, _ := strconv.Atoi(m[3])
	return origin{service: m[1], number: number, rescued: rescued}, err == nil
}
