package systems

import (
	"slices"

	"github.com/tapir/tapir/components"
	"github.com/tapir/tapir/internal/ecs/store"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/vm/bind"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Script is a program, bound to its host.
type Script struct {
	// Path is the script's name among the game's files.
	Path string
	// Result holds the Program.
	*compiler.Result

	// Properties go by name. Externs and Handlers run parallel to the program's
	// externs and triggers; a trigger's handler may be nil.
	Properties map[string]*Property
	Externs    []ExternFunc
	Handlers   []TriggerFunc
	// Quick has each extern's [Extern.Quick].
	Quick []QuickBinder
	// Serial scripts run on the goroutine that calls [World.RunScripts].
	Serial bool
	// Components are all that an entity needs to run it.
	Components []*store.Component

	events map[string]*Event
	// size is that of an instance's globals and properties, in bytes.
	size int64
	// first is a new instance, and spare holds old ones whose memory can take a copy of it.
	first machine.Instance
	spare []machine.Packed
	slab  machine.Slab
	usage
}

var scriptComponent = store.ComponentOf(components.Script)

// NewScript returns a script that is bound to nothing yet.
func NewScript(path string, compiled *compiler.Result) *Script {
	program := compiled.Program
	s := &Script{
		Path: path, Result: compiled, Properties: map[string]*Property{},
		Externs: make([]ExternFunc, len(program.Externs)), Handlers: make([]TriggerFunc, len(program.Triggers)),
		Quick:      make([]QuickBinder, len(program.Externs)),
		Components: []*store.Component{scriptComponent, scheduleComponent},
		events:     map[string]*Event{}, first: machine.NewInstance(program),
	}
	for _, handler := range program.Events {
		s.events[handler.Name] = &Event{handler, bind.NewArguments(handler.Params), map[*EventType]Codec{}}
	}
	s.grow(int64(len(program.FirstGlobals)) * wordBytes)
	return s
}

func (s *Script) grow(bytes int64) {
	s.size += bytes
	s.fixedBytes = max(0, s.size-freeBytes)
}

// BindProperty says where a declared property is kept.
func (s *Script) BindProperty(name string, p *Property) {
	s.Properties[name] = p
	for i, c := range p.components {
		if s.grow(wordBytes); p.layout[i].InString() {
			s.grow(3 * wordBytes)
		}
		if (i == 0 || c != p.components[i-1]) && !slices.Contains(s.Components, c) {
			s.Components = append(s.Components, c)
		}
	}
}

// bindColumns points a binding at a table that has at least one row.
func (s *Script) bindColumns(binding *machine.Binding, t *store.Table) {
	for i := range s.Program.Properties {
		declared := &s.Program.Properties[i]
		p := s.Properties[declared.Name]
		for word := range p.layout {
			binding.SetColumn(declared.Offset+int32(word), p.column(t, word))
		}
	}
}

// bindingTo returns a binding, with no externs, to a table that has at least one row.
func (s *Script) bindingTo(t *store.Table) *machine.Binding {
	binding := machine.NewBinding(s.Program)
	s.bindColumns(binding, t)
	return binding
}

// start makes the zero instance in a new one.
func (s *Script) start(in *machine.Packed) {
	if last := len(s.spare) - 1; last >= 0 {
		*in, s.spare[last] = s.spare[last], machine.Packed{}
		s.spare = s.spare[:last]
	} else {
		s.slab.Provide(in, &s.first)
	}
	in.Start(&s.first)
}

// recycle keeps the memory of an instance that has ended, so that a steady flow of entities allocates nothing.
func (s *Script) recycle(in *machine.Packed) {
	const maxSpare = 1024
	if len(s.spare) < maxSpare && s.chargedBytes(in.Bytes()) == 0 {
		s.spare = append(s.spare, *in)
	}
}
