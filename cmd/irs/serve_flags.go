package main

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/geo"
	"example.com/irs/web"
)

type serveFlags struct {
	database            *databaseFlags
	addr, publicURL     string
	metricsAddr         string
	tlsCert, tlsKey     string
	secretKeyFile       string
	proxies             []string
	logFormat, logLevel string
	tileURL, tileCredit string
	mail                mailFlags
	accounts            accounts.Config
	provider            accounts.Provider
}

func addServeFlags(command *cobra.Command) *serveFlags {
	f := &serveFlags{database: addDatabaseFlags(command)}
	flags := command.Flags()
	flags.StringVar(&f.addr, "addr", "127.0.0.1:8080", "listen on `HOST:PORT`")
	flags.BoolVar(&f.accounts.Demo, "demo", false, "load invented accounts and incidents into an empty database")
	flags.StringVar(&f.publicURL, "public-url", "", "the `URL` that users type, such as https://irs.example.org")
	flags.StringVar(&f.tlsCert, "tls-cert", "", "serve HTTPS with the certificate chain in `FILE`")
	flags.StringVar(&f.tlsKey, "tls-key", "", "the `FILE` that holds the certificate's key")
	flags.StringVar(&f.secretKeyFile, "secret-key-file", "", "encrypt two-step secrets with the key in `FILE`, which is 32 or more random characters")
	flags.StringSliceVar(&f.proxies, "trusted-proxy", nil, "believe X-Forwarded-For and X-Forwarded-Proto from this `ADDRESS` or network")
	flags.StringVar(&f.database.replicaURL, "replica-url", "", "read reports and exports from the replica at `URL`")
	flags.IntVar(&f.database.connections, "connections", 16, "the most database connections for pages and services; reports and exports get a quarter more")
	flags.DurationVar(&f.accounts.IdleLimit, "idle-limit", accounts.DefaultIdleLimit, "end a browser session that has not been used for this long")
	flags.DurationVar(&f.accounts.SessionLimit, "session-limit", accounts.DefaultSessionLimit, "end any browser session after this long")
	flags.IntVar(&f.accounts.RequestsPerMinute, "rate-limit", 30000, "requests a minute for each token or system account; 0 for no limit")
	flags.StringVar(&f.provider.Issuer, "oidc-issuer", "", "offer single sign-on through the OpenID Connect provider at `URL`")
	flags.StringVar(&f.provider.ClientID, "oidc-client-id", "", "the `ID` that the provider gave this site; its secret is read from IRS_OIDC_CLIENT_SECRET")
	f.mail.add(flags)
	flags.StringVar(&f.tileURL, "tile-url", "", "draw the map on tiles from `URL`, such as https://tiles.example.org/{z}/{x}/{y}.png")
	flags.StringVar(&f.tileCredit, "tile-credit", "", "the `TEXT` that the tiles' licence wants beneath the map")
	flags.StringVar(&f.metricsAddr, "metrics-addr", "", "serve Prometheus metrics at /metrics on `HOST:PORT`, which should not be public")
	flags.StringVar(&f.logFormat, "log-format", "text", "`FORMAT` of the log: text or json")
	flags.StringVar(&f.logLevel, "log-level", "info", "the least `LEVEL` to log: debug, info, warn or error")
	return f
}

// readEnvironment sets each flag that was not given from its variable: --public-url from IRS_PUBLIC_URL.
// The database's own flags have an order of precedence, which open applies.
func readEnvironment(flags *pflag.FlagSet) (err error) {
	flags.VisitAll(func(flag *pflag.Flag) {
		switch flag.Name {
		case "help", "demo", "database-url", "data-dir", "replica-url":
			return
		}
		name := "IRS_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		if value := os.Getenv(name); value != "" && !flag.Changed {
			if setErr := flag.Value.Set(value); setErr != nil {
				err = errors.Join(err, fmt.Errorf("%s: %w", name, setErr))
			}
		}
	})
	return err
}

// config checks the flags, and returns everything for the site but its store.
func (f *serveFlags) config(command *cobra.Command) (config web.Config, err error) {
	if err := readEnvironment(command.Flags()); err != nil {
		return config, err
	}
	config.Accounts = f.accounts
	if f.secretKeyFile != "" || command.Flags().Changed("secret-key-file") {
		if config.Accounts.SecretKey, err = readSecretKey(f.secretKeyFile); err != nil {
			return config, err
		}
	}
	if f.accounts.IdleLimit <= 0 || f.accounts.SessionLimit <= 0 {
		return config, errors.New("--idle-limit and --session-limit must be more than 0")
	}
	if (f.tlsCert == "") != (f.tlsKey == "") {
		return config, errors.New("--tls-cert and --tls-key go together")
	}
	if f.publicURL != "" {
		parsed, err := url.Parse(strings.TrimSuffix(f.publicURL, "/"))
		if err != nil || parsed.Host == "" || parsed.Path != "" || parsed.Scheme != "http" && parsed.Scheme != "https" {
			return config, errors.New("--public-url must be like https://irs.example.org, with no path")
		}
		config.PublicURL = parsed
	}
	if f.provider.Issuer != "" || f.provider.ClientID != "" {
		if f.provider.Issuer == "" || f.provider.ClientID == "" || config.PublicURL == nil {
			return config, errors.New("single sign-on needs --oidc-issuer, --oidc-client-id and --public-url")
		}
		f.provider.ClientSecret = os.Getenv("IRS_OIDC_CLIENT_SECRET")
		config.SingleSignOn = &f.provider
	}
	if config.Mail, err = f.mail.config(); err != nil {
		return config, err
	}
	if f.tileURL != "" {
		if config.Tiles, err = geo.NewTileServer(f.tileURL, f.tileCredit); err != nil {
			return config, fmt.Errorf("--tile-url %w", err)
		}
	}
	for _, proxy := range f.proxies {
		network, err := parseNetwork(strings.TrimSpace(proxy))
		if err != nil {
			return config, fmt.Errorf("--trusted-proxy must be like 10.0.0.5 or 10.0.0.0/24, not %q", proxy)
		}
		config.TrustedProxies = append(config.TrustedProxies, network)
	}
	config.Log, err = f.logger(command)
	return config, err
}

func parseNetwork(text string) (*net.IPNet, error) {
	switch {
	case strings.Contains(text, "/"):
	case strings.Contains(text, ":"):
		text += "/128"
	default:
		text += "/32"
	}
	_, network, err := net.ParseCIDR(text)
	return network, err
}

func (f *serveFlags) logger(command *cobra.Command) (*slog.Logger, error) {
	var level slog.Level
	if level.UnmarshalText([]byte(f.logLevel)) != nil {
		return nil, errors.New("--log-level must be debug, info, warn or error")
	}
	options := &slog.HandlerOptions{Level: level}
	switch f.logFormat {
	case "text":
		return slog.New(slog.NewTextHandler(command.ErrOrStderr(), options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(command.ErrOrStderr(), options)), nil
	}
	return nil, errors.New("--log-format must be text or json")
}
