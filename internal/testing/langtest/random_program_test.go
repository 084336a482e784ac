package langtest

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tapir/tapir/internal/lang/types"
)

func TestRandomProgramsDoWhatTheirModelDoes(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		g := generate(seed, noEdit)
		want, frames := g.predict()
		if frames > maxModelFrames {
			t.Skip("the program runs too long")
		}
		run := scenario{builds: map[int]build{0: compileText(t, g.text())}, frames: frames + 2}
		for _, how := range styles(randomFrames(seed)) {
			want.requireSameOutput(t, run.play(t, how), how)
		}
	})
}

func TestRandomEditsReloadAlikeWithAndWithoutOptimising(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 0))
		first := generate(seed, noEdit)
		second := generate(seed, r.IntN(first.parts))
		_, framesBefore := first.predict()
		_, framesAfter := second.predict()
		if max(framesBefore, framesAfter) > maxModelFrames {
			t.Skip("the program runs too long")
		}
		before, after := compileText(t, first.text()), compileText(t, second.text())
		edit := 1 + r.IntN(framesBefore+1)
		run := scenario{builds: map[int]build{0: before, edit: after, edit + 1 + r.IntN(5): before}, frames: edit + 15}
		ways := styles(randomFrames(seed))
		want := run.play(t, ways[0])
		for _, how := range ways[1:] {
			want.requireSameOutput(t, run.play(t, how), how)
		}
	})
}

// generator writes a random well-typed program, one statement to a line. Beside
// each piece of text it builds a Go closure that does the same.
type generator struct {
	*rand.Rand
	*heap
	seed uint64
	// Each declaration is a part with a random stream of its own, so that one can be edited alone.
	parts, edited int

	lines []string
	depth int
	types []*types.Type
	enum  *types.Type
	// usualKeys holds those that every new map of a type has.
	usualKeys map[*types.Type][]expression
	shared    []*variable
	functions []*function
	main      []*function

	// Of the function being written:
	current *function
	locals  []*variable
	names   int
	inLoop  bool
	mayWait bool
}

const noEdit = -1

type variable struct {
	name   string
	typ    *types.Type
	shared bool
	// first is a shared variable's first value.
	first value
}

type function struct {
	name    string
	form    callForm
	params  []*variable
	results []*types.Type
	waits   bool
	body    statement
}

type callForm int

const (
	plainCall callForm = iota
	methodCall
	operatorCall
)

var int2 = structOf("int2", types.Field{Name: "x", Type: types.Int}, types.Field{Name: "y", Type: types.Int})

// A box is a channel that always holds one int, which is its word in the model.
// Making one also makes enough garbage for a collection, at any point of any expression.
var box = types.ChannelOf(types.Int)

const prelude = `global clock = 0; global fuel = 6;` +
	`fn box(n: int) -> channel<int> { send(channel<[int; 2000]>(1), [n; 2000]); var b = channel<int>(1); send(b, n); return b; }` +
	`fn peek(b: channel<int>) -> int { var n, ok = try_receive(b); try_send(b, n); return n; }`

func structOf(name string, fields ...types.Field) *types.Type {
	t := types.NewStruct(name)
	t.SetFields(fields)
	return t
}

// The oldest task adds to `clock` in every tick, so that waits in the middle of an expression show.
var (
	clock = &variable{name: "clock", typ: types.Int, shared: true, first: value{0}}
	fuel  = &variable{name: "fuel", typ: types.Int, shared: true, first: value{6}}
)

func generate(seed uint64, edited int) *generator {
	g := &generator{seed: seed, edited: edited, shared: []*variable{clock}}
	g.heap, g.usualKeys = &heap{texts: slices.Clone(literalTexts)}, map[*types.Type][]expression{}
	g.types = []*types.Type{types.Int, types.Fix, types.Bool, types.String, int2, box}
	g.emit("%s", prelude)
	g.declareEnum()
	for i := range 3 {
		g.declareType()
		g.declareCollection(i == 1)
	}
	for i, t := range g.types {
		g.emit("global pipe%d = channel<%v>(1);", i, t)
	}
	for range 7 {
		g.declareShared()
	}
	for i := range 9 {
		g.declareFunction(i >= 6)
	}
	g.emit("spawn { loop { wait; clock += 1; } }")
	for _, f := range g.main {
		g.emit("await spawn %s();", f.name)
		g.emit("say %s;", joinTexts(g.shared, func(v *variable) string { return v.name }))
	}
	return g
}

func (g *generator) text() string { return strings.Join(g.lines, "\n") }

func (g *generator) emit(format string, args ...any) {
	g.lines = append(g.lines, strings.Repeat("    ", g.depth)+fmt.Sprintf(format, args...))
}

// line is the number of the line being written.
func (g *generator) line() int { return len(g.lines) + 1 }

func (g *generator) startPart() {
	stream := uint64(g.parts) * 2
	if g.parts == g.edited {
		stream++
	}
	g.Rand = rand.New(rand.NewPCG(g.seed, stream))
	g.parts++
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) anyType() *types.Type {
	if g.oneIn(3) {
		return types.Int
	}
	return pick(g.Rand, g.types...)
}

func (g *generator) smallType() *types.Type {
	for {
		if t := g.anyType(); t.Words <= 6 {
			return t
		}
	}
}

func (g *generator) declareType() {
	g.startPart()
	fields := make([]types.Field, g.IntN(4))
	for i := range fields {
		fields[i] = types.Field{Name: fmt.Sprint("f", i), Type: g.smallType()}
	}
	t := structOf(fmt.Sprint("S", g.parts), fields...)
	g.emit("struct %v { %s }", t, joinTexts(fields, func(f types.Field) string { return fmt.Sprintf("%s: %v", f.Name, f.Type) }))
	g.types = append(g.types, t)
	array := types.ArrayOf(g.smallType(), 1+g.Int32N(4))
	if !slices.ContainsFunc(g.types, func(known *types.Type) bool { return types.Identical(known, array) }) {
		g.types = append(g.types, array)
	}
}

// listMaker matches what a constant does without.
var listMaker = regexp.MustCompile(`make\d+`)

func (g *generator) declareShared() {
	g.startPart()
	v := &variable{name: fmt.Sprint("g", g.parts), typ: g.anyType(), shared: true}
	first := g.literal(v.typ)
	v.first = first.eval(nil)
	hasMap := slices.ContainsFunc(g.types, func(t *types.Type) bool { return t.Key != nil && contains(v.typ, t) })
	switch hasBox := contains(v.typ, box); {
	case g.oneIn(3) && (!hasBox || !v.typ.HasCollections):
		g.emit("property %s: %v; %[1]s = %[3]s;", v.name, v.typ, first.text)
	case hasBox || hasMap:
		g.emit("global %s: %v; %[1]s = %[3]s;", v.name, v.typ, first.text)
	default:
		g.emit("global %s: %v = %s;", v.name, v.typ, listMaker.ReplaceAllString(first.text, ""))
	}
	g.shared = append(g.shared, v)
}

func (g *generator) declareFunction(isMain bool) {
	g.startPart()
	f := &function{name: fmt.Sprint("fn", g.parts), waits: isMain || g.oneIn(3)}
	statements := 10
	if !isMain {
		statements = pick(g.Rand, 0, 1, 1, 2, 4)
		g.chooseSignature(f)
	}
	g.current, g.locals, g.names, g.mayWait = f, slices.Clone(f.params), 0, f.waits
	g.emit("fn %s {", f.head())
	f.body = g.block(statements, g.returnStatement)
	g.emit("}")
	if isMain {
		g.main = append(g.main, f)
	} else {
		g.functions = append(g.functions, f)
	}
}

func (g *generator) chooseSignature(f *function) {
	for i := range g.IntN(4) {
		f.params = append(f.params, &variable{name: fmt.Sprint("p", i), typ: g.anyType()})
	}
	for range pick(g.Rand, 0, 1, 1, 1, 1, 2) {
		f.results = append(f.results, g.anyType())
	}
	if len(f.params) == 0 || !isNamed(f.params[0].typ) {
		return
	}
	receiver := f.params[0]
	hasOperator := slices.ContainsFunc(g.functions, func(other *function) bool { return other.form == operatorCall })
	switch {
	case len(f.params) == 2 && len(f.results) == 1 && receiver.typ.Kind == types.KindStruct && isNamed(f.params[1].typ) && !hasOperator:
		f.form = operatorCall
	case g.oneIn(3):
		f.form, receiver.name = methodCall, "self"
	}
}

func isNamed(t *types.Type) bool { return t.Elem == nil }

func (f *function) head() string {
	params := joinTexts(f.params, func(v *variable) string {
		if v.name == "self" || f.form == operatorCall {
			return v.name
		}
		return fmt.Sprintf("%s: %v", v.name, v.typ)
	})
	head := fmt.Sprintf("%s(%s)", f.name, params)
	switch f.form {
	case methodCall:
		head = fmt.Sprintf("%v.%s", f.params[0].typ, head)
	case operatorCall:
		head = fmt.Sprintf("%v %%%% %v(%s)", f.params[0].typ, f.params[1].typ, params)
	}
	if len(f.results) > 0 {
		head += fmt.Sprintf(" -> %v", types.TupleOf(f.results...))
	}
	return head
}

func joinTexts[T any](items []T, text func(T) string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return strings.Join(texts, ", ")
}
