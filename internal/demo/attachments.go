package demo

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"

	"example.com/irs/internal/incident"
)

// attachPlan has the officer attach a sketch of a flat, with the room where the fire started marked.
func (s *stage) attachPlan(key incident.Key) {
	if s.err != nil {
		return
	}
	plan := image.NewPaletted(image.Rect(0, 0, 480, 320), color.Palette{color.Black, color.White, color.RGBA{R: 230, G: 120, B: 60, A: 255}})
	for i, room := range []image.Rectangle{image.Rect(8, 8, 200, 150), image.Rect(208, 8, 472, 150), image.Rect(8, 158, 320, 312), image.Rect(328, 158, 472, 312)} {
		draw.Draw(plan, room, image.NewUniform(plan.Palette[1+i/3]), image.Point{}, draw.Src)
	}
	var file bytes.Buffer
	if s.err = png.Encode(&file, plan); s.err != nil {
		return
	}
	actor, err := Actor(s.ctx, s.db, Officer)
	if s.err = err; err != nil {
		return
	}
	stored, err := s.db.Incident(s.ctx, incident.VisibleTo(actor), key)
	if s.err = err; err == nil {
		_, _, s.err = s.register().Attach(s.ctx, actor, &stored.Summary, "Sketch plan.png", io.NewSectionReader(bytes.NewReader(file.Bytes()), 0, int64(file.Len())))
	}
}
