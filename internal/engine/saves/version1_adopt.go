package saves

import (
	"cmp"
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/engine/catalog"
	"github.com/tapir/tapir/vm/fix"
)

// stray is an entity that stands on no placement of its prefab.
type stray struct {
	birth *store.Birth
	at    fix.Vec
}

// adoptEntries ties the entities of a committed save of version 1 to placements: those of a
// variant to its own, and others to one of the current scene on which they stand, or else near which.
func (n *Next) adoptEntries(current string) {
	type spot struct {
		template string
		at       fix.Vec
	}
	byTemplate, bySpot := map[string]int32{}, map[spot][]int32{}
	for _, scene := range n.catalog.Scenes {
		for i, p := range scene.Placements {
			number := scene.First + int32(i)
			if p.Prefab.IsVariant() {
				byTemplate[p.Prefab.Name] = number
			}
			if key := (spot{p.Prefab.Name, p.At}); scene.Name == current {
				bySpot[key] = append(bySpot[key], number)
			}
		}
	}
	strays, tied := map[string][]stray{}, map[int32]int32{}
	for _, t := range n.world.Store.Tables {
		name, positions := nameOf(n.catalog.TemplateOf(t)), store.Values[components.PositionData](t, components.Position)
		for row, position := range positions {
			birth, key := n.world.Store.Birth(t.Entities[row]), spot{name, position.Vec}
			if birth.Placement = byTemplate[name]; len(bySpot[key]) > 0 {
				birth.Placement, bySpot[key] = bySpot[key][0], bySpot[key][1:]
			}
			if tied[birth.Placement]++; birth.Placement == 0 {
				strays[name] = append(strays[name], stray{birth, position.Vec})
			}
		}
	}
	if scene, exists := n.catalog.Scene(current); exists {
		adoptStrays(scene, strays, tied)
	}
}

// adoptStrays fills up the [[entity]] entries, which have tied some entities already. One that has
// moved along an axis is the surest. Cells get none, since removing one would despawn a wrong guess.
func adoptStrays(scene catalog.PlacedScene, strays map[string][]stray, tied map[int32]int32) {
	type candidate struct {
		birth          *store.Birth
		placement      int32
		offAxis, apart int64
	}
	var candidates []candidate
	for i, p := range scene.Placements {
		number, own := scene.First+int32(i), strays[p.Prefab.Name]
		if p.Live || tied[number] >= p.Count || len(candidates)+len(own) > mostComparisons {
			continue
		}
		for _, s := range own {
			c := candidate{s.birth, number, 0, distance(s.at, p.At)}
			if s.at.X != p.At.X && s.at.Y != p.At.Y {
				c.offAxis = 1
			}
			candidates = append(candidates, c)
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.offAxis, b.offAxis), cmp.Compare(a.apart, b.apart))
	})
	for _, c := range candidates {
		if c.birth.Placement == 0 && tied[c.placement] < scene.Placements[c.placement-scene.First].Count {
			c.birth.Placement = c.placement
			tied[c.placement]++
		}
	}
}
