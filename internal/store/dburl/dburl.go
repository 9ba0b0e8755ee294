// Package dburl reads a database's URL, and says what is wrong with it or why it was refused. Of irs it imports only fault.
package dburl

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io/fs"
	"net"
	"net/netip"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lib/pq"

	"example.com/irs/internal/fault"
)

// libpqSettings are those that psql knows and lib/pq refuses, in a URL or in the environment.
// Each is ignored, unless it asks for a protection that would then be missing.
var libpqSettings = []struct {
	parameter, variable string
	harmless            []string // nil if any value is
}{
	{"", "PGCLIENTENCODING", nil},
	{"", "PGDATESTYLE", nil},
	{"", "PGTZ", nil},
	{"", "PGGEQO", nil},
	{"", "PGREALM", nil},
	{"", "PGKRBSRVNAME", nil},
	{"gsslib", "PGGSSLIB", nil},
	{"gssdelegation", "PGGSSDELEGATION", nil},
	{"sslcompression", "PGSSLCOMPRESSION", nil},
	{"keepalives", "", nil},
	{"keepalives_idle", "", nil},
	{"keepalives_interval", "", nil},
	{"keepalives_count", "", nil},
	{"gssencmode", "PGGSSENCMODE", []string{"disable", "prefer"}},
	{"channel_binding", "PGCHANNELBINDING", []string{"disable", "prefer"}},
	{"sslcertmode", "PGSSLCERTMODE", []string{"allow"}},
	{"requiressl", "PGREQUIRESSL", []string{"0"}},
	{"require_auth", "PGREQUIREAUTH", []string{}},
	{"requirepeer", "PGREQUIREPEER", []string{}},
	{"sslcrl", "PGSSLCRL", []string{}},
	{"sslcrldir", "PGSSLCRLDIR", []string{}},
}

func unsupported(name string, harmless []string, value string) error {
	if value == "" || harmless == nil || slices.Contains(harmless, value) {
		return nil
	}
	return fault.New(fault.Invalid, "%s asks for a protection that irs's database driver cannot give. Remove it, and use sslmode=verify-full.", name)
}

// tidyEnvironment removes the variables that would mislead the driver, which offers no way to leave them unread.
func tidyEnvironment(address string) error {
	var unwanted []string
	for _, setting := range libpqSettings {
		if err := unsupported("The environment variable "+setting.variable, setting.harmless, os.Getenv(setting.variable)); err != nil {
			return err
		}
		unwanted = append(unwanted, setting.variable)
	}
	// psql lets a URL override a service file, but the driver would go to the service's database.
	if parsed, err := url.Parse(address); err == nil && (parsed.Host != "" || parsed.Query().Has("host")) {
		unwanted = append(unwanted, "PGSERVICE")
	}
	for _, entry := range os.Environ() {
		if name, value, _ := strings.Cut(entry, "="); strings.HasPrefix(name, "PG") && (value == "" || slices.Contains(unwanted, name)) {
			if err := os.Unsetenv(name); err != nil {
				return err
			}
		}
	}
	return nil
}

// Read reads a database's URL, with what the environment adds to it.
func Read(address string) (pq.Config, error) {
	if err := tidyEnvironment(address); err != nil {
		return pq.Config{}, err
	}
	config, err := pq.NewConfig(address)
	if err != nil {
		// The driver's other messages can quote the URL, and so its password.
		for _, aboutOneSetting := range []string{"pq: wrong value for", "pq: unsupported", "pq: weak sslmode"} {
			if strings.HasPrefix(err.Error(), aboutOneSetting) {
				return config, fault.New(fault.Invalid, "The database's settings cannot be used: %s", strings.TrimPrefix(err.Error(), "pq: "))
			}
		}
		return config, fault.New(fault.Invalid, "The database URL cannot be read. Write it like postgres://user:password@host:5432/irs?sslmode=verify-full")
	}
	for _, setting := range libpqSettings {
		if err := unsupported("The database URL's "+setting.parameter, setting.harmless, config.Runtime[setting.parameter]); err != nil {
			return config, err
		}
		delete(config.Runtime, setting.parameter)
	}
	return config, nil
}

// TrustsAnyServer reports whether a connection crosses a network without checking who answers.
func TrustsAnyServer(config pq.Config) bool {
	address, _ := netip.ParseAddr(config.Host)
	isLocal := filepath.IsAbs(config.Host) || strings.HasPrefix(config.Host, "@") || config.Host == "localhost" || address.IsLoopback()
	return !isLocal && config.SSLMode != pq.SSLModeVerifyFull
}

// WhyRefused explains a failure to connect, and tells one that will pass from one that somebody must put right.
func WhyRefused(err error) *fault.Error {
	cause := lastingCause(err)
	if cause == "" {
		return fault.DatabaseGone(err)
	}
	return &fault.Error{Kind: fault.Unavailable, Cause: err, Message: cause + " Whoever runs this server must put that right: waiting will not help."}
}

func lastingCause(err error) string {
	const wrongPassword, noDatabase, wrongSetting = "The database refused the user or the password in its URL.",
		"The database named in the URL does not exist.", "The database server refused a setting in the URL or in PGOPTIONS."
	if refusal, ok := errors.AsType[*pq.Error](err); ok {
		// PgBouncer gives one code for everything, so only its words tell.
		pooler := func(words string) bool { return refusal.Code == "08P01" && strings.Contains(refusal.Message, words) }
		switch {
		case refusal.Code == "28P01", pooler("authentication failed"), pooler("no such user"):
			return wrongPassword
		case refusal.Code == "28000", refusal.Code == "42501", pooler("login rejected"), pooler("SSL required"):
			return "The database does not let the URL's user connect from here."
		case refusal.Code == "3D000", pooler("no such database"):
			return noDatabase
		case pooler("bouncer config error"):
			return "PgBouncer has no working entry for the database named in the URL."
		case refusal.Code.Class() == "42", refusal.Code.Class() == "22", pooler("unsupported startup parameter"):
			return wrongSetting
		}
		return ""
	}
	lookup, _ := errors.AsType[*net.DNSError](err)
	switch {
	case errors.Is(err, pq.ErrSSLNotSupported):
		return "The database server does not offer TLS. Turn it on there or, on a private network, put sslmode=disable in the URL."
	case is[*tls.CertificateVerificationError](err), is[x509.UnknownAuthorityError](err), is[x509.CertificateInvalidError](err):
		return "The database server's certificate cannot be trusted. Check its name and dates, and the URL's sslrootcert."
	case is[*fs.PathError](err), errors.Is(err, pq.ErrSSLKeyHasWorldPermissions):
		return "A certificate or key file for the database cannot be used."
	case lookup != nil && lookup.IsNotFound:
		return "The host named in the database's URL does not exist."
	}
	return ""
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}
