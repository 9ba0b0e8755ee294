package store

import (
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// limitSilence covers a statement that was sent and never acknowledged, which Linux would repeat for a quarter of an hour.
func limitSilence(network, _ string, socket syscall.RawConn) error {
	if !strings.HasPrefix(network, "tcp") {
		return nil
	}
	return socket.Control(func(fd uintptr) {
		_ = unix.SetsockoptInt(int(fd), unix.IPPROTO_TCP, unix.TCP_USER_TIMEOUT, int(silenceLimit.Milliseconds())) // it connects without
	})
}
