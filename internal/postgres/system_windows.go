package postgres

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"

	"golang.org/x/sys/windows"
)

// owner is always the current user on Windows, where pg_ctl drops an administrator's rights itself.
type owner struct{}

type view struct{ path string }

func (view) close() {}

func findOwner(string) (owner, error)          { return owner{}, nil }
func (owner) describe() string                 { return "" }
func (owner) makePrivateDir(dir string) error  { return os.MkdirAll(dir, 0o700) }
func (owner) reach(dir string) (view, error)   { return view{dir}, nil }
func (*Cluster) giveToDirOwner(*os.File) error { return nil }
func shortTempDir() string                     { return os.TempDir() }

func (owner) prepare(command *exec.Cmd, _ view) {
	command.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

func serverCommand(found binaries, data string, options []string) *exec.Cmd {
	quoted := make([]string, len(options))
	for i, option := range options {
		quoted[i] = syscall.EscapeArg(option)
	}
	return exec.Command(found.path("pg_ctl"), "start", "-D", data, "-o", strings.Join(quoted, " "))
}

func (*Cluster) isServer(pid int) bool {
	process, err := windows.OpenProcess(windows.PROCESS_QUERY_LIMITED_INFORMATION, false, uint32(pid))
	if err != nil {
		return false
	}
	defer windows.CloseHandle(process)
	const stillActive = 259
	var status uint32
	if windows.GetExitCodeProcess(process, &status) != nil || status != stillActive {
		return false
	}
	name := make([]uint16, windows.MAX_LONG_PATH)
	size := uint32(len(name))
	return windows.QueryFullProcessImageName(process, 0, &name[0], &size) == nil &&
		strings.EqualFold(filepath.Base(windows.UTF16ToString(name)), "postgres.exe")
}

func (c *Cluster) interrupt(int) error {
	major, err := c.majorVersion()
	if err != nil {
		return err
	}
	found, err := findBinaries(context.Background(), c.config, major)
	if err != nil {
		return err
	}
	return exec.Command(found.path("pg_ctl"), "stop", "--no-wait", "--mode", "fast", "-D", filepath.Dir(c.PIDFile())).Run()
}

func freeSpace(dir string) (free uint64, err error) {
	name, err := windows.UTF16PtrFromString(dir)
	if err != nil {
		return 0, err
	}
	err = windows.GetDiskFreeSpaceEx(name, &free, nil, nil)
	return free, err
}

func lockShared(file *os.File) error { return lock(file, 0) }

func tryLockExclusive(file *os.File) (bool, error) {
	err := lock(file, windows.LOCKFILE_EXCLUSIVE_LOCK|windows.LOCKFILE_FAIL_IMMEDIATELY)
	if errors.Is(err, windows.ERROR_LOCK_VIOLATION) {
		return false, nil
	}
	return err == nil, err
}

func lock(file *os.File, flags uint32) error {
	return windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, new(windows.Overlapped))
}

func unlock(file *os.File) error {
	return errors.Join(windows.UnlockFileEx(windows.Handle(file.Fd()), 0, 1, 0, new(windows.Overlapped)), file.Close())
}
