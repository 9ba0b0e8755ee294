package reports

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/irs/internal/area"
	"example.com/irs/internal/geo"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/selection"
	"example.com/irs/internal/tally"
	q "example.com/irs/questions"
)

// Places is where the incidents were.
type Places struct {
	FalseAlarms []Row // for each address: all, due to apparatus, and malicious
	Map         Map
}

// Map is a square picture of part of a grid. Positions on it run from 0 to 1, from the left and from the top.
type Map struct {
	Side     int         // of each square, in metres
	Size     float64     // of each square on the map
	Squares  []MapSquare // busiest first
	Stations []Landmark
	// Boundaries is a drawing of the same ground.
	Boundaries area.Drawing
	// Incidents is all in the scope. OffMap of them lie far from the rest, and Unplaced have no co-ordinates.
	Incidents, OffMap, Unplaced int
}

// MapSquare is a square that had incidents. Its label is the grid reference of its middle, and its note the nearest station.
type MapSquare struct {
	Row
	X, Y float64 // of its middle

	square square
}

// Landmark is a named point on a map.
type Landmark struct {
	Name string
	X, Y float64
}

// square is a square of a national grid, by its south-west corner and its side in metres.
type square struct {
	irish             bool
	west, south, side int
}

type squareTally struct {
	square
	incidents int
}

var placed = q.National().MustParse("4.3a > 0 and 4.3b > 0")

// Places finds the addresses with most false alarms, and maps every incident.
func (s Survey) Places() (*Places, error) {
	side := 500
	if s.IsNational() {
		side = 2500
	}
	cells, err := s.Count(tally.Pass{Selection: s.Select(), Measures: []tally.Measure{{}, {Among: placed}}, By: []tally.Breakdown{
		{Field: q.Easting.Field(), Step: side}, {Field: q.Northing.Field(), Step: side}, {Groups: []q.Case{{Code: "irish", When: selection.OnIrishGrid}}},
	}})
	if err != nil {
		return nil, err
	}
	squares := []squareTally{{incidents: sum{0}.in(cells) - sum{1}.in(cells)}}
	for _, cell := range cells {
		if n := int(cell.Values[1]); n > 0 {
			squares = append(squares, squareTally{square{cell.Keys[2] != "", cell.Number(0), cell.Number(1), side}, n})
		}
	}
	stations := slices.DeleteFunc(slices.Clone(s.Stations), func(station identity.Station) bool { return station.Closed || station.Easting == 0 })
	places := &Places{Map: s.drawMap(squares, stations)}
	places.FalseAlarms, err = s.mostFalseAlarms()
	return places, err
}

func (s Survey) mostFalseAlarms() (rows []Row, err error) {
	const busiest = 20
	premises, reasons := by("premises"), []q.Condition{selection.FalseAlarm, selection.DueToApparatus, selection.Malicious}
	cells, err := s.Count(tally.Pass{
		Selection: s.Select(selection.FalseAlarm, premises.Field.Answered()), By: []tally.Breakdown{premises}, Largest: true, Limit: busiest,
		Measures: []tally.Measure{{}, {Among: reasons[1]}, {Among: reasons[2]}},
	})
	if err != nil {
		return nil, err
	}
	keys := make([]string, len(cells))
	for i, cell := range cells {
		keys[i] = cell.Keys[0]
	}
	addresses, err := s.Addresses(keys)
	for i, key := range keys {
		row := Row{Label: addresses[key]}
		for j, reason := range reasons {
			row.Counts = append(row.Counts, Count{N: int(cells[i].Values[j]), Selection: s.Select(reason, premises.Condition(key))})
		}
		if point, ok := strings.CutPrefix(key, "@"); ok {
			row.Label, row.Note = cmp.Or(row.Label, "No address"), "At "+strings.Replace(point, ",", ", ", 1)
		}
		rows = append(rows, row)
	}
	return rows, err
}

func middle(sq square) geo.Point {
	p := geo.Point{Grid: geo.British, Easting: sq.west + sq.side/2, Northing: sq.south + sq.side/2}
	if sq.irish {
		p.Grid = geo.Irish
	}
	return p
}

func stationPoint(station identity.Station) geo.Point {
	return geo.Point{Grid: geo.GridOf(station.Service), Easting: station.Easting, Northing: station.Northing}
}

// drawMap joins small squares into as many as can be told apart on a phone.
func (s Survey) drawMap(small []squareTally, stations []identity.Station) Map {
	const mostAcross, fewestAcross = 50, 12
	var m Map
	grid := geo.GridOf(s.Service.Code)
	small = slices.DeleteFunc(small, func(sq squareTally) bool {
		switch m.Incidents += sq.incidents; {
		case sq.side == 0:
			m.Unplaced += sq.incidents
		case !middle(sq.square).IsOnGrid():
			m.OffMap += sq.incidents
		default:
			return false
		}
		return true
	})
	if len(small) == 0 {
		return m
	}
	box := extent(small, grid)
	across := max(box.East-box.West, box.North-box.South)
	for _, times := range []int{1, 2, 4, 10, 20, 40, 100} {
		if m.Side = small[0].side * times; across <= m.Side*mostAcross {
			break
		}
	}
	span := float64(max(across+3*m.Side, fewestAcross*m.Side))
	m.Size = float64(m.Side) / span
	m.Boundaries = area.DrawBackdrop(s.Layers, geo.Point{Grid: grid, Easting: box.Centre().Easting, Northing: box.Centre().Northing}.Around(int(span/2)))
	place := func(p geo.Point) (x, y float64, onMap bool) {
		p = p.On(grid)
		x, y = float64(p.Easting-box.Centre().Easting)/span, float64(box.Centre().Northing-p.Northing)/span
		return x + 0.5, y + 0.5, max(math.Abs(x), math.Abs(y)) <= 0.5-m.Size/2
	}

	joined := map[square]int{}
	for _, sq := range small {
		joined[square{irish: sq.irish, west: sq.west / m.Side * m.Side, south: sq.south / m.Side * m.Side, side: m.Side}] += sq.incidents
	}
	for sq, n := range joined {
		if x, y, onMap := place(middle(sq)); onMap {
			m.Squares = append(m.Squares, MapSquare{Row{Label: middle(sq).Reference(), Counts: []Count{{N: n, Selection: s.Select(selection.InSquare(sq.west, sq.south, sq.side, sq.irish))}}}, x, y, sq})
		} else {
			m.OffMap += n
		}
	}
	slices.SortFunc(m.Squares, func(a, b MapSquare) int { return commonestFirst(a.Row, b.Row) })
	for i := range m.Squares[:min(len(m.Squares), listedSquares)] {
		m.Squares[i].Note = nearestStation(middle(m.Squares[i].square), stations)
	}
	for _, station := range stations {
		if x, y, onMap := place(stationPoint(station)); onMap && !s.IsNational() {
			m.Stations = append(m.Stations, Landmark{station.Name, x, y})
			m.Boundaries.MakeRoomAt(x, y)
		}
	}
	return m
}

const listedSquares = 10

// Busiest returns the squares that a table lists.
func (m Map) Busiest() []Row {
	var rows []Row
	for _, sq := range m.Squares[:min(len(m.Squares), listedSquares)] {
		rows = append(rows, sq.Row)
	}
	return rows
}

// extent is the box round the squares, leaving out any that lie far from nearly all the incidents, as mistyped ones do.
func extent(squares []squareTally, grid geo.Grid) geo.Box {
	var eastings, northings []frequency
	for _, sq := range squares {
		p := middle(sq.square).On(grid)
		eastings, northings = append(eastings, frequency{value: p.Easting, incidents: sq.incidents}), append(northings, frequency{value: p.Northing, incidents: sq.incidents})
	}
	reach := func(positions []frequency) (low, high int) {
		d := distributionOf(positions)
		from, to := d.percentile(0.02), d.percentile(0.98)
		margin := max(to-from, 10_000)
		near := slices.DeleteFunc(d.sorted, func(f frequency) bool { return float64(f.value) < from-margin || float64(f.value) > to+margin })
		return near[0].value, near[len(near)-1].value
	}
	box := geo.Box{Grid: grid}
	box.West, box.East = reach(eastings)
	box.South, box.North = reach(northings)
	return box
}

func nearestStation(p geo.Point, stations []identity.Station) string {
	note, nearest := "", 30_000.0
	for _, station := range stations {
		if at := stationPoint(station); at.Grid == p.Grid && p.MetresTo(at) < nearest {
			nearest = p.MetresTo(at)
			note = fmt.Sprintf("%.1f km from %s station", nearest/1000, station.Name)
		}
	}
	return note
}
