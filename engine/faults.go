package engine

import (
	"fmt"
	"log"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/systems"
	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/internal/vm/convert"
	"github.com/tapir/tapir/internal/vm/machine"
	"github.com/tapir/tapir/vm"
)

// Fault is an entry of a game's log: the first fault of its kind at its place in
// a script, and how many there have been. Each ended one task and nothing else.
type Fault struct {
	vm.Fault
	// Entity is the first to have the fault, and Prefab what it was made from:
	// a prefab's name, or the file of a scene whose entry names none.
	Entity ecs.Entity
	Prefab string
	Count  int64
	// FirstFrame and LastFrame are the first and the latest tick with such a fault.
	FirstFrame, LastFrame int64
}

// Error returns the fault on one line, with its place and its count.
func (f Fault) Error() string {
	text := fmt.Sprintf("%v (%s, %v, frame %d", f.Fault, f.Prefab, f.Entity, f.FirstFrame)
	if f.Count > 1 {
		text += fmt.Sprintf("; %d times in all", f.Count)
	}
	return printable.Line(text + ")")
}

// OnFault calls tell at the end of each tick, for each entry that the tick added
// to the log. Without it, they go to the standard logger.
func OnFault(tell func(Fault)) Option {
	return optionFunc(func(o *options) {
		o.need("OnFault", tell != nil)
		o.onFault = append(o.onFault, tell)
	})
}

// Faults returns the log, oldest entry first. A reload empties it.
func (g *Game) Faults() []Fault { return describeFaults(g.world.Log.Faults) }

func describeFaults(entries []systems.Fault) (faults []Fault) {
	for i := range entries {
		f := &entries[i]
		faults = append(faults, Fault{convert.Fault[vm.Fault](&f.Fault), f.Entity, f.Prefab, f.Count, f.FirstFrame, f.LastFrame})
	}
	return faults
}

func (g *Game) tellFaults() {
	for _, notice := range g.world.Log.Notices() {
		tell(g.options.onSay, Line{Frame: g.Frame(), Entity: notice.Entity, Text: "warning: " + notice.Text})
	}
	for _, fault := range describeFaults(g.world.Log.News()) {
		tell(g.options.onFault, fault)
		if stack := fault.GoStack(); stack != "" && len(g.options.onFault) == 0 {
			log.Print(stack)
		}
	}
}

// Line is what one `say` wrote.
type Line struct {
	Frame  int64
	Entity ecs.Entity
	// File and Line are those of the `say`. File is empty for the engine's own notes, as of lines or events left out.
	File string
	Line int
	// Text may hold any character.
	Text string
}

// String returns the line with its place, safe to print on a terminal.
func (l Line) String() string {
	if l.File == "" {
		return printable.Line(l.Text)
	}
	return printable.Line(fmt.Sprintf("%s:%d: %s", l.File, l.Line, l.Text))
}

// OnSay calls hear for each line that scripts say, before the tick's triggers are
// handled. Without it, they go to the standard logger.
func OnSay(hear func(Line)) Option {
	return optionFunc(func(o *options) {
		o.need("OnSay", hear != nil)
		o.onSay = append(o.onSay, hear)
	})
}

func (g *Game) deliver() {
	dropped := g.world.RouteTriggers(func(e ecs.Entity, said *machine.Line) {
		tell(g.options.onSay, Line{g.Frame(), e, said.At.File.Name, said.At.Line(), string(said.Text)})
	})
	if dropped > 0 {
		tell(g.options.onSay, Line{Frame: g.Frame(), Text: fmt.Sprintf("(%d more lines were said in this tick)", dropped)})
	}
}

func tell[News Fault | Line](listeners []func(News), news News) {
	if len(listeners) == 0 {
		log.Print(news)
	}
	for _, listen := range listeners {
		listen(news)
	}
}
