package irsxml

import "strings"

// Comment adds a remark for whoever opens the file, such as that an incident is left out.
func (w *Writer) Comment(text string) error {
	for strings.Contains(text, "--") { // which a comment may not hold
		text = strings.ReplaceAll(text, "--", "- -")
	}
	return w.flush(append(w.pending, "  <!-- "+text+" -->\n"...))
}
