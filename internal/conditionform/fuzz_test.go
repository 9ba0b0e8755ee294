package conditionform

import (
	"net/url"
	"testing"
	"time"

	q "example.com/irs/questions"
)

func FuzzAnyStepLeavesAConditionOrAProblem(f *testing.F) {
	f.Add("where=3.1+%3D+Fire+and+victims(9.6+%3D+1)&where.do=rejoin:1")
	f.Add("where.words=high+rise&where.do=search")
	f.Add("where=8.28+>%3D+10&where.field=8.28&where.path=0&where.value=12&where.do=apply")
	config := Config{Name: "where", Set: q.National(), Now: time.Date(2025, 6, 14, 12, 0, 0, 0, time.UTC)}
	f.Fuzz(func(t *testing.T, posted string) {
		values, _ := url.ParseQuery(posted) // what can be read of it is what a handler gets
		if b := Read(config, values); b.Problem == "" && b.Text != "" {
			if _, err := config.Set.ParseCondition(b.Text); err != nil {
				t.Errorf("%q: %v", b.Text, err)
			}
		}
	})
}
