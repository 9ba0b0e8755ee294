package form

import (
	"slices"

	"example.com/irs/questions"
	"example.com/irs/rules"
)

// Task is how far one section has got.
type Task struct {
	questions.Section
	Href      string
	Asked     bool // it has a question to show
	Undecided bool // it has none, but may once section 3 says what the incident was
	Started   bool // somebody has answered one
	Gaps      int  // answers and rows that are still needed
	Faults    int  // answers to put right
}

// IsDone reports whether nothing in the section stands in the way of Recorded.
func (t Task) IsDone() bool { return t.Gaps+t.Faults == 0 }

// Tasks returns the progress of sections 1 to 9.
func (in *Incident) Tasks() []Task {
	var tasks []Task
	for _, section := range questions.Sections() {
		tasks = append(tasks, Task{Section: section, Href: in.Address.Section(section.Number)})
	}
	for _, path := range in.Evaluation.Asked {
		task := &tasks[path.Question.Section-1]
		task.Asked = true
		task.Started = task.Started || in.Given.At(path).Origin.IsGiven()
	}
	blocking, _ := in.Findings()
	for _, f := range blocking {
		if f.Section == 0 {
			continue
		}
		task := &tasks[f.Section-1]
		if task.Asked = true; isGap(f.Finding) {
			task.Gaps++
		} else {
			task.Faults++
		}
	}
	for i := range tasks {
		tasks[i].Undecided = !tasks[i].Asked && tasks[questions.Category.Section-1].Gaps > 0
	}
	return tasks
}

// FirstGap returns where to carry on: the first thing that is missing or wrong, or the summary if nothing is.
// A section that nobody has started opens at its top, so that its defaults are seen.
func (in *Incident) FirstGap() string {
	blocking, _ := in.Findings()
	if i := slices.IndexFunc(blocking, func(f Finding) bool { return f.Section > 0 }); i >= 0 && in.Tasks()[blocking[i].Section-1].Started {
		return in.After(0, true) + "#" + blocking[i].Anchor
	}
	return in.After(0, true)
}

// After returns the address of the next section that has questions, or of the summary if there is none.
// With gapsOnly it passes over the sections that are complete.
func (in *Incident) After(section int, gapsOnly bool) string {
	for _, task := range in.Tasks()[section:] {
		switch {
		case gapsOnly && !task.IsDone():
			return task.Href + "?" + GapsOnly + "=1"
		case !gapsOnly && task.Asked:
			return task.Href
		}
	}
	return in.Address.Page("summary")
}

// Opening returns the page on which to take up a draft.
func (in *Incident) Opening() string {
	prepopulated := false
	for _, answer := range in.Given.Answers() {
		prepopulated = prepopulated || answer.Origin == questions.Prepopulated
	}
	switch {
	case !prepopulated && in.Evaluation.Blocked():
		return in.Address.Page("tasks")
	case !prepopulated:
		return in.Address.Page("summary")
	}
	return in.Address.Page("finish")
}

// Stoppers returns what keeps a person on the page that they have just sent: an answer that is wrong, and a
// question that the page had not shown them. Any other gap can wait, since a draft need not be complete.
func (in *Incident) Stoppers(page []Field, sent Submission) (wrong []Finding, unseen []Field) {
	onPage := map[string]Field{}
	for _, f := range page {
		onPage[f.ID] = f
		if seen := sent.shown[f.Name] || f.InNewRow && sent.blankRows[f.Question.Group] != ""; !seen && f.Input != ReadOnly {
			unseen = append(unseen, f)
		}
	}
	blocking, _ := in.Findings()
	for _, finding := range blocking {
		f, here := onPage[finding.Anchor]
		if here && (finding.Severity == rules.Error || !isGap(finding.Finding) && sent.Sets(f.Place)) {
			wrong = append(wrong, finding)
		}
	}
	return wrong, unseen
}
