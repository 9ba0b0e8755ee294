package evidence

import (
	"bytes"
	"encoding/binary"
)

const exifPrefix = "Exif\x00\x00"

// orientationOnly returns new Exif data that holds just the orientation of the old. It is nil for a picture that needs no turning.
func orientationOnly(exif []byte) []byte {
	const orientationTag, entrySize, typeLong = 0x0112, 12, 4
	exif = bytes.TrimPrefix(exif, []byte(exifPrefix))
	if len(exif) < 8 {
		return nil
	}
	var order binary.ByteOrder = binary.BigEndian
	if exif[0] == 'I' {
		order = binary.LittleEndian
	}
	directory := int64(order.Uint32(exif[4:]))
	if directory+2 > int64(len(exif)) {
		return nil
	}
	entries := exif[directory+2:]
	for left := order.Uint16(exif[directory:]); left > 0 && len(entries) >= entrySize; left, entries = left-1, entries[entrySize:] {
		turn := uint32(order.Uint16(entries[8:]))
		if order.Uint16(entries[2:]) == typeLong {
			turn = order.Uint32(entries[8:])
		}
		if order.Uint16(entries) == orientationTag && turn >= 2 && turn <= 8 {
			return []byte{
				'M', 'M', 0, 42, 0, 0, 0, 8, // big-endian, with its directory next
				0, 1, 0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, byte(turn), 0, 0, // one entry, of one short number
				0, 0, 0, 0, // and no thumbnail's directory
			}
		}
	}
	return nil
}
