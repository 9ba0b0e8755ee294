package evidence

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"

	"example.com/irs/internal/fault"
)

// Cleaned is what will be kept of a file. A picture's pixels are never decoded, so none is altered, and memory does not grow with its size.
type Cleaned struct {
	Kind   Kind
	pieces []*io.SectionReader
}

// Open reads it from its start. The file that it came from must still be readable.
func (c Cleaned) Open() io.Reader {
	readers := make([]io.Reader, len(c.pieces))
	for i, piece := range c.pieces {
		readers[i] = io.NewSectionReader(piece, 0, piece.Size())
	}
	return io.MultiReader(readers...)
}

// Size is how many bytes Open gives.
func (c Cleaned) Size() int64 { return sizeOf(c.pieces) }

var (
	errDamaged  = fault.New(fault.Invalid, "it is damaged. Check that it opens, or save it again")
	errCutShort = fault.New(fault.Invalid, "it is incomplete. Copy or save it again")
	heifBrands  = []string{"heic", "heix", "hevc", "heim", "heis", "mif1", "msf1"}
)

// Clean finds what a file is from its content. Of a picture it keeps only the parts that are needed to draw it the right way up,
// so a location goes wherever it was put. A refusal is an Invalid fault, whose message follows a colon.
func Clean(file *io.SectionReader) (Cleaned, error) {
	switch {
	case file.Size() == 0:
		return Cleaned{}, fault.New(fault.Invalid, "it is empty")
	case file.Size() > MostBytes:
		return Cleaned{}, fault.New(fault.Invalid, "it is larger than %d MB", MostBytes>>20)
	}
	s := &source{file: file, reader: bufio.NewReaderSize(io.NewSectionReader(file, 0, file.Size()), 64<<10)}
	start, err := s.reader.Peek(int(min(file.Size(), 64)))
	if err != nil {
		return Cleaned{}, err
	}
	has := func(at int, text string) bool { return len(start) > at && bytes.HasPrefix(start[at:], []byte(text)) }
	var c Cleaned
	switch {
	case has(0, "\xff\xd8\xff"):
		c = Cleaned{JPEG, s.cleanJPEG()}
	case has(0, pngSignature):
		c = Cleaned{PNG, s.cleanPNG()}
	case has(0, "RIFF") && has(8, "WEBP"):
		c = Cleaned{WebP, s.cleanWebP()}
	case bytes.HasPrefix(bytes.TrimLeft(start, "\uFEFF \t\r\n"), []byte("%PDF-")):
		c = Cleaned{PDF, s.wholePDF()}
	case has(4, "ftyp") && slices.ContainsFunc(heifBrands, func(brand string) bool { return has(8, brand) }):
		s.fail(fault.New(fault.Invalid, "it is a HEIC photograph. Choose it on the phone that took it, which sends it as a JPEG, or save it as a JPEG first"))
	default:
		s.fail(fault.New(fault.Invalid, "it is not a JPEG, PNG or WebP picture, or a PDF"))
	}
	if s.err != nil {
		return Cleaned{}, s.err
	}
	return c, nil
}

// wholePDF keeps every byte, since a report may be signed.
func (s *source) wholePDF() []*io.SectionReader {
	const tail = 32 << 10 // some programs pad the end
	s.copyTo(io.Discard, max(s.file.Size()-tail, 0))
	if !bytes.Contains(s.read(int(s.file.Size()-s.at)), []byte("%%EOF")) {
		s.fail(errCutShort)
	}
	return []*io.SectionReader{s.file}
}

// source reads a file once, and notes the stretches to keep. After its first error, it reads only zeros.
type source struct {
	file   *io.SectionReader
	reader *bufio.Reader
	at     int64
	kept   []*io.SectionReader
	err    error
}

func (s *source) fail(err error) {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errCutShort
	}
	if s.err == nil {
		s.err = err
	}
}

func (s *source) read(n int) []byte {
	data := make([]byte, n)
	if s.err == nil {
		_, err := io.ReadFull(s.reader, data)
		s.at += int64(n)
		s.fail(err)
	}
	return data
}

func (s *source) copyTo(w io.Writer, n int64) {
	if s.err == nil {
		_, err := io.CopyN(w, s.reader, n)
		s.at += n
		s.fail(err)
	}
}

// readStart passes over n bytes, and returns as many of them as could say which way up a picture is.
func (s *source) readStart(n int64) []byte {
	data := s.read(int(min(n, 64<<10)))
	s.copyTo(io.Discard, n-int64(len(data)))
	return data
}

// keepFrom keeps what has been read since an offset.
func (s *source) keepFrom(from int64) { s.keep(from, s.at) }

func (s *source) keep(from, to int64) {
	const mostPieces = 1000
	if last := len(s.kept) - 1; last >= 0 {
		if _, offset, size := s.kept[last].Outer(); offset+size == from {
			from, s.kept = offset, s.kept[:last]
		}
	}
	if s.kept = append(s.kept, io.NewSectionReader(s.file, from, to-from)); len(s.kept) > mostPieces {
		s.fail(errDamaged)
	}
}

// written is a piece that was not in the file.
func written(parts ...[]byte) []*io.SectionReader {
	data := slices.Concat(parts...)
	return []*io.SectionReader{io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))}
}

func sizeOf(pieces []*io.SectionReader) (size int64) {
	for _, piece := range pieces {
		size += piece.Size()
	}
	return size
}
