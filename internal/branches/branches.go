// Package branches describes a set of a hierarchy's leaves by the fewest headings. It imports only hierarchies.
package branches

import (
	"slices"

	"example.com/irs/hierarchies"
)

// Covering returns the codes of the highest nodes whose leaves all fit, in the order of the hierarchy.
func Covering(nodes []*hierarchies.Node, fits func(leaf *hierarchies.Node) bool) (codes []string) {
	var hasMisfit func(n *hierarchies.Node) bool
	hasMisfit = func(n *hierarchies.Node) bool {
		return n.IsLeaf() && !fits(n) || slices.ContainsFunc(n.Children, hasMisfit)
	}
	for _, n := range nodes {
		if hasMisfit(n) {
			codes = append(codes, Covering(n.Children, fits)...)
		} else {
			codes = append(codes, n.Code)
		}
	}
	return codes
}
