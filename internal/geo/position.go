package geo

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"

	"example.com/irs/internal/fault"
)

// ErrNotPosition means that a text is not co-ordinates of any kind. It may well be an address.
var ErrNotPosition = errors.New("not a grid reference, an easting and northing, or a latitude and longitude")

// Position is a point as somebody typed it.
type Position struct {
	Point
	// Precision is the size in metres of the last figure typed.
	Precision int
}

var typography = strings.NewReplacer("−", "-", "–", "-", "—", "-", "º", "°", "˚", "°", "′", "'", "’", "'", "‘", "'", "″", `"`, "”", `"`, "“", `"`, "(", " ", ")", " ")

// ParsePosition reads a grid reference, an easting and northing, or a latitude and longitude, as a point
// on the grid. The error is ErrNotPosition, or else a fault that says what to correct.
func ParsePosition(text string, g Grid) (Position, error) {
	text = strings.Join(strings.Fields(strings.ToUpper(typography.Replace(text))), " ")
	for _, read := range []func(string, Grid) (Position, error){readReference, readMetres, readDegrees} {
		position, err := read(text, g)
		switch {
		case errors.Is(err, ErrNotPosition):
			continue
		case err == nil && !position.IsOnGrid():
			return Position{}, fault.New(fault.Invalid, "Check the co-ordinates: that place is not on the %s", g)
		}
		return position, err
	}
	return Position{}, ErrNotPosition
}

var (
	metresPattern = regexp.MustCompile(`^(?:(?:EASTINGS?|E|X)[ :=]*)?(\d{4,7}(?:\.\d+)?) ?(?:M? ?E)?[ ,;/]+(?:(?:NORTHINGS?|N|Y)[ :=]*)?(\d{4,7}(?:\.\d+)?) ?(?:M? ?N)?$`)
	thousands     = regexp.MustCompile(`\b\d{1,3}(,\d{3})+\b`)
)

func readMetres(text string, g Grid) (Position, error) {
	text = thousands.ReplaceAllStringFunc(text, func(number string) string { return strings.ReplaceAll(number, ",", "") })
	parts := metresPattern.FindStringSubmatch(text)
	if parts == nil {
		return Position{}, ErrNotPosition
	}
	if len(parts[1]) == 4 && len(parts[2]) == 4 {
		return Position{}, fault.New(fault.Invalid, "Put the grid reference's letters before its figures, like %s", example(g))
	}
	return Position{Point{g, int(math.Round(decimal(parts[1]))), int(math.Round(decimal(parts[2])))}, 1}, nil
}

// decimal reads digits that a pattern has already checked. Nothing is 0.
func decimal(digits string) float64 {
	n, _ := strconv.ParseFloat(digits, 64)
	return n
}

const (
	number = `(\d{1,3}(?:\.\d+)?)`
	// An angle is a sign, degrees, and perhaps minutes and seconds.
	angle     = `([-+]?) ?` + number + `(?:(?: ?[°:] ?| )` + number + `(?:(?: ?[':] ?| )` + number + `)?)? ?(?:°|''|'|")?`
	separator = `[ ,;/]+`
)

var (
	// A side's letter stands before both angles, after both, or nowhere.
	sideAfter    = regexp.MustCompile(`^` + angle + ` ?([NSEW])[ ,;/]*` + angle + ` ?([NSEW])$`)
	sideBefore   = regexp.MustCompile(`^([NSEW]) ?` + angle + `[ ,;/]*([NSEW]) ?` + angle + `$`)
	signed       = regexp.MustCompile(`^` + angle + `()` + separator + angle + `()$`)
	mapLink      = regexp.MustCompile(`^(?:GEO:|HTTPS?://.*?(?:@|[?&](?:Q|LL|QUERY)=|#MAP=\d+/))(-?\d+\.\d+)(?:,|%2C|/)(-?\d+\.\d+)`)
	degreeLabels = regexp.MustCompile(`(LAT(ITUDE)?|LONG?(ITUDE)?|LNG)[ :=.]*`)
	decimalComma = regexp.MustCompile(`^(\D*\d+),(\d+\D+\d+),(\d+\D*)$`)
)

func readDegrees(text string, g Grid) (Position, error) {
	if link := mapLink.FindStringSubmatch(text); link != nil {
		text = link[1] + " " + link[2]
	}
	text = strings.TrimSpace(degreeLabels.ReplaceAllString(text, ""))
	if !strings.Contains(text, ".") {
		text = decimalComma.ReplaceAllString(text, "$1.$2.$3")
	}
	first, second, found := splitAngles(text)
	// Two bare whole numbers are a range of houses, not a place.
	if !found || !strings.ContainsAny(text, ".°NW") {
		return Position{}, ErrNotPosition
	}
	// No latitude in the United Kingdom is also one of its longitudes, so either order can be read.
	if first.side == "E" || first.side == "W" || first.side == "" && math.Abs(first.value()) < math.Abs(second.value()) {
		first, second = second, first
	}
	at := LatLon{first.value(), second.value()}
	switch {
	case !first.isSound() || !second.isSound():
		return Position{}, fault.New(fault.Invalid, "Check the latitude and longitude: minutes and seconds must be less than 60")
	case at.Lon > 2 && (LatLon{at.Lat, -at.Lon}).isNearUK():
		return Position{}, fault.New(fault.Invalid, "Check the longitude: west of Greenwich it needs a minus sign or a W")
	case !at.isNearUK():
		return Position{}, fault.New(fault.Invalid, "Check the latitude and longitude: that place is not in the United Kingdom")
	}
	return Position{g.Point(at), min(first.precision(), second.precision())}, nil
}

type typedAngle struct{ sign, degrees, minutes, seconds, side string }

func splitAngles(text string) (first, second typedAngle, found bool) {
	if p := sideBefore.FindStringSubmatch(text); p != nil {
		return typedAngle{p[2], p[3], p[4], p[5], p[1]}, typedAngle{p[7], p[8], p[9], p[10], p[6]}, true
	}
	for _, pattern := range []*regexp.Regexp{sideAfter, signed} {
		if p := pattern.FindStringSubmatch(text); p != nil {
			first, second = typedAngle{p[1], p[2], p[3], p[4], p[5]}, typedAngle{p[6], p[7], p[8], p[9], p[10]}
			// With nothing but spaces between the numbers, "53 48.1 1 33.2" could be parted in the wrong place.
			return first, second, first.side != "" || (first.minutes == "") == (second.minutes == "")
		}
	}
	return first, second, false
}

func (a typedAngle) value() float64 {
	value := decimal(a.degrees) + decimal(a.minutes)/60 + decimal(a.seconds)/3600
	if a.sign == "-" || a.side == "W" || a.side == "S" {
		return -value
	}
	return value
}

func (a typedAngle) isSound() bool { return decimal(a.minutes) < 60 && decimal(a.seconds) < 60 }

func (a typedAngle) precision() int {
	const metresInDegree = 111_000.0
	metres, last := metresInDegree, a.degrees
	for _, part := range []string{a.minutes, a.seconds} {
		if part != "" {
			metres, last = metres/60, part
		}
	}
	_, decimals, _ := strings.Cut(last, ".")
	return max(1, int(metres/math.Pow10(len(decimals))))
}
