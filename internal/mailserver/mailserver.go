// Package mailserver hands messages to an SMTP server. It may import notice.
package mailserver

import (
	"cmp"
	"context"
	"crypto/x509"
	"errors"
	"net"
	"net/mail"
	"net/url"
	"strconv"
	"strings"
	"time"

	"example.com/irs/internal/notice"
)

// Security is how the connection is protected.
type Security int

// The kinds of protection.
const (
	StartTLS Security = iota
	ImplicitTLS
	Plain
)

// Server is where email is sent, and as whom.
type Server struct {
	Security Security
	// Roots is the authorities to trust, or nil for the system's.
	Roots *x509.CertPool
	// Patience is how long the server may take to connect, and again to take a message.
	Patience time.Duration

	host string
	port int
	user *url.Userinfo
	from *mail.Address
}

// New reads a server's URL and the sender's address. Its errors never repeat the URL, which may hold a password.
func New(address, from string) (*Server, error) {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Hostname() == "" || parsed.Scheme != "smtp" && parsed.Scheme != "smtps" ||
		strings.Trim(parsed.Path, "/")+parsed.RawQuery+parsed.Fragment != "" {
		return nil, errors.New("--smtp-url must be like smtp://HOST:PORT or smtps://USER:PASSWORD@HOST:PORT, with any punctuation in the password percent-encoded")
	}
	s := &Server{Patience: 2 * time.Minute, host: parsed.Hostname(), user: parsed.User}
	usualPort := "587"
	switch {
	case parsed.Scheme == "smtps":
		s.Security, usualPort = ImplicitTLS, "465"
	case strings.EqualFold(s.host, "localhost") || net.ParseIP(s.host).IsLoopback():
		s.Security, usualPort = Plain, "25"
	}
	if s.port, err = strconv.Atoi(cmp.Or(parsed.Port(), usualPort)); err != nil || s.port < 1 || s.port > 65535 {
		return nil, errors.New("the port in --smtp-url must be from 1 to 65535")
	}
	if s.from, err = mail.ParseAddress(from); err != nil {
		return nil, errors.New(`--mail-from must be like irs@example.org or "Incident Recording <irs@example.org>"`)
	}
	return s, nil
}

// String returns the host and the port.
func (s *Server) String() string { return net.JoinHostPort(s.host, strconv.Itoa(s.port)) }

// Refusal is the failure of one message, which says nothing of the next. Its text may hold the recipient's address.
type Refusal struct {
	// Code is the server's, or 0 if it gave none.
	Code      int
	Permanent bool
	cause     error
}

func (r *Refusal) Error() string {
	text, _, _ := strings.Cut(r.cause.Error(), ", affected ")
	return text
}

// Send cannot deliver yet, so every message stays queued.
func (s *Server) Send(context.Context, string, notice.Message, time.Time) error {
	return errors.New("this build cannot talk to a mail server")
}
