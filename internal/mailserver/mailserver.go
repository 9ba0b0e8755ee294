// Package mailserver hands messages to an SMTP server. It may import notice.
package mailserver

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"net"
	"net/mail"
	"net/url"
	"strconv"
	"strings"
	"time"

	gomail "github.com/wneessen/go-mail"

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

// Send delivers a message. A failure that is not a Refusal is of the server or its settings, and would befall any message.
func (s *Server) Send(ctx context.Context, to string, message notice.Message, now time.Time) error {
	m := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	if err := m.To(to); err != nil {
		return &Refusal{Permanent: true, cause: errors.New("the address is not valid")}
	}
	m.FromMailAddress(s.from)
	m.Subject(message.Subject)
	m.SetDateWithValue(now)
	m.SetMessageIDWithValue("irs." + message.Key + s.from.Address[strings.LastIndex(s.from.Address, "@"):])
	m.SetGenHeader("Auto-Submitted", "auto-generated")
	m.SetGenHeader("X-Auto-Response-Suppress", "All")
	m.SetBodyString(gomail.TypeTextPlain, message.Text)

	ctx, hangUp := context.WithCancel(ctx)
	defer hangUp()
	client, err := gomail.NewClient(s.host, s.options(ctx)...)
	if err != nil {
		return err
	}
	session, err := client.DialToSMTPClientWithContext(ctx)
	if err != nil {
		return fmt.Errorf("connect to %s: %w", s, err)
	}
	err = client.SendWithSMTPClient(session, m)
	goodbye := time.AfterFunc(time.Second, hangUp)
	defer goodbye.Stop()
	_ = client.CloseWithSMTPClient(session) // the outcome is known by now
	if m.IsDelivered() {
		return nil
	}
	failure, known := errors.AsType[*gomail.SendError](err)
	if !known {
		return err
	}
	const signInFirst = 530
	code := failure.ErrorCode()
	refusal := &Refusal{Code: code, Permanent: code >= 500 && code != signInFirst, cause: failure}
	if failure.Reason == gomail.ErrSMTPMailFrom || failure.Reason == gomail.ErrConnCheck {
		return errors.New(refusal.Error())
	}
	return refusal
}

// options gives a client whose connection closes when ctx ends, which the library's own does not.
func (s *Server) options(ctx context.Context) []gomail.Option {
	secure := &tls.Config{ServerName: s.host, RootCAs: s.Roots, MinVersion: tls.VersionTLS12}
	dial := func(dialling context.Context, network, _ string) (net.Conn, error) {
		connection, err := (&net.Dialer{Timeout: 15 * time.Second}).DialContext(dialling, network, s.String())
		if err != nil {
			return nil, err
		}
		context.AfterFunc(ctx, func() { _ = connection.Close() })
		if s.Security == ImplicitTLS {
			return tls.Client(connection, secure), nil
		}
		return connection, nil
	}
	options := []gomail.Option{gomail.WithDialContextFunc(dial), gomail.WithTimeout(s.Patience), gomail.WithTLSConfig(secure), gomail.WithoutRset()}
	mechanisms := []gomail.SMTPAuthType{gomail.SMTPAuthPlain, gomail.SMTPAuthLogin}
	switch s.Security {
	case StartTLS:
		options = append(options, gomail.WithTLSPolicy(gomail.TLSMandatory))
	case ImplicitTLS:
		options = append(options, gomail.WithSSL())
	case Plain:
		options, mechanisms = append(options, gomail.WithTLSPolicy(gomail.NoTLS)), []gomail.SMTPAuthType{gomail.SMTPAuthPlainNoEnc, gomail.SMTPAuthLoginNoEnc}
	}
	if s.user == nil {
		return options
	}
	password, _ := s.user.Password()
	return append(options, gomail.WithUsername(s.user.Username()), gomail.WithPassword(password),
		gomail.WithOpportunisticSMTPAuth(append(mechanisms, gomail.SMTPAuthSCRAMSHA256, gomail.SMTPAuthCramMD5)...))
}
