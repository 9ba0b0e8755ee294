package wire

import (
	"fmt"
	"maps"
	"net/url"
	"slices"

	"example.com/irs/internal/spelling"
)

// UnknownParameters returns a sentence for each of the first few names in a query that is not known, with the nearest that is.
func UnknownParameters(query url.Values, known []string) (sentences []string) {
	const few = 5
	for _, name := range slices.Sorted(maps.Keys(query)) {
		if slices.Contains(known, name) || len(sentences) == few {
			continue
		}
		sentence := fmt.Sprintf("There is no parameter %.40q here.", name)
		if nearest := spelling.Nearest(name, known); nearest != "" {
			sentence += fmt.Sprintf(" Did you mean %q?", nearest)
		}
		sentences = append(sentences, sentence)
	}
	return sentences
}
