package evidence

import (
	"encoding/binary"
	"hash/crc32"
	"io"
	"slices"
)

const pngSignature = "\x89PNG\r\n\x1a\n"

// drawnChunks hold a still picture's pixels and colours.
var drawnChunks = []string{"PLTE", "IDAT", "IEND", "tRNS", "gAMA", "cHRM", "sRGB", "iCCP", "cICP", "sBIT", "bKGD", "pHYs"}

func (s *source) cleanPNG() []*io.SectionReader {
	const headerLength = 13
	start := s.read(len(pngSignature) + 12 + headerLength)
	if header := start[len(pngSignature):]; !slices.Equal(header, pngChunk("IHDR", header[8:8+headerLength])) {
		s.fail(errDamaged)
	}
	var exif []byte
	hasPixels := false
	for name := ""; name != "IEND" && s.err == nil; {
		from := s.at
		head := s.read(8)
		length := int64(binary.BigEndian.Uint32(head))
		switch name = string(head[4:]); {
		case slices.Contains(drawnChunks, name):
			sum := crc32.NewIEEE()
			_, _ = sum.Write(head[4:]) // a hash cannot fail
			s.copyTo(sum, length)
			if binary.BigEndian.Uint32(s.read(4)) != sum.Sum32() || name == "IEND" && length > 0 {
				s.fail(errDamaged)
			}
			hasPixels = hasPixels || name == "IDAT"
			s.keepFrom(from)
		case name == "eXIf" && exif == nil:
			exif = orientationOnly(s.readStart(length + 4))
		default:
			s.copyTo(io.Discard, length+4)
		}
	}
	if !hasPixels {
		s.fail(errDamaged)
	}
	if exif != nil {
		exif = pngChunk("eXIf", exif)
	}
	return append(written(start, exif), s.kept...)
}

func pngChunk(name string, data []byte) []byte {
	chunk := slices.Concat(binary.BigEndian.AppendUint32(nil, uint32(len(data))), []byte(name), data)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
}
