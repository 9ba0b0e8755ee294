package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"net"
	"time"

	"github.com/jmoiron/sqlx"
	"github.com/lib/pq"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/store/dburl"
)

// pool is a set of connections to one server, and the queue for them.
type pool struct {
	*sqlx.DB
	turns      *turns
	awaited    Limits
	unverified bool
}

func newPool(url string, size int, awaited Limits, whyAway func() error) (*pool, error) {
	config, err := dburl.Read(url)
	if err != nil {
		return nil, err
	}
	// Without this a statement is prepared and run in two exchanges, which PgBouncer may send to different servers.
	config.BinaryParameters = true
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = min(5*time.Second, awaited.Statement)
	}
	if config.ApplicationName == "" {
		config.ApplicationName = "irs"
	}
	inner, err := pq.NewConnectorConfig(config)
	if err != nil {
		return nil, fmt.Errorf("set up the database connection: %w", err)
	}
	inner.Dialer(newDialer())
	db := sqlx.NewDb(sql.OpenDB(connector{inner, awaited, whyAway}), "postgres")
	db.SetMaxOpenConns(size)
	db.SetMaxIdleConns(size)
	db.SetConnMaxIdleTime(5 * time.Minute)
	db.SetConnMaxLifetime(time.Hour)
	return &pool{DB: db, turns: newTurns(size), awaited: awaited, unverified: dburl.TrustsAnyServer(config)}, nil
}

// inTurn runs work, which may use one connection, when its caller's turn comes.
func (p *pool) inTurn(ctx context.Context, work func() error) error {
	pace := paceOf(ctx)
	if err := p.turns.take(ctx, pace.caller, pace.limits(p.awaited).Turn); err != nil {
		return err
	}
	defer p.turns.giveBack(pace.caller)
	return work()
}

// connector makes connections that keep to their limits, and says why when it cannot.
type connector struct {
	driver.Connector
	awaited Limits
	whyAway func() error
}

// socketKey holds the place where the dialer leaves its socket, which the driver does not give out.
type socketKey struct{}

func (c connector) Connect(ctx context.Context) (driver.Conn, error) {
	bounded := &connection{awaited: c.awaited, release: func() {}}
	conn, err := c.Connector.Connect(context.WithValue(ctx, socketKey{}, &bounded.socket))
	if err == nil {
		var ok bool
		if bounded.driverConnection, ok = conn.(driverConnection); !ok {
			return nil, errors.Join(errors.New("the database driver lacks a method that irs needs"), conn.Close())
		}
		return bounded, nil
	}
	if c.whyAway != nil {
		if cause := c.whyAway(); cause != nil {
			return nil, fault.From(cause)
		}
	}
	return nil, dburl.WhyRefused(err)
}

// silenceLimit is how long a database's machine may acknowledge nothing before its connections count as lost.
// A slow statement is not silence, since the machine still answers probes.
const silenceLimit = 20 * time.Second

// dialer notices a machine that has lost its power or its network, which closes nothing.
type dialer struct{ net.Dialer }

func newDialer() *dialer {
	probes := net.KeepAliveConfig{Enable: true, Idle: silenceLimit / 4, Interval: silenceLimit / 4, Count: 3}
	return &dialer{net.Dialer{KeepAliveConfig: probes, Control: limitSilence}}
}

func (d *dialer) DialTimeout(network, address string, timeout time.Duration) (net.Conn, error) {
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	return d.DialContext(ctx, network, address)
}

func (d *dialer) DialContext(ctx context.Context, network, address string) (net.Conn, error) {
	socket, err := d.Dialer.DialContext(ctx, network, address)
	if place, ok := ctx.Value(socketKey{}).(*net.Conn); ok {
		*place = socket
	}
	return socket, err
}
