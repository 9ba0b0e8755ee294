// Package metrics tells Prometheus how one process is doing. No label holds anything that a user or a caller chose.
// It may import internal/store.
package metrics

import (
	"context"
	"database/sql"
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"example.com/irs/internal/store"
)

// Metrics is what one process measures.
type Metrics struct {
	registry  *prometheus.Registry
	requests  *prometheus.CounterVec
	durations *prometheus.HistogramVec
}

// New starts measuring a process that uses db.
func New(db *store.Store, release string) *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	add := promauto.With(registry)
	add.NewGauge(prometheus.GaugeOpts{Name: "irs_build_info", Help: "Always 1, with the release as a label.", ConstLabels: prometheus.Labels{"version": release}}).Set(1)
	watchPool(add, "main", db)
	watchPool(add, "reports", db.Replica())
	return &Metrics{
		registry: registry,
		requests: add.NewCounterVec(prometheus.CounterOpts{Name: "irs_http_requests_total", Help: "Requests answered."}, []string{"method", "route", "status"}),
		durations: add.NewHistogramVec(prometheus.HistogramOpts{
			Name: "irs_http_request_duration_seconds", Help: "Time to answer a request.",
			Buckets: []float64{.0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 10, 60},
		}, []string{"method", "route"}),
	}
}

func watchPool(add promauto.Factory, name string, db *store.Store) {
	labels := prometheus.Labels{"pool": name}
	read := func(figure func(sql.DBStats) float64) func() float64 {
		return func() float64 { return figure(db.Connections()) }
	}
	add.NewGaugeFunc(prometheus.GaugeOpts{Name: "irs_database_connections_in_use", Help: "Connections that are doing work.", ConstLabels: labels},
		read(func(s sql.DBStats) float64 { return float64(s.InUse) }))
	add.NewGaugeFunc(prometheus.GaugeOpts{Name: "irs_database_connections_max", Help: "The size of the pool.", ConstLabels: labels},
		read(func(s sql.DBStats) float64 { return float64(s.MaxOpenConnections) }))
	add.NewCounterFunc(prometheus.CounterOpts{Name: "irs_database_wait_seconds_total", Help: "Time spent waiting for a free connection.", ConstLabels: labels},
		read(func(s sql.DBStats) float64 { return s.WaitDuration.Seconds() }))
	add.NewGaugeFunc(prometheus.GaugeOpts{Name: "irs_database_up", Help: "1 if the pool can answer within two seconds.", ConstLabels: labels}, func() float64 {
		ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
		defer cancel()
		if db.Ping(ctx) != nil {
			return 0
		}
		return 1
	})
}

// Observe counts an answered request.
func (m *Metrics) Observe(method, route string, status int, took time.Duration) {
	m.requests.WithLabelValues(method, route, strconv.Itoa(status)).Inc()
	m.durations.WithLabelValues(method, route).Observe(took.Seconds())
}

// Handler serves /metrics, and nothing else.
func (m *Metrics) Handler() http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /metrics", promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{}))
	return mux
}
