package edits

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"example.com/irs/internal/nfirs"
)

// scope is the record that an edit is tried on, and what surrounds it.
type scope struct {
	record    *nfirs.Record
	incident  *nfirs.Incident
	exposures []*nfirs.Incident
}

type (
	condition func(*scope) bool
	value     func(*scope) string
)

// need is a module, or one column of it, that an edit cannot run without.
type need struct{ module, column string }

// compiled is an edit made ready for the records of one format.
type compiled struct {
	*edit
	format nfirs.Format
	test   condition
	needs  []need
	// whole means that it takes an absent record for a fault, and so is unfair
	// to an incident that the files hold only part of.
	whole bool
}

// compile panics on a fault in the tables, which are part of the program.
func compile(e *edit, format nfirs.Format) *compiled {
	c := &compiled{edit: e, format: format, needs: []need{{module: e.module}}}
	c.test = c.condition(e.fails)
	return c
}

func (c *compiled) fault(expr ast.Expr) error {
	return fmt.Errorf("edit %d (%s): cannot read %s", c.number, c.message, types.ExprString(expr))
}

func (c *compiled) condition(expr ast.Expr) condition {
	switch e := expr.(type) {
	case *ast.ParenExpr:
		return c.condition(e.X)
	case *ast.Ident:
		if term := terms()[e.Name]; term != nil {
			return c.condition(term)
		}
	case *ast.UnaryExpr:
		inner := c.condition(e.X)
		return func(s *scope) bool { return !inner(s) }
	case *ast.CallExpr:
		return c.conditionCall(e)
	case *ast.BinaryExpr:
		if e.Op != token.LAND && e.Op != token.LOR {
			return c.comparison(e)
		}
		left, right := c.condition(e.X), c.condition(e.Y)
		if e.Op == token.LAND {
			return func(s *scope) bool { return left(s) && right(s) }
		}
		return func(s *scope) bool { return left(s) || right(s) }
	}
	panic(c.fault(expr))
}

// orders holds, for each operator, whether it accepts less, equal and greater.
var orders = map[token.Token][3]bool{
	token.LSS: {true, false, false}, token.EQL: {false, true, false},
	token.GTR: {false, false, true}, token.NEQ: {true, false, true},
}

// comparison is false, whatever its operator, if either side is blank or unreadable.
func (c *compiled) comparison(e *ast.BinaryExpr) condition {
	left, right := c.values(e.X), c.values(e.Y)
	accepts, ok := orders[e.Op]
	if !ok || len(left) != 1 || len(right) != 1 {
		panic(c.fault(e))
	}
	column := c.column(e.X)
	times := column != nil && column.Kind == nfirs.Time
	return func(s *scope) bool {
		a, b := left[0](s), right[0](s)
		if a == "" || b == "" {
			return false
		}
		if times { // a date alone equals every time of that day
			n := min(len(a), len(b))
			return nfirs.IsTime(a) && nfirs.IsTime(b) && accepts[strings.Compare(a[:n], b[:n])+1]
		}
		x, errX := strconv.ParseFloat(a, 64)
		y, errY := strconv.ParseFloat(b, 64)
		return errX == nil && errY == nil && accepts[cmp.Compare(x, y)+1]
	}
}

// reference splits basic.INC_TYPE, or INC_TYPE for the edit's own module.
func (c *compiled) reference(expr ast.Expr) (module, name string) {
	switch e := expr.(type) {
	case *ast.Ident:
		return c.module, e.Name
	case *ast.SelectorExpr:
		return types.ExprString(e.X), e.Sel.Name
	}
	return "", ""
}

func (c *compiled) column(expr ast.Expr) *nfirs.Column {
	module, name := c.reference(expr)
	if t := layoutOf(c.format, module); t != nil && t.Index(name) >= 0 {
		return &t.Columns[t.Index(name)]
	}
	return nil
}

// values compiles expressions to a list. ACT_TAK stands for ACT_TAK1, ACT_TAK2…
func (c *compiled) values(exprs ...ast.Expr) []value {
	var list []value
	for _, expr := range exprs {
		switch e := expr.(type) {
		case *ast.BasicLit:
			list = append(list, func(*scope) string { return e.Value })
		case *ast.CallExpr:
			list = append(list, c.numberCall(e))
		default:
			list = append(list, c.columns(expr)...)
		}
	}
	return list
}

func (c *compiled) columns(expr ast.Expr) []value {
	module, name := c.reference(expr)
	if term := terms()[name]; term != nil {
		return c.values(term)
	}
	layout := layoutOf(c.format, module)
	if layout == nil {
		panic(c.fault(expr))
	}
	var list []value
	for _, column := range layout.Columns {
		if column.Name != name && strings.TrimRight(column.Name, "0123456789") != name {
			continue
		}
		c.needs = append(c.needs, need{module, column.Name})
		if module == c.module {
			list = append(list, func(s *scope) string { return s.record.National(column.Name) })
		} else {
			list = append(list, func(s *scope) string { return s.incident.First(module).National(column.Name) })
		}
	}
	if list == nil {
		panic(c.fault(expr))
	}
	return slices.Clip(list)
}
