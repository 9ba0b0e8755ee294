package form

import (
	"slices"
	"strconv"
	"strings"

	"example.com/irs/questions"
)

// mostOnAShortPage is how many questions a page can have before it needs folds and a count of what is left.
const mostOnAShortPage = 12

// Part is what the one-page finish shows of a section. It may be nothing.
type Part struct {
	questions.Section
	ID     string
	Blocks Blocks
	Needed int    // answers that a person must give, or has given
	Left   int    // those not yet given
	Faults int    // answers to put right
	Next   string // the anchor of the first that is left or is faulty
	// Folds is set when a person has completed it, and it has nothing more to tell them.
	Folds bool
}

// Parts has a part for each section.
type Parts []Part

func (s sheet) parts(blocks Blocks) Parts {
	var parts Parts
	for _, section := range questions.Sections() {
		part := Part{Section: section, ID: "part-" + strconv.Itoa(section.Number)}
		part.Blocks = slices.DeleteFunc(slices.Clone(blocks), func(b Block) bool { return b.section() != section.Number })
		for _, f := range part.Blocks.Fields() {
			s.count(&part, f)
		}
		parts = append(parts, part)
	}
	isLong := parts.IsLong()
	for i, part := range parts {
		fields := part.Blocks.Fields()
		parts[i].Folds = isLong && part.Next == "" &&
			slices.ContainsFunc(fields, func(f Field) bool { return f.Origin == questions.Entered }) &&
			!slices.ContainsFunc(fields, needsReading) && !slices.ContainsFunc(part.Blocks, s.hasGroupFinding)
	}
	return parts
}

func (b Block) section() int {
	if b.Group != nil {
		return b.Group.Section
	}
	return b.Field.Question.Section
}

func (s sheet) count(part *Part, f Field) {
	// A blank row is not in the record, so it has no findings yet.
	blocked := s.isBlockedAt(f.Path) || f.InNewRow && !f.Optional && f.Value == ""
	switch {
	case blocked && f.Value == "":
		part.Left++
		part.Needed++
	case blocked:
		part.Faults++
		part.Needed++
	case f.Origin == questions.Entered && !f.Optional:
		part.Needed++
	}
	if blocked && part.Next == "" {
		part.Next = f.ID
	}
}

// needsReading reports whether folding a field away would hide a finding, or a question that may never have been seen.
func needsReading(f Field) bool {
	return f.Problem != "" || len(f.Advice) > 0 || f.SourceText != "" || f.IsHeld() || f.Question.IsAdded() && f.Value == ""
}

func (s sheet) hasGroupFinding(b Block) bool { return b.Group != nil && s.isBlockedAt(b.Group.Name) }

// Answers returns the part's answers on one line, for when it is folded. A yes or a no says nothing alone.
func (p Part) Answers() string {
	var texts []string
	for _, f := range p.Blocks.Fields() {
		if kind := f.Question.Kind; f.Origin == questions.Entered && (kind == questions.KindChoice || kind == questions.KindHierarchy) {
			texts = append(texts, f.Text)
		}
	}
	return strings.Join(texts, " · ")
}

func (parts Parts) sum(of func(Part) int) (n int) {
	for _, part := range parts {
		n += of(part)
	}
	return n
}

// IsLong reports whether the page has too many questions to take in at once.
func (parts Parts) IsLong() bool {
	return parts.sum(func(p Part) int { return len(p.Blocks.Fields()) }) > mostOnAShortPage
}

// Needed returns how many answers the page takes in all.
func (parts Parts) Needed() int { return parts.sum(func(p Part) int { return p.Needed }) }

// Left returns how many answers are still to be given.
func (parts Parts) Left() int { return parts.sum(func(p Part) int { return p.Left }) }

// Next returns the anchor of the first question to answer or put right, or "" if there is none.
func (parts Parts) Next() string {
	if i := slices.IndexFunc(parts, func(p Part) bool { return p.Next != "" }); i >= 0 {
		return parts[i].Next
	}
	return ""
}
