package postgres

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
)

const (
	// BinVariable names the environment variable that, if set, is the only folder searched for PostgreSQL's programs.
	BinVariable = "IRS_POSTGRES_BIN"
	oldestMajor = 14
)

// binaries is one installation of PostgreSQL.
type binaries struct {
	dir   string
	major int
}

func (b binaries) path(program string) string {
	if runtime.GOOS == "windows" {
		program += ".exe"
	}
	return filepath.Join(b.dir, program)
}

// Program returns the path of one of PostgreSQL's programs, such as pgbench, in the newest installation that has it.
func Program(ctx context.Context, name string) (string, error) {
	for _, found := range installed(ctx) {
		if _, err := os.Stat(found.path(name)); err == nil {
			return found.path(name), nil
		}
	}
	return "", fmt.Errorf("PostgreSQL's %s is not installed: run `%s`", name, installCommand())
}

// findBinaries returns the installation with the given major version, or the newest if major is 0.
// Where the machine has none that will do, it fetches one if it can.
func findBinaries(ctx context.Context, config Config, major int) (binaries, error) {
	all := installed(ctx)
	if found, ok := choose(all, major); ok {
		return found, nil
	}
	named := os.Getenv(BinVariable)
	micromamba, err := exec.LookPath("micromamba")
	switch {
	case major != 0 && (len(all) > 0 || named != "" || err != nil):
		return binaries{}, otherVersion(config.Dir, major, all)
	case named != "":
		return binaries{}, fmt.Errorf("%s is %s, which does not hold PostgreSQL %d or later: correct it, or unset it and run `%s`", BinVariable, named, oldestMajor, installCommand())
	case err != nil:
		return binaries{}, fmt.Errorf("PostgreSQL %d or later is not installed. Install it, then run irs again:\n    %s", oldestMajor, installCommand())
	}
	found, err := fetch(ctx, micromamba, fetchedRoot(), major, config.Progress)
	if err != nil {
		return found, fmt.Errorf("PostgreSQL is not installed, and could not be fetched: %w\nInstall it, then run irs again:\n    %s", err, installCommand())
	}
	return found, nil
}

func choose(all []binaries, major int) (binaries, bool) {
	for _, found := range all {
		if found.major == major || major == 0 && found.major >= oldestMajor {
			return found, true
		}
	}
	return binaries{}, false
}

func otherVersion(dir string, major int, all []binaries) error {
	have := "no PostgreSQL"
	if len(all) > 0 {
		have = fmt.Sprintf("PostgreSQL %d", all[0].major)
	}
	return fmt.Errorf(`the cluster in %[1]s was made by PostgreSQL %[2]d, but this machine has %[3]s. It was left untouched.
To go on using it, install PostgreSQL %[2]d beside any other, in one of these ways:
    sudo apt-get install postgresql-%[2]d
    micromamba create -y -p DIR -c conda-forge postgresql=%[2]d     (then set %[4]s to DIR/bin)
To upgrade it, do that first, and then:
    irs backup --data-dir %[1]s irs.backup
    mv %[1]s %[1]s.old
    irs restore --data-dir %[1]s irs.backup     (with %[4]s unset)`, dir, major, have, BinVariable)
}

var versionPattern = regexp.MustCompile(`\(PostgreSQL\) (\d+)`)

// installed returns the machine's installations, newest first.
func installed(ctx context.Context) []binaries { return installedIn(ctx, candidateDirs()) }

func installedIn(ctx context.Context, dirs []string) []binaries {
	var all []binaries
	for _, dir := range dirs {
		found := binaries{dir: dir}
		if _, err := os.Stat(found.path("initdb")); err != nil {
			continue
		}
		output, _ := exec.CommandContext(ctx, found.path("postgres"), "--version").Output() // a broken one has no version
		if match := versionPattern.FindSubmatch(output); match != nil {
			found.major, _ = strconv.Atoi(string(match[1]))
			all = append(all, found)
		}
	}
	slices.SortStableFunc(all, func(a, b binaries) int { return cmp.Compare(b.major, a.major) })
	return all
}

func candidateDirs() []string {
	if dir := os.Getenv(BinVariable); dir != "" {
		dir, _ = filepath.Abs(dir)
		return []string{dir}
	}
	var dirs []string
	if path, err := exec.LookPath("postgres"); err == nil {
		if path, err = filepath.EvalSymlinks(path); err == nil {
			dirs = append(dirs, filepath.Dir(path))
		}
	}
	for _, pattern := range []string{
		"/usr/lib/postgresql/*/bin", "/usr/pgsql-*/bin", "/usr/libexec/postgresql*", "/usr/local/pgsql/bin",
		"/opt/homebrew/opt/postgresql*/bin", "/usr/local/opt/postgresql*/bin",
		"/Applications/Postgres.app/Contents/Versions/*/bin", `C:\Program Files\PostgreSQL\*\bin`,
	} {
		matches, _ := filepath.Glob(pattern) // the patterns are well formed
		dirs = append(dirs, matches...)
	}
	return append(dirs, fetchedDirs(fetchedRoot())...)
}

func installCommand() string {
	switch runtime.GOOS {
	case "darwin":
		return "brew install postgresql@17"
	case "windows":
		return "winget install PostgreSQL.PostgreSQL.17"
	}
	if _, err := exec.LookPath("dnf"); err == nil {
		return "sudo dnf install -y postgresql-server"
	}
	if _, err := exec.LookPath("apk"); err == nil {
		return "sudo apk add postgresql"
	}
	return "sudo apt-get update && sudo apt-get install -y postgresql"
}
