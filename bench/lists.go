//go:build unix

package main

import (
	"context"
	"fmt"
	"net/url"
	"strings"
	"time"

	"example.com/irs/internal/form"
	"example.com/irs/internal/invent"
	"example.com/irs/internal/reports"
	"example.com/irs/internal/store"
	"example.com/irs/rules"
)

const ourService = "DW"

// visit is a page as one role asks for it.
type visit struct {
	title string
	role  rules.Role
	path  string
}

// lists opens the same pages in the small and the large database.
func lists(ctx context.Context, r *rig) error {
	var (
		visits [2][]visit
		people [2]map[rules.Role]*browser
	)
	for i, in := range []*installation{r.small, r.large} {
		err := in.serve(ctx)
		if err == nil {
			visits[i], err = in.visits(ctx)
		}
		if err == nil {
			people[i], err = in.oneOfEach(ctx)
		}
		if err != nil {
			return err
		}
	}
	for n, v := range visits[0] {
		open := func(i int) func() error {
			return func() error { return people[i][v.role].get(ctx, visits[i][n].path) }
		}
		took, err := alternate(41, open(0), open(1))
		if err != nil {
			return err
		}
		small, large := took[0].median(), took[1].median()
		result{v.title, ms(large), ms(small) + " at " + reports.Thousands(r.small.size), times(large, small)}.atMost(1.5)
	}
	return nil
}

func (in *installation) oneOfEach(ctx context.Context) (people map[rules.Role]*browser, err error) {
	people = map[rules.Role]*browser{}
	if people[rules.Officer], err = in.person(ctx, rules.Officer, ourService, invent.StationsOf(ourService)[0].Code); err != nil {
		return nil, err
	}
	if people[rules.QA], err = in.person(ctx, rules.QA, ourService, ""); err != nil {
		return nil, err
	}
	people[rules.National], err = in.person(ctx, rules.National, "", "")
	return people, err
}

func (in *installation) visits(ctx context.Context) ([]visit, error) {
	ours := "service = '" + ourService + "'"
	lastOfOurs, err := in.lastPage(ctx, store.NewestCall, ours, "listed_at", "")
	if err != nil {
		return nil, err
	}
	lastOfAll, err := in.lastPage(ctx, store.NewestCall, "true", "listed_at", "")
	if err != nil {
		return nil, err
	}
	lastInQueue, err := in.lastPage(ctx, store.LongestWaiting, ours+" and status = 60", "status_at", "desc")
	if err != nil {
		return nil, err
	}
	found, err := in.sql(ctx, in.name, "select number, postcode from incidents where "+ours+" and status = 60 and postcode <> '' order by id limit 1")
	if err != nil {
		return nil, err
	}
	number, postcode, _ := strings.Cut(found, "|")
	incident, station := form.AddressOf(ourService, number), invent.StationsOf(ourService)[0].Code
	return []visit{
		{"Home page", rules.Officer, "/"},
		{"A service's list, first page", rules.Officer, "/incidents"},
		{"A service's list, last page", rules.Officer, "/incidents" + lastOfOurs},
		{"The nation's list, first page", rules.National, "/national"},
		{"The nation's list, last page", rules.National, "/national" + lastOfAll},
		{"QA queue, first page", rules.QA, "/qa"},
		{"QA queue, last page", rules.QA, "/qa" + lastInQueue},
		{"Search by number", rules.Officer, "/incidents?number=" + number},
		{"Search by station and dates", rules.Officer, fmt.Sprintf("/incidents?station=%s&from=%d-06-01&to=%[2]d-12-31", station, year)},
		{"Search by category", rules.Officer, "/incidents?category=Fire"},
		{"Search by street", rules.Officer, "/incidents?address=Invented+Close"},
		{"Search by postcode", rules.Officer, "/incidents?address=" + url.QueryEscape(postcode)},
		{"Search for an address with no incidents", rules.Officer, "/incidents?address=Nowhere"},
		{"Open an incident", rules.Officer, incident.Page("summary")},
		{"Review an incident", rules.QA, incident.Page("review")},
	}, nil
}

// lastPage returns the query that leads to the last twenty of a list, whose far end comes first in the order given.
func (in *installation) lastPage(ctx context.Context, order store.Order, where, column, direction string) (string, error) {
	found, err := in.sql(ctx, in.name, fmt.Sprintf(`select (extract(epoch from %[2]s) * 1e6)::bigint, id from
		(select %[2]s, id from incidents where %[1]s order by 1 %[3]s, 2 %[3]s limit 21) tail offset
		(select count(*) - 1 from (select from incidents where %[1]s limit 21) counted)`, where, column, direction))
	if err != nil {
		return "", err
	}
	var micros, id int64
	if _, err := fmt.Sscanf(found, "%d|%d", &micros, &id); err != nil {
		return "", fmt.Errorf("no incident has %s, so use a larger --size: %w", where, err)
	}
	return "?after=" + store.Cursor{Order: order, At: time.UnixMicro(micros), ID: id}.String(), nil
}
