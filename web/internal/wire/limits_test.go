package wire_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
	"example.com/irs/web/internal/wire"
)

// pipes is a listener inside the test's bubble, where hours pass at once.
type pipes chan net.Conn

func (p pipes) Accept() (net.Conn, error) {
	if conn, open := <-p; open {
		return conn, nil
	}
	return nil, net.ErrClosed
}
func (p pipes) Close() error   { close(p); return nil }
func (p pipes) Addr() net.Addr { return &net.TCPAddr{} }

// exchange runs a handler behind Limit against a client, and returns the handler's error.
func exchange(t *testing.T, handler echo.HandlerFunc, client func(net.Conn)) (err error) {
	t.Helper()
	synctest.Test(t, func(*testing.T) {
		result, listener, routes := make(chan error, 1), make(pipes, 1), echo.New()
		routes.Use(wire.Limit)
		routes.Any("/", func(c echo.Context) error { result <- handler(c); return nil })
		server := &http.Server{Handler: routes}
		go func() { _ = server.Serve(listener) }()
		near, far := net.Pipe()
		listener <- far
		go client(near)
		select {
		case err = <-result:
		case <-time.After(24 * time.Hour):
			panic("the handler is still waiting after a day")
		}
		_ = near.Close()
		_ = server.Close()
		time.Sleep(time.Hour)
	})
	return err
}

func TestAnUploadMayTakeAnyTimeButMustKeepMoving(t *testing.T) {
	read := func(c echo.Context) error {
		wire.AllowBody(c, 8<<20)
		if _, err := io.Copy(io.Discard, c.Request().Body); err != nil {
			return err
		}
		time.Sleep(time.Hour)
		return c.Request().Context().Err()
	}
	send := func(pieces, size int) func(net.Conn) {
		return func(conn net.Conn) {
			_, err := fmt.Fprintf(conn, "POST / HTTP/1.1\r\nHost: irs\r\nContent-Length: %d\r\n\r\n", pieces*size)
			for i := 0; i < pieces && err == nil; i++ {
				time.Sleep(10 * time.Second)
				_, err = io.WriteString(conn, strings.Repeat("x", size))
			}
		}
	}
	if err := exchange(t, read, send(100, 20<<10)); err != nil {
		t.Errorf("a slow upload: %v", err)
	}
	if err := exchange(t, read, send(100, 1)); !fault.Is(err, fault.Invalid) {
		t.Errorf("a byte at a time: %v", err)
	}
	if err := exchange(t, read, send(9, 1<<20)); !fault.Is(err, fault.TooLarge) {
		t.Errorf("past the limit: %v", err)
	}
}

func TestADownloadMayTakeAnyTimeButMustKeepMoving(t *testing.T) {
	write := func(c echo.Context) error {
		_, err := c.Response().Write(make([]byte, 2<<20))
		return err
	}
	receive := func(pieces int) func(net.Conn) {
		return func(conn net.Conn) {
			_, err := io.WriteString(conn, "GET / HTTP/1.1\r\nHost: irs\r\n\r\n")
			replies := bufio.NewReader(conn)
			for i := 0; i < pieces && err == nil; i++ {
				time.Sleep(10 * time.Second)
				_, err = replies.Discard(32 << 10)
			}
		}
	}
	if err := exchange(t, write, receive(1000)); err != nil {
		t.Errorf("a slow reader: %v", err)
	}
	if err := exchange(t, write, receive(3)); err == nil {
		t.Error("a reader that stopped was waited for")
	}
}
