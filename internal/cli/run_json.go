package cli

import (
	"bufio"
	"encoding/json"
	"io"
	"strconv"

	"github.com/tapir/tapir/internal/bytecode"
	"github.com/tapir/tapir/internal/describe"
	"github.com/tapir/tapir/internal/machine"
	"github.com/tapir/tapir/internal/solo"
	"github.com/tapir/tapir/internal/types"
	"github.com/tapir/tapir/vm"
	"github.com/tapir/tapir/vm/fix"
)

// jsonView shows a run to a program, one object for each frame.
type jsonView struct {
	stdout *bufio.Writer
	stderr io.Writer
}

type jsonFrame struct {
	Frame    int64           `json:"frame"`
	Tasks    int             `json:"tasks"`
	Props    json.RawMessage `json:"props"`
	Triggers []jsonTrigger   `json:"triggers"`
	Said     []string        `json:"said"`
	Faults   []jsonFault     `json:"faults"`
}

type jsonTrigger struct {
	Name string          `json:"name"`
	Args json.RawMessage `json:"args"`
}

type jsonFault struct {
	Kind    vm.FaultKind `json:"kind"`
	File    string       `json:"file"`
	Line    int          `json:"line"`
	Message string       `json:"message"`
	Task    vm.TaskID    `json:"task"`
	Stack   []jsonCall   `json:"stack"`
}

type jsonCall struct {
	Function string `json:"function"`
	File     string `json:"file"`
	Line     int    `json:"line"`
}

func (v *jsonView) frame(number int64, script *solo.Script, out *machine.Output) error {
	frame := jsonFrame{
		Frame:    number,
		Tasks:    script.TaskCount(),
		Props:    jsonProperties(script.Program().Properties, script.Get),
		Triggers: make([]jsonTrigger, len(out.Triggers)),
		Said:     make([]string, len(out.Said)),
		Faults:   make([]jsonFault, len(out.Faults)),
	}
	for i, fired := range out.Triggers {
		frame.Triggers[i] = jsonTrigger{fired.Trigger.Name, appendJSON(nil, fired.Args, fired.Trigger.Params)}
	}
	for i, line := range out.Said {
		frame.Said[i] = string(line.Text)
	}
	for i := range out.Faults {
		frame.Faults[i] = newJSONFault(describe.Fault[vm.Fault](&out.Faults[i]))
	}
	return json.NewEncoder(v.stdout).Encode(frame)
}

func (v *jsonView) end(_ int64, script *solo.Script) error {
	err := v.stdout.Flush()
	if blockedForGood(script) {
		printBlocked(v.stderr, script)
	}
	return err
}

func newJSONFault(fault vm.Fault) jsonFault {
	stack := make([]jsonCall, len(fault.Stack))
	for i, call := range fault.Stack {
		stack[i] = jsonCall{call.Func, call.File, call.Line}
	}
	return jsonFault{fault.Kind, fault.File, fault.Line, fault.Message, fault.Task, stack}
}

// jsonProperties returns an object whose keys are in the order of declaration.
func jsonProperties(properties []bytecode.Property, get func(bytecode.Property) types.Value) json.RawMessage {
	return appendList(nil, "{}", len(properties), func(text []byte, i int) []byte {
		return appendJSON(appendKey(text, properties[i].Name), get(properties[i]), properties[i].Type)
	})
}

func appendJSON(text []byte, v types.Value, t *types.Type) []byte {
	field := func(text []byte, i int) []byte {
		return appendJSON(text, v.Part(t.Fields[i].Offset, t.Fields[i].Type), t.Fields[i].Type)
	}
	switch t.Kind {
	case types.KindFix:
		return appendExact(text, fix.Fix(v.Words[0]))
	case types.KindString:
		return appendString(text, v.Text(v.Words[0]))
	case types.KindChannel:
		return append(text, "null"...)
	case types.KindArray:
		return appendList(text, "[]", int(t.Len), func(text []byte, i int) []byte {
			return appendJSON(text, v.Part(int32(i)*t.Elem.Words, t.Elem), t.Elem)
		})
	case types.KindTuple:
		return appendList(text, "[]", len(t.Fields), field)
	case types.KindStruct:
		return appendList(text, "{}", len(t.Fields), func(text []byte, i int) []byte {
			return field(appendKey(text, t.Fields[i].Name), i)
		})
	default:
		return v.Append(text, t) // ints, bools and tasks are spelt as in a script
	}
}

func appendList(text []byte, brackets string, n int, item func(text []byte, i int) []byte) []byte {
	text = append(text, brackets[0])
	for i := range n {
		if i > 0 {
			text = append(text, ',')
		}
		text = item(text, i)
	}
	return append(text, brackets[1])
}

// appendExact relies on a float64 holding every fix exactly, in 15 digits at most.
func appendExact(text []byte, f fix.Fix) []byte {
	return strconv.AppendFloat(text, f.Float64(), 'f', -1, 64)
}

func appendKey(text []byte, key string) []byte { return append(appendString(text, key), ':') }

func appendString(text []byte, s string) []byte {
	quoted, _ := json.Marshal(s) // a string always marshals
	return append(text, quoted...)
}
