package typeahead

import "strings"

// spellings of one sound, the earlier first. ^ and $ are a word's ends.
var spellings = strings.NewReplacer(strings.Fields(`^pn ^n ^kn ^n ^ps ^s ^wr ^r wh w rh r ph f sch sk chl kl chr kr ch ch que$ k$ qu kw ck k
	ce$ s$ ce se ci si cy si c k x ks z s dge j ge j tion shon aw a ew a ow a e$ $`)...)

// sound is the same for words that are said alike, such as "skool" and "school". All vowels are one, and no letter is doubled.
func sound(w string) string {
	var said []byte
	for _, letter := range []byte(spellings.Replace("^" + w + "$")) {
		if strings.IndexByte("eiouy", letter) >= 0 {
			letter = 'a'
		}
		if len(said) == 0 || said[len(said)-1] != letter {
			said = append(said, letter)
		}
	}
	return string(said)
}
