package postgres

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
)

// wholeMark is written last. An installation cannot be made under another name, since its files hold their own path.
const wholeMark = "irs-complete"

// fetchedRoot returns the folder for fetched installations, which all of a user's clusters share.
// Root's is outside its home, where the user that PostgreSQL runs as could not reach it.
func fetchedRoot() string {
	if os.Geteuid() == 0 {
		return "/var/cache/irs"
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "irs")
}

func programsIn(prefix string) string {
	if runtime.GOOS == "windows" {
		return filepath.Join(prefix, "Library", "bin")
	}
	return filepath.Join(prefix, "bin")
}

func fetchedDirs(root string) (dirs []string) {
	entries, _ := os.ReadDir(root) // nothing may have been fetched
	for _, entry := range entries {
		prefix := filepath.Join(root, entry.Name())
		if _, err := os.Stat(filepath.Join(prefix, wholeMark)); err == nil {
			dirs = append(dirs, programsIn(prefix))
		}
	}
	return dirs
}

// fetch installs conda-forge's build of PostgreSQL beneath root: the given major version, or the newest if major is 0.
func fetch(ctx context.Context, micromamba, root string, major int, progress io.Writer) (binaries, error) {
	if root == "" {
		return binaries{}, errors.New("there is no home folder to put it in")
	}
	if err := os.MkdirAll(root, 0o755); err != nil {
		return binaries{}, err
	}
	lock, err := os.OpenFile(filepath.Join(root, "fetch.lock"), os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return binaries{}, err
	}
	defer func() { _ = unlock(lock) }()
	if err := lockExclusive(ctx, lock, "downloading PostgreSQL", progress); err != nil {
		return binaries{}, err
	}
	if found, ok := choose(installedIn(ctx, fetchedDirs(root)), major); ok {
		return found, nil // another process got there first
	}
	name, wanted := "postgresql", "postgresql"
	if major != 0 {
		name, wanted = name+"-"+strconv.Itoa(major), wanted+"="+strconv.Itoa(major)
	}
	prefix := filepath.Join(root, name)
	_, _ = fmt.Fprintf(progress, "PostgreSQL is not installed. Fetching conda-forge's build into %s with micromamba\n", prefix)
	found, err := install(ctx, micromamba, prefix, wanted)
	if err != nil {
		return found, errors.Join(err, os.RemoveAll(prefix))
	}
	return found, os.WriteFile(filepath.Join(prefix, wholeMark), nil, 0o644)
}

func install(ctx context.Context, micromamba, prefix, wanted string) (binaries, error) {
	if err := os.RemoveAll(prefix); err != nil {
		return binaries{}, err
	}
	// Copies, unlike links into micromamba's cache, can be opened to another user.
	command := exec.CommandContext(ctx, micromamba, "create", "-y", "-q", "-p", prefix, "--override-channels", "-c", "conda-forge", "--always-copy", wanted)
	if output, err := command.CombinedOutput(); err != nil {
		return binaries{}, fmt.Errorf("micromamba: %w\n%s", err, output)
	}
	found, ok := choose(installedIn(ctx, []string{programsIn(prefix)}), 0)
	if !ok {
		return found, fmt.Errorf("micromamba left no working PostgreSQL %d or later in %s", oldestMajor, prefix)
	}
	return found, errors.Join(os.Chmod(filepath.Dir(prefix), 0o755), openToAll(prefix))
}

// openToAll lets anyone read and run what its owner can, whatever the umask was.
func openToAll(dir string) error {
	return filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Type()&fs.ModeSymlink != 0 {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		owners := info.Mode().Perm() & 0o500
		return os.Chmod(path, info.Mode().Perm()|owners>>3|owners>>6)
	})
}
