package assets_test

import (
	"math"
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/vm/fix"
)

// A sighting is what a player can see of an entity.
type sighting struct {
	at, velocity fix.Vec
	radius       fix.Fix
}

func look(game *engine.Game, tag string) (seen []sighting) {
	world := game.World()
	ecs.Each2(world, components.Tags, components.Collider, func(e ecs.Entity, tags *components.TagsData, collider *components.ColliderData) {
		if tags.Has(components.TagOf(tag)) {
			s := sighting{at: components.Position.Get(world, e).Vec, radius: collider.Radius}
			if world.Has(e, components.Velocity) {
				s.velocity = components.Velocity.Get(world, e).Vec
			}
			seen = append(seen, s)
		}
	})
	return seen
}

// holding returns the input in which just the named actions are down.
func holding(game *engine.Game, names ...string) (input engine.Input) {
	for i, action := range game.Actions() {
		if slices.Contains(names, action.Name) {
			input.Actions[i] = fix.One
		}
	}
	return input
}

type move struct {
	x, y    int32
	actions []string
}

var moves = []move{
	{0, 0, nil},
	{-3, 0, []string{"left"}}, {3, 0, []string{"right"}}, {0, -3, []string{"up"}}, {0, 3, []string{"down"}},
	{-2, -2, []string{"left", "up"}}, {2, -2, []string{"right", "up"}},
	{-2, 2, []string{"left", "down"}}, {2, 2, []string{"right", "down"}},
}

// playWell is a player who holds the spit key, takes whichever move keeps clear
// of danger and leads to coins, and dashes when cornered. It depends only on the world.
func playWell(game *engine.Game) engine.Input {
	if game.Scene() != "grove" {
		return holding(game, "start")
	}
	player, goal := look(game, "player")[0].at, fix.Vec{X: 160 * fix.One, Y: 95 * fix.One}
	if pickups := look(game, "pickup"); len(pickups) > 0 {
		goal = pickups[0].at
	}
	hazards := slices.DeleteFunc(look(game, "hazard"), func(s sighting) bool { return s.at.Sub(player).Magnitude() > 90*fix.One })

	best, least := moves[0], int32(math.MaxInt32)
	for _, m := range moves {
		if cost := m.cost(player, goal, hazards); cost < least {
			best, least = m, cost
		}
	}
	actions := append([]string{"spit"}, best.actions...)
	for _, hazard := range hazards {
		if hazard.gapTo(player, 4*fix.One) < 6 && game.Frame()%2 == 0 {
			actions = append(actions, "dash")
		}
	}
	return holding(game, actions...)
}

// cost looks a third of a second ahead.
func (m move) cost(from, goal fix.Vec, hazards []sighting) (total int32) {
	step := fix.Vec{X: fix.FromInt(m.x) * 3 / 8, Y: fix.FromInt(m.y) * 3 / 8}
	for ticks := 5 * fix.One; ticks <= 20*fix.One; ticks += 5 * fix.One {
		at := from.Add(step.Scale(ticks))
		at = fix.Vec{X: min(max(at.X, 18*fix.One), 302*fix.One), Y: min(max(at.Y, 27*fix.One), 163*fix.One)}
		total += at.Sub(goal).Magnitude().Floor()
		for _, hazard := range hazards {
			intrusion := max(0, 6+4*hazard.radius.Floor()-hazard.gapTo(at, ticks))
			total += intrusion * intrusion * 8 / hazard.radius.Floor()
		}
	}
	return total
}

// gapTo returns the pixels between a point and the entity's edge, some ticks from now.
func (s sighting) gapTo(point fix.Vec, ticks fix.Fix) int32 {
	return (s.at.Add(s.velocity.Scale(ticks)).Sub(point).Magnitude() - s.radius).Floor()
}
