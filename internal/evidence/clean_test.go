package evidence

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	_ "golang.org/x/image/webp"

	"example.com/irs/internal/fault"
)

// place is put wherever a location can hide.
var place = []byte("53.5526N,1.4797W")

// phoneExif is little-endian, and has a pointer to its GPS data before its orientation, which is 6.
var phoneExif = slices.Concat([]byte("II*\x00\x08\x00\x00\x00\x02\x00"+
	"\x25\x88\x04\x00\x01\x00\x00\x00\x26\x00\x00\x00"+"\x12\x01\x03\x00\x01\x00\x00\x00\x06\x00\x00\x00"+"\x00\x00\x00\x00"), place)

const turnedRight = "MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00\x00\x00\x00\x00"

// locatedPictures returns one of each kind, with the place in every part that does not draw it.
func locatedPictures() map[Kind][]byte {
	picture := image.NewRGBA(image.Rect(0, 0, 24, 16))
	for i := range picture.Pix {
		picture.Pix[i] = byte(i*i) | byte(i%4/3*255)
	}
	var j, p bytes.Buffer
	_, _ = jpeg.Encode(&j, picture, nil), png.Encode(&p, picture)
	jpegEnd, pngEnd := j.Len()-2, p.Len()-12
	webpPixels, _ := base64.StdEncoding.DecodeString("VlA4TC4AAAAvA0AAAD9AIEBRPPV/hhEE2bahbSc9QbZtaNtRP/+5fzcPgQAZW9CiRYuI/gc2")
	webp := slices.Concat([]byte("WEBP"), riffHead("VP8X", 10), []byte{0x0c, 0, 0, 0, 3, 0, 0, 1, 0, 0}, webpPixels,
		riffHead("EXIF", int64(len(phoneExif))), phoneExif, riffHead("XMP ", 17), place, []byte("!\x00"), riffHead("mine", 16), place)
	return map[Kind][]byte{
		JPEG: slices.Concat(j.Bytes()[:2], jpegSegment(0xe0, []byte("JFIF\x00\x01\x01\x00\x00\x01\x00\x01\x02\x03"), place, []byte("..")),
			jpegSegment(0xe0, []byte("JFXX\x00\x10"), place), jpegSegment(0xe1, []byte(exifPrefix), phoneExif, j.Bytes()),
			jpegSegment(0xe1, []byte("http://ns.adobe.com/xap/1.0/\x00"), place), jpegSegment(0xe2, []byte("MPF\x00"), place), place,
			jpegSegment(0xed, []byte("Photoshop 3.0\x00"), place), jpegSegment(0xeb, place), jpegSegment(0xfe, place),
			j.Bytes()[2:jpegEnd], jpegSegment(0xfe, place), j.Bytes()[jpegEnd:], place, j.Bytes()),
		PNG: slices.Concat(p.Bytes()[:33], pngChunk("tEXt", place), pngChunk("iTXt", place), p.Bytes()[33:pngEnd], pngChunk("zTXt", place),
			pngChunk("eXIf", phoneExif), pngChunk("prVt", place), p.Bytes()[pngEnd:], place),
		WebP: slices.Concat(riffHead("RIFF", int64(len(webp))), webp, place),
	}
}

func clean(t *testing.T, file []byte) (Kind, []byte, error) {
	t.Helper()
	c, err := Clean(io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file))))
	kept, readErr := io.ReadAll(c.Open())
	if readErr != nil || int64(len(kept)) != c.Size() || err != nil && !fault.Is(err, fault.Invalid) {
		t.Fatalf("read %d bytes of %d: %v, %v", len(kept), c.Size(), err, readErr)
	}
	return c.Kind, kept, err
}

func TestAPictureLosesItsLocationButNotItsPixelsOrWhichWayUpItIs(t *testing.T) {
	for want, file := range locatedPictures() {
		kind, kept, err := clean(t, file)
		if err != nil || kind != want || bytes.Contains(kept, place) || !bytes.Contains(kept, []byte(turnedRight)) {
			t.Fatalf("%s: got %s, %v: %q", want, kind, err, kept)
		}
		before, _, errBefore := image.Decode(bytes.NewReader(file))
		after, _, errAfter := image.Decode(bytes.NewReader(kept))
		if errBefore != nil || errAfter != nil || !reflect.DeepEqual(before, after) {
			t.Errorf("%s: the pixels differ (%v, %v)", want, errBefore, errAfter)
		}
		if kind == JPEG && bytes.Count(kept, []byte{0xff, markerStart}) != 1 {
			t.Error("a thumbnail or a second picture is left")
		}
		if kind == WebP && (int(binary.LittleEndian.Uint32(kept[4:])) != len(kept)-8 || kept[20] != 0x08) {
			t.Errorf("the WebP's header is wrong: %q", kept)
		}
		for cut := range kept {
			if _, _, err := clean(t, kept[:cut]); err == nil {
				t.Fatalf("%s was accepted when cut to %d bytes of %d", want, cut, len(kept))
			}
		}
	}
}

func TestARefusalSaysWhy(t *testing.T) {
	flipped := locatedPictures()[PNG]
	flipped[bytes.Index(flipped, []byte("IDAT"))+9]++
	for file, want := range map[string]string{
		"": "empty", "<svg onload='go()'/>": "not a JPEG", "<html><!-- %PDF-1.7 %%EOF": "not a JPEG", "GIF89a": "not a JPEG",
		"\x00\x00\x00\x18ftypheic": "HEIC", "\x00\x00\x00\x18ftypmp42": "not a JPEG", "%PDF-1.7 and no more": "incomplete",
		"\xff\xd8\xff\xd9<script>": "damaged", string(flipped): "damaged", "%PDF-" + strings.Repeat(" ", MostBytes): "larger than 25 MB",
	} {
		if _, _, err := clean(t, []byte(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: got %v, want %s", file, err, want)
		}
	}
}

func TestANameEndsAsItsContentDoesAndHidesNothing(t *testing.T) {
	for sent, want := range map[string]string{
		"IMG_1.JPEG": "IMG_1.JPEG", "page.html": "page.html.jpg", "C:\\Users\\a\\tŷ.jpg": "tŷ.jpg", "a\u202egpj.exe": "agpj.exe.jpg",
		"a\r\n\"b\x00.jpg": "a b.jpg", "../..": "file.jpg", strings.Repeat("é", 300): strings.Repeat("é", 120) + ".jpg",
	} {
		if got := NameFor(sent, JPEG); got != want {
			t.Errorf("%q: got %q, want %q", sent, got, want)
		}
	}
}

func FuzzWhatIsKeptIsAlreadyClean(f *testing.F) {
	for _, file := range locatedPictures() {
		f.Add(file)
	}
	f.Add([]byte("%PDF-1.7\n%%EOF\n"))
	f.Fuzz(func(t *testing.T, file []byte) {
		kind, kept, err := clean(t, file)
		if err != nil {
			return
		}
		if again, keptAgain, err := clean(t, kept); err != nil || again != kind || !bytes.Equal(kept, keptAgain) {
			t.Errorf("%q became %q: %v", kept, keptAgain, err)
		}
	})
}
