// Pickup is the smallest whole game. Go walks the player and notices touches;
// game/scripts/coin.tapir does all that a coin does.
package main

import (
	"embed"
	"io/fs"
	"log"
	"strconv"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/display"
	"github.com/tapir/tapir/vm/fix"
)

//go:embed game
var embedded embed.FS

var (
	hud      = fix.Vec{X: 10 * fix.One, Y: 10 * fix.One}
	pickedUp = engine.NewEvent[fix.Vec]("on_picked_up")
	loose    = ecs.NewComponentType[struct{}]() // marks a coin that nobody has taken
)

type meadow struct {
	game          *engine.Game
	player, label ecs.Entity
	score         int
}

func main() {
	var m meadow
	m.start(must(engine.Load(must(fs.Sub(embedded, "game")), m.rules()...)))
	check(display.Run(m.game, display.Options{}))
}

func (m *meadow) rules() []engine.Option {
	return []engine.Option{
		pickedUp,
		engine.Prefab("coin", "", loose),
		engine.System(engine.BeforeScripts, m.dropCoins),
		engine.System(engine.BeforeScripts, m.walk),
		engine.System(engine.AfterMovement, m.collide),
		engine.Trigger0("RemoveMe", func(coin ecs.Entity) { m.game.Despawn(coin) }),
		engine.Trigger0("ApplyPickup", m.collect),
	}
}

func (m *meadow) start(game *engine.Game) {
	m.game = game
	m.player = must(game.SpawnAt("player", fix.Vec{X: 120 * fix.One, Y: 109 * fix.One}))
	m.label = must(game.SpawnAt("score", hud.Add(fix.Vec{X: 8 * fix.One})))
}

func (m *meadow) dropCoins(game *engine.Game) {
	if frame := game.Frame(); frame%90 == 0 {
		must(game.SpawnAt("coin", fix.Vec{X: fix.FromInt(20 + int32(frame/90*77%200))}))
	}
}

func (m *meadow) walk(game *engine.Game) {
	at, look := components.Position.Get(game.World(), m.player), components.Look.Get(game.World(), m.player)
	if game.Held("left") {
		at.X, look.FlipX = max(at.X-2*fix.One, 0), true
	}
	if game.Held("right") {
		at.X, look.FlipX = min(at.X+2*fix.One, 240*fix.One), false
	}
}

func (m *meadow) collide(game *engine.Game) {
	world := game.World()
	player := components.Position.Get(world, m.player).Vec
	ecs.Each2(world, loose, components.Position, func(coin ecs.Entity, _ *struct{}, at *components.PositionData) {
		if at.Sub(player).Magnitude() < 12*fix.One {
			world.Remove(coin, loose)
			check(pickedUp.Send(game, coin, hud))
		}
	})
}

func (m *meadow) collect(coin ecs.Entity) {
	m.score++
	components.Text.Get(m.game.World(), m.label).Set([]byte(strconv.Itoa(m.score)))
	m.game.Despawn(coin)
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
