package testkit

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io"
	"log"
	"mime"
	"mime/quotedprintable"
	"net"
	"net/http/httptest"
	"net/mail"
	"strings"
	"sync"
	"testing"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
)

// Letter is a message that an SMTP server took.
type Letter struct {
	To, Subject, Text string
	Header            mail.Header
	Encrypted         bool
}

// SMTP is a real mail server on the loopback address. Set its fields before Start.
type SMTP struct {
	// StartTLS offers it, and ImplicitTLS speaks nothing else.
	StartTLS, ImplicitTLS bool
	// Password, if set, is required, of the user "irs".
	Password string
	// Addr and Roots are set by Start, which keeps the address that it had.
	Addr  string
	Roots *x509.CertPool

	server   *smtp.Server
	listener net.Listener
	mutex    sync.Mutex
	letters  []Letter
	refusals map[string]int
	taking   func(Letter)
}

// Start listens until Stop, or the end of the test.
func (s *SMTP) Start(t testing.TB) *SMTP {
	t.Helper()
	if s.Addr == "" {
		s.Addr = "127.0.0.1:0"
	}
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", s.Addr)
	if err != nil {
		t.Fatal(err)
	}
	s.Addr = listener.Addr().String()
	server := smtp.NewServer(smtp.BackendFunc(func(c *smtp.Conn) (smtp.Session, error) { return &smtpSession{SMTP: s, connection: c}, nil }))
	server.AllowInsecureAuth, server.ErrorLog = true, log.New(io.Discard, "", 0)
	if s.StartTLS || s.ImplicitTLS {
		lender := httptest.NewTLSServer(nil) // which has a certificate for the loopback address
		lender.Close()
		server.TLSConfig, s.Roots = &tls.Config{Certificates: lender.TLS.Certificates, MinVersion: tls.VersionTLS12}, x509.NewCertPool()
		s.Roots.AddCert(lender.Certificate())
	}
	if s.ImplicitTLS {
		listener = tls.NewListener(listener, server.TLSConfig)
	}
	s.server, s.listener = server, listener
	go func() { _ = server.Serve(listener) }() // until it is closed
	t.Cleanup(s.Stop)
	return s
}

// Stop drops every connection and stops listening.
func (s *SMTP) Stop() {
	_ = s.server.Close() // it may be closed already
	_ = s.listener.Close()
}

// Refuse answers an address, whether a sender's or a recipient's, with a code. With 0 it is taken again.
func (s *SMTP) Refuse(address string, code int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.refusals == nil {
		s.refusals = map[string]int{}
	}
	s.refusals[address] = code
}

// BeforeAnswering has a function called with each message, once it is kept and before the sender is told so.
func (s *SMTP) BeforeAnswering(taking func(Letter)) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.taking = taking
}

// Collect returns the messages taken since it was last called.
func (s *SMTP) Collect() (letters []Letter) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	letters, s.letters = s.letters, nil
	return letters
}

type smtpSession struct {
	*SMTP
	connection *smtp.Conn
	signedIn   bool
	to         []string
}

func (s *smtpSession) AuthMechanisms() []string { return []string{sasl.Plain} }

func (s *smtpSession) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, user, password string) error {
		if s.signedIn = user == "irs" && password == s.Password; !s.signedIn {
			return smtp.ErrAuthFailed
		}
		return nil
	}), nil
}

func (s *smtpSession) refusal(address string) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if code := s.refusals[address]; code != 0 {
		return &smtp.SMTPError{Code: code, Message: "Not for " + address}
	}
	return nil
}

func (s *smtpSession) Mail(from string, _ *smtp.MailOptions) error {
	if s.Password != "" && !s.signedIn {
		return smtp.ErrAuthRequired
	}
	return s.refusal(from)
}

func (s *smtpSession) Rcpt(to string, _ *smtp.RcptOptions) error {
	s.to = append(s.to, to)
	return s.refusal(to)
}

func (s *smtpSession) Data(r io.Reader) error {
	message, err := mail.ReadMessage(r)
	if err != nil {
		return err
	}
	text, textErr := io.ReadAll(quotedprintable.NewReader(message.Body))
	subject, subjectErr := new(mime.WordDecoder).DecodeHeader(message.Header.Get("Subject"))
	letter := Letter{To: strings.Join(s.to, ","), Subject: subject, Text: strings.ReplaceAll(string(text), "\r", ""), Header: message.Header}
	_, letter.Encrypted = s.connection.TLSConnectionState()
	s.mutex.Lock()
	s.letters = append(s.letters, letter)
	taking := s.taking
	s.mutex.Unlock()
	if taking != nil {
		taking(letter)
	}
	return errors.Join(textErr, subjectErr)
}

func (s *smtpSession) Reset() { s.to = nil }

func (s *smtpSession) Logout() error { return nil }
