// Package debugger stops a game or a script at any statement, and moves it forwards and
// backwards in time. It knows no protocol; package debugadapter speaks for it.
//
// # Time
//
// A debug build has a trace point before each statement, and runs on one core. So a moment is a
// [position]: a tick, and how many trace points that has passed. Stopping is staying inside the call
// that reports a trace point, with the tick half done.
//
// Nothing ever runs backwards. The [history] has a snapshot every so often, and what came into
// each tick from outside. To reach an earlier position, the debugger runs the rest of the
// current tick muted, restores a snapshot, and runs the ticks from there again, muted too. To
// find a position, such as the last hit of a breakpoint, it first does the same as a [search],
// from one snapshot after another. All that happens within one call of Step, so the host
// sees only the present.
//
// A tick has its effects after its scripts have run. So one that is left half done has had none,
// and has them when it is next run to its end. That fails only for a host's externs: see calls.go.
//
// # Goroutines
//
// Everything happens on the goroutine that steps the target. Others use [Debugger.Do].
package debugger

import (
	"errors"
	"slices"
	"time"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/engine/debuggee"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Options describe the program around the target.
type Options struct {
	// HostChanges says that Go code may change the world at any time, so that every tick needs a snapshot.
	HostChanges bool
	// Reloads says that an edited script will be reloaded.
	Reloads bool
	// HistoryBytes bounds the history. The default is 256 MiB.
	HistoryBytes int
	// OnAttach, if set, is called once the target has loaded.
	OnAttach func()
}

// Listener hears what the debugger does of its own accord.
type Listener interface {
	Stopped(Stop)
	// Logged gets a breakpoint's message with its place, or a note with none.
	Logged(text string, at source.Span)
	// Rebound is called when a breakpoint has moved, or has begun or ceased to work.
	Rebound(*Breakpoint)
}

// Debugger serves one target. Call its own methods only from within [Debugger.Do] or a [Listener].
type Debugger struct {
	Options Options

	target   debuggee.Target
	listener Listener
	mailbox  mailbox
	window   window
	scripts  map[*bytecode.Program]*script
	// texts holds each file of the scripts as last read, and edited says that one has changed.
	texts    map[string]string
	edited   bool
	lookedAt time.Time

	history history
	// next is the number of the tick to run next, and queued holds those that are not in the history yet.
	next   int64
	queued []debuggee.Tick
	// jump, if set, is where to go on from once the running tick is over.
	jump       *segment
	replaced   bool
	terminated bool

	run run
	// at is the last point that was reached.
	at point
	motion
	breakpoints
	view
}

// run is the state of one run of a tick.
type run struct {
	*tick
	segment *segment
	// live is whether the tick will have its effects.
	live bool
	// entity is the one whose script has run last.
	entity   ecs.Entity
	scripted debuggee.Scripted
	script   *script
	calls    callState
	runner   *machine.Runner
}

// script is a program with its breakpoints.
type script struct {
	*compiler.Result
	// statements holds the addresses of the trace points before statements.
	statements []bytecode.Address
	// sites has the breakpoints at each address.
	sites [][]*site
}

var _ debuggee.Debugger = (*Debugger)(nil)

// New returns a debugger with no target and no listener.
func New(options Options) *Debugger {
	d := &Debugger{Options: options, scripts: map[*bytecode.Program]*script{}}
	d.mailbox.arrived, d.at.position = make(chan struct{}, 1), position{tick: -1}
	return d
}

// Listen starts a session.
func (d *Debugger) Listen(l Listener) { d.listener, d.stopsOnFaults = l, true }

// Detach ends a session. The target runs on, through any ticks that were gone back over.
func (d *Debugger) Detach() {
	d.listener, d.breakpoints, d.motion, d.view = nil, breakpoints{}, motion{}, view{}
	d.rebind()
}

// Terminate is Detach, except that the target runs no further: the tick is left unfinished, and Step does nothing.
func (d *Debugger) Terminate() {
	d.Detach()
	d.terminated = true
	d.muteRest()
}

// Attach implements [debuggee.Debugger].
func (d *Debugger) Attach(target debuggee.Target) (err error) {
	d.Do(func() {
		if d.target != nil {
			err = errors.New("a debugger serves one game, and this one has its game already")
			return
		}
		d.target = target
		d.takeScripts()
	})
	if err == nil && d.Options.OnAttach != nil {
		d.Options.OnAttach()
	}
	return err
}

// Reloaded implements [debuggee.Debugger].
func (d *Debugger) Reloaded() {
	d.Do(func() {
		d.history, d.trail = history{}, nil
		d.takeScripts()
	})
}

// WorldReplaced implements [debuggee.Debugger].
func (d *Debugger) WorldReplaced() { d.replaced = true }

// Expect lets breakpoints find their places in a debug build before there is a target.
func (d *Debugger) Expect(compiled *compiler.Result) {
	if d.target == nil {
		d.addScript(compiled)
	}
}

func (d *Debugger) takeScripts() {
	clear(d.scripts)
	d.texts, d.edited = map[string]string{}, false
	for _, compiled := range d.target.Scripts() {
		d.addScript(compiled)
		for _, file := range compiled.Program.Files {
			d.texts[file.Name] = file.Text
		}
	}
	d.rebind()
}

func (d *Debugger) addScript(compiled *compiler.Result) {
	s := &script{Result: compiled, sites: make([][]*site, len(compiled.Program.Code))}
	for pc, instr := range compiled.Program.Code {
		if instr.Op == bytecode.Trace && bytecode.TracePoint(instr.B) == bytecode.AtStatement {
			s.statements = append(s.statements, bytecode.Address(pc))
		}
	}
	d.scripts[compiled.Program] = s
}

// Text returns the text of one of the scripts' files, as it was compiled.
func (d *Debugger) Text(is func(name string) bool) (text string, found bool) {
	for program := range d.scripts {
		for _, file := range program.Files {
			if is(file.Name) {
				return file.Text, true
			}
		}
	}
	return "", false
}

// noticeEdits reports whether a script has been edited since it last looked.
func (d *Debugger) noticeEdits() (changed bool) {
	for name, known := range d.texts {
		if text, err := d.target.ReadSource(name); err == nil && text != known {
			d.texts[name], d.edited, changed = text, true, true
		}
	}
	return changed
}

// Edited reports, once, that a script has been edited. It is for the goroutine that steps
// the target, between ticks, and looks at the files a few times a second.
func (d *Debugger) Edited() (edited bool) {
	const interval = 250 * time.Millisecond
	d.Do(func() {
		if time.Since(d.lookedAt) >= interval {
			d.noticeEdits()
			d.lookedAt = time.Now()
		}
		edited, d.edited = d.edited, false
	})
	return edited
}

// Ticks returns how many the target has run, less those that were gone back over and will not be repeated.
func (d *Debugger) Ticks() int64 { return d.next }

// Step implements [debuggee.Debugger].
func (d *Debugger) Step(next debuggee.Tick) {
	d.mailbox.open()
	defer d.mailbox.close()
	d.queued = append(d.queued, next)
	for !d.terminated {
		switch {
		case d.jump != nil:
			d.next, d.jump = d.jump.first, nil
			d.runAgain(true)
		case d.next < d.history.end():
			d.runAgain(false)
		case len(d.queued) > 0:
			d.runNew()
		default:
			return
		}
	}
}

func (d *Debugger) runNew() {
	next := d.queued[0]
	d.queued = append(d.queued[:0], d.queued[1:]...)
	segment, tick := d.history.add(d.next, next, d.target, d.Options, d.replaced)
	d.replaced = false
	d.runTick(segment, tick, false)
}

func (d *Debugger) runAgain(jumped bool) {
	segment := d.history.segmentOf(d.next)
	if d.next == segment.first && (jumped || segment.follows == changeByHost) {
		segment.snapshot.Restore()
	}
	live := d.runTick(segment, segment.ticks[d.next-segment.first], true)
	if live || d.jump != nil {
		return
	}
	if d.next == d.history.end() && d.history.present != nil {
		d.history.present.Restore()
	}
	if d.goesForwards() && d.listener != nil {
		d.showTick()
	}
}

// runTick reports whether the tick has had its effects in this run.
func (d *Debugger) runTick(segment *segment, t *tick, again bool) (live bool) {
	d.run = run{tick: t, segment: segment, live: !again}
	d.at = point{position: position{tick: d.next}}
	d.next++
	defer func() { d.run = run{} }()
	t.Run(again)
	if !d.run.live {
		return false
	}
	t.done, segment.work = true, segment.work+d.at.index
	if d.jump != nil {
		d.history.present = d.target.Snapshot()
	}
	d.history.weigh(segment, t)
	return true
}

// SystemsRan implements [debuggee.Debugger].
func (d *Debugger) SystemsRan() {
	if t := d.run.tick; t.afterSystems != nil {
		t.afterSystems.Restore()
	} else {
		t.afterSystems = d.target.Snapshot()
	}
}

// goBackTo has the next tick be the first of a segment.
func (d *Debugger) goBackTo(s *segment) {
	if d.jump = s; !d.run.calls.reachedHost {
		d.muteRest()
	}
}

func (d *Debugger) muteRest() {
	if d.run.live {
		d.run.live = false
		d.target.Mute(true)
	}
}

func (d *Debugger) goLive() {
	if !d.run.live {
		d.run.live = true
		d.target.Mute(false)
	}
}

// dropFuture makes the moment at which the debugger stands the present.
func (d *Debugger) dropFuture() {
	if d.run.done || d.next < d.history.end() {
		d.target.Diverge()
	}
	var replayed []debuggee.Tick
	for _, t := range d.history.cutAfter(d.at.tick) {
		if t.FromReplay() {
			replayed = append(replayed, t.Tick)
		}
	}
	d.queued = slices.Concat(replayed, d.queued)
	d.run.cutAt(d.at.index, d.run.calls.next)
	d.goLive()
	d.eachFilter(func(f *filter) { f.hits.forgetAfter(d.at.position) })
}
