package irsxml

import (
	"fmt"
	"regexp"
)

// StatisticsNumber is the three parts of a National Statistics number.
type StatisticsNumber struct {
	Territory      string
	Year, Sequence int
}

func (n StatisticsNumber) String() string {
	return fmt.Sprintf("%s-%d-%07d", n.Territory, n.Year, n.Sequence)
}

var statisticsNumberParts = regexp.MustCompile(`^([A-Z]{2})\W?([12][0-9]{3})\W?([0-9]{1,7})$`)

// ParseStatisticsNumber splits the number that a document holds.
func ParseStatisticsNumber(text string) (n StatisticsNumber, ok bool) {
	m := statisticsNumberParts.FindStringSubmatch(text)
	if m == nil {
		return n, false
	}
	return StatisticsNumber{m[1], number(m[2]), number(m[3])}, true
}
