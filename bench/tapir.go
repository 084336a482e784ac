package main

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/vm/fix"
)

// tapirWorld is a whole game, with properties in components and every limit on.
type tapirWorld struct {
	inProcess
	game     *engine.Game
	entities []ecs.Entity
}

func newTapir(work workload) (world, error) { return newTapirWorld(work, false) }

func newNative(work workload) (world, error) { return newTapirWorld(work, true) }

func newTapirWorld(work workload, native bool) (world, error) {
	game, err := loadScript(script(work.name+".tapir"), native)
	return &tapirWorld{game: game}, err
}

func (w *tapirWorld) populate(entities int) (err error) {
	w.entities = make([]ecs.Entity, entities)
	for i := 0; i < entities && err == nil; i++ {
		w.entities[i], err = w.game.Spawn("entity")
	}
	return err
}

func (w *tapirWorld) run(ticks int) error {
	for range ticks {
		w.game.Step()
	}
	if faults := w.game.Faults(); len(faults) > 0 {
		return faults[0]
	}
	return nil
}

func (w *tapirWorld) mean(field string) (mean float64, err error) {
	for _, e := range w.entities {
		value, err := w.field(e, field)
		if err != nil {
			return 0, err
		}
		mean += value / float64(len(w.entities))
	}
	return mean, nil
}

func (w *tapirWorld) field(e ecs.Entity, name string) (float64, error) {
	switch name {
	case "x", "y":
		value, err := engine.Property[fix.Fix](w.game, e, name)
		return value.Float64(), err
	case "visible":
		value, err := engine.Property[bool](w.game, e, name)
		return number(value), err
	default:
		value, err := engine.Property[int32](w.game, e, name)
		return float64(value), err
	}
}
