package exchange

import (
	"bufio"
	"encoding/binary"
	"hash/maphash"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.com/irs/internal/sheet"
)

// joinIndex holds the rows of the tables that join to incidents, in any order and any number. It is a
// hash table whose chains are in a temporary file, so that memory does not grow with the tables.
type joinIndex struct {
	tables []*Table
	file   spool
	out    *bufio.Writer
	size   uint64
	seed   maphash.Seed
	heads  []uint64 // the end of each chain's latest entry; 0 if it has none
}

// An entry is its text and then a trailer: the previous entry's end, its key's hash, the text's length, and whether it was taken.
const (
	joinChains  = 1 << 20
	trailerSize = 8 + 8 + 4 + 1
	cellBreak   = "\x00" // which no cell holds
)

type joinedRow struct {
	table           int
	number, service string
	sheet.Row
}

func newJoinIndex() (*joinIndex, error) {
	file, err := newSpool()
	return &joinIndex{file: file, out: bufio.NewWriter(file), seed: maphash.MakeSeed(), heads: make([]uint64, joinChains)}, err
}

func (x *joinIndex) add(r joinedRow) error {
	fields := []string{strconv.Itoa(r.table), r.number, r.service, strconv.Itoa(r.Number), strconv.Itoa(r.Width)}
	for _, cell := range r.Cells {
		fields = append(fields, strings.ReplaceAll(cell, cellBreak, ""))
	}
	text, hash := strings.Join(fields, cellBreak), maphash.String(x.seed, r.number)
	entry := binary.LittleEndian.AppendUint64([]byte(text), x.heads[hash%joinChains])
	entry = binary.LittleEndian.AppendUint64(entry, hash)
	entry = append(binary.LittleEndian.AppendUint32(entry, uint32(len(text))), 0)
	x.size += uint64(len(entry))
	x.heads[hash%joinChains] = x.size
	_, err := x.out.Write(entry)
	return err
}

type trailer struct {
	previous, hash uint64
	length         uint32
	taken          bool
}

func (x *joinIndex) trailerAt(end uint64) (trailer, error) {
	var b [trailerSize]byte
	_, err := x.file.ReadAt(b[:], offset(end-trailerSize))
	return trailer{binary.LittleEndian.Uint64(b[:]), binary.LittleEndian.Uint64(b[8:]), binary.LittleEndian.Uint32(b[16:]), b[20] != 0}, err
}

func offset(n uint64) int64 { return int64(n) }

func (x *joinIndex) rowAt(end uint64, t trailer) (joinedRow, error) {
	text := make([]byte, t.length)
	if _, err := x.file.ReadAt(text, offset(end-trailerSize-uint64(t.length))); err != nil {
		return joinedRow{}, err
	}
	fields := strings.Split(string(text), cellBreak)
	if len(fields) < 5 {
		return joinedRow{}, io.ErrUnexpectedEOF
	}
	whole := func(i int) int { n, _ := strconv.Atoi(fields[i]); return n } // as add wrote it
	return joinedRow{whole(0), fields[1], fields[2], sheet.Row{Number: whole(3), Width: whole(4), Cells: fields[5:]}}, nil
}

// take returns, for each table, the rows of an incident in a file, in the order in which they were added.
func (x *joinIndex) take(from *File, number, service string) ([][]sheet.Row, error) {
	if err := x.out.Flush(); err != nil {
		return nil, err
	}
	rows, hash := make([][]sheet.Row, len(x.tables)), maphash.String(x.seed, number)
	for end := x.heads[hash%joinChains]; end != 0; {
		t, err := x.trailerAt(end)
		if err != nil {
			return nil, err
		}
		if t.hash == hash {
			r, err := x.rowAt(end, t)
			if err == nil && r.number == number && (r.service == "" || r.service == service) && x.tables[r.table].addsTo(from) {
				rows[r.table] = append(rows[r.table], r.Row)
				_, err = x.file.WriteAt([]byte{1}, offset(end-1))
			}
			if err != nil {
				return nil, err
			}
		}
		end = t.previous
	}
	for _, table := range rows {
		slices.Reverse(table)
	}
	return rows, nil
}

// leftOver visits, last first, the rows that no incident took.
func (x *joinIndex) leftOver(visit func(joinedRow)) error {
	if err := x.out.Flush(); err != nil {
		return err
	}
	for end := x.size; end > 0; {
		t, err := x.trailerAt(end)
		if err != nil {
			return err
		}
		if !t.taken {
			r, err := x.rowAt(end, t)
			if err != nil {
				return err
			}
			visit(r)
		}
		end -= trailerSize + uint64(t.length)
	}
	return nil
}
