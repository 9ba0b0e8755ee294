package backup_test

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"log/slog"
	"net/url"
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/additions"
	"example.com/irs/internal/counting"
	"example.com/irs/internal/demo"
	"example.com/irs/internal/evidence"
	"example.com/irs/internal/exchange"
	"example.com/irs/internal/explore"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/internal/notice"
	"example.com/irs/internal/notices"
	"example.com/irs/internal/offline"
	"example.com/irs/internal/privacy"
	"example.com/irs/internal/questionsets"
	"example.com/irs/internal/retention"
	"example.com/irs/internal/store"
	"example.com/irs/internal/tabulating"
	"example.com/irs/internal/tally"
	"example.com/irs/internal/typeahead"
	"example.com/irs/internal/upload"
	"example.com/irs/internal/uploads"
	"example.com/irs/questions"
)

// got returns a function that fails the test if there was an error, and otherwise gives the value.
func got[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T { t.Helper(); must(t, err); return value }
}

var uploaded = incident.Key{Service: "DW", Number: "UP1"}

// fillParts uses each part of irs that the demonstration leaves unused.
func fillParts(t *testing.T, db *store.Store) {
	ctx := t.Context()
	officer, qa, admin := got(demo.Actor(ctx, db, demo.Officer))(t), got(demo.Actor(ctx, db, demo.QA))(t), got(demo.Actor(ctx, db, demo.Admin))(t)
	national := got(demo.Actor(ctx, db, demo.National))(t)

	tray := uploads.New(db, thatDay, slog.Default())
	const place = ",yes,7,LS6 2ZZ,Specimen Close,"
	id := checkUpload(t, tray, admin, "UP1,2026-05-01T10:00"+place+"Fire,Red\nUP0,2024-05-01T10:00"+place+"Fire,Red\n")
	must(t, tray.Confirm(ctx, admin, id, false))
	awaitUpload(t, tray, admin, id, upload.Imported)
	const report = "%PDF-1.4\nAn invented report\n%%EOF\n"
	stored := got(db.Incident(ctx, incident.VisibleTo(qa), uploaded))(t)
	_, _, err := incidents.New(db, thatDay).Attach(ctx, qa, &stored.Summary, "Report.pdf", io.NewSectionReader(strings.NewReader(report), 0, int64(len(report))))
	must(t, err)

	question := got(explore.Read(url.Values{"where": {"3.1 = Fire"}, "by": {"month"}}, questions.National(), filledAt))(t)
	must(t, counting.New(db, thatDay).Save(ctx, qa, question, counting.Saving{Name: "Fires by month", Shared: true, Pinned: true, Watched: true}))
	must(t, notices.New(db, thatDay).ChooseFrequency(ctx, officer, notice.Daily))
	must(t, db.AddOwnWord(ctx, "DW", typeahead.OwnWord{Question: "3.2", Code: "428", Words: "green bin"}))
	must(t, db.SetOfflineHours(ctx, "DW", 48))
	got(db.ClaimParcel(ctx, officer.UserID, "invented", filledAt))(t)
	must(t, db.SaveReceipt(ctx, officer.UserID, "invented", offline.Receipt{Incident: stored.ID}, time.Time{}))
	must(t, db.SetTwoStepRule(ctx, "DS", identity.TwoStepWithPasswords))
	must(t, db.SetRecoveryCodes(ctx, admin.UserID, [][]byte{sha256.New().Sum(nil)}, filledAt))
	must(t, db.PutQuestionDraft(ctx, "DS", additions.Draft{Author: "demo-admin", ChangedAt: filledAt, Text: "from: 2027-04-01\nquestions: []\n"}))
	const publishAtOnce = "from: 2026-01-01\npublish: {when: 3.1 = FalseAlarm, review_one_in: 20}\n"
	_, _, err = questionsets.New(db, thatDay).Load(ctx, identity.CommandActor(), "DS", []byte(publishAtOnce), questionsets.AnyVersion)
	must(t, err)
	got(db.CountFitToPublish(ctx, "DS"))(t)

	keeper := retention.New(db, thatDay)
	got(keeper.Hold(ctx, admin, uploaded.Number, "An inquest"))(t)
	got(keeper.Anonymise(ctx, admin, privacy.Due{Service: "DW", Before: filledAt.AddDate(0, -9, 0)}, func(int, int) error { return nil }))(t)
	must(t, keeper.SetPeriod(ctx, admin, 7, 0))
	got(keeper.Search(ctx, admin, "Specimen", "SAR 1"))(t)
	// Anonymising removes uploads and failed searches, so these come after it.
	must(t, db.AddUnfound(ctx, "DW", typeahead.Unfound{Question: "3.2", Words: "ginnel", Last: filledAt}, filledAt, 10))
	checkUpload(t, tray, admin, "UP1,2026-05-01T10:05"+place+"Unheard of,Red\n")

	must(t, tabulating.New(db, thatDay).SaveAddedTables(ctx, national, 0, addedTable))
	got(tabulating.New(db, thatDay).MakeCut(ctx, national, "first"))(t)
}

const addedTable = `tables:
  - {id: FIRE0699, title: Primary fires, where: classification = Primary, rows: [nation], columns: [{title: Fires}]}
`

func checkUpload(t *testing.T, tray *uploads.Tray, admin identity.Actor, rows string) int64 {
	ctx, text := t.Context(), "1.1,2.1,4.1,4.2a,4.2b,4.2d,3.1,Rota\n"+rows
	id := got(tray.Add(ctx, admin, uploads.Submission{Files: []*exchange.File{{Name: "calls.csv", Size: int64(len(text)), Content: strings.NewReader(text)}}}))(t)
	must(t, tray.Correct(ctx, admin, id, uploads.Correction{KeepUnread: true}))
	must(t, tray.Check(ctx, admin, id))
	awaitUpload(t, tray, admin, id, upload.Checked)
	return id
}

func awaitUpload(t *testing.T, tray *uploads.Tray, admin identity.Actor, id int64, stage upload.Stage) {
	u := got(tray.Get(t.Context(), admin, id))(t)
	for ; u.IsRunning(); u = got(tray.Get(t.Context(), admin, id))(t) {
		time.Sleep(10 * time.Millisecond)
	}
	if u.Stage != stage || u.Failure != "" {
		t.Fatalf("the upload is %s, not %s: %s", u.Stage, stage, u.Failure)
	}
}

// readParts says what each part holds, in words that do not depend on how a release lays out its types.
func readParts(t *testing.T, db *store.Store) map[string]string {
	ctx, parts := t.Context(), map[string]string{}
	say := func(part string, values ...any) { parts[part] += fmt.Sprintln(values...) }
	for _, part := range []string{"attachments", "saved questions", "watches", "search words", "holds", "subject requests", "imports", "uploads"} {
		parts[part] = ""
	}
	qa, admin := got(demo.Actor(ctx, db, demo.QA))(t), got(demo.Actor(ctx, db, demo.Admin))(t)
	counter, register, keeper := counting.New(db, thatDay), incidents.New(db, thatDay), retention.New(db, thatDay)

	for _, asked := range []string{"by=3.1&by=year", "by=3.1&by=year&cut=first", "by=area.ward", "by=area.ward&cut=first", "of=victims&by=9.6"} {
		values := got(url.ParseQuery(asked))(t)
		query := got(tally.Read(values, got(db.QuestionSetIn(ctx, "DW", values.Get("cut")))(t), filledAt))(t)
		var table struct {
			Rows []struct {
				By    []string
				Value float64
			}
		}
		must(t, json.Unmarshal(got(json.Marshal(got(counter.Count(ctx, identity.CommandActor(), query, counting.Options{}))(t)))(t), &table))
		parts["count "+asked] = ""
		for _, row := range table.Rows {
			say("count "+asked, row.By, row.Value)
		}
	}
	stored := got(db.Incident(ctx, incident.VisibleTo(qa), uploaded))(t)
	for _, file := range got(register.Attachments(ctx, qa, &stored.Summary))(t) {
		var content strings.Builder
		must(t, register.ViewAttachment(ctx, qa, uploaded, file.ID, func(evidence.File) io.Writer { return &content }))
		say("attachments", file.Name, content.String())
	}
	for _, saved := range got(counter.Saved(ctx, qa))(t) {
		if saved.Name == "Fires by month" {
			say("saved questions", saved.Query, saved.Shared, saved.Pinned)
		}
	}
	for _, watch := range got(counter.Watches(ctx, qa))(t) {
		say("watches", watch.Name)
	}
	for _, word := range got(db.OwnWords(ctx, "DW"))(t) {
		say("search words", word.Question, word.Code, word.Words)
	}
	period, holds, runs, err := keeper.Standing(ctx, admin)
	must(t, err)
	say("retention", period.Years, len(runs))
	for _, hold := range holds {
		say("holds", hold.Reason)
	}
	for _, request := range got(keeper.Requests(ctx, admin, 10, 0))(t) {
		say("subject requests", request.Reference)
	}
	for _, i := range got(db.Imports(ctx, "DW", 10))(t) {
		say("imports", i.Files, i.Created)
	}
	for _, u := range got(uploads.New(db, thatDay, slog.Default()).Recent(ctx, admin))(t) {
		say("uploads", u.Title, u.Stage)
	}
	say("offline", got(db.OfflineHours(ctx, "DW"))(t), got(db.ClaimParcel(ctx, got(demo.Actor(ctx, db, demo.Officer))(t).UserID, "invented", filledAt))(t).Incident)
	say("two-step", got(db.TwoStepRule(ctx, "DS"))(t), got(db.RecoveryCodesLeft(ctx, admin.UserID))(t))
	say("question draft", got(db.QuestionDraft(ctx, "DS"))(t).Text)
	say("added tables", got(db.AddedTables(ctx))(t).Text)
	return parts
}
