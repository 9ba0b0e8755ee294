package form

import "example.com/irs/questions"

// IsSearched reports whether a question with these options is asked with a search box.
func IsSearched(question *questions.Question, options []questions.Option) bool {
	return isOpen(question) || len(options) > mostRadios
}
