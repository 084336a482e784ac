package bind

import (
	"fmt"
	"reflect"
	"slices"
	"unsafe"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/types"
)

// Typed is a value with its type. As the Go type of a [Param] or a [Result] it
// matches any Tapir type, and shares the call's memory.
type Typed struct {
	types.Value
	Type *types.Type
}

// Rest is the Go type of a last [Param] that takes all further arguments.
type Rest struct {
	// all is the whole of the call's arguments, in which Fields have their offsets.
	all    *types.Value
	Fields []types.Field
}

// At returns one of the arguments.
func (r Rest) At(i int) Typed {
	field := r.Fields[i]
	return Typed{r.all.Part(field.Offset, field.Type), field.Type}
}

// form is how a Go value is moved. The first three need no walk of a Layout.
type form uint8

const (
	sameWords form = iota // Go holds the very words, in order
	oneString
	oneBool
	byLayout
	asTyped
	asRest
)

func formOf(goType reflect.Type, t *types.Type) (form, Layout, *Mismatch) {
	if goType == reflect.TypeFor[Typed]() {
		return asTyped, nil, nil
	}
	layout, wrong := Match(goType, t)
	switch {
	case wrong != nil:
		return 0, nil, wrong
	case goType.Kind() == reflect.String && t.Kind == types.KindString:
		return oneString, nil, nil
	case goType.Kind() == reflect.Bool:
		return oneBool, nil, nil
	case layout.isPacked(goType):
		return sameWords, nil, nil
	}
	return byLayout, layout, nil
}

// isPacked reports whether the Go value is the Tapir value's words and nothing else.
func (l Layout) isPacked(goType reflect.Type) bool {
	for i, place := range l {
		if place.Kind != KindWord || place.Offset != uintptr(4*i) {
			return false
		}
	}
	return len(l) > 0 && goType.Size() == uintptr(4*len(l))
}

// alwaysFits reports whether Append and Store can't fail.
func (l Layout) alwaysFits() bool {
	return !slices.ContainsFunc(l, func(p Place) bool {
		return p.Kind == KindConverted || p.Kind == KindCollection && (!p.collection.key.alwaysFits() || !p.collection.elem.alwaysFits())
	})
}

// Param reads one argument of a call as a T.
type Param[T any] struct {
	form   form
	offset int32
	// fields begins with the parameter's own.
	fields []types.Field
	layout Layout
}

// Params matches a tuple of parameters with those of a Go function, one [Next] for each.
type Params struct {
	left  []types.Field
	taken int
	wrong *Mismatch
}

// ParamsOf starts on the parameters in a tuple.
func ParamsOf(tuple *types.Type) *Params { return &Params{left: tuple.Fields} }

// Next matches T with the next parameter. It must not be used unless [Params.End] returns nil.
func Next[T any](params *Params) *Param[T] {
	p := &Param[T]{fields: params.left}
	params.taken++
	switch goType := reflect.TypeFor[T](); {
	case params.wrong != nil:
	case goType == reflect.TypeFor[Rest]():
		p.form, params.left = asRest, nil
	case len(params.left) == 0:
		params.wrong = &Mismatch{Message: fmt.Sprintf("Go has a parameter %d, of type %v, but the script has none", params.taken, goType)}
	default:
		var wrong *Mismatch
		p.form, p.layout, wrong = formOf(goType, p.fields[0].Type)
		if wrong == nil && !p.layout.alwaysFits() {
			wrong = &Mismatch{Message: fmt.Sprintf("Go's %v can't hold every `%v`", goType, p.fields[0].Type)}
		}
		if wrong != nil {
			params.wrong = wrong.within(fmt.Sprintf("parameter %d", params.taken))
		}
		p.offset, params.left = p.fields[0].Offset, params.left[1:]
	}
	return p
}

// End returns the first mismatch, counting a parameter that is left over as one.
func (params *Params) End() *Mismatch {
	if params.wrong == nil && len(params.left) > 0 {
		return &Mismatch{Message: fmt.Sprintf("the script has a parameter %d, of type `%v`, but Go has none", params.taken+1, params.left[0].Type)}
	}
	return params.wrong
}

// Get returns the argument from among all those of a call.
func (p *Param[T]) Get(args *types.Value) (to T) {
	switch p.form {
	case sameWords:
		return *(*T)(unsafe.Pointer(&args.Words[p.offset]))
	case oneString:
		*(*string)(unsafe.Pointer(&to)) = args.Text(args.Words[p.offset])
	case oneBool:
		*(*bool)(unsafe.Pointer(&to)) = args.Words[p.offset] != 0
	default:
		p.store(unsafe.Pointer(&to), args)
	}
	return to
}

// IsPlain reports whether [Param.Plain] can read it.
func (p *Param[T]) IsPlain() bool { return p.form == sameWords || p.form == oneBool }

// Plain is Get from the words alone.
func (p *Param[T]) Plain(words []int32) (to T) {
	if p.form == sameWords {
		return *(*T)(unsafe.Pointer(&words[p.offset]))
	}
	*(*bool)(unsafe.Pointer(&to)) = words[p.offset] != 0
	return to
}

func (p *Param[T]) store(to unsafe.Pointer, args *types.Value) {
	switch p.form {
	case asRest:
		*(*Rest)(to) = Rest{args, p.fields}
	case asTyped:
		*(*Typed)(to) = Rest{args, p.fields}.At(0)
	default:
		_ = p.layout.Store(to, args.Part(p.offset, p.fields[0].Type)) // Next saw that it always fits
	}
}

// Result writes a T as the result of a call.
type Result[T any] struct {
	form   form
	layout Layout
}

// NewResult matches T against the type of a result, as [Match] does.
func NewResult[T any](t *types.Type) (*Result[T], *Mismatch) {
	form, layout, wrong := formOf(reflect.TypeFor[T](), t)
	if wrong == nil && !layout.alwaysFits() {
		wrong = &Mismatch{Message: fmt.Sprintf("`%v` can't hold every %v", t, reflect.TypeFor[T]())}
	}
	if wrong != nil {
		return nil, wrong.within("the result")
	}
	return &Result[T]{form, layout}, nil
}

// Put fills in results, which must hold the zero of the result's type. A [Typed]
// must be of that type, or have none to leave the zero.
func (r *Result[T]) Put(results *types.Value, from T) {
	switch r.form {
	case sameWords:
		*(*T)(unsafe.Pointer(&results.Words[0])) = from
	case oneString:
		results.Words[0] = results.Intern(*(*string)(unsafe.Pointer(&from)))
	case oneBool:
		results.Words[0] = arith.Word(*(*bool)(unsafe.Pointer(&from)))
	case asTyped:
		if typed := (*Typed)(unsafe.Pointer(&from)); typed.Type != nil {
			results.Reset()
			results.Add(typed.Value, typed.Type)
		}
	default:
		results.Reset()
		_ = r.layout.Append(results, unsafe.Pointer(&from)) // NewResult saw that it always fits
	}
}
