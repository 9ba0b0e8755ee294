//go:build unix

package testkit

import (
	"os"
	"os/exec"
	"syscall"
)

// detach keeps a command from the signals sent to the test's process group.
func detach(command *exec.Cmd) { command.SysProcAttr = &syscall.SysProcAttr{Setsid: true} }

// runAsOwnerOf makes root run a command as the owner of a path, and gives that user the command's folder.
func runAsOwnerOf(path string, command *exec.Cmd, folder string) error {
	var stat syscall.Stat_t
	if err := syscall.Stat(path, &stat); err != nil || os.Geteuid() != 0 {
		return err
	}
	command.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: stat.Uid, Gid: stat.Gid}}
	return os.Chown(folder, int(stat.Uid), int(stat.Gid))
}
