//go:build unix

package testkit

import (
	"os/exec"
	"syscall"
)

// detach keeps a command from the signals sent to the test's process group.
func detach(command *exec.Cmd) { command.SysProcAttr = &syscall.SysProcAttr{Setsid: true} }
