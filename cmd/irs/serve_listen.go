package main

import (
	"context"
	"crypto/tls"
	"fmt"
	"net"
)

// listeners are the ports that irs serve has open.
type listeners struct {
	site net.Listener
	// address is the site's URL.
	address string
	// metrics is nil unless they were asked for.
	metrics net.Listener
}

func listen(ctx context.Context, flags *serveFlags) (ports listeners, err error) {
	var secure *tls.Config
	if flags.tlsCert != "" {
		certificate, err := tls.LoadX509KeyPair(flags.tlsCert, flags.tlsKey)
		if err != nil {
			return ports, fmt.Errorf("read --tls-cert and --tls-key: %w", err)
		}
		secure = &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12}
	}
	if ports.site, err = new(net.ListenConfig).Listen(ctx, "tcp", flags.addr); err != nil {
		return ports, fmt.Errorf("%w\nChoose another address with --addr", err)
	}
	ports.address = "http://" + ports.site.Addr().String()
	if secure != nil {
		ports.site, ports.address = tls.NewListener(ports.site, secure), "https://"+ports.site.Addr().String()
	}
	if flags.metricsAddr != "" {
		if ports.metrics, err = new(net.ListenConfig).Listen(ctx, "tcp", flags.metricsAddr); err != nil {
			ports.close()
			return ports, fmt.Errorf("%w\nChoose another address with --metrics-addr", err)
		}
	}
	return ports, nil
}

// close ignores errors, since a server that has run has closed its port already.
func (l listeners) close() {
	_ = l.site.Close()
	if l.metrics != nil {
		_ = l.metrics.Close()
	}
}
