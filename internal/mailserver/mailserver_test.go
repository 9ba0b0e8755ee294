package mailserver_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"example.com/irs/internal/mailserver"
	"example.com/irs/internal/notice"
	"example.com/irs/internal/testkit"
)

func open(t *testing.T, url string) *mailserver.Server {
	t.Helper()
	server, err := mailserver.New(url, "Incident Recording <irs@example.org>")
	if err != nil {
		t.Fatal(err)
	}
	return server
}

func send(t *testing.T, server *mailserver.Server, to string) error {
	return server.Send(t.Context(), to, notice.Message{Key: "1", Subject: "Tân\r\nBcc: other@example.org", Text: "One\n.\nTwo\n"}, time.Now())
}

func TestOnlyTheLoopbackAddressGoesWithoutTLS(t *testing.T) {
	for url, want := range map[string]mailserver.Security{
		"smtp://127.0.0.1:25": mailserver.Plain, "smtp://localhost": mailserver.Plain, "smtp://[::1]:25/": mailserver.Plain,
		"smtp://mail.example.org": mailserver.StartTLS, "smtp://localhost.example.org:25": mailserver.StartTLS, "smtps://localhost": mailserver.ImplicitTLS,
	} {
		if got := open(t, url).Security; got != want {
			t.Errorf("%s has security %d, want %d", url, got, want)
		}
	}
}

func TestABadURLIsRefusedWithoutItsPassword(t *testing.T) {
	for _, url := range []string{"smtp://u:sesame%zz@host", "http://u:sesame@host", "smtp://u:sesame/x@host", "smtp://u:1#sesame@host", "u:sesame@host:25", "smtp://u:sesame@host:0"} {
		if _, err := mailserver.New(url, "irs@example.org"); err == nil || strings.Contains(err.Error(), "sesame") {
			t.Errorf("%s: %v", url, err)
		}
	}
}

func TestEachKindOfConnectionDeliversAndTextStaysText(t *testing.T) {
	for _, security := range []mailserver.Security{mailserver.Plain, mailserver.StartTLS, mailserver.ImplicitTLS} {
		smtp := (&testkit.SMTP{StartTLS: true, ImplicitTLS: security == mailserver.ImplicitTLS, Password: "p@ss/word"}).Start(t)
		server := open(t, "smtp://irs:p%40ss%2Fword@"+smtp.Addr)
		if server.Security = security; security != mailserver.Plain && send(t, server, "a@example.org") == nil {
			t.Errorf("%d: an unknown certificate was trusted", security)
		}
		server.Roots = smtp.Roots
		err := send(t, server, "a@example.org")
		got := smtp.Collect()
		if err != nil || len(got) != 1 || got[0].To != "a@example.org" || got[0].Header.Get("Bcc") != "" || got[0].Text != "One\n.\nTwo\n" ||
			got[0].Encrypted != (security != mailserver.Plain) {
			t.Errorf("%d: %v, %+v", security, err, got)
		}
	}
}

func TestNothingIsSentInTheClearWhenSTARTTLSIsMissing(t *testing.T) {
	smtp := new(testkit.SMTP).Start(t)
	server := open(t, "smtp://"+smtp.Addr)
	server.Security = mailserver.StartTLS
	if err := send(t, server, "a@example.org"); err == nil || len(smtp.Collect()) > 0 {
		t.Error("it was sent", err)
	}
}

func TestOnlyARefusalOfTheRecipientIsFinal(t *testing.T) {
	smtp := (&testkit.SMTP{Password: "right"}).Start(t)
	server := open(t, "smtp://irs:right@"+smtp.Addr)
	expect := func(want string, err error) {
		t.Helper()
		got := "server"
		if refusal, ok := errors.AsType[*mailserver.Refusal](err); ok {
			got = map[bool]string{true: "permanent", false: "temporary"}[refusal.Permanent]
		}
		if err == nil || got != want || strings.Contains(err.Error(), "sesame") {
			t.Errorf("got %s (%v), want %s", got, err, want)
		}
	}
	smtp.Refuse("gone@example.org", 550)
	smtp.Refuse("full@example.org", 452)
	expect("permanent", send(t, server, "gone@example.org"))
	expect("temporary", send(t, server, "full@example.org"))
	expect("server", send(t, open(t, "smtp://irs:sesame@"+smtp.Addr), "a@example.org"))

	slow, released := *server, make(chan struct{})
	slow.Patience = 500 * time.Millisecond
	smtp.BeforeAnswering(func(testkit.Letter) { <-released })
	expect("temporary", send(t, &slow, "a@example.org"))
	close(released)

	smtp.Refuse("irs@example.org", 550)
	expect("server", send(t, server, "a@example.org"))
	smtp.Stop()
	expect("server", send(t, server, "a@example.org"))
}
