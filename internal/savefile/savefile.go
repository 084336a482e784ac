// Package savefile is the file that holds one instance with its properties. Its
// envelope holds a machine.Saver's dictionary, with its length, and then the instance.
package savefile

import (
	"github.com/tapir/tapir/internal/envelope"
	"github.com/tapir/tapir/internal/machine"
	"github.com/tapir/tapir/internal/types"
	"github.com/tapir/tapir/internal/wire"
)

// Format has room for an instance at several times the default memory limit.
var Format = envelope.Format{Name: "saved script", Magic: "TAPIRINS", Version: 1, MaxContent: 128 << 20}

// Encode returns the file for an instance that is between ticks.
func Encode(in *machine.Instance, row machine.Row) ([]byte, error) {
	var (
		saver             machine.Saver
		instance, content wire.Writer
	)
	if err := saver.Append(&instance, in, row); err != nil {
		return nil, err
	}
	content.Bytes(saver.Dictionary())
	return Format.Seal(append(content.Data, instance.Data...))
}

// Decode reads a file as an instance of row's program, and stores its properties
// in row. After an error, row is untouched.
func Decode(file []byte, row machine.Row, limits machine.Limits) (machine.Instance, machine.Report, error) {
	content, err := Format.Open(file)
	if err != nil {
		return machine.Instance{}, machine.Report{}, err
	}
	r := wire.NewReader(content)
	loader, err := machine.NewLoader(r.Bytes())
	if err != nil {
		return machine.Instance{}, machine.Report{}, err
	}
	// Bytes left over are found only after the loader has written the properties.
	before := row.Get(0, types.ArrayOf(types.Int, row.Program().PropertyWords))
	in, report, err := loader.Load(r, row, limits)
	if err == nil {
		if err = r.End(); err != nil {
			row.Set(0, before)
		}
	}
	return in, report, err
}
