package tilemap_test

import (
	"image"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/tapir/tapir/internal/formats/tilemap"
	"github.com/tapir/tapir/internal/testing/seeded"
)

func TestGridsFindTheirCells(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		between := func(low, high int) int { return rapid.IntRange(low, high).Draw(t, "n") }
		point := func(low, high int) tilemap.Point {
			return tilemap.PointOf(image.Pt(between(low, high), between(low, high)))
		}
		g := tilemap.Grid{
			Orientation: tilemap.Orientation(between(0, 3)), Cell: image.Pt(2*between(4, 12), 2*between(4, 12)), Origin: point(-9, 9),
			Range: image.Rect(between(-6, 0), between(-6, 0), between(1, 6), between(1, 6)), StaggerX: between(0, 1) == 1, StaggerEven: between(0, 1) == 1,
		}
		if g.Orientation == tilemap.Hexagonal {
			g.Side = between(1, 6)
		}
		area := tilemap.Box{Max: point(1, 90)}.Add(point(-90, 90))
		visits := map[image.Point]int{}
		g.Within(area, func(cell image.Point) bool {
			require.True(t, cell.In(g.Range))
			visits[cell]++
			return true
		})
		all := g.Box(g.Range.Min)
		for y := g.Range.Min.Y; y < g.Range.Max.Y; y++ {
			for x := g.Range.Min.X; x < g.Range.Max.X; x++ {
				cell := image.Pt(x, y)
				box := g.Box(cell)
				all = tilemap.Around(all.Min, all.Max, box.Min, box.Max)
				require.Equal(t, cell, g.CellAt(box.Centre().Add(tilemap.Point{X: 1, Y: -1})))
				if box.Overlaps(area) {
					require.Equal(t, 1, visits[cell], "%v", cell)
				}
			}
		}
		require.Equal(t, all, g.Bounds())
	})
}

func TestRotation(t *testing.T) {
	assert.Equal(t, tilemap.Point{X: -2, Y: 1}, tilemap.Rotation(-270).Apply(tilemap.Point{X: 1, Y: 2}))
	for degrees := -725.0; degrees < 725; degrees += 12.5 {
		sin, cos := math.Sincos(degrees * math.Pi / 180)
		m := tilemap.Rotation(degrees)
		assert.InDeltaSlice(t, []float64{cos, -sin, 0, sin, cos, 0}, m[:], 1e-14)
	}
}

func TestAnIndexFindsEveryStampInOrder(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		box := func() tilemap.Box {
			n := rapid.SliceOfN(rapid.IntRange(-400, 400), 4, 4).Draw(t, "box")
			return tilemap.BoxOf(image.Rect(n[0], n[1], n[2], n[3]))
		}
		stamps, area := make([]tilemap.Stamp, 12), box()
		var want []int32
		for i := range stamps {
			own := box()
			if stamps[i].Place = tilemap.Onto(own); own.Overlaps(area) {
				want = append(want, int32(i))
			}
		}
		found := tilemap.NewStampIndex(stamps).Within(area, nil)
		require.Subset(t, found, want)
		require.IsIncreasing(t, found)
	})
}
