package lower

import (
	"slices"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/script/tree"
	"github.com/tapir/tapir/internal/text/source"
)

// item is an element of a list or a value of a map, not yet looked up. A path is
// followed only when it is read or stored to, since computing a later key or the
// right side may change what it leads to.
type item struct {
	collection access
	key        ir.Value
	at         source.Span
}

// item narrows a list or map to one element.
func (l *lowerer) item(collection access, e *tree.Index) access {
	key := l.subscript(&collection, e)
	return access{Value: ir.Value{Type: e.Type, InMemory: true}, in: &item{collection, key, e.At}, isHeld: true}
}

// leadsToItem reports whether the links that come next, from the last, are a path into a list or map.
func leadsToItem(chain []tree.Expr) bool {
	for _, e := range slices.Backward(chain) {
		switch e := e.(type) {
		case *tree.Field:
		case *tree.Index:
			if e.X.Info().Type.IsCollection() {
				return true
			}
		default:
			return false
		}
	}
	return false
}

// follow returns the list or map, the key and the word offset of a. onMap reads the maps on the way.
func (l *lowerer) follow(a access, onMap bytecode.Routine) []ir.Value {
	var handle ir.Value
	if outer := a.in.collection; outer.in != nil {
		handle = l.loadItem(outer, onMap)
	} else {
		handle = l.load(outer)
	}
	place, offset := l.locate(a)
	switch {
	case len(a.indices) == 0:
		offset = ir.Constant(place.Offset)
	case place.Offset != 0:
		offset = l.arith(arith.Add, offset, ir.Constant(place.Offset))
	}
	l.at(a.in.at)
	return []ir.Value{handle, a.in.key, scalar(types.Int, offset)}
}

func (l *lowerer) loadItem(a access, onMap bytecode.Routine) ir.Value {
	read := bytecode.ListGet
	if a.in.collection.Type.Kind == types.KindMap {
		read = onMap
	}
	return l.routine(read, a.Type, l.follow(a, onMap)...)
}

func (l *lowerer) storeItem(a access, value ir.Value) {
	write := bytecode.ListSet
	if a.in.collection.Type.Kind == types.KindMap {
		write = bytecode.MapSet
	}
	value.Type = a.Type // a task<T> may be stored as a task
	l.routine(write, types.None, append(l.follow(a, bytecode.MapReach), value)...)
}
