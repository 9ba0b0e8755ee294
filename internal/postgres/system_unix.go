//go:build unix

package postgres

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// owner is the user that PostgreSQL runs as: the current one, unless that is root, which PostgreSQL refuses.
type owner struct{ uid, gid int }

func findOwner(home string) (owner, error) {
	if os.Geteuid() != 0 {
		return owner{os.Geteuid(), os.Getegid()}, nil
	}
	// Root joins an ordinary user's cluster as that user, and does not take it over.
	for _, dir := range []string{home, filepath.Dir(home)} {
		if existing, err := ownerOf(dir); err == nil && existing.uid != 0 {
			return existing, nil
		}
	}
	for _, name := range []string{"irs", "postgres", "_postgres", "nobody"} {
		if account, err := user.Lookup(name); err == nil {
			uid, uidErr := strconv.Atoi(account.Uid)
			gid, gidErr := strconv.Atoi(account.Gid)
			if uidErr == nil && gidErr == nil && uid > 0 {
				return owner{uid, gid}, nil
			}
		}
	}
	return owner{}, errors.New("PostgreSQL will not run as root, and there is no other user to run it as: run `useradd --system irs`")
}

func ownerOf(path string) (owner, error) {
	info, err := os.Lstat(path)
	if err != nil {
		return owner{}, err
	}
	stat, ok := info.Sys().(*syscall.Stat_t)
	if !ok || !info.IsDir() {
		return owner{}, fmt.Errorf("%s is not a folder", path)
	}
	return owner{int(stat.Uid), int(stat.Gid)}, nil
}

func (o owner) isAnother() bool { return o.uid != os.Geteuid() }

func (o owner) describe() string {
	if o.isAnother() {
		return fmt.Sprintf(" as user %d (PostgreSQL will not run as root, so that user must be able to enter every folder above it)", o.uid)
	}
	return ""
}

// makePrivateDir makes a folder that only the owner can enter, and refuses one that somebody else made first.
func (o owner) makePrivateDir(dir string) error {
	if err := os.Mkdir(dir, 0o700); err != nil && !errors.Is(err, os.ErrExist) {
		return err
	}
	existing, err := ownerOf(dir)
	if err != nil {
		return err
	}
	if existing.uid != o.uid {
		if existing.uid != os.Geteuid() {
			return fmt.Errorf("%s belongs to user %d: run irs as that user, or name another --data-dir", dir, existing.uid)
		}
		if err := os.Lchown(dir, o.uid, o.gid); err != nil {
			return err
		}
	}
	return os.Chmod(dir, 0o700)
}

// giveToDirOwner keeps a file that root makes in an ordinary user's data directory usable by that user.
func (c *Cluster) giveToDirOwner(file *os.File) error {
	existing, err := ownerOf(c.config.Dir)
	if err != nil || os.Geteuid() != 0 || existing.uid == 0 {
		return err
	}
	return os.Lchown(file.Name(), existing.uid, existing.gid)
}

// view is a folder as PostgreSQL's processes name it.
type view struct {
	path string
	open *os.File
}

func (v view) close() {
	if v.open != nil {
		_ = v.open.Close() // it was only read
	}
}

// reach returns a way for the owner to get to dir. Beneath a folder that only root may enter, Linux
// lets us hand over dir already open, which gives PostgreSQL its own folder and nothing else.
func (o owner) reach(dir string) (view, error) {
	barrier := o.barrier(dir)
	if barrier == "" {
		return view{path: dir}, nil
	}
	if _, err := os.Stat("/proc/self/fd"); err != nil || runtime.GOOS != "linux" {
		return view{}, fmt.Errorf("PostgreSQL will not run as root, and user %d cannot enter %s to reach its data: run `chmod o+x %[2]s`, or name another --data-dir", o.uid, barrier)
	}
	open, err := os.Open(dir)
	return view{path: "/proc/self/fd/3", open: open}, err
}

// barrier returns a folder above dir that the owner cannot enter, or "".
func (o owner) barrier(dir string) string {
	for o.isAnother() && dir != filepath.Dir(dir) {
		dir = filepath.Dir(dir)
		holder, _ := ownerOf(dir) // if it cannot be read, it is not the owner's
		if info, err := os.Stat(dir); err == nil && info.Mode()&0o001 == 0 && holder.uid != o.uid {
			return dir
		}
	}
	return ""
}

// prepare makes a command run as the owner, and in its own session so that Ctrl-C lets requests finish first.
func (o owner) prepare(command *exec.Cmd, seen view) {
	command.Dir = "/"
	command.Env = []string{"PATH=" + os.Getenv("PATH"), "LD_LIBRARY_PATH=" + os.Getenv("LD_LIBRARY_PATH"), "LC_ALL=C"}
	command.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	if o.isAnother() {
		command.SysProcAttr.Credential = &syscall.Credential{Uid: uint32(o.uid), Gid: uint32(o.gid)}
	}
	if seen.open != nil {
		command.ExtraFiles = []*os.File{seen.open}
	}
}

func serverCommand(found binaries, data string, options []string) *exec.Cmd {
	return exec.Command(found.path("postgres"), append([]string{"-D", data}, options...)...) // it may outlive this process
}

// isServer reports whether pid is this cluster's server, and not a zombie or a process that has reused its id.
func (c *Cluster) isServer(pid int) bool {
	if syscall.Kill(pid, 0) != nil {
		return false
	}
	if runtime.GOOS != "linux" {
		name, err := exec.Command("ps", "-o", "comm=", "-p", strconv.Itoa(pid)).Output()
		return err != nil || strings.Contains(string(name), "postgres")
	}
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	if err != nil {
		return syscall.Kill(pid, 0) == nil
	}
	if !strings.Contains(string(stat), "(postgres) ") || strings.Contains(string(stat), "(postgres) Z") {
		return false
	}
	// The server works in its data folder. Where that is hidden from us, its arguments still say whether it has one.
	working, err := os.Stat(fmt.Sprintf("/proc/%d/cwd", pid))
	if err != nil {
		arguments, _ := os.ReadFile(fmt.Sprintf("/proc/%d/cmdline", pid))
		return strings.Contains(string(arguments), c.home) || strings.Contains(string(arguments), "/proc/self/fd/3/") || len(arguments) == 0
	}
	data, err := os.Stat(filepath.Dir(c.PIDFile()))
	return err == nil && os.SameFile(working, data)
}

func (c *Cluster) interrupt(pid int) error { return syscall.Kill(pid, syscall.SIGINT) }

func freeSpace(dir string) (uint64, error) {
	var disk syscall.Statfs_t
	err := syscall.Statfs(dir, &disk)
	return disk.Bavail * uint64(disk.Bsize), err
}

// shortTempDir ignores TMPDIR, which may be long and may differ between the processes that share the cluster.
func shortTempDir() string { return "/tmp" }

func lockShared(file *os.File) error { return flock(file, syscall.LOCK_SH) }

func tryLockExclusive(file *os.File) (bool, error) {
	err := flock(file, syscall.LOCK_EX|syscall.LOCK_NB)
	if errors.Is(err, syscall.EWOULDBLOCK) {
		return false, nil
	}
	return err == nil, err
}

// unlock does not leave it to Close, since a child that is being started shares the open file for a moment.
func unlock(file *os.File) error { return errors.Join(flock(file, syscall.LOCK_UN), file.Close()) }

func flock(file *os.File, how int) error {
	for {
		if err := syscall.Flock(int(file.Fd()), how); !errors.Is(err, syscall.EINTR) {
			return err
		}
	}
}
