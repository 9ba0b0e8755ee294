package testkit

import (
	"os/exec"
	"syscall"
)

// detach keeps a command from the signals sent to the test's process group.
func detach(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

func runAsOwnerOf(string, *exec.Cmd, string) error { return nil }
