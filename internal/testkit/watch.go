package testkit

import (
	"io"
	"os"
	"os/exec"
	"strconv"
	"sync"
	"testing"
)

// DataDir returns a folder for a private cluster. When the test ends, or the test binary is killed,
// any server still running there is stopped and the folder is removed.
func DataDir(t testing.TB) string {
	t.Helper()
	dir, err := os.MkdirTemp("", "irs-test-")
	if err != nil {
		t.Fatal(err)
	}
	watcher, err := watchDataDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { watcher.finish("") })
	return dir
}

// Start starts a process that is killed when the test ends, or when the test binary is killed.
// The test may signal it and Wait for it sooner.
func Start(t testing.TB, command *exec.Cmd) {
	t.Helper()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	watcher, err := watch(`read -r ended || kill -KILL "$1"`, strconv.Itoa(command.Process.Pid))
	t.Cleanup(func() {
		// Both fail harmlessly if the test has already waited for it.
		_ = command.Process.Kill()
		_, _ = command.Process.Wait()
		if watcher != nil {
			watcher.finish("ended\n")
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}

// RemoveAtExit removes a folder once the test binary has ended, however it ends.
func RemoveAtExit(dir string) error {
	_, err := watch(`read -r _; rm -rf "$1"`, dir)
	return err
}

func watchDataDir(dir string) (*watcher, error) {
	return watch(`read -r _
		find "$1" -name postmaster.pid | while read -r file; do
			pid=$(head -n 1 "$file")
			case $(cat "/proc/$pid/comm" 2>/dev/null || ps -o comm= -p "$pid") in *postgres) kill -QUIT "$pid" ;; *) continue ;; esac
			for _ in $(seq 200); do [ -e "$file" ] || break; sleep 0.05; done
		done
		rm -rf "$1"`, dir)
}

// watcher is a shell that waits on a pipe from this process. The pipe closes however the process ends,
// which makes it the one way of tidying up that survives a panic, a time-out and kill -9.
type watcher struct {
	shell *exec.Cmd
	pipe  io.WriteCloser
}

// watchers keeps each pipe from the garbage collector, which would close it.
var watchers sync.Map

func watch(script, argument string) (*watcher, error) {
	shell := exec.Command("sh", "-c", script, "sh", argument) // it must outlive this process
	detach(shell)
	pipe, err := shell.StdinPipe()
	if err != nil {
		return nil, err
	}
	started := &watcher{shell, pipe}
	watchers.Store(started, true)
	return started, shell.Start()
}

func (w *watcher) finish(message string) {
	// A watcher that has already gone has nothing left to do.
	_, _ = io.WriteString(w.pipe, message)
	_ = w.pipe.Close()
	_ = w.shell.Wait()
	watchers.Delete(w)
}
