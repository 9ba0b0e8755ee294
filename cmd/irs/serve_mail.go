package main

import (
	"context"
	"errors"
	"net"
	"time"

	"github.com/spf13/pflag"

	"example.com/irs/internal/counting"
	"example.com/irs/internal/mailserver"
	"example.com/irs/internal/notice"
	"example.com/irs/internal/notices"
	"example.com/irs/internal/store"
	"example.com/irs/web"
)

type mailFlags struct{ url, from, dailyAt string }

func (f *mailFlags) add(flags *pflag.FlagSet) {
	flags.StringVar(&f.url, "smtp-url", "", "send email through the server at `URL`: smtp://HOST:PORT or smtps://HOST:PORT, with USER:PASSWORD@ if it needs them")
	flags.StringVar(&f.from, "mail-from", "", "the `ADDRESS` that email comes from")
	flags.StringVar(&f.dailyAt, "mail-daily-at", "07:00", "the `TIME` of the daily email, by London's clocks")
}

// config checks the flags, and returns nil if there is to be no email.
func (f *mailFlags) config() (*notices.Mail, error) {
	switch {
	case f.url == "" && f.from == "":
		return nil, nil
	case f.url == "" || f.from == "":
		return nil, errors.New("--smtp-url and --mail-from go together")
	}
	at, err := time.Parse("15:04", f.dailyAt)
	if err != nil {
		return nil, errors.New("--mail-daily-at must be like 07:00")
	}
	server, err := mailserver.New(f.url, f.from)
	return &notices.Mail{Server: server, DailyAt: notice.TimeOfDay{Hour: at.Hour(), Minute: at.Minute()}, ImportQuiet: 8 * time.Second}, err
}

// turnMailOn comes before the first request, so that whatever that causes is queued.
func turnMailOn(ctx context.Context, config web.Config, ports listeners) error {
	if config.Mail == nil {
		return nil
	}
	config.Mail.Site = ports.address
	if config.PublicURL != nil {
		config.Mail.Site = config.PublicURL.String()
	} else if address, isTCP := ports.site.Addr().(*net.TCPAddr); isTCP && address.IP.IsUnspecified() {
		config.Log.Warn("links in email will lead nowhere: give --public-url")
	}
	config.Log.Info("sending email", "server", config.Mail.Server.String(), "links", config.Mail.Site)
	return notices.NewMailer(config.Store, *config.Mail, config.Accounts).TurnOn(ctx)
}

func noticeChores(db *store.Store, config web.Config) []chore {
	board := notices.New(db, time.Now)
	always := []chore{
		{"look for what people watch", 3 * time.Second, counting.New(db, time.Now).LookForMatches},
		{"remove old notices", time.Hour, board.Sweep},
	}
	if config.Mail == nil {
		return append(always, chore{"see whether email is still sent", 10 * time.Minute, board.NoteNoMailServer})
	}
	mailer := notices.NewMailer(db, *config.Mail, config.Accounts)
	return append(always, chore{"schedule email", 5 * time.Second, mailer.Schedule}, chore{"send email", time.Second, mailer.Send})
}
