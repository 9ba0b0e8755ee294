package web

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"net/http"
	"sync"

	"github.com/labstack/echo/v4"
	"golang.org/x/image/vector"
)

// A home screen wants a PNG, so these are drawn from the outlines in icon.svg. Each is a starting point and then cubic curves, on a square of 32.
var (
	flame = []float32{16.5, 4, 17.3, 9.2, 24, 12.2, 24, 19, 24, 23.4, 20.4, 27, 16, 27, 11.6, 27, 8, 23.4, 8, 19,
		8, 16, 9.4, 14, 11, 12.3, 11.3, 13.9, 12, 15, 13, 15.5, 12.7, 11, 13.5, 7, 16.5, 4}
	flameCore = []float32{16, 17, 17.7, 19, 19.3, 20.2, 19.3, 22.2, 19.3, 24, 17.8, 25.5, 16, 25.5, 14.2, 25.5, 12.7, 24, 12.7, 22.2, 12.7, 20.2, 14.5, 19, 16, 17}
)

var icons = map[string]func() []byte{
	"192.png": sync.OnceValue(func() []byte { return drawIcon(192) }),
	"512.png": sync.OnceValue(func() []byte { return drawIcon(512) }),
}

func drawIcon(size int) []byte {
	red, icon := image.NewUniform(color.RGBA{0xc8, 0x37, 0x2d, 0xff}), image.NewRGBA(image.Rect(0, 0, size, size))
	draw.Draw(icon, icon.Bounds(), red, image.Point{}, draw.Src)
	fill := func(outline []float32, with image.Image) {
		at := func(i int) float32 { return outline[i] * float32(size) / 32 }
		pen := vector.NewRasterizer(size, size)
		pen.MoveTo(at(0), at(1))
		for i := 2; i < len(outline); i += 6 {
			pen.CubeTo(at(i), at(i+1), at(i+2), at(i+3), at(i+4), at(i+5))
		}
		pen.Draw(icon, icon.Bounds(), with, image.Point{})
	}
	fill(flame, image.White)
	fill(flameCore, red)
	var encoded bytes.Buffer
	_ = png.Encode(&encoded, icon) // a buffer cannot fail
	return encoded.Bytes()
}

func serveIcon(c echo.Context) error {
	icon, found := icons[c.Param("size")]
	if !found {
		return echo.ErrNotFound
	}
	c.Response().Header().Set("Cache-Control", "public, max-age=86400")
	return c.Blob(http.StatusOK, "image/png", icon())
}
