package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/metrics"
	"example.com/irs/web"
)

// finishingTime is how long requests have to finish once the server is told to stop.
const finishingTime = 30 * time.Second

func serveCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "serve",
		Short: "Migrate the database, then serve the pages and both web services",
		Long: "Migrate the database, then serve the pages and both web services. GET /healthz answers 200 once it is ready.\n" +
			"Any flag but --demo can be set in the environment: --public-url is IRS_PUBLIC_URL.\n" +
			"With --demo and no database named, the default data directory has -demo added to its name.",
		Args: cobra.NoArgs,
	}
	flags := addServeFlags(command)
	command.RunE = func(command *cobra.Command, _ []string) error {
		config, err := flags.config(command)
		if err != nil {
			return err
		}
		// Listening comes first, so that a port in use is reported before a cluster is made.
		ports, err := listen(command.Context(), flags)
		if err != nil {
			return err
		}
		defer ports.close()
		if config.Accounts.Demo {
			flags.database.dirSuffix = "-demo"
		}
		db, err := flags.database.open(command)
		if err != nil {
			return err
		}
		return errors.Join(serve(command, db, config, ports), db.close())
	}
	return command
}

func serve(command *cobra.Command, db *database, config web.Config, ports listeners) error {
	ctx := command.Context()
	config.Store = db.Store
	if db.TrustsAnyServer() {
		config.Log.Warn("the database's certificate is not checked against its name, so another machine could pose as it: put sslmode=verify-full in its URL")
	}
	if err := prepareDatabase(ctx, config); err != nil {
		return err
	}
	if err := turnMailOn(ctx, config, ports); err != nil {
		return err
	}
	if ports.metrics != nil {
		gauges := metrics.New(db.Store, release())
		config.Observe = gauges.Observe
		monitor := newServer(gauges.Handler(), config.Log)
		monitor.WriteTimeout = time.Minute
		defer monitor.Close()
		go func() { _ = monitor.Serve(ports.metrics) }() // the site can do without it
		config.Log.Info("serving metrics", "url", "http://"+ports.metrics.Addr().String()+"/metrics")
	}
	site, err := web.New(config)
	if err != nil {
		return err
	}
	server := newServer(site, config.Log)
	defer startChores(ctx, db, config)()
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(ports.site) }()
	announce(command.OutOrStdout(), ports.address, db, config.Accounts.Demo)
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	config.Log.Info("stopping")
	finishing, cancel := context.WithTimeout(context.WithoutCancel(ctx), finishingTime)
	defer cancel()
	if server.Shutdown(finishing) != nil {
		config.Log.Warn("some requests did not finish in time")
		return server.Close()
	}
	return nil
}

// newServer sets no time-out for a whole request, since the site limits bodies and responses by their progress.
func newServer(handler http.Handler, log *slog.Logger) *http.Server {
	return &http.Server{
		Handler: handler, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute, MaxHeaderBytes: 64 << 10,
		ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelDebug),
	}
}

func prepareDatabase(ctx context.Context, config web.Config) error {
	if err := config.Store.Migrate(ctx); err != nil {
		return err
	}
	if err := encryptSecrets(ctx, config); err != nil {
		return err
	}
	if config.Accounts.Demo {
		return demo.Load(ctx, config.Store, time.Now())
	}
	wasDemo, err := demo.Leave(ctx, config.Store)
	if wasDemo {
		config.Log.Warn("this database has held a demonstration: its accounts do not work, but its invented incidents are still there")
	}
	if err != nil {
		return err
	}
	if anyone, err := config.Store.HasUsers(ctx); err != nil || anyone {
		return err
	}
	config.Log.Warn("nobody can sign in yet: make the first administrator with 'irs user add NAME --role admin --frs CODE'")
	return nil
}

// announce ignores errors, since a server that cannot print should still serve.
func announce(output io.Writer, address string, db *database, isDemo bool) {
	table := tabwriter.NewWriter(output, 0, 0, 3, ' ', 0)
	say := func(format string, args ...any) { _, _ = fmt.Fprintf(table, format+"\n", args...) }
	say("irs is ready at %s", address)
	if isDemo {
		say("\n  USERNAME\tPASSWORD\tROLE\tSERVICE")
		for _, account := range demo.Accounts() {
			say("  %s\t%s\t%s\t%s", account.Name, demo.Password, account.Role, cmp.Or(account.Service, "all"))
		}
		say("\nThe control and mis accounts are for the XML web service.")
		if db.dir != "" {
			say("To use other commands on this demonstration, give them --data-dir %s", db.dir)
		}
		say("Press Ctrl-C to stop.")
	}
	_ = table.Flush()
}
