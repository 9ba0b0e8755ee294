// Package web serves the pages, and mounts the JSON API and the XML web service. Its handlers are thin:
// they read a request, call a use case and render a view. It may import views and anything in internal.
package web

import (
	"errors"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"time"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/geo"
	"example.com/irs/internal/incidents"
	"example.com/irs/internal/notices"
	"example.com/irs/internal/store"
	"example.com/irs/internal/suggesting"
	"example.com/irs/web/internal/wire"
)

// Config is everything that a Server needs. Only Store is required.
type Config struct {
	Store *store.Store
	Now   func() time.Time
	Log   *slog.Logger
	// Accounts is the sign-in policy. Its clock is Now.
	Accounts accounts.Config
	// PublicURL is the address that users type. With https, cookies are marked secure.
	PublicURL *url.URL
	// TrustedProxies are the networks whose X-Forwarded-For and X-Forwarded-Proto are believed.
	TrustedProxies []*net.IPNet
	// Tiles is where the map gets its background. Unset, nothing is requested from outside.
	Tiles geo.TileServer
	// SingleSignOn, if set, is offered beside passwords. It needs PublicURL.
	SingleSignOn *accounts.Provider
	// Mail, if set, is how email is sent. The site uses it only for a test message.
	Mail *notices.Mail
	// Observe, if set, hears of each request once it is answered. The route is a pattern, and never holds personal data.
	Observe func(method, route string, status int, took time.Duration)
}

// Server is the whole site as an http.Handler. Nothing that a request needs is kept between requests.
type Server struct {
	config    Config
	echo      *echo.Echo
	db        *store.Store
	now       func() time.Time
	log       *slog.Logger
	accounts  *accounts.Directory
	incidents *incidents.Register
	adviser   *suggesting.Adviser
	origins   *http.CrossOriginProtection
	traffic   traffic
}

// New builds the site.
func New(config Config) (*Server, error) {
	if config.Now == nil {
		config.Now = time.Now
	}
	if config.Log == nil {
		config.Log = slog.New(slog.DiscardHandler)
	}
	if config.SingleSignOn != nil && config.PublicURL == nil {
		return nil, errors.New("single sign-on needs the site's public URL")
	}
	config.Accounts.Now = config.Now
	s := &Server{
		config:    config,
		echo:      echo.New(),
		db:        config.Store,
		now:       config.Now,
		log:       config.Log,
		accounts:  accounts.New(config.Store, config.Accounts),
		incidents: incidents.New(config.Store, config.Now),
		adviser:   suggesting.New(config.Store, config.Now, config.Log),
		origins:   http.NewCrossOriginProtection(),
	}
	if config.PublicURL != nil {
		if err := s.origins.AddTrustedOrigin(config.PublicURL.Scheme + "://" + config.PublicURL.Host); err != nil {
			return nil, err
		}
	}
	s.echo.IPExtractor = addressExtractor(config.TrustedProxies)
	s.echo.HTTPErrorHandler = s.showError
	s.echo.Pre(routeOnEscapedPath)
	s.echo.Use(wire.Limit, wire.BoundWaits, s.traffic.count, s.logRequest, s.secureHeaders, s.logFiles, unescapeParams)
	s.routes()
	return s, nil
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) { s.echo.ServeHTTP(w, r) }
