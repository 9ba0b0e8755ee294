package e2e

import (
	"bytes"
	"image"
	"image/jpeg"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"example.com/irs/internal/demo"
	"example.com/irs/internal/evidence"
	q "example.com/irs/questions"
)

func TestAPhotographIsAttachedAndShownTheRightWayUp(t *testing.T) {
	t.Parallel()
	var plain bytes.Buffer
	must(t, jpeg.Encode(&plain, image.NewGray(image.Rect(0, 0, 400, 300)), nil))
	const turned = "\xff\xe1\x00\x22Exif\x00\x00II*\x00\x08\x00\x00\x00\x01\x00\x12\x01\x03\x00\x01\x00\x00\x00\x06\x00\x00\x00\x00\x00\x00\x00"
	photograph, large := filepath.Join(t.TempDir(), "IMG_0001.JPG"), filepath.Join(t.TempDir(), "large.pdf")
	must(t, os.WriteFile(photograph, slices.Concat(plain.Bytes()[:2], []byte(turned), plain.Bytes()[2:]), 0o600))
	must(t, os.WriteFile(large, nil, 0o600))
	must(t, os.Truncate(large, evidence.MostBytes+1))

	b := newSite(t).as(demo.Officer, withJavaScript)
	b.visit("/incidents/new")
	b.fill(q.IncidentNumber.Text, "7001")
	b.submit("Start")
	b.follow("Attachments")
	files := b.field("Choose photographs or PDF reports")
	must(t, files.SetInputFiles(large))
	b.sees("large.pdf is larger than 25 MB")
	must(t, files.SetInputFiles(photograph))
	b.submit("Attach")
	b.sees("Photograph 1 has been attached")
	b.follow("Show all the photographs")
	_, err := b.page.WaitForFunction(`() => document.querySelector(".attachments img")?.naturalHeight === 400`, nil)
	must(t, err)
	b.check("attachments")
}
