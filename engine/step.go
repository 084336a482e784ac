package engine

import (
	"time"

	"github.com/tapir/tapir/internal/engine/library"
)

// Step advances the game by one tick. Call it once for each Ebitengine Update.
// It panics with [ErrBusy] if called during a tick or a query.
func (g *Game) Step() { g.step(false, nil) }

// step takes what comes from outside the game from a replay's answers, if replaying.
func (g *Game) step(replaying bool, answers []library.Answer) {
	if err := g.checkIdle(); err != nil {
		panic(err)
	}
	if d := g.options.debugger; d != nil {
		d.Step((*target)(g).newTick(replaying, answers))
	} else {
		g.tick(replaying, answers)
	}
}

func (g *Game) tick(replaying bool, answers []library.Answer) {
	g.stepping = true
	whole := false
	defer func() { g.endStep(whole) }()
	w, timer := g.world, &g.timer
	timer.start()

	g.lib.Outside.Reset(replaying, answers)
	g.lib.Outside.RecordingStarts = g.lib.recorder.isStarting() && !g.debug.muted
	g.lib.BeginTick()
	g.runSystems(BeforeScripts)
	if g.options.debugger != nil {
		(*target)(g).beforeScripts()
	}
	timer.lap(&timer.Input)

	w.BeginTick()
	g.lib.BeforeScripts(w.PlanScripts())
	w.RunScripts(g.lib.Meanwhile)
	g.lib.AfterScripts()
	timer.lap(&timer.Scripts)

	if !g.debug.muted {
		g.deliver()
	}
	timer.lap(&timer.Triggers)

	g.lib.Move()
	timer.lap(&timer.Movement)

	g.lib.Collide()
	g.runSystems(AfterMovement)
	timer.lap(&timer.Collisions)

	w.EndTick()
	g.lib.AfterTick()
	g.runSystems(AfterTick)
	timer.lap(&timer.Spawns)

	if !g.debug.muted {
		g.tellFaults()
	}
	whole = true
}

// endStep also runs if a system panics, so that a host which recovers has a usable game.
func (g *Game) endStep(whole bool) {
	g.world.EndTick()
	g.world.Frame++
	if g.stepping = false; whole {
		g.lib.FinishSlots((*slots)(g))
	}
	g.lib.Outside.Replaying = false
	if !g.debug.muted {
		g.lib.recorder.stepped()
	}
}

func (g *Game) runSystems(stage Stage) {
	if g.debug.muted {
		return
	}
	for _, run := range g.options.systems[stage] {
		run(g)
	}
}

// Timings is how long each phase of a tick took. Input, Collisions and Spawns
// include the systems that follow them.
type Timings struct {
	Input, Scripts, Triggers, Movement, Collisions, Spawns time.Duration
}

// Timings returns those of the last tick. Ticks are timed only from its first call on.
func (g *Game) Timings() Timings {
	g.timer.on = true
	return g.timer.Timings
}

type timer struct {
	Timings
	on   bool
	last time.Time
}

func (t *timer) start() {
	if t.on {
		t.last = time.Now()
	}
}

func (t *timer) lap(phase *time.Duration) {
	if !t.last.IsZero() {
		now := time.Now()
		*phase, t.last = now.Sub(t.last), now
	}
}
