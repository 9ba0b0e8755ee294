// Package evidence says which files may be attached to an incident, and takes the location out of photographs.
// It is pure: it may import fault.
package evidence

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// The limits, in bytes and in files.
const (
	MostBytes       = 25 << 20
	MostBytesAtOnce = 100 << 20
	MostPerIncident = 50
)

// Kind is a file's media type, as its content shows it.
type Kind string

// The kinds that can be attached.
const (
	JPEG Kind = "image/jpeg"
	PNG  Kind = "image/png"
	WebP Kind = "image/webp"
	PDF  Kind = "application/pdf"
)

// extensions has the usual one first.
var extensions = map[Kind][]string{JPEG: {".jpg", ".jpeg"}, PNG: {".png"}, WebP: {".webp"}, PDF: {".pdf"}}

// IsImage reports whether a browser may be left to show it.
func (k Kind) IsImage() bool { return k == JPEG || k == PNG || k == WebP }

// File is an attachment without its content.
type File struct {
	IncidentID int64 `db:"incident_id"`
	// ID counts from 1 within the incident, and is never used again.
	ID      int64     `db:"id"`
	Name    string    `db:"name"`
	Kind    Kind      `db:"media_type"`
	Size    int64     `db:"size"`
	Digest  []byte    `db:"digest"`
	AddedAt time.Time `db:"added_at"`
	AddedBy string    `db:"added_by"`
}

// Title is what the history calls it. Unlike its name, it cannot be personal data.
func (f File) Title() string {
	if f.Kind.IsImage() {
		return "Photograph " + strconv.FormatInt(f.ID, 10)
	}
	return "Report " + strconv.FormatInt(f.ID, 10)
}

// TidyName returns a file's name without its folder, or anything that could disguise it or that Windows forbids.
func TidyName(sent string) string {
	const longest = 120
	name := []rune(strings.Join(strings.Fields(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r) || strings.ContainsRune(`<>:"|?*`, r):
			return ' '
		case unicode.In(r, unicode.Cc, unicode.Cf):
			return -1
		}
		return r
	}, sent[strings.LastIndexAny(sent, `/\`)+1:])), " "))
	return cmp.Or(strings.Trim(string(name[:min(len(name), longest)]), ". "), "file")
}

// NameFor is TidyName, ending as the kind does, so that a saved copy opens as what it is.
func NameFor(sent string, kind Kind) string {
	name := TidyName(sent)
	if slices.Contains(extensions[kind], strings.ToLower(path.Ext(name))) {
		return name
	}
	return name + extensions[kind][0]
}
