//go:build unix

package main

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"example.com/irs/rules"
)

// browser is one signed-in person, without the cost of drawing pages.
type browser struct {
	client  *http.Client
	address string
	name    string
	service string
	role    rules.Role
}

// person adds a user and signs them in. An officer works at the station.
func (in *installation) person(ctx context.Context, role rules.Role, service, station string) (*browser, error) {
	jar, err := cookiejar.New(nil)
	if err != nil {
		return nil, err
	}
	b := &browser{address: in.address, name: "u" + strings.ToLower(rand.Text()[:10]), service: service, role: role, client: &http.Client{
		Jar: jar, Transport: &http.Transport{DisableCompression: true},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
	if station != "" {
		if _, err := in.sql(ctx, in.name, fmt.Sprintf("insert into stations (service, code, name) values ('%s', '%s', '%[2]s') on conflict do nothing", service, station)); err != nil {
			return nil, err
		}
	}
	password, err := output(in.irs(ctx, in.name, "user", "add", b.name, "--role", string(role), "--frs", service, "--station", station))
	if err != nil {
		return nil, err
	}
	inputs, err := b.form(ctx, "/sign-in")
	if err != nil {
		return nil, err
	}
	inputs.Set("username", b.name)
	inputs.Set("password", password)
	return b, b.post(ctx, "/sign-in", inputs)
}

func (b *browser) send(ctx context.Context, method, path, body string, want int, out io.Writer) error {
	request, err := http.NewRequestWithContext(ctx, method, b.address+path, strings.NewReader(body))
	if err != nil {
		return err
	}
	if body != "" {
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
	response, err := b.client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if _, err = io.Copy(out, response.Body); response.StatusCode != want {
		return fmt.Errorf("%s %s as %s: %s", method, path, b.role, response.Status)
	}
	return err
}

func (b *browser) get(ctx context.Context, path string) error {
	return b.send(ctx, http.MethodGet, path, "", http.StatusOK, io.Discard)
}

func (b *browser) post(ctx context.Context, path string, inputs url.Values) error {
	return b.send(ctx, http.MethodPost, path, inputs.Encode(), http.StatusSeeOther, io.Discard)
}

// form returns what a browser would post from the main part of a page, if nothing were touched.
func (b *browser) form(ctx context.Context, path string) (url.Values, error) {
	var page bytes.Buffer
	if err := b.send(ctx, http.MethodGet, path, "", http.StatusOK, &page); err != nil {
		return nil, err
	}
	document, err := html.Parse(&page)
	if err != nil {
		return nil, err
	}
	inputs := url.Values{}
	for node := range document.Descendants() {
		name, _ := attribute(node, "name")
		kind, _ := attribute(node, "type")
		value, _ := attribute(node, "value")
		if _, ticked := attribute(node, "checked"); node.DataAtom == atom.Input && name != "" && (ticked || kind != "radio" && kind != "checkbox") {
			inputs.Set(name, value)
		}
	}
	if len(inputs) == 0 {
		return nil, errors.New(path + " has no form")
	}
	return inputs, nil
}

func attribute(node *html.Node, name string) (string, bool) {
	i := slices.IndexFunc(node.Attr, func(a html.Attribute) bool { return a.Key == name })
	if i < 0 {
		return "", false
	}
	return node.Attr[i].Val, true
}
