package irsxml

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// standIns are tried in order, for characters that do not decompose into a plain letter and accents.
var standIns = map[rune][]string{
	'ß': {"ss"}, 'æ': {"ae"}, 'Æ': {"AE"}, 'œ': {"oe"}, 'Œ': {"OE"}, 'ø': {"o"}, 'Ø': {"O"}, 'ł': {"l"}, 'Ł': {"L"},
	'đ': {"d"}, 'Đ': {"D"}, 'ð': {"d"}, 'Ð': {"D"}, 'þ': {"th"}, 'Þ': {"Th"}, 'ı': {"i"},
	'\'': {""}, '‘': {"'", ""}, '’': {"'", ""}, '`': {"'", ""}, '"': {"'", ""}, '“': {`"`, "'", ""}, '”': {`"`, "'", ""},
	'–': {"-"}, '—': {"-"}, '‐': {"-"}, '−': {"-"}, '_': {"-"}, '=': {"-"}, ':': {"-"}, ';': {","}, '~': {"-"},
	'/': {"-"}, '⁄': {"/", "-"}, '\\': {"/", "-"}, '|': {"/", "-"}, '!': {"."}, '*': {"x"}, '×': {"x"},
	'[': {"("}, ']': {")"}, '{': {"("}, '}': {")"}, '<': {"("}, '>': {")"},
	'&': {"and"}, '%': {"pc"}, '£': {"GBP"}, '€': {"EUR"}, '$': {"USD"}, '°': {"deg"}, '#': {"No."},
}

// transliterate keeps to ASCII letters, digits and the given punctuation. What has no likeness becomes "?".
func transliterate(v, punctuation string) string {
	forbidden := func(r rune) bool {
		alphanumeric := r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r))
		return !alphanumeric && !strings.ContainsRune(punctuation, r)
	}
	if !strings.ContainsFunc(v, forbidden) {
		return v
	}
	var b strings.Builder
	for _, r := range norm.NFKD.String(v) {
		switch {
		case !forbidden(r):
			b.WriteRune(r)
		case unicode.In(r, unicode.Mn, unicode.Cf):
		case unicode.IsSpace(r):
			b.WriteByte(' ')
		default:
			b.WriteString(standIn(r, forbidden))
		}
	}
	if strings.TrimSpace(b.String()) == "" {
		return "?"
	}
	return b.String()
}

func standIn(r rune, forbidden func(rune) bool) string {
	for _, s := range standIns[r] {
		if !strings.ContainsFunc(s, forbidden) {
			return s
		}
	}
	return "?"
}
