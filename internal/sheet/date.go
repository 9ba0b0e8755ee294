package sheet

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Moment is a date, a time of day or both, as a cell gave it.
type Moment struct {
	// Time is the instant if HasOffset. Otherwise it is what the clock showed, held as if in UTC.
	Time                         time.Time
	HasDate, HasClock, HasOffset bool
}

// Dates says how a table writes its dates. The zero value is the UK's way.
type Dates struct {
	MonthFirst bool
	Epoch1904  bool
}

// Why a cell is not a date.
var (
	ErrNotDate    = errors.New("this is not a date or a time; write it like 31/03/2024 14:05:00")
	ErrMonthFirst = errors.New("this date has the month before the day, and dates are read day first")
	ErrHourLost   = errors.New("a spreadsheet has cut this time down to its minutes and seconds")
)

var (
	clockAtEnd = regexp.MustCompile(`(?:^|[t ,]+|[ ,]+at +)([0-9]{1,2})(?::([0-9]{2})(?::([0-9]{2})(?:[.,]([0-9]{1,9}))?)?)? ?(?:([ap])\.?m\.?)? ?(z|utc|gmt|bst|[+-][0-9]{2}(?::?[0-9]{2})?)?$`)
	dottedTime = regexp.MustCompile(`( [0-9]{1,2})\.([0-9]{2})(?:\.([0-9]{2}))?( ?[ap]m)?$`)
	cutTime    = regexp.MustCompile(`^[0-9]{2}:[0-9]{2}\.[0-9]$`)
	datePart   = regexp.MustCompile(`([0-9]+)(?:st|nd|rd|th)?|([a-z]+)|[^-/., ]`)
	spaces     = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "–", "-", "‑", "-")
)

// Parse reads ISO 8601, Excel's serial numbers, and the spellings that people use:
// "31/03/2024 14:05", "01-Jan-09", "Monday 1st January 2024 2:05 pm".
func (d Dates) Parse(text string) (Moment, error) {
	if t, err := time.Parse(time.RFC3339, text); err == nil {
		return Moment{t, true, true, true}, nil
	}
	if t, err := time.Parse("20060102", text); err == nil {
		return Moment{Time: t, HasDate: true}, nil
	}
	if serial, err := Number(text); err == nil {
		return d.serial(serial)
	}
	text = strings.Join(strings.Fields(strings.ToLower(spaces.Replace(text))), " ")
	if cutTime.MatchString(text) {
		return Moment{}, ErrHourLost
	}
	if m := dottedTime.FindStringSubmatch(text); m != nil {
		text = text[:len(text)-len(m[0])] + m[1] + ":" + m[2] + strings.TrimSuffix(":"+m[3], ":") + m[4]
	}
	var m Moment
	var clock time.Duration
	zone := time.UTC
	if c := clockAtEnd.FindStringSubmatch(text); c != nil && (c[2] != "" || c[5] != "") {
		if clock, m.HasClock = sinceMidnight(c[1], c[2], c[3], c[4], c[5]); !m.HasClock {
			return Moment{}, ErrNotDate
		}
		text, zone, m.HasOffset = text[:len(text)-len(c[0])], zoneOf(c[6]), c[6] != ""
	}
	year, month, day := 1899, 12, 30
	if m.HasDate = text != "" || !m.HasClock; m.HasDate {
		var err error
		if year, month, day, err = d.date(text); err != nil {
			return Moment{}, err
		}
	}
	m.Time = time.Date(year, time.Month(month), day, 0, 0, 0, 0, zone).Add(clock)
	return m, nil
}

func (d Dates) serial(days float64) (Moment, error) {
	const earliest, latest = 10_000, 80_000 // 1927 to 2119: a year or a count is not a date
	if days < 0 || days >= 1 && days < earliest || days > latest {
		return Moment{}, ErrNotDate
	}
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if d.Epoch1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	// A whole number is midnight: a workbook has no other way to write it.
	return Moment{Time: epoch.Add(time.Duration(math.Round(days*86400)) * time.Second), HasDate: days >= 1, HasClock: true}, nil
}

// digits reads what a pattern has already shown to be digits, or nothing.
func digits(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

func sinceMidnight(hours, minutes, seconds, fraction, half string) (time.Duration, bool) {
	h, m, s := digits(hours), digits(minutes), digits(seconds)
	if half != "" && h > 12 || h > 24 || h == 24 && m+s > 0 || m > 59 || s > 59 {
		return 0, false
	}
	switch half {
	case "a":
		h %= 12
	case "p":
		h = h%12 + 12
	}
	return time.Duration(h*3600+m*60+s)*time.Second + time.Duration(digits((fraction + "000000000")[:9])), true
}

func zoneOf(name string) *time.Location {
	switch name {
	case "", "z", "utc", "gmt":
		return time.UTC
	case "bst":
		return time.FixedZone("", 3600)
	}
	hhmm := strings.ReplaceAll(name[1:], ":", "") + "00"
	offset := digits(hhmm[:2])*3600 + digits(hhmm[2:4])*60
	if name[0] == '-' {
		offset = -offset
	}
	return time.FixedZone("", offset)
}

func (d Dates) date(text string) (year, month, day int, err error) {
	var numbers []string
	for _, part := range datePart.FindAllStringSubmatch(text, 8) {
		switch word := part[2]; {
		case part[1] != "":
			numbers = append(numbers, part[1])
		case month == 0 && monthNamed(word) != 0:
			month = monthNamed(word)
		case word != "of" && !isWeekday(word):
			return 0, 0, 0, ErrNotDate
		}
	}
	var y string
	switch named := month != 0; {
	case named && len(numbers) == 2 && len(numbers[0]) == 4:
		y, day = numbers[0], digits(numbers[1])
	case named && len(numbers) == 2:
		day, y = digits(numbers[0]), numbers[1]
	case named || len(numbers) != 3:
		return 0, 0, 0, ErrNotDate
	case len(numbers[0]) == 4:
		y, month, day = numbers[0], digits(numbers[1]), digits(numbers[2])
	case d.MonthFirst:
		month, day, y = digits(numbers[0]), digits(numbers[1]), numbers[2]
	default:
		day, month, y = digits(numbers[0]), digits(numbers[1]), numbers[2]
		if month > 12 && month <= 31 && day <= 12 {
			return 0, 0, 0, ErrMonthFirst
		}
	}
	if year = digits(y); len(y) == 2 {
		year = 1969 + (year+31)%100
	}
	if t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC); len(y) != 2 && len(y) != 4 || t.Day() != day || int(t.Month()) != month {
		return 0, 0, 0, ErrNotDate
	}
	return year, month, day, nil
}

func abbreviates(word, name string) bool {
	return len(word) >= 3 && len(word) <= len(name) && strings.EqualFold(word, name[:len(word)])
}

func monthNamed(word string) int {
	for m := time.January; m <= time.December; m++ {
		if abbreviates(word, m.String()) {
			return int(m)
		}
	}
	return 0
}

func isWeekday(word string) bool {
	for d := time.Sunday; d <= time.Saturday; d++ {
		if abbreviates(word, d.String()) {
			return true
		}
	}
	return false
}
