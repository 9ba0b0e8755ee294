package geo

import (
	"errors"
	"math"
	"net/url"
	"regexp"
	"strconv"
	"strings"
)

// TileServer serves map tiles in the usual Web Mercator scheme. The zero TileServer is none.
type TileServer struct {
	template string
	// Origin is the scheme and host, for the content security policy.
	Origin string
	// Credit is shown beneath the map.
	Credit string
}

var plainHost = regexp.MustCompile(`^[A-Za-z0-9.-]+(:\d+)?$`)

// NewTileServer checks an address that holds {z}, {x} and {y}.
func NewTileServer(template, credit string) (TileServer, error) {
	parsed, err := url.Parse(template)
	if err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || !plainHost.MatchString(parsed.Host) || parsed.User != nil ||
		!strings.Contains(template, "{z}") || !strings.Contains(template, "{x}") || !strings.Contains(template, "{y}") {
		return TileServer{}, errors.New("must be like https://tiles.example.org/{z}/{x}/{y}.png, with one host and no password")
	}
	return TileServer{template, parsed.Scheme + "://" + parsed.Host, credit}, nil
}

// Tile is one image and where three of its corners fall on the grid, as easting and northing.
// That is all a browser needs to lay it on the grid, so it has no projection of its own.
type Tile struct {
	URL       string     `json:"url"`
	NorthWest [2]float64 `json:"northWest"`
	NorthEast [2]float64 `json:"northEast"`
	SouthWest [2]float64 `json:"southWest"`
}

const (
	tilePixels    = 256
	deepestZoom   = 18
	mostTiles     = 64
	equatorMetres = 40_075_017
)

// Tiles returns those that cover a view so many pixels wide.
func (s TileServer) Tiles(view Box, pixels int) []Tile {
	if s.template == "" || view.East <= view.West || pixels <= 0 {
		return nil
	}
	metresPerPixel := float64(view.East-view.West) / float64(pixels)
	parallel := equatorMetres * math.Cos(view.Centre().LatLon().Lat*math.Pi/180)
	zoom := min(max(int(math.Round(math.Log2(parallel/tilePixels/metresPerPixel))), 0), deepestZoom)
	across := math.Exp2(float64(zoom))

	west, north, east, south := across, across, 0.0, 0.0
	for _, easting := range []int{view.West, view.East} {
		for _, northing := range []int{view.South, view.North} {
			at := Point{view.Grid, easting, northing}.LatLon()
			x, y := (at.Lon+180)/360*across, (1-math.Asinh(math.Tan(at.Lat*math.Pi/180))/math.Pi)/2*across
			west, east, north, south = min(west, x), max(east, x), min(north, y), max(south, y)
		}
	}
	corner := func(x, y int) [2]float64 {
		lat := math.Atan(math.Sinh(math.Pi*(1-2*float64(y)/across))) * 180 / math.Pi
		easting, northing := view.Grid.Project(LatLon{lat, float64(x)/across*360 - 180})
		return [2]float64{math.Round(easting*10) / 10, math.Round(northing*10) / 10}
	}
	var tiles []Tile
	for y := int(max(north, 0)); float64(y) <= min(south, across-1) && len(tiles) < mostTiles; y++ {
		for x := int(max(west, 0)); float64(x) <= min(east, across-1) && len(tiles) < mostTiles; x++ {
			address := strings.NewReplacer("{z}", strconv.Itoa(zoom), "{x}", strconv.Itoa(x), "{y}", strconv.Itoa(y)).Replace(s.template)
			tiles = append(tiles, Tile{address, corner(x, y), corner(x+1, y), corner(x, y+1)})
		}
	}
	return tiles
}
