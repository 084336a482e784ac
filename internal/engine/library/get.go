package library

import (
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/vm/fix"
)

const getName = "entity.get"

// chooseCopies has just the properties copied that some script gets: all of them, if it works out a name.
func (rt *Runtime) chooseCopies() {
	var paths []string
	all := false
	for _, script := range rt.catalog.Scripts {
		for _, call := range script.LibraryCalls {
			if call.Name == getName {
				path, isWritten := literal(call.Args[1])
				paths, all = append(paths, path), all || !isWritten
			}
		}
	}
	rt.properties.Choose(&rt.catalog.Set, paths, all)
}

func getProperty(c call, e ecs.Entity, name string, fallback bind.Typed) (bind.Typed, error) {
	p := c.world.Property(e, name)
	if p == nil || !fits(p.Type, fallback.Type) {
		return fallback, nil
	}
	value := &c.buffer().answers.value
	value.Reset()
	if err := c.properties.Append(value, c.world, e, p); err != nil {
		return fallback, err
	}
	if p.Type.Kind == types.KindInt && fallback.Type.Kind == types.KindFix {
		value.Words[0] = int32(fix.FromInt(value.Words[0]))
	}
	c.Steps += int64((len(value.Words) + len(value.Items)) / effortInStep)
	return bind.Typed{Value: *value, Type: fallback.Type}, nil
}
