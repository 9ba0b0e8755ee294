package main

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"example.com/irs/internal/testkit"
)

// layers is in order. A package may import from its own and from earlier ones.
var layers = []string{"hierarchies", "questions", "rules", pure, storage, useCases, "web", "cmd"}

// The layers of internal. A package there is pure unless it is listed as one of the others.
const (
	pure     = "pure"
	storage  = "storage"
	useCases = "use cases"
)

var layerOf = map[string]string{
	"internal/branches": "hierarchies", "internal/spelling": "hierarchies", "internal/store/dburl": storage,
	"views": pure, "migrations": storage, "internal/store": storage, "internal/postgres": storage, "internal/backup": storage,
	"internal/accounts": useCases, "internal/areas": useCases, "internal/counting": useCases, "internal/demo": useCases, "internal/exchange": useCases,
	"internal/geo/gazetteer": useCases, "internal/incidents": useCases, "internal/metrics": useCases, "internal/notices": useCases,
	"internal/questionsets": useCases, "internal/reporting": useCases, "internal/tabulating": useCases, "internal/uploads": useCases,
	"internal/mailserver": useCases, "internal/retention": useCases, "internal/suggesting": useCases,
}

func layer(pkg string) int {
	pkg = strings.TrimPrefix(pkg, "example.com/irs/")
	name, _, _ := strings.Cut(pkg, "/")
	if name == "internal" {
		name = pure
	}
	return slices.Index(layers, cmp.Or(layerOf[pkg], name))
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
				t.Errorf("%s (%s) imports %s, which is in a later layer", pkg, layers[layer(pkg)], imported)
			case imported == "example.com/irs/views" && layer(pkg) < layer("web"):
				t.Errorf("%s imports the views, which only handlers use", pkg)
			case strings.HasSuffix(imported, "/testkit"):
				t.Errorf("%s puts the test kit in the product", pkg)
			case (imported == "github.com/jmoiron/sqlx" || imported == "github.com/lib/pq") && !slices.Contains(
				[]string{"example.com/irs/internal/store", "example.com/irs/internal/store/dburl", "example.com/irs/internal/postgres", "example.com/irs/migrations"}, pkg):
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

func TestViewsTestNoRoles(t *testing.T) {
	files, err := filepath.Glob(filepath.Join(testkit.Root(), "views", "*.go"))
	if err != nil || len(files) == 0 {
		t.Fatal(files, err)
	}
	testsRole := regexp.MustCompile(`(?i)actor\.Role *[=!]=|switch [\w.()]*actor\.Role`)
	for _, file := range files {
		if source, err := os.ReadFile(file); err != nil || testsRole.Match(source) {
			t.Errorf("%s decides by the reader's role, which is its handler's job (%v)", file, err)
		}
	}
}
