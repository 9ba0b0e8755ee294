//go:build unix

package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"time"

	"example.com/irs/questions"
	"example.com/irs/rules"
)

const (
	surveyPackage = "survey-core@3.1.1"
	dwellingFire  = "rules/testdata/dwelling-fire.json"
)

//go:embed survey.js
var surveyScript []byte

// evaluate sets the rules engine beside SurveyJS, on a form with the same questions and options.
func evaluate(ctx context.Context, r *rig) error {
	text, err := os.ReadFile(dwellingFire)
	if err != nil {
		return fmt.Errorf("run this from the repository's root: %w", err)
	}
	var fire questions.Document
	if err := fire.UnmarshalJSON(text); err != nil {
		return err
	}
	today := rules.Context{Now: time.Now()}
	if e := rules.Evaluate(fire.Record, today); e.Classification != questions.Primary || e.Blocked() {
		return errors.New(dwellingFire + " is no longer a complete primary fire")
	}
	const batch = 1000
	took, _ := alternate(100, func() error { // it cannot fail
		for range batch {
			rules.Evaluate(fire.Record, today)
		}
		return nil
	})
	ours := took[0].median() / batch
	theirs, err := surveyJS(ctx, r)
	if err != nil {
		return err
	}
	result{"Evaluate a dwelling fire", fmt.Sprintf("%.1f µs", ours.Seconds()*1e6), "SurveyJS: " + ms(theirs), times(theirs, ours)}.atLeast(1000)
	return nil
}

func surveyJS(ctx context.Context, r *rig) (time.Duration, error) {
	form, err := output(r.irs(ctx, "", "questions", "--json"))
	if err != nil {
		return 0, err
	}
	checked, err := output(r.irs(ctx, "", "check", "--json", dwellingFire))
	if err != nil {
		return 0, err
	}
	if err := errors.Join(
		os.WriteFile(r.file("survey.js"), surveyScript, 0o600),
		os.WriteFile(r.file("questions.json"), []byte(form), 0o600), os.WriteFile(r.file("checked.json"), []byte(checked), 0o600),
	); err != nil {
		return 0, err
	}
	if _, err := output(exec.CommandContext(ctx, "npm", "install", "--prefix", r.home, "--no-audit", "--no-fund", surveyPackage)); err != nil {
		return 0, err
	}
	printed, err := output(exec.CommandContext(ctx, "node", r.file("survey.js"), r.file("questions.json"), r.file("checked.json")))
	if err != nil {
		return 0, err
	}
	nanoseconds, err := strconv.ParseInt(printed, 10, 64)
	return time.Duration(nanoseconds), err
}
