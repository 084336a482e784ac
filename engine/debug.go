package engine

import (
	"errors"
	"iter"
	"slices"
	"unsafe"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/engine/debuggee"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/text/textfile"
	"github.com/tapir/tapir/internal/vm/machine"
)

var errDebugged = errors.New("a debugger changed the game")

func init() {
	debuggee.Option = func(d debuggee.Debugger) any { return optionFunc(func(o *options) { o.debugger = d }) }
	debuggee.Of = func(game any) (debuggee.Target, debuggee.Debugger) {
		g := game.(*Game)
		return (*target)(g), g.options.debugger
	}
}

// debugState is what a game keeps for its debugger.
type debugState struct {
	// muted is set while a tick must reach nothing outside the world. log then holds the real one.
	muted bool
	log   systems.Log
	tick  *debuggedTick
}

func (g *Game) attachDebugger() error {
	g.world.Debugger = g.options.debugger
	g.lib.ReadEverything()
	return g.options.debugger.Attach((*target)(g))
}

// tellDebugger is for a change to the world between ticks. It does nothing if there is none.
func (g *Game) tellDebugger(tell func(debuggee.Debugger)) {
	if g.options.debugger != nil {
		g.lib.ReadEverything()
		tell(g.options.debugger)
	}
}

// target is a game as a [debuggee.Target].
type target Game

func (g *target) Scripts() (all []*compiler.Result) {
	for _, s := range g.catalog.Scripts {
		all = append(all, s.Result)
	}
	return all
}

func (g *target) ReadSource(name string) (string, error) {
	return textfile.Read(g.files, name, syntax.MaxFileSize)
}

func (g *target) Frame() int64 { return g.world.Frame }

func (g *target) Entities() iter.Seq[ecs.Entity] {
	return func(yield func(ecs.Entity) bool) {
		for _, table := range g.world.Store.Tables {
			if template := g.catalog.TemplateOf(table); template == nil || template.Script == nil {
				continue
			}
			for _, e := range table.Entities {
				if e.Generation != 0 && !yield(e) {
					return
				}
			}
		}
	}
}

func (g *target) Look(e ecs.Entity) (seen debuggee.Scripted, found bool) {
	if seen.Instance, seen.Row = g.world.Look(e); seen.Instance == nil {
		return seen, false
	}
	seen.Prefab = g.world.Template(e).Origin
	return seen, true
}

func (g *target) Unpack(e ecs.Entity) { g.world.Unpack(e) }

func (g *target) Running(row int) ecs.Entity { return g.world.Running(row) }

func (g *target) Shared() []debuggee.Shared { return g.lib.AllShared() }

func (g *target) SetShared(name string, of *types.Type, value types.Value) error {
	return g.lib.SetSharedTo(name, of, value)
}

func (g *target) Reader(declared *bytecode.Extern) (func(ecs.Entity, *machine.Call) error, error) {
	if !library.OnlyReads(declared) {
		return nil, debuggee.ErrNotAReader
	}
	extern, wrong := g.options.host.LibraryExterns[declared.Name].Bind(declared)
	if wrong != nil {
		return nil, wrong
	}
	return func(e ecs.Entity, call *machine.Call) error { return g.world.CallAs(e, extern, call) }, nil
}

func (g *target) Diverge() { g.lib.recorder.stop(errDebugged) }

func (g *target) Mute(muted bool) {
	tick, outside := g.debug.tick, &g.lib.Outside
	if outside.Replaying = muted || tick.fromReplay; !outside.Replaying {
		outside.Answers = outside.Answers[:tick.earlyAnswers]
	}
	g.setMuted(muted)
}

func (g *target) setMuted(muted bool) {
	if muted != g.debug.muted {
		g.debug.muted, g.debug.log, g.world.Log = muted, g.world.Log, g.debug.log
	}
	if !muted {
		g.debug.log = systems.Log{}
	}
}

// playerState is what lasts between ticks and is no part of the world.
type playerState struct {
	input       library.Input
	pointerDown bool
	window      library.Window
}

func (g *target) player() playerState {
	return playerState{g.lib.Input, g.lib.PointerDown, g.lib.Window}
}

func (g *target) setPlayer(p *playerState) {
	g.lib.Input, g.lib.PointerDown, g.lib.Window = p.input, p.pointerDown, p.window
}

type debuggedTick struct {
	game   *target
	player playerState
	// answers has those from before the scripts first, and earlyAnswers counts them.
	answers                []library.Answer
	earlyAnswers           int
	fromReplay, firstRules bool
}

func (g *target) newTick(fromReplay bool, answers []library.Answer) *debuggedTick {
	return &debuggedTick{game: g, player: g.player(), answers: answers, fromReplay: fromReplay, firstRules: g.lib.Outside.FirstRules}
}

func (t *debuggedTick) FromReplay() bool { return t.fromReplay }

func (t *debuggedTick) Bytes() int {
	total := int(unsafe.Sizeof(*t))
	for _, a := range t.answers {
		total += int(unsafe.Sizeof(a)) + cap(a.Data)
	}
	return total
}

func (t *debuggedTick) Run(again bool) {
	g := t.game
	g.setPlayer(&t.player)
	g.debug.tick, g.lib.Outside.FirstRules = t, t.firstRules
	g.setMuted(again)
	defer g.setMuted(false)
	(*Game)(g).tick(again || t.fromReplay, t.answers)
	if !g.debug.muted {
		t.answers = slices.Clone(g.lib.Outside.Answers)
	}
}

// beforeScripts keeps the input so far, since the debugger may leave the tick unfinished.
func (g *target) beforeScripts() {
	if t := g.debug.tick; !g.lib.Outside.Replaying {
		t.answers, t.earlyAnswers = slices.Clone(g.lib.Outside.Answers), len(g.lib.Outside.Answers)
	}
	if len(g.options.systems[BeforeScripts]) > 0 {
		g.options.debugger.SystemsRan()
	}
}

// debugSnapshot leaves a recording alone, which goes on once the debugger is back in the present.
type debugSnapshot struct {
	game   *target
	world  systems.Snapshot
	state  library.State
	player playerState
}

func (g *target) Snapshot() debuggee.Snapshot {
	s := &debugSnapshot{game: g, player: g.player()}
	g.world.Capture(&s.world)
	g.lib.Capture(&s.state)
	return s
}

func (s *debugSnapshot) Restore() {
	if err := s.game.world.Restore(&s.world); err != nil {
		panic(err) // the debugger is told of every reload
	}
	s.game.lib.Restore(&s.state)
	s.game.setPlayer(&s.player)
}

// Bytes allows for what the counts leave out: spare capacity, heaps and the tables' own parts.
func (s *debugSnapshot) Bytes() int {
	const fixedBytes = 32 << 10
	return fixedBytes + 2*(s.world.Bytes+s.state.Bytes())
}
