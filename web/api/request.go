package api

import (
	"cmp"
	"io"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	q "example.com/irs/questions"
	"example.com/irs/web/internal/wire"
)

func keyOf(c echo.Context) incident.Key {
	return incident.Key{Service: strings.ToUpper(c.Param("frs")), Number: c.Param("number")}
}

func readBody(c echo.Context) ([]byte, error) {
	body, err := io.ReadAll(c.Request().Body)
	if fault.Is(err, fault.Internal) {
		return nil, fault.New(fault.Invalid, "The request ended before all of its body had arrived.")
	}
	return body, err
}

func readDocument(c echo.Context) (*q.Document, error) {
	body, err := readBody(c)
	if err != nil {
		return nil, err
	}
	var doc q.Document
	if err := doc.UnmarshalJSON(body); err != nil {
		return nil, fault.New(fault.Invalid, "The body cannot be read at %s.", err)
	}
	return &doc, nil
}

// allowParameters refuses any other query parameter, since a misspelt filter would silently select everything.
func allowParameters(c echo.Context, known ...string) error {
	if unknown := wire.UnknownParameters(c.QueryParams(), known); len(unknown) > 0 {
		return fault.New(fault.Invalid, "%s Use: %s.", strings.Join(unknown, " "), strings.Join(known, ", "))
	}
	return nil
}

const withNames = "with_names"

// namesWanted reads ?with_names. A caller who may not see names gets them marked as not supplied.
func namesWanted(c echo.Context, actor identity.Actor) (incident.Names, error) {
	text := c.QueryParam(withNames)
	wanted, err := strconv.ParseBool(text)
	if err != nil && text != "" {
		return false, fault.New(fault.Invalid, "Give with_names as true or false.")
	}
	return incident.Names(wanted && incident.MaySeeNames(actor)), nil
}

// etag is the version and nothing more, because clients build it from the document's.
func etag(version int) string { return `"` + strconv.Itoa(version) + `"` }

// decisionTagHeader holds a stricter tag for If-Match.
const decisionTagHeader = "Decision-Tag"

// decisionTag is the version, and after a dot how many remarks have been written in queries since.
func decisionTag(version, remarks int) string {
	return `"` + strconv.Itoa(version) + "." + strconv.Itoa(remarks) + `"`
}

// noVersion is a version that no incident has.
const noVersion = -1

// ifMatch returns the newest tag that If-Match names, since only that could still be current. Its version is 0 if it names none or any.
// An ETag leaves the remarks uncounted.
func ifMatch(c echo.Context) (version, remarks int) {
	header := strings.TrimSpace(strings.Join(c.Request().Header.Values("If-Match"), ","))
	if header == "" || header == "*" {
		return 0, 0
	}
	version = noVersion
	for tag := range strings.SplitSeq(header, ",") {
		// A proxy that compresses replies makes their tags weak.
		first, second, _ := strings.Cut(strings.Trim(tag, ` W/"`), ".")
		v, versionErr := strconv.Atoi(first)
		r, remarksErr := strconv.Atoi(cmp.Or(second, strconv.Itoa(incident.Uncounted)))
		if versionErr == nil && remarksErr == nil && v > 0 && (v > version || v == version && r > remarks) {
			version, remarks = v, r
		}
	}
	return version, remarks
}
