package runscript

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/tool/standalone"
	"github.com/tapir/tapir/internal/vm/convert"
	"github.com/tapir/tapir/internal/vm/machine"
	"github.com/tapir/tapir/vm"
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

func (v *jsonView) frame(number int64, script *standalone.Script, out *machine.Output) error {
	var values types.JSONWriter
	frame := jsonFrame{
		Frame:    number,
		Tasks:    script.TaskCount(),
		Props:    jsonProperties(&values, script),
		Triggers: make([]jsonTrigger, len(out.Triggers)),
		Said:     make([]string, len(out.Said)),
		Faults:   make([]jsonFault, len(out.Faults)),
	}
	for i, fired := range out.Triggers {
		frame.Triggers[i] = jsonTrigger{fired.Trigger.Name, values.Value(fired.Args, fired.Trigger.Params)}
	}
	for i, line := range out.Said {
		frame.Said[i] = string(line.Text)
	}
	for i := range out.Faults {
		frame.Faults[i] = newJSONFault(convert.Fault[vm.Fault](&out.Faults[i]))
	}
	if err := values.Err(); err != nil {
		return errors.Join(v.stdout.Flush(), fmt.Errorf("in frame %d, %w", number, err))
	}
	return json.NewEncoder(v.stdout).Encode(frame)
}

func (v *jsonView) end(_ int64, script *standalone.Script) error {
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

func jsonProperties(values *types.JSONWriter, script *standalone.Script) json.RawMessage {
	properties := script.Program().Properties
	return values.Object(len(properties), func(i int) (string, []byte) {
		return properties[i].Name, values.Value(script.Get(properties[i]), properties[i].Type)
	})
}
