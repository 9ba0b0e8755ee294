package mapping

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"time"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/sheet"
	"example.com/irs/questions"
)

// Corrections gives, for a heading, the Key of what its column holds, or Ignored, or TimeOfDay.
type Corrections map[string]string

// The corrections that are not a target's key.
const (
	Ignored   = "ignored"
	TimeOfDay = "clock" // of the call, where another column has its date
)

// Layout is a mapping fitted to one table's headings.
type Layout struct {
	// Mapping is nil where the headings name the questions themselves.
	Mapping *Mapping
	// Group is what each row is added to. Joins is true of those tables, and of any other that adds to incidents.
	Group *questions.Group
	Joins bool
	Dates sheet.Dates

	file     string
	header   []string
	ragged   bool // a workbook's rows end at their last filled cell
	zone     *time.Location
	bindings []*binding
	// faults are those of the table as a whole, such as two columns for one question.
	faults []string
}

// binding is a Column that has been checked, and found in a table.
type binding struct {
	Column
	target    Target
	columns   []int
	clock     int
	condition *questions.Question
	synonyms  map[string][]string
	seen      map[string]reading // what each text was read as, where nothing else bears on that
}

var shippedHeadings = sync.OnceValue(func() map[string]bool { return headingsOf(Shipped()...) })

func headingsOf(mappings ...*Mapping) map[string]bool {
	headings := map[string]bool{}
	for _, m := range mappings {
		for _, f := range m.Files {
			for _, c := range f.Columns {
				for _, heading := range slices.Concat(c.Column, c.Clock, f.RecognisedBy) {
					headings[sheet.Fold(heading)] = true
				}
			}
		}
	}
	return headings
}

// IsHeading returns the test by which a table's header is found. The mapping may be nil.
func IsHeading(m *Mapping) func(cell string) bool {
	known := shippedHeadings()
	if m != nil {
		known = headingsOf(m)
	}
	return func(cell string) bool {
		_, _, ours := headingTarget(cell)
		return ours || known[sheet.Fold(cell)]
	}
}

// Fit matches a table's columns. With no mapping it takes a shipped one that it recognises, or else goes by the headings.
func Fit(file string, table *sheet.Reader, m *Mapping, corrections Corrections) *Layout {
	l := &Layout{file: file, header: table.Header, ragged: table.Sheet != "", zone: questions.London}
	var f *File
	if l.Mapping, f = recognise(table, m); f == nil {
		l.bindHeadings(corrections)
	} else {
		l.Group, l.Joins = questions.GroupByName(f.Rows), f != &l.Mapping.Files[0]
		if f.TimeZone != "" && f.TimeZone != questions.London.String() {
			l.zone, _ = time.LoadLocation(f.TimeZone) // checked when the mapping was read
		}
		l.Dates.MonthFirst = f.MonthFirst
		l.bindColumns(f, corrections)
	}
	l.Dates.Epoch1904 = table.Epoch1904
	l.correct(corrections)
	// In the order of the form, so that a list's filter and a column's condition are known in time.
	form := questions.All()
	slices.SortStableFunc(l.bindings, func(a, b *binding) int {
		return cmp.Compare(slices.Index(form, a.target.Question), slices.Index(form, b.target.Question))
	})
	if l.Mapping == nil {
		l.Group = l.soleGroup()
		l.Joins = l.Group != nil
	}
	return l
}

func recognise(table *sheet.Reader, given *Mapping) (best *Mapping, file *File) {
	candidates := Shipped()
	if given != nil {
		candidates, best, file = []*Mapping{given}, given, &given.Files[0]
	}
	most := 0
	for _, m := range candidates {
		for i := range m.Files {
			f, marks, score := &m.Files[i], 0, 0
			for _, heading := range f.RecognisedBy {
				marks += min(1, table.Column(heading)+1)
			}
			for _, c := range f.Columns {
				score += min(1, table.Column(c.Column...)+1)
			}
			if score += 10 * marks; score > most && (given != nil || marks >= 2) {
				best, file, most = m, f, score
			}
		}
	}
	return best, file
}

// find returns the columns that have the headings and that nobody has corrected.
func (l *Layout) find(headings Words, corrections Corrections) (columns []int) {
	for _, heading := range headings {
		for i, has := range l.header {
			if corrections[has] == "" && sheet.Fold(has) == sheet.Fold(heading) && !slices.Contains(columns, i) {
				columns = append(columns, i)
			}
		}
	}
	return columns
}

func (l *Layout) bindColumns(f *File, corrections Corrections) {
	for _, c := range f.Columns {
		b, _ := l.Mapping.compile(c) // checked when the mapping was read
		b.columns = l.find(c.Column, corrections)
		if clocks := l.find(c.Clock, corrections); clocks != nil {
			b.clock = clocks[0]
		}
		if b.columns == nil && b.clock >= 0 { // the one column may hold both
			b.columns, b.clock = []int{b.clock}, -1
		}
		l.bindings = append(l.bindings, b)
	}
}

func (l *Layout) bindHeadings(corrections Corrections) {
	for i, heading := range l.header {
		t, byKey, ok := headingTarget(heading)
		if !ok || corrections[heading] != "" {
			continue
		}
		if earlier := l.bindingOf(t); earlier != nil {
			l.faults = append(l.faults, "Columns "+sheet.ColumnLetters(earlier.columns[0])+" and "+sheet.ColumnLetters(i)+" both hold “"+t.Heading()+
				"”. Rename or remove one; a spreadsheet shortens a heading such as 3.10 to 3.1.")
			continue
		}
		b := &binding{target: t, columns: []int{i}, clock: -1}
		if byKey {
			b.Holds = holdsCodes
		}
		l.bindings = append(l.bindings, b)
	}
	// "Date of call" beside "Time of call" is too common to need a mapping.
	if call, dates := l.bindingOf(AnswerTo(questions.TimeOfCall)), l.find(Words{"Date of call"}, corrections); call != nil && dates != nil {
		call.columns, call.clock = dates, call.columns[0]
	}
}

func (l *Layout) bindingOf(t Target) *binding {
	if i := slices.IndexFunc(l.bindings, func(b *binding) bool { return b.target == t && b.Value == "" }); i >= 0 {
		return l.bindings[i]
	}
	return nil
}

// correct puts a corrected column ahead of the mapping's own, so that it is read with the mapping's labels.
func (l *Layout) correct(corrections Corrections) {
	for i, heading := range l.header {
		key := corrections[heading]
		t, err := ParseTarget(key)
		if key == TimeOfDay {
			t = AnswerTo(questions.TimeOfCall)
		} else if err != nil {
			continue
		}
		b := l.bindingOf(t)
		if b == nil {
			b = &binding{target: t, clock: -1}
			l.bindings = slices.Insert(l.bindings, 0, b)
		}
		if key == TimeOfDay {
			b.clock = i
		} else {
			b.columns, b.OnlyListed, b.UnlessFRS = slices.Insert(b.columns, 0, i), false, false
		}
	}
}

// soleGroup returns the group that every column but the incident's identity belongs to, if there is one.
func (l *Layout) soleGroup() (sole *questions.Group) {
	for _, b := range l.bindings {
		switch t := b.target; {
		case t.Question == questions.IncidentNumber, t.Question == questions.Service:
		case t.Group == nil, t.Indexed, t.Field == GroupRows, sole != nil && t.Group != sole:
			return nil
		default:
			sole = t.Group
		}
	}
	return sole
}

// HasNumber reports whether a column holds the incident number.
func (l *Layout) HasNumber() bool {
	b := l.bindingOf(AnswerTo(questions.IncidentNumber))
	return b != nil && b.columns != nil
}

// Check returns a fault.Invalid if the table cannot be read as it is matched.
func (l *Layout) Check() error {
	if !l.HasNumber() {
		headings := strings.Join(l.header[:min(len(l.header), 5)], ", ")
		return fault.New(fault.Invalid, "No column holds the incident number (the headings start: %.200s). Head one “%s”, or use a mapping.", headings, questions.IncidentNumber)
	}
	if l.faults != nil {
		return fault.New(fault.Invalid, "%s", l.faults[0])
	}
	return nil
}

// Match is how one column is read.
type Match struct {
	Heading string
	Targets []Target
	// IsClock says that it holds the time of day of its target.
	IsClock bool
}

// Matches lists every column that has a heading, with no targets for one that is not read.
func (l *Layout) Matches() []Match {
	matches := make([]Match, len(l.header))
	for i, heading := range l.header {
		matches[i].Heading = heading
		for _, b := range l.bindings {
			if (b.clock == i || slices.Contains(b.columns, i)) && !slices.Contains(matches[i].Targets, b.target) {
				matches[i].Targets, matches[i].IsClock = append(matches[i].Targets, b.target), b.clock == i
			}
		}
	}
	return matches
}

// Missing lists the questions whose columns the mapping names and the table lacks.
func (l *Layout) Missing() (missing []Column) {
	for _, b := range l.bindings {
		if b.columns == nil && b.Value == "" && b.target.Question != nil && !b.OnlyListed && !b.UnlessFRS {
			missing = append(missing, b.Column)
		}
	}
	return missing
}
