package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"example.com/irs/internal/postgres"
	"example.com/irs/internal/store"
)

// databaseFlags say which database a command uses.
type databaseFlags struct {
	url, dataDir string
	// Only serve has flags for these.
	replicaURL  string
	connections int
	// dirSuffix keeps a demonstration out of the default data directory.
	dirSuffix string
	// mustExist keeps a mistyped data directory from being given a new cluster.
	mustExist bool
}

// addDatabaseFlags gives a command --database-url and --data-dir.
func addDatabaseFlags(command *cobra.Command) *databaseFlags {
	flags := &databaseFlags{}
	defaultDir, _ := postgres.DefaultDir() // open reports the error if the default is needed
	command.Flags().StringVar(&flags.url, "database-url", "", "use the PostgreSQL database at `URL`, not the private cluster (IRS_DATABASE_URL)")
	command.Flags().StringVar(&flags.dataDir, "data-dir", "", "keep the private cluster in `DIR` (IRS_DATA_DIR; default "+defaultDir+")")
	return flags
}

// database is an open store, and the private cluster if it is in one.
type database struct {
	*store.Store
	url     string
	dir     string
	cluster *postgres.Cluster
}

// use runs work on the migrated database, and then lets go of it.
func (f *databaseFlags) use(command *cobra.Command, work func(ctx context.Context, db *store.Store) error) error {
	db, err := f.open(command)
	if err != nil {
		return err
	}
	if err = db.Migrate(command.Context()); err == nil {
		err = work(command.Context(), db.Store)
	}
	return errors.Join(err, db.close())
}

// open connects without migrating, first starting or joining the private cluster if there is no URL.
// A flag wins over the environment, so --data-dir is obeyed even where IRS_DATABASE_URL is set.
func (f *databaseFlags) open(command *cobra.Command) (db *database, err error) {
	db = &database{url: f.url}
	if f.url == "" && f.dataDir == "" {
		db.url = os.Getenv("IRS_DATABASE_URL")
	}
	config := store.Config{URL: db.url, ReplicaURL: f.replicaURL, Connections: f.connections, Upgrading: upgradeProgress(command), Progress: command.ErrOrStderr()}
	if db.url != "" {
		config.ReplicaURL = cmp.Or(f.replicaURL, os.Getenv("IRS_REPLICA_URL"))
	} else {
		if db.dir = cmp.Or(f.dataDir, os.Getenv("IRS_DATA_DIR")); db.dir == "" {
			if db.dir, err = postgres.DefaultDir(); err != nil {
				return nil, fmt.Errorf("name a data directory with --data-dir: %w", err)
			}
			db.dir += f.dirSuffix
		}
		if f.mustExist && !postgres.Exists(db.dir) {
			return nil, fmt.Errorf("there is no database in %s: name the right place with --data-dir or --database-url", db.dir)
		}
		if db.cluster, err = postgres.Start(command.Context(), postgres.Config{Dir: db.dir, Progress: command.ErrOrStderr()}); err != nil {
			return nil, err
		}
		db.url = db.cluster.URL(postgres.Database)
		config.URL, config.WhyAway = db.url, db.cluster.CheckRoom
	}
	if db.Store, err = store.Open(command.Context(), config); err != nil {
		return nil, errors.Join(err, db.close())
	}
	return db, nil
}

func (db *database) close() (err error) {
	if db.Store != nil {
		err = db.Close()
	}
	if db.cluster != nil {
		err = errors.Join(err, db.cluster.Close())
	}
	return err
}

// upgradeProgress writes a line now and then, which suits a service's log as well as a terminal.
func upgradeProgress(command *cobra.Command) func(done, total int) {
	var last time.Time
	return func(done, total int) {
		if time.Since(last) > 5*time.Second || done == total {
			last = time.Now()
			command.PrintErrf("Upgrading the database: %d of %d incidents are ready to be counted. If this is stopped, it goes on from there.\n", done, total)
		}
	}
}
