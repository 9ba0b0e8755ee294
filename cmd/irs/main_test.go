package main

import (
	"bytes"
	"strings"
	"testing"
)

type outcome struct {
	status         int
	stdout, stderr string
}

// irs runs a command line in this process.
func irs(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	root := rootCommand()
	root.SetArgs(args)
	root.SetIn(strings.NewReader(stdin))
	root.SetOut(&stdout)
	root.SetErr(&stderr)
	status := run(t.Context(), root)
	return outcome{status, stdout.String(), stderr.String()}
}

func TestACommandThatCannotRunExitsWith2AndSaysWhy(t *testing.T) {
	for line, want := range map[string]string{
		"frobnicate":                                          "unknown command",
		"user frobnicate":                                     "unknown command",
		"serve --frobnicate":                                  "irs serve --help",
		"serve --public-url irs.example.org":                  "--public-url",
		"serve --trusted-proxy proxy":                         "--trusted-proxy",
		"user add ann":                                        "role",
		"user add ann --role chief":                           "not a role",
		"user add ann --role qa --password-stdin":             "no password",
		"token list --database-url postgres://ann:hunter2@:x": "URL cannot be read",
	} {
		got := irs(t, "", strings.Fields(line)...)
		if got.status != 2 || got.stdout != "" || !strings.Contains(got.stderr, want) || strings.Contains(got.stderr, "hunter2") {
			t.Errorf("irs %s: %+v", line, got)
		}
	}
}

func TestEveryCommandHasHelp(t *testing.T) {
	for _, command := range commands() {
		if got := irs(t, "", command.Name(), "--help"); got.status != 0 || command.Short == "" || !strings.Contains(got.stdout, "irs "+command.Name()) {
			t.Errorf("irs %s --help: %+v", command.Name(), got)
		}
	}
}
