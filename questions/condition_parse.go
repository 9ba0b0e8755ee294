package questions

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// MaxConditionLength is the most characters that the text of a condition may have.
const MaxConditionLength = 4000

const (
	maxConditionDepth = 20

	wordAlways = "always"
	wordNever  = "never"
)

var (
	errConditionTooLong = fmt.Errorf("a condition may have %d characters at most", MaxConditionLength)
	errConditionTooDeep = fmt.Errorf("a condition may nest %d levels deep at most", maxConditionDepth)
)

// conditionError says where and why the text of a condition cannot be read.
type conditionError struct {
	position int // of the character, counted from 1
	cause    string
}

func (e *conditionError) Error() string {
	return fmt.Sprintf("at character %d: %s", e.position, e.cause)
}

// ParseCondition reads a condition such as `3.1 = Fire and victims(9.7 >= 65)`. No text is the zero Condition.
// Its error gives the place and the cause.
func (set *Set) ParseCondition(text string) (Condition, error) {
	if utf8.RuneCountInString(text) > MaxConditionLength {
		return Condition{}, &conditionError{MaxConditionLength + 1, errConditionTooLong.Error()}
	}
	p := &conditionParser{set: set, text: []rune(text)}
	if p.advance(); p.token.kind == endToken && p.err == nil {
		return Condition{}, nil
	}
	c := p.disjunction(0)
	if p.token.kind != endToken {
		p.expected(`"and", "or" or the end`)
	}
	if p.err != nil {
		return Condition{}, p.err
	}
	return c, nil
}

type tokenKind int

const (
	endToken tokenKind = iota
	wordToken
	quotedToken
	signToken
)

type conditionToken struct {
	kind  tokenKind
	text  string
	start int
}

// conditionParser descends recursively. After the first error every token is the end, so callers check once.
type conditionParser struct {
	set   *Set
	text  []rune
	next  int
	token conditionToken
	err   *conditionError
}

func (p *conditionParser) fail(at conditionToken, cause error) {
	if p.err == nil && cause != nil {
		p.err = &conditionError{at.start + 1, cause.Error()}
		p.next, p.token = len(p.text), conditionToken{start: len(p.text)}
	}
}

func (p *conditionParser) expected(what string) {
	if p.token.kind == endToken {
		p.fail(p.token, errors.New("the condition ends where it needs "+what))
	} else {
		p.fail(p.token, errors.New(quoteShort(p.token.text)+" stands where the condition needs "+what))
	}
}

// closingQuotes includes those that a word processor puts in.
var closingQuotes = map[rune]rune{'"': '"', '\'': '\'', '“': '”', '‘': '’'}

func endsWord(r rune) bool {
	return unicode.IsSpace(r) || strings.ContainsRune("(),=<>!", r) || closingQuotes[r] != 0
}

func (p *conditionParser) advance() {
	for p.next < len(p.text) && unicode.IsSpace(p.text[p.next]) {
		p.next++
	}
	start := p.next
	if p.token = (conditionToken{start: start}); start == len(p.text) {
		return
	}
	first := p.text[start]
	p.next++
	switch {
	case closingQuotes[first] != 0:
		p.readQuoted(closingQuotes[first])
		return
	case endsWord(first):
		p.token.kind = signToken
		if p.next < len(p.text) && slices.Contains([]string{"<=", ">=", "!=", "<>", "=="}, string(p.text[start:p.next+1])) {
			p.next++
		}
	default:
		for p.token.kind = wordToken; p.next < len(p.text) && !endsWord(p.text[p.next]); {
			p.next++
		}
	}
	p.token.text = string(p.text[start:p.next])
}

// readQuoted reads up to the closing quotation mark. Two together stand for one.
func (p *conditionParser) readQuoted(closing rune) {
	var text []rune
	for ; p.next < len(p.text); p.next++ {
		if p.text[p.next] == closing {
			if p.next++; p.next == len(p.text) || p.text[p.next] != closing {
				p.token.kind, p.token.text = quotedToken, string(text)
				return
			}
		}
		text = append(text, p.text[p.next])
	}
	p.fail(p.token, errors.New("this quotation mark is never closed"))
}

// take consumes a keyword or a sign, if it comes next.
func (p *conditionParser) take(spellings ...string) bool {
	if p.token.kind == quotedToken || !slices.Contains(spellings, strings.ToLower(p.token.text)) {
		return false
	}
	p.advance()
	return true
}

func (p *conditionParser) disjunction(depth int) Condition {
	parts := []Condition{p.conjunction(depth)}
	for p.take("or") {
		parts = append(parts, p.conjunction(depth))
	}
	return Or(parts...)
}

func (p *conditionParser) conjunction(depth int) Condition {
	parts := []Condition{p.term(depth)}
	for p.take("and") {
		parts = append(parts, p.term(depth))
	}
	return And(parts...)
}

func (p *conditionParser) term(depth int) Condition {
	first := p.token
	switch {
	case depth > maxConditionDepth:
		p.fail(first, errConditionTooDeep)
	case p.take("not"):
		return Not(p.term(depth + 1))
	case p.take("("):
		return p.bracketed(depth)
	case p.take(wordAlways):
	case p.take(wordNever):
		return never
	case first.kind != wordToken:
		p.expected("a question's number or a field's name")
	default:
		p.advance()
		f, err := p.set.Field(first.text)
		if err != nil && p.take("(") {
			c, err := rowsOf(first.text, p.bracketed(depth))
			p.fail(first, err)
			return c
		}
		if p.fail(first, err); err == nil {
			return p.test(f)
		}
	}
	return Condition{}
}

func (p *conditionParser) bracketed(depth int) Condition {
	c := p.disjunction(depth + 1)
	if !p.take(")") {
		p.expected(`"and", "or" or a closing bracket`)
	}
	return c
}

func rowsOf(name string, fits Condition) (Condition, error) {
	g := GroupByName(strings.ToLower(name))
	switch {
	case g == nil:
		var names []string
		for _, g := range Groups() {
			names = append(names, g.Name)
		}
		return Condition{}, fmt.Errorf("there is no group %s: the nearest is %q", quoteShort(name), nearest(name, names))
	case fits.groupsDeep() > 1: // each level multiplies the rows to try
		return Condition{}, errors.New(`groups' brackets may stand two deep at most: join them with "and"`)
	}
	return g.AnyRow(fits), nil
}

func (c Condition) groupsDeep() (depth int) {
	for _, part := range c.parts {
		depth = max(depth, part.groupsDeep())
	}
	if c.test == TestAnyRow {
		depth++
	}
	return depth
}

func (p *conditionParser) test(f *Field) Condition {
	if p.take("!=", "<>") {
		return Not(p.values(f, TestIn, p.token))
	}
	if p.take("not") {
		return Not(p.comparison(f))
	}
	return p.comparison(f)
}

func (p *conditionParser) comparison(f *Field) Condition {
	sign := p.token
	switch {
	case p.take("answered"):
		return f.Answered()
	case p.take("=", "==", "in"):
		return p.values(f, TestIn, sign)
	case p.take("under", "has", "<", "<=", ">", ">="):
		return p.values(f, Test(strings.ToLower(sign.text)), sign)
	}
	p.expected("a test of " + f.name + ", such as =, in, under, <, >=, has or answered")
	return Condition{}
}

// values reads one value, or a list of them in brackets.
func (p *conditionParser) values(f *Field, test Test, sign conditionToken) Condition {
	p.fail(sign, f.allows(test))
	var values []string
	listed := (test == TestIn || test == TestUnder) && p.take("(")
	for more := true; more; more = listed && p.take(",") {
		if p.token.kind != wordToken && p.token.kind != quotedToken {
			p.expected("a value")
			break
		}
		found, err := f.read(test, p.token.text, p.token.kind == quotedToken)
		p.fail(p.token, err)
		values = appendNew(values, found...)
		p.advance()
	}
	if listed && !p.take(")") {
		p.expected("a comma or a closing bracket")
	}
	if p.err != nil {
		return Condition{}
	}
	return f.test(test, values)
}

func appendNew(list []string, more ...string) []string {
	for _, entry := range more {
		if !slices.Contains(list, entry) {
			list = append(list, entry)
		}
	}
	return list
}
