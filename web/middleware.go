package web

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"runtime/debug"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/labstack/echo/v4"

	"example.com/irs/web/internal/wire"
)

// routeOnEscapedPath keeps the %2F in an incident's number from being taken for a slash.
func routeOnEscapedPath(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		c.Request().URL.RawPath = c.Request().URL.EscapedPath()
		return next(c)
	}
}

// unescapeParams undoes routeOnEscapedPath, so that handlers get each parameter as it was meant.
func unescapeParams(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		values := c.ParamValues()
		for i, escaped := range values {
			value, err := url.PathUnescape(escaped)
			if err != nil || !utf8.ValidString(value) || strings.ContainsRune(value, 0) {
				return echo.ErrNotFound
			}
			values[i] = value
		}
		return next(c)
	}
}

func addressExtractor(proxies []*net.IPNet) echo.IPExtractor {
	if len(proxies) == 0 {
		return echo.ExtractIPDirect()
	}
	options := []echo.TrustOption{echo.TrustLoopback(false), echo.TrustLinkLocal(false), echo.TrustPrivateNet(false)}
	for _, proxy := range proxies {
		options = append(options, echo.TrustIPRange(proxy))
	}
	return echo.ExtractIPFromXFFHeader(options...)
}

// contentSecurityPolicy allows no inline script or style, and nothing from another site.
const contentSecurityPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; " +
	"connect-src 'self'; manifest-src 'self'; worker-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"

func (s *Server) secureHeaders(next echo.HandlerFunc) echo.HandlerFunc {
	policy := s.allowingTiles(contentSecurityPolicy)
	return func(c echo.Context) error {
		header := c.Response().Header()
		header.Set("Content-Security-Policy", policy)
		header.Set("Cache-Control", "no-store")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("X-Frame-Options", "DENY")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("Permissions-Policy", "camera=(), microphone=(), geolocation=(self)")
		if s.isSecure(c) {
			header.Set("Strict-Transport-Security", "max-age=31536000")
		}
		return next(c)
	}
}

// knownMethod keeps a caller's own words out of the log and the metrics.
func knownMethod(method string) string {
	switch method {
	case http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodPatch, http.MethodDelete, http.MethodOptions:
		return method
	}
	return "other"
}

// logRequest gives each request an id and one line in the log. The line holds the route's pattern and
// never the address, the query or a name, any of which can be personal data.
func (s *Server) logRequest(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		started, id := time.Now(), rand.Text()[:12]
		c.Response().Header().Set(echo.HeaderXRequestID, id)
		err := survivePanic(next, c)
		cutShort := err != nil && c.Response().Committed
		if err != nil {
			c.Error(err)
		}
		level, method, status := slog.LevelInfo, knownMethod(c.Request().Method), c.Response().Status
		attributes := []slog.Attr{
			slog.String("id", id), slog.String("method", method), slog.String("route", c.Path()), slog.Int("status", status),
			slog.Int64("bytes", c.Response().Size), slog.Float64("ms", float64(time.Since(started).Microseconds())/1000),
		}
		if user := actorOf(c).UserID; user != 0 {
			attributes = append(attributes, slog.Int64("user", user))
		}
		switch cause := wire.Explained(c); {
		case errors.Is(c.Request().Context().Err(), context.Canceled):
			attributes = append(attributes, slog.Bool("abandoned", true))
		case cause != nil && (status >= 500 || cutShort):
			level, attributes = slog.LevelError, append(attributes, slog.String("error", loggable(cause)))
		case c.Path() == "/healthz" || c.Path() == assetRoute:
			level = slog.LevelDebug
		}
		if s.config.Observe != nil {
			s.config.Observe(method, c.Path(), status, time.Since(started))
		}
		s.log.LogAttrs(c.Request().Context(), level, "request", attributes...)
		if cutShort {
			// Breaking the connection is the only way left to say that a download is not whole.
			panic(http.ErrAbortHandler)
		}
		return nil
	}
}

// loggable leaves out the text of a database's complaint about a value, which quotes the value.
func loggable(err error) string {
	var coded interface{ SQLState() string }
	if errors.As(err, &coded) && strings.HasPrefix(coded.SQLState(), "22") {
		return "the database refused a value: SQLSTATE " + coded.SQLState()
	}
	return err.Error()
}

func survivePanic(next echo.HandlerFunc, c echo.Context) (err error) {
	defer func() {
		if value := recover(); value != nil {
			err = fmt.Errorf("panic: %v\n%s", value, debug.Stack())
		}
	}()
	return next(c)
}
