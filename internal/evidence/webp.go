package evidence

import (
	"encoding/binary"
	"io"
	"slices"

	"example.com/irs/internal/fault"
)

func (s *source) cleanWebP() []*io.SectionReader {
	const featuresLength, hasExif, hasXMP = 10, 0x08, 0x04
	end := 8 + int64(binary.LittleEndian.Uint32(s.read(12)[4:]))
	var features, exif []byte
	hasPixels := false
	for s.at < end && s.err == nil {
		from := s.at
		head := s.read(8)
		length := int64(binary.LittleEndian.Uint32(head[4:]))
		length += length % 2
		switch name := string(head[:4]); {
		case name == "VP8X" && length == featuresLength:
			features = s.read(featuresLength)
			features[0] &^= hasExif | hasXMP
		case name == "ANIM":
			s.fail(fault.New(fault.Invalid, "it is an animation. Attach a still picture"))
		case name == "EXIF" && exif == nil:
			exif = orientationOnly(s.readStart(length))
		case !hasPixels && slices.Contains([]string{"ICCP", "ALPH", "VP8 ", "VP8L"}, name):
			hasPixels = name == "VP8 " || name == "VP8L"
			s.copyTo(io.Discard, length)
			s.keepFrom(from)
		default:
			s.copyTo(io.Discard, length)
		}
	}
	if !hasPixels {
		s.fail(errDamaged)
	}
	body := s.kept
	if features != nil { // without them, a file may hold nothing but its pixels
		if exif != nil {
			features[0] |= hasExif
			body = append(body, written(riffHead("EXIF", int64(len(exif))), exif)...)
		}
		body = append(written(riffHead("VP8X", featuresLength), features), body...)
	}
	return append(written(riffHead("RIFF", 4+sizeOf(body)), []byte("WEBP")), body...)
}

func riffHead(name string, length int64) []byte {
	return binary.LittleEndian.AppendUint32([]byte(name), uint32(length))
}
