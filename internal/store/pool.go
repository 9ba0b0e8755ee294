package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"fmt"
	"net"
	"time"

	"github.com/jmoiron/sqlx"
	"github.com/lib/pq"

	"example.com/irs/internal/fault"
)

func pool(url string, size int, whyAway func() error) (*sqlx.DB, error) {
	config, err := pq.NewConfig(url)
	if err != nil {
		// The driver's message quotes the URL, and so its password.
		return nil, fault.New(fault.Invalid, "The database URL cannot be read. Write it like postgres://user:password@host:5432/irs?sslmode=require")
	}
	// Without this a statement is prepared and run in two exchanges, which PgBouncer may send to different servers.
	config.BinaryParameters = true
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = 5 * time.Second
	}
	if config.ApplicationName == "" {
		config.ApplicationName = "irs"
	}
	inner, err := pq.NewConnectorConfig(config)
	if err != nil {
		return nil, fmt.Errorf("set up the database connection: %w", err)
	}
	inner.Dialer(newDialer())
	db := sqlx.NewDb(sql.OpenDB(connector{inner, whyAway}), "postgres")
	db.SetMaxOpenConns(size)
	db.SetMaxIdleConns(size)
	db.SetConnMaxIdleTime(5 * time.Minute)
	db.SetConnMaxLifetime(time.Hour)
	return db, nil
}

// connector marks every failure to connect as the database being away.
type connector struct {
	driver.Connector
	whyAway func() error
}

func (c connector) Connect(ctx context.Context) (driver.Conn, error) {
	conn, err := c.Connector.Connect(ctx)
	if err == nil {
		return conn, nil
	}
	if c.whyAway != nil {
		if cause := c.whyAway(); cause != nil {
			return nil, fault.From(cause)
		}
	}
	return nil, fault.DatabaseGone(err)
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
