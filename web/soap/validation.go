package soap

import (
	"cmp"
	"slices"
	"strconv"

	"example.com/irs/internal/irsxml"
	"example.com/irs/internal/xmltree"
	"example.com/irs/questions"
	"example.com/irs/rules"
)

// validation is what a reply's Validation structure will say.
type validation []rules.Finding

func (v *validation) refuse(number int, message string) {
	*v = append(*v, rules.Finding{Severity: rules.Error, Code: number, Message: message})
}

func (v *validation) inform(message string) {
	*v = append(*v, rules.Finding{Severity: rules.Information, Message: message})
}

func (v *validation) breaches(faults []questions.Fault) {
	for _, f := range faults {
		v.refuse(schemaBroken, f.Message)
	}
}

func (v validation) has(severity rules.Severity) bool {
	return slices.ContainsFunc(v, func(f rules.Finding) bool { return f.Severity == severity })
}

var categories = map[rules.Severity]struct {
	letter string
	rank   int
}{rules.Error: {"E", 0}, rules.Warning: {"W", 1}, rules.Information: {"I", 2}}

// element lists the gravest first. It is nil if there is nothing to say.
func (v validation) element() *xmltree.Element {
	if len(v) == 0 {
		return nil
	}
	slices.SortStableFunc(v, func(a, b rules.Finding) int {
		return cmp.Compare(categories[a.Severity].rank, categories[b.Severity].rank)
	})
	list := official("Errors")
	for _, f := range v {
		e := xmltree.Leaf(irsxml.Namespace, "Error", f.Message).With("Cat", categories[f.Severity].letter)
		if f.Path != "" {
			e.Text += " [" + f.Path + "]"
		}
		if f.Code != 0 || f.Severity != rules.Information {
			e.With("Code", strconv.Itoa(cmp.Or(f.Code, schemaBroken)))
		}
		list.Add(e)
	}
	return official("Validation", list)
}

func official(name string, children ...*xmltree.Element) *xmltree.Element {
	return xmltree.New(irsxml.Namespace, name, children...)
}
