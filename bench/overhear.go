//go:build unix

package main

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"io"
	"net"
	"net/url"
	"path/filepath"
	"sync"
)

// statement is one that the product sent to PostgreSQL. A nil value is null.
type statement struct {
	text   string
	values []*string
}

// overhear returns the statements that one save sends, by saving through a second server whose connections pass through here.
// The baseline therefore follows the product's SQL as it changes.
func (in *installation) overhear(ctx context.Context, d *draft) (_ []statement, err error) {
	address, err := url.Parse(in.cluster.URL(in.name))
	if err != nil {
		return nil, err
	}
	const socket = ".s.PGSQL.5432"
	query := address.Query()
	t := &tap{database: filepath.Join(query.Get("host"), socket)}
	listener, err := new(net.ListenConfig).Listen(ctx, "unix", in.file(socket))
	if err != nil {
		return nil, err
	}
	defer listener.Close()
	go t.relay(listener)
	query.Set("host", in.home)
	address.RawQuery = query.Encode()
	server, tapped, err := in.start(ctx, address.String())
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, stop(server)) }()
	d.address = tapped
	if err := d.save(ctx); err != nil { // the first may also renew the session
		return nil, err
	}
	t.take()
	err = d.save(ctx)
	return t.take(), err
}

// tap relays PostgreSQL's protocol, and notes the statements in it.
type tap struct {
	database string
	mutex    sync.Mutex
	heard    []statement
}

func (t *tap) take() (heard []statement) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	heard, t.heard = t.heard, nil
	return heard
}

// relay ignores errors, since the server reports a connection that broke.
func (t *tap) relay(listener net.Listener) {
	for {
		client, err := listener.Accept()
		if err != nil {
			return
		}
		go func() {
			defer client.Close()
			database, err := net.Dial("unix", t.database)
			if err != nil {
				return
			}
			defer database.Close()
			go func() { _, _ = io.Copy(client, database) }()
			// Every message but the first starts with a byte for its kind. Each is noted before it is passed on.
			for head := make([]byte, 4); ; head = make([]byte, 5) {
				if _, err := io.ReadFull(client, head); err != nil {
					return
				}
				body := make([]byte, binary.BigEndian.Uint32(head[len(head)-4:])-4)
				if _, err := io.ReadFull(client, body); err != nil {
					return
				}
				t.note(head[0], body)
				_, _ = database.Write(append(head[:len(head):len(head)], body...))
			}
		}()
	}
}

func (t *tap) note(kind byte, body []byte) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	fields := bytes.SplitN(body, []byte{0}, 3)
	switch kind {
	case 'Q':
		t.heard = append(t.heard, statement{text: string(fields[0])})
	case 'P':
		t.heard = append(t.heard, statement{text: string(fields[1])})
	case 'B':
		t.heard[len(t.heard)-1].values = boundValues(bytes.NewBuffer(fields[2]))
	}
}

// boundValues reads a Bind message from its format codes on. The product sends only bytea as binary.
func boundValues(message *bytes.Buffer) []*string {
	count := func() int { return int(binary.BigEndian.Uint16(message.Next(2))) }
	formats := make([]int, count())
	for i := range formats {
		formats[i] = count()
	}
	values := make([]*string, count())
	for i := range values {
		switch length := int(int32(binary.BigEndian.Uint32(message.Next(4)))); {
		case length < 0:
		case len(formats) > 0 && formats[min(i, len(formats)-1)] == 1:
			values[i] = new(`\x` + hex.EncodeToString(message.Next(length)))
		default:
			values[i] = new(string(message.Next(length)))
		}
	}
	return values
}
