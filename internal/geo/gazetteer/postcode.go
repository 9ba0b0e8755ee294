package gazetteer

import (
	"regexp"
	"slices"
	"strings"
)

var (
	wholePostcode = regexp.MustCompile(`^[A-Z]{1,2}\d[A-Z\d]?\d[A-Z]{2}$`)
	outwardCode   = regexp.MustCompile(`^[A-Z]{1,2}\d[A-Z\d]?$`)
	inwardStart   = regexp.MustCompile(`^(\d[A-Z]?)?$`)
)

const inwardLength = 3

// compact returns a postcode as it is stored.
func compact(postcode string) string {
	return strings.ToUpper(strings.Join(strings.Fields(postcode), ""))
}

func spaced(postcode string) string {
	if len(postcode) <= inwardLength {
		return postcode
	}
	return postcode[:len(postcode)-inwardLength] + " " + postcode[len(postcode)-inwardLength:]
}

// lookalikes are taken for each other, by eye or from handwriting.
var lookalikes = map[byte]string{'O': "0", '0': "O", 'I': "1", 'L': "1", '1': "IL", 'S': "5", '5': "S", 'Z': "2", '2': "Z", 'B': "8", '8': "B"}

// misreadings returns the postcodes that the text could be, were any of its characters a lookalike.
func misreadings(text string) []string {
	readings := []string{""}
	for i := range len(text) {
		var longer []string
		for _, start := range readings {
			for _, c := range []byte(text[i:i+1] + lookalikes[text[i]]) {
				longer = append(longer, start+string(c))
			}
		}
		readings = longer
	}
	return onlyPostcodes(readings)
}

func onlyPostcodes(texts []string) []string {
	return slices.DeleteFunc(texts, func(text string) bool { return !wholePostcode.MatchString(text) })
}

// oneSlipFrom returns all that a word could be with one letter dropped, swapped, changed or added.
func oneSlipFrom(word, alphabet string) []string {
	var near []string
	for i := range len(word) + 1 {
		before, after := word[:i], word[i:]
		if len(after) > 1 {
			near = append(near, before+after[1:2]+after[:1]+after[2:])
		}
		if after != "" {
			near = append(near, before+after[1:])
		}
		for _, c := range alphabet {
			near = append(near, before+string(c)+after)
			if after != "" {
				near = append(near, before+string(c)+after[1:])
			}
		}
	}
	return near
}

// partialPostcode is the start of a postcode, and how long the whole must be.
type partialPostcode struct {
	start  string
	length int
}

// partialPostcodes returns the readings of an unfinished postcode. Without its space, LS11 may also be LS1 1.
func partialPostcodes(words []string) []partialPostcode {
	text := strings.ToUpper(strings.Join(words, ""))
	var readings []partialPostcode
	for cut := len(text); cut > 0 && len(words) <= 2; cut-- {
		if (len(words) == 1 || cut == len(words[0])) && outwardCode.MatchString(text[:cut]) && inwardStart.MatchString(text[cut:]) {
			readings = append(readings, partialPostcode{text, cut + inwardLength})
		}
	}
	return readings
}
