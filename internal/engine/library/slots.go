package library

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/engine/storage"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

const (
	loadedEvent, failedEvent = "on_loaded", "on_save_failed"
	// slotSteps is what saving, loading or deleting counts for, and hasSaveSteps what asking does.
	slotSteps, hasSaveSteps = 10_000, 200
)

type slotAction uint8

const (
	saveSlot slotAction = iota
	loadSlot
	deleteSlot
)

type slotRequest struct {
	action slotAction
	slot   string
	caller ecs.Entity
}

func slotFunction(action slotAction) function {
	check := does1(func(c call, slot string) error {
		c.Steps += slotSteps
		return checkName(slot)
	})
	return does1(func(c call, slot string) error {
		c.Files.slotRequests = append(c.Files.slotRequests, slotRequest{action, slot, c.Entity()})
		return nil
	}).deferredIf(check)
}

func hasSave(c call, slot string) (bool, error) {
	c.Steps += hasSaveSteps
	return len(slot) <= storage.MaxNameBytes && known.of(c.Runtime).HasSlot(slot), nil
}

// Saver is the game, which alone can save and load the whole of itself.
type Saver interface {
	// SaveSlot returns a saved game's file, and LoadSlot leaves the world untouched if it fails.
	SaveSlot() ([]byte, error)
	LoadSlot(file []byte) error
}

// FinishSlots does what the tick that has just ended asked of slots, in entity
// order. Every save is of the world before any load, and only the last load counts.
func (rt *Runtime) FinishSlots(game Saver) {
	files, requests := rt.Files.Storage, rt.Files.slotRequests
	if len(requests) == 0 {
		return
	}
	rt.Files.slotRequests = requests[:0]
	last := -1
	for i, request := range requests {
		if request.action == loadSlot {
			last = i
		}
	}
	file := rt.Outside.Ask("slot", func() []byte { return rt.useSlots(requests, last, game) })
	if last < 0 || len(file) == 0 {
		return
	}
	err := game.LoadSlot(file)
	if err == nil {
		rt.greetLoaded()
	} else if load := requests[last]; !rt.Outside.Replaying {
		if errors.Is(err, wire.ErrDamaged) {
			err = files.SetAside(load.slot, err)
		}
		files.Fail(storage.SlotError("load", load.slot, err), load.caller)
	}
}

// useSlots returns the file for the request to load that has an index, if it can be read.
func (rt *Runtime) useSlots(requests []slotRequest, load int, game Saver) (toLoad []byte) {
	files := rt.Files.Storage
	var save []byte
	var saveErr error
	for i, request := range requests {
		if request.action == saveSlot && save == nil && saveErr == nil {
			save, saveErr = game.SaveSlot()
		}
		switch {
		case request.action == saveSlot && saveErr != nil:
			files.Fail(storage.SlotError("save", request.slot, saveErr), request.caller)
		case request.action == saveSlot:
			files.Save(request.slot, save, request.caller)
		case request.action == deleteSlot:
			files.Delete(request.slot, request.caller)
		case i == load:
			if file, err := files.Load(request.slot); err != nil {
				files.Fail(storage.SlotError("load", request.slot, err), request.caller)
			} else {
				toLoad = file
			}
		}
	}
	return toLoad
}

// greetLoaded passes over a handler with parameters, which is the script's own.
func (rt *Runtime) greetLoaded() {
	var everyone []ecs.Entity
	for _, table := range rt.world.Store.Tables {
		for _, e := range table.Entities[:table.Len()] {
			everyone = append(everyone, ecs.Entity(e))
		}
	}
	for _, e := range everyone {
		if handler := rt.world.Event(e, loadedEvent); handler != nil && suitsSlots(handler.Func) {
			rt.world.ReportRefusal(e, handler, rt.world.Send(e, handler, types.Value{}))
		}
	}
}

// takeFailures returns the reasons that callers are to hear, as a replay holds them.
func (rt *Runtime) takeFailures() []byte {
	var w wire.Writer
	for _, failure := range rt.Files.Failures() {
		rt.Files.OnError(failure.Err)
		for _, caller := range failure.Callers {
			writeInts(&w, caller.Index, caller.Generation)
			w.Text(strings.ToValidUTF8(failure.Err.Error(), "?"))
		}
	}
	return w.Data
}

func (rt *Runtime) tellSlotFailures(failures []byte) {
	if len(failures) == 0 {
		return
	}
	for r := wire.NewReader(failures); r.Len() > 0; {
		caller, reason := ecs.Entity{Index: int32(r.Int(0, math.MaxInt32)), Generation: r.Int32()}, r.Text()
		// After a load, the handle may be that of an entity which never asked.
		if handler := rt.world.Event(caller, failedEvent); handler != nil && usesSlots(rt.world.Template(caller).Script.Program) {
			var args types.Value
			args.Words = []int32{args.Intern(reason)}
			rt.world.ReportRefusal(caller, handler, rt.world.Send(caller, handler, args.Part(0, handler.Params)))
		}
	}
}

func usesSlots(program *bytecode.Program) bool {
	return slices.ContainsFunc(program.Externs, func(e bytecode.Extern) bool {
		return e.InLibrary && slices.Contains([]string{"save_game", "load_game", "has_save", "delete_save"}, e.Name)
	})
}

// suitsSlots reports whether one of the two handlers can take its event. Either may have no parameters.
func suitsSlots(handler *bytecode.Func) bool {
	params := handler.Params.Fields
	return len(params) == 0 || handler.Name == failedEvent && len(params) == 1 && params[0].Type.Kind == types.KindString
}

func (c *nameChecker) checkSlotHandlers(program *bytecode.Program) {
	wanted := map[string]string{loadedEvent: "no parameters", failedEvent: "the one parameter `reason: string`"}
	for _, handler := range program.Events {
		if help := wanted[handler.Name]; help != "" && !suitsSlots(handler) && usesSlots(program) && c.isNew(handler.At) {
			c.log.Errorf(handler.At, "the engine sends `%s` to a script that uses save slots", handler.Name).Helpf("give it %s", help)
		}
	}
}
