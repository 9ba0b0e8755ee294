package evidence

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"
)

// The markers that start a JPEG's segments.
const (
	markerFirstFrame   = 0xc0
	markerHuffman      = 0xc4
	markerReserved     = 0xc8
	markerArithmetic   = 0xcc
	markerLastFrame    = 0xcf
	markerFirstRestart = 0xd0
	markerLastRestart  = 0xd7
	markerStart        = 0xd8
	markerEnd          = 0xd9
	markerScan         = 0xda
	markerInterval     = 0xdd
	markerJFIF         = 0xe0
	markerExif         = 0xe1
	markerProfile      = 0xe2
	markerAdobe        = 0xee
)

// cleanJPEG stops at the first picture's end. Phones put previews, depth maps and video after it, each with a location of its own.
func (s *source) cleanJPEG() []*io.SectionReader {
	const jfifLength, adobeLength = 12, 12 // up to the size of a thumbnail; and all that is defined
	var jfif, exif []byte
	var hasFrame, hasScan bool
	s.read(2)
	for marker := s.nextMarker(); marker != markerEnd && s.err == nil; {
		from := s.at - 2
		length := int(binary.BigEndian.Uint16(s.read(2))) - 2
		if length < 0 || marker == markerStart {
			s.fail(errDamaged)
			break
		}
		data := s.read(length)
		starts := func(text string) bool { return bytes.HasPrefix(data, []byte(text)) }
		switch {
		case marker == markerScan:
			hasScan = hasFrame
			marker = s.nextMarker()
			s.keep(from, s.at-2)
			continue
		case marker == markerHuffman, marker == markerArithmetic, marker > markerScan && marker <= markerInterval,
			marker == markerProfile && starts("ICC_PROFILE\x00"), marker == markerAdobe && starts("Adobe") && length == adobeLength:
			s.keepFrom(from)
		case marker >= markerFirstFrame && marker <= markerLastFrame && marker != markerReserved:
			hasFrame = true
			s.keepFrom(from)
		case marker == markerJFIF && starts("JFIF\x00") && length >= jfifLength:
			jfif = jpegSegment(markerJFIF, data[:jfifLength], []byte{0, 0})
		case marker == markerExif && starts(exifPrefix) && exif == nil:
			exif = orientationOnly(data)
		}
		marker = s.nextMarker()
	}
	if !hasScan {
		s.fail(errDamaged)
	}
	if exif != nil {
		exif = jpegSegment(markerExif, []byte(exifPrefix), exif)
	}
	return slices.Concat(written([]byte{0xff, markerStart}, jfif, exif), s.kept, written([]byte{0xff, markerEnd}))
}

// nextMarker passes over a scan's data, or any padding, and returns the marker of the next segment.
func (s *source) nextMarker() byte {
	for previous := byte(0); s.err == nil; {
		b, err := s.reader.ReadByte()
		s.at++
		if err != nil {
			s.fail(err)
		} else if previous == 0xff && b != 0 && b != 0xff && (b < markerFirstRestart || b > markerLastRestart) {
			return b
		}
		previous = b
	}
	return 0
}

func jpegSegment(marker byte, parts ...[]byte) []byte {
	data := slices.Concat(parts...)
	return append(binary.BigEndian.AppendUint16([]byte{0xff, marker}, uint16(len(data)+2)), data...)
}
