package statistics

import (
	"example.com/irs/internal/fault"
	q "example.com/irs/questions"
)

// CheckAddedForCut refuses to freeze added tables that cannot be read.
func CheckAddedForCut(set *q.Set, added string) error {
	if _, err := ReadDefinitions(set, BuiltIn(), added); added != "" && err != nil {
		return fault.New(fault.Invalid, "Correct the added tables first, since a cut keeps them. %v", err)
	}
	return nil
}
