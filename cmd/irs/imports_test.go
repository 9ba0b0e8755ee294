package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

// layers lists the top-level folders. A package may import from its own and from earlier ones.
var layers = []string{"hierarchies", "questions", "rules", "migrations", "internal", "views", "web", "cmd"}

func layer(pkg string) int {
	top, _, _ := strings.Cut(strings.TrimPrefix(pkg, "example.com/irs/"), "/")
	return slices.Index(layers, top)
}

func TestImportsRunOneWay(t *testing.T) {
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", `{{.ImportPath}} {{join .Imports " "}}`, ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	checked := 0
	for line := range strings.Lines(string(listing)) {
		fields := strings.Fields(line)
		pkg := fields[0]
		if !strings.HasPrefix(pkg, "example.com/irs/") {
			continue
		}
		checked++
		for _, imported := range fields[1:] {
			switch {
			case strings.HasPrefix(imported, "example.com/irs/") && layer(imported) > layer(pkg):
				t.Errorf("%s imports %s, which is in a later layer", pkg, imported)
			case strings.HasSuffix(imported, "/testkit"):
				t.Errorf("%s puts the test kit in the product", pkg)
			case (imported == "github.com/jmoiron/sqlx" || imported == "github.com/lib/pq") && !slices.Contains(
				[]string{"example.com/irs/internal/store", "example.com/irs/internal/postgres", "example.com/irs/migrations"}, pkg):
				t.Errorf("%s talks to the database, which is the store's job", pkg)
			case layer(pkg) <= layer("rules") && slices.Contains([]string{"os", "net", "net/http", "database/sql"}, imported):
				t.Errorf("%s imports %s, and must stay pure", pkg, imported)
			}
		}
	}
	if checked < len(layers) {
		t.Fatalf("only %d packages were listed", checked)
	}
}
