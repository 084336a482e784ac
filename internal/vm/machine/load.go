package machine

import (
	"errors"
	"fmt"
	"slices"

	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
)

// Loader reads what a Saver wrote, into the same script or an edited one. It
// trusts nothing that it reads.
type Loader struct {
	dictionary *dictionary
	matches    map[matchKey]*match
	// restorer is here so that each load need not allocate one.
	restorer restorer
	// roomy is where instances that are to be packed are built.
	roomy *roomyBlock
}

// Report says what became of an instance's state in a load or a reload.
type Report struct {
	// Kept tasks go on where they were. Restarted ones start again in the next tick.
	Kept, Restarted, Cancelled []TaskName
	// FreshGlobals start from their first value: they are new, or their type or first value changed.
	FreshGlobals []string
	// FreshProperties are left as the host has them: they are new, or their type changed.
	FreshProperties []string
}

// TaskName is a task's handle, if it has one, and the function with which it started.
type TaskName struct {
	ID   TaskID
	Func string
}

// ErrCallDepth refuses a save with a deeper stack than the limits allow.
var ErrCallDepth = errors.New("a task is too deep in calls")

// NewLoader returns a loader for the instances of the Saver whose Dictionary it is given.
func NewLoader(dictionary []byte) (*Loader, error) {
	r := wire.NewReader(dictionary)
	l := &Loader{dictionary: readDictionary(r), matches: map[matchKey]*match{}}
	if err := r.End(); err != nil {
		return nil, err
	}
	return l, nil
}

// Load reads one instance for the program that row is bound to, and stores its
// properties in row. After an error, row is untouched.
func (l *Loader) Load(r *wire.Reader, row Row, limits Limits) (Instance, Report, error) {
	return l.load(r, row, limits, nil)
}

// LoadPacked is Load into a zero Packed.
func (l *Loader) LoadPacked(into *Packed, r *wire.Reader, row Row, limits Limits) (Report, error) {
	if l.roomy == nil {
		l.roomy = new(roomyBlock)
	}
	in, report, err := l.load(r, row, limits, l.roomy)
	if err == nil {
		into.pack(&in)
	}
	return report, err
}

func (l *Loader) load(r *wire.Reader, row Row, limits Limits, roomy *roomyBlock) (Instance, Report, error) {
	im := l.dictionary.readInstance(r)
	if err := r.Err(); err != nil {
		return Instance{}, Report{}, err
	}
	return l.restore(im, row, limits, roomy)
}

func (l *Loader) restore(im *savedInstance, row Row, limits Limits, roomy *roomyBlock) (Instance, Report, error) {
	b := &l.restorer
	*b = restorer{saved: im, strings: l.dictionary.strings, match: l.match(im.script, row.program), limits: limits.WithDefaults()}
	if b.in.program = row.program; roomy != nil {
		roomy.lend(&b.in)
	}
	if b.restore(row); b.err != nil {
		return Instance{}, Report{}, b.err
	}
	return b.in, b.report, nil
}

// Reload moves the instance to the program that to is bound to, as saving and
// loading would. The rows may share their storage. After an error, nothing has changed.
func (in *Instance) Reload(from, to Row, limits Limits) (Report, error) {
	var (
		saver Saver
		w     wire.Writer
	)
	if err := saver.Append(&w, in, from); err != nil {
		return Report{}, err
	}
	loader, err := NewLoader(saver.Dictionary())
	if err != nil {
		return Report{}, err
	}
	loaded, report, err := loader.Load(wire.NewReader(w.Data), to, limits)
	if err == nil {
		*in = loaded
	}
	return report, err
}

type matchKey struct {
	script  *savedScript
	program *bytecode.Program
}

// match holds, for each of a program's variables, the index of the saved one
// whose value it keeps, or -1.
type match struct {
	globals, properties []int
	enums               enumChanges
}

func (l *Loader) match(script *savedScript, p *bytecode.Program) *match {
	key := matchKey{script, p}
	if l.matches[key] == nil {
		enums := compareEnums(script.enums, p)
		l.matches[key] = &match{
			enums: enums,
			globals: matchVariables(script.globals, p.Globals, func(g bytecode.Global) (savedVariable, bool) {
				return savedVariable{g.Name, g.Origin}, !enums.broken[g.Type]
			}),
			properties: matchVariables(script.properties, p.Properties, func(p bytecode.Property) (savedVariable, bool) {
				return savedVariable{p.Name, p.Type.ID()}, !enums.broken[p.Type]
			}),
		}
	}
	return l.matches[key]
}

func matchVariables[V bytecode.Global | bytecode.Property](
	saved []savedVariable, current []V, identify func(V) (_ savedVariable, canMatch bool),
) []int {
	places := make(map[savedVariable]int, len(saved))
	for i, v := range saved {
		places[v] = i + 1
	}
	matched := make([]int, len(current))
	for i, v := range current {
		matched[i] = -1
		if variable, canMatch := identify(v); canMatch {
			matched[i] = places[variable] - 1
		}
	}
	return matched
}

// restorer builds an instance from a saved one.
type restorer struct {
	saved   *savedInstance
	strings []string
	match   *match
	limits  Limits

	in     Instance
	report Report
	// reached holds the channels and results whose contents are still to be converted.
	reached []*savedObject
	// unconverted is the same for lists and maps.
	unconverted []int32
	copier      copier
	longStrings map[int32]int32
	ids         map[*types.Type]types.ID
	err         error
}

func (b *restorer) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *restorer) damaged(what string) {
	b.fail(fmt.Errorf("%w: %s does not fit its type", wire.ErrDamaged, what))
}

// afford checks the memory limit before more bytes are allocated.
func (b *restorer) afford(more int64) bool {
	if b.in.Bytes()+more > int64(b.limits.Bytes) {
		b.fail(fmt.Errorf("%w: the limit is %s", ErrMemoryLimit, byteSize(b.limits.Bytes)))
	}
	return b.err == nil
}

func (b *restorer) restore(row Row) {
	in, p := &b.in, b.in.program
	in.frame = b.saved.frame
	in.tasks = slices.Grow(in.tasks, min(len(b.saved.tasks), b.limits.Tasks))
	in.memory = append(slices.Grow(in.memory, int(p.StartWords)), p.FirstGlobals...)
	for i, saved := range b.match.globals {
		if g := &p.Globals[i]; saved >= 0 && b.convert(b.saved.globals[saved], g.Type) {
			copy(in.memory[g.Offset:], b.saved.globals[saved])
		}
	}
	for i, saved := range b.match.properties {
		if saved >= 0 {
			b.convertProperty(b.saved.properties[saved], p.Properties[i].Type)
		}
	}
	b.restoreTasks()
	in.lastID = b.saved.lastID
	b.restoreHeap()
	for i, saved := range b.match.globals {
		if saved < 0 {
			in.startGlobal(&p.Globals[i])
			b.report.FreshGlobals = append(b.report.FreshGlobals, p.Globals[i].Name)
		}
	}
	if b.err == nil {
		b.restoreProperties(row)
	}
}

// restoreProperties writes nothing until it knows that all of them fit.
func (b *restorer) restoreProperties(row Row) {
	in, properties := &b.in, b.in.program.Properties
	var copies int64
	for i, saved := range b.match.properties {
		if t := properties[i].Type; saved >= 0 && t.HasCollections && b.err == nil {
			t.EachRef(func(offset int32, scalar *types.Type) {
				if scalar.IsCollection() {
					in.addCopyBytes(&copies, b.saved.properties[saved][offset], scalar, true, int64(b.limits.Bytes))
				}
			})
			b.afford(copies)
		}
	}
	if b.err != nil {
		return
	}
	for i, saved := range b.match.properties {
		if saved < 0 {
			b.report.FreshProperties = append(b.report.FreshProperties, properties[i].Name)
			continue
		}
		row.write(properties[i].Offset, b.saved.properties[saved], b.text, func(index int, word int32) {
			in.heldProperty(row.Binding, index).word = word
			// If a codec refuses the value, the next tick takes the host's, as if the host had set it.
			_ = b.copier.publish(in, row, index, in.copyBytes([]int32{word}, row.collections[index].of, true, mostBytes))
		})
	}
}
