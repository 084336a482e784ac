package machine

import (
	"github.com/tapir/tapir/internal/codec/envelope"
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/lang/types"
)

// FileFormat has room for an instance at several times the default memory limit.
var FileFormat = envelope.Format{Name: "saved script", Magic: "TAPIRINS", Version: 1, MaxContent: 128 << 20}

// EncodeFile returns the file for an instance that is between ticks.
func EncodeFile(in *Instance, row Row) ([]byte, error) {
	var (
		saver             Saver
		instance, content wire.Writer
	)
	if err := saver.Append(&instance, in, row); err != nil {
		return nil, err
	}
	content.Bytes(saver.Dictionary())
	return FileFormat.Seal(append(content.Data, instance.Data...))
}

// DecodeFile reads a file as an instance of row's program, and stores its properties
// in row. After an error, row is untouched.
func DecodeFile(file []byte, row Row, limits Limits) (Instance, Report, error) {
	content, _, err := FileFormat.Open(file)
	if err != nil {
		return Instance{}, Report{}, err
	}
	r := wire.NewReader(content)
	loader, err := NewLoader(r.Bytes())
	if err != nil {
		return Instance{}, Report{}, err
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
