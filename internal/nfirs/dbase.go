package nfirs

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
)

const (
	dbaseBlock     = 32 // the fixed header, and each column's descriptor
	dbaseEndHeader = 0x0d
	dbaseEndFile   = 0x1a
)

// isDBase looks at the version byte and the date of last update. No text file
// has control characters for its third and fourth bytes and NULs after them.
func isDBase(head []byte) bool {
	if len(head) < 4 {
		return false
	}
	switch head[0] {
	case 0x03, 0x04, 0x05, 0x83, 0x8b, 0xf5:
		return true
	case 0x30, 0x31, 0x32: // Visual FoxPro, and also the digits 0 to 2
		return head[2] <= 12 && head[3] <= 31 && bytes.Contains(head, []byte{0, 0})
	}
	return false
}

func (r *Reader) openDBase(in *bufio.Reader, size int64) error {
	var fixed [dbaseBlock]byte
	if _, err := io.ReadFull(in, fixed[:]); err != nil {
		return errors.New("the dBase header is cut short")
	}
	count := int64(binary.LittleEndian.Uint32(fixed[4:]))
	headerLen := int(binary.LittleEndian.Uint16(fixed[8:]))
	recordLen := int(binary.LittleEndian.Uint16(fixed[10:]))
	if headerLen <= 2*dbaseBlock || recordLen < 2 {
		return fmt.Errorf("the dBase header is damaged: it claims %d bytes for itself and %d for a record", headerLen, recordLen)
	}
	// Writers leave an end mark, and some a little padding, but never a record more.
	claimed := int64(headerLen) + count*int64(recordLen)
	if size >= 0 && (size < claimed || size-claimed >= int64(recordLen)) {
		return fmt.Errorf("the dBase header claims %d records of %d bytes, %d bytes in all, but the file has %d: "+
			"it is cut short or damaged, so get another copy", count, recordLen, claimed, size)
	}
	header := make([]byte, headerLen-dbaseBlock)
	if _, err := io.ReadFull(in, header); err != nil {
		return errors.New("the dBase header is cut short")
	}
	var names []string
	ends := []int{1} // a record starts with its deletion mark
	for ; len(header) >= dbaseBlock && header[0] != dbaseEndHeader; header = header[dbaseBlock:] {
		name, _, _ := bytes.Cut(header[:11], []byte{0})
		names = append(names, decode(name))
		ends = append(ends, ends[len(ends)-1]+int(header[16]))
	}
	if total := ends[len(ends)-1]; total != recordLen {
		return fmt.Errorf("the dBase header claims records of %d bytes, but its columns add up to %d", recordLen, total)
	}
	if r.Table = recognise(r.Name, names); r.Table == nil {
		return fmt.Errorf("the columns of this dBase file match no NFIRS table: %.200q", strings.Join(names, " "))
	}
	r.Format = r.Table.Format
	r.next = (&dbase{in: in, count: count, ends: ends, raw: make([]byte, recordLen)}).next
	return nil
}

type dbase struct {
	in    *bufio.Reader
	count int64
	ends  []int
	raw   []byte
}

func (d *dbase) next(rec *Record, report func(Problem)) error {
	for int64(rec.Number) < d.count {
		if _, err := io.ReadFull(d.in, d.raw); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return fmt.Errorf("the dBase header claims %d records, but the file ends after %d", d.count, rec.Number)
		} else if err != nil {
			return err
		}
		rec.Number++
		if d.raw[0] == '*' {
			report(rec.Problem(Information, "deleted", "", "The record is marked as deleted, and was left out"))
			continue
		}
		line, plain := string(d.raw), isPlain(d.raw)
		rec.Values = rec.Values[:0]
		for i, start := range d.ends[:len(d.ends)-1] {
			if plain {
				rec.Values = append(rec.Values, line[start:d.ends[i+1]])
			} else {
				rec.Values = append(rec.Values, decode(d.raw[start:d.ends[i+1]]))
			}
		}
		rec.size()
		return nil
	}
	// A pipe has no size to hold the header to until its end.
	if _, err := io.ReadFull(d.in, d.raw); err == nil && d.raw[0] != dbaseEndFile {
		return fmt.Errorf("the dBase header claims %d records, but the file has more", d.count)
	}
	return io.EOF
}
