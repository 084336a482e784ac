package debugger

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/tapir/tapir/internal/engine/debuggee"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/machine"
)

// How much of a value is shown: on a line, and where it is asked for whole.
const shortText, longText = 200, 1 << 16

// Scope is a group of variables.
type Scope struct {
	Name      string
	IsLocals  bool
	Variables []*Value
}

// Value is a variable, the result of an expression, or a part of either. It holds until the target runs on.
type Value struct {
	Name string
	Type *types.Type
	// Expression gives it, unless that is empty.
	Expression string

	root *root
	path machine.Path
}

// root is a whole value, and where that comes from.
type root struct {
	d     *Debugger
	kind  rootKind
	frame Frame
	name  string
	of    *types.Type
	// value is a copy, made at a version of the view. With ok unset, it was too large for one.
	value   types.Value
	ok      bool
	version int
}

type rootKind uint8

const (
	computedValue rootKind = iota
	localValue
	globalValue
	propertyValue
	sharedValue
)

// Scopes returns what a frame can see. Only the locals are there even if there are none.
func (d *Debugger) Scopes(f Frame) (scopes []Scope) {
	add := func(name string, values []*Value) {
		if len(values) > 0 {
			scopes = append(scopes, Scope{Name: name, Variables: values})
		}
	}
	of := func(kind rootKind) (values []*Value) {
		for _, v := range d.variables(f, kind) {
			values = append(values, &Value{Name: v.Name, Type: v.Type, Expression: v.Name, root: &root{d: d, kind: kind, frame: f, name: v.Name, of: v.Type}})
		}
		return values
	}
	in, hasCall, _ := d.scopeOf(f)
	if hasCall {
		scopes = append(scopes, Scope{Name: "Locals", IsLocals: true, Variables: of(localValue)})
	}
	add("Properties", of(propertyValue))
	add("Globals", of(globalValue))
	var shared []*Value
	for _, s := range d.target.Shared() {
		text := s.Getter + "(" + string(stringValue(s.Name).Append(nil, types.String)) + ")"
		shared = append(shared, &Value{Name: s.Name, Type: s.Type, Expression: text, root: &root{d: d, kind: sharedValue, frame: f, name: s.Name, of: s.Type}})
	}
	add("Shared", shared)
	moment := []*Value{d.computed(tickName, types.Int, intValue(int32(d.target.Frame())))}
	if in.Instance != nil && !in.Alone {
		moment = append(moment, d.computed(prefabName, types.String, stringValue(in.Prefab)))
	}
	add("Debugger", append(moment, d.computed("history", types.String, stringValue(d.HistoryReach()))))
	return scopes
}

func (d *Debugger) computed(name string, of *types.Type, value types.Value) *Value {
	return &Value{Name: name, Type: of, root: &root{d: d, of: of, value: value, ok: true}}
}

func (d *Debugger) variables(f Frame, kind rootKind) (all []machine.Variable) {
	in, hasCall, found := d.scopeOf(f)
	switch {
	case !found:
	case kind == localValue && hasCall:
		return in.call.Locals()
	case kind == globalValue:
		for i := range in.Instance.Program().Globals {
			all = append(all, in.Instance.GlobalVariable(&in.Instance.Program().Globals[i]))
		}
	case kind == propertyValue:
		for i := range in.Instance.Program().Properties {
			all = append(all, in.Instance.PropertyVariable(&in.Instance.Program().Properties[i], in.Row))
		}
	}
	return all
}

func (d *Debugger) shared(name string) (value debuggee.Shared, found bool) {
	for _, value := range d.target.Shared() {
		if value.Name == name {
			return value, true
		}
	}
	return value, false
}

// variable finds it afresh, so it also works when a tick is run again.
func (r *root) variable() machine.Variable {
	all := r.d.variables(r.frame, r.kind)
	return all[slices.IndexFunc(all, func(v machine.Variable) bool { return v.Name == r.name })]
}

func (r *root) get() (types.Value, bool) {
	switch {
	case r.kind == computedValue || r.version == r.d.version:
	case r.kind == sharedValue:
		var shared debuggee.Shared
		shared, r.ok = r.d.shared(r.name)
		r.value = shared.Value
	default:
		r.value, r.ok = r.variable().Get()
	}
	r.version = r.d.version
	return r.value, r.ok
}

// partCount returns the number of fields, elements or entries.
func partCount(value types.Value, t *types.Type) int {
	switch {
	case t.IsCollection():
		return value.Len(value.Words[0])
	case t.Kind == types.KindArray:
		return int(t.Len)
	default:
		return len(t.Fields)
	}
}

func partOf(value types.Value, t *types.Type, i int) (types.Value, *types.Type) {
	switch {
	case t.IsCollection():
		return value.Elem(value.Words[0], t, i), t.Elem
	case t.Kind == types.KindArray:
		return value.Part(int32(i)*t.Elem.Words, t.Elem), t.Elem
	default:
		return value.Part(t.Fields[i].Offset, t.Fields[i].Type), t.Fields[i].Type
	}
}

// get fails for a value that is too large, and for a part of a list or map that has since been set to a shorter one.
func (v *Value) get() (value types.Value, ok bool) {
	value, ok = v.root.get()
	t := v.root.of
	for _, i := range v.path {
		if !ok || int(i) >= partCount(value, t) {
			return value, false
		}
		value, t = partOf(value, t, int(i))
	}
	return value, ok
}

// Text returns the value as `say` would write it within a list, cut to a line unless whole.
func (v *Value) Text(whole bool) string {
	limit := shortText
	if whole {
		limit = longText
	}
	value, ok := v.get()
	switch {
	case ok:
		return value.Abridged(v.Type, limit)
	case len(v.path) == 0 && (v.root.kind == localValue || v.root.kind == globalValue):
		return v.root.variable().Show(limit)
	default:
		return "<can't be shown>"
	}
}

// PartCount returns how many parts it unfolds into, and whether those are elements or entries, and not fields.
func (v *Value) PartCount() (count int, areItems bool) {
	if value, ok := v.get(); ok {
		count = partCount(value, v.Type)
	}
	return count, v.Type.Kind != types.KindStruct
}

// Parts returns up to count parts from start on.
func (v *Value) Parts(start, count int) (parts []*Value) {
	value, _ := v.get()
	all, _ := v.PartCount()
	for i := start; i < all && i-start < count; i++ {
		part := &Value{root: v.root, path: append(slices.Clip(v.path), int32(i))}
		_, part.Type = partOf(value, v.Type, i)
		var step string
		switch v.Type.Kind {
		case types.KindStruct:
			part.Name, step = v.Type.Fields[i].Name, "."+v.Type.Fields[i].Name
		case types.KindMap:
			key := value.Key(value.Words[0], v.Type, i).Abridged(v.Type.Key, longText)
			if part.Name = "[" + key + "]"; v.Type.Key.Kind == types.KindEnum {
				key = v.Type.Key.Name + "." + key
			}
			step = "[" + key + "]"
		default:
			part.Name = "[" + strconv.Itoa(i) + "]"
			step = part.Name
		}
		if v.Expression != "" {
			part.Expression = v.Expression + step
		}
		parts = append(parts, part)
	}
	return parts
}

// Find returns the variable, or the part of one, that has an Expression, or nil.
func (d *Debugger) Find(f Frame, text string) *Value {
	text = strings.TrimSpace(text)
	var candidates []*Value
	for _, s := range d.Scopes(f) {
		candidates = append(candidates, s.Variables...)
	}
	for {
		i := slices.IndexFunc(candidates, func(v *Value) bool { return v.Expression != "" && isWithin(text, v.Expression) })
		if i < 0 {
			return nil
		}
		if candidates[i].Expression == text {
			return candidates[i]
		}
		count, _ := candidates[i].PartCount()
		candidates = candidates[i].Parts(0, count)
	}
}

// Evaluate computes an expression as if it stood where a frame does. It changes nothing.
func (d *Debugger) Evaluate(f Frame, text string) (*Value, error) {
	if found := d.Find(f, text); found != nil {
		return found, nil
	}
	value, of, err := d.compute(f, text, nil)
	if err != nil {
		return nil, err
	}
	return d.computed(text, of, value), nil
}

func (d *Debugger) compute(f Frame, text string, want *types.Type) (value types.Value, of *types.Type, err error) {
	in, hasCall, found := d.scopeOf(f)
	if !found {
		return value, nil, errors.New("an expression needs a script to stand in: choose a thread that has one")
	}
	var locals []bytecode.Local
	if hasCall {
		locals = in.call.Func().LocalsAt(in.call.PC)
	}
	e, err := d.compile(d.scripts[in.Instance.Program()], locals, text, want)
	if err != nil {
		return value, nil, err
	}
	value, err = d.evaluate(e, in)
	return value, e.Type, err
}

// Set gives v the value of an expression. What had happened after this moment will not be repeated.
func (d *Debugger) Set(v *Value, text string) error {
	r, want := v.root, v.Type
	if _, ok := v.get(); r.kind == computedValue || !ok && len(v.path) > 0 {
		return errors.New("this is a copy, and no variable of the game")
	}
	if r.kind == sharedValue && want.Kind == types.KindStruct {
		want = nil // the script has its own
	}
	if v.Type.Kind == types.KindEnum && slices.Contains(v.Type.Members, strings.TrimSpace(text)) {
		text = v.Type.Name + "." + strings.TrimSpace(text) // as it is shown
	}
	value, of, err := d.compute(r.frame, text, want)
	if err != nil {
		return err
	}
	if of.String() != v.Type.String() {
		return fmt.Errorf("this must be a `%v`, but is a `%v`", v.Type, of)
	}
	apply := func() error {
		d.target.Unpack(r.frame.Thread.Entity)
		return r.variable().Set(v.path, value)
	}
	if r.kind == sharedValue {
		whole, _ := r.get()
		if len(v.path) > 0 {
			whole = whole.Clone()
			whole.Words[v.path[0]], value = value.Words[0], whole
		}
		apply = func() error { return d.target.SetShared(r.name, r.of, value) }
	}
	if err := apply(); err != nil {
		return err
	}
	d.dropFuture()
	d.target.Diverge()
	d.run.edits = append(d.run.edits, edit{d.at.index, apply})
	d.version++
	d.window.refresh()
	return nil
}
