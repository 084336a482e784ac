package machine

import (
	"github.com/tapir/tapir/internal/codec/envelope"
	"github.com/tapir/tapir/internal/codec/wire"
)

// FileFormat has room for an instance at several times the default memory limit.
// Version 2 only adds to version 1, so there is no migration.
var FileFormat = envelope.Format{Name: "saved script", Magic: "TAPIRINS", Version: 2, MaxContent: 128 << 20}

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
	format := FileFormat
	if saver.additionCount == 0 {
		format.Version = 1 // which earlier releases can read
	}
	return format.Seal(append(content.Data, instance.Data...))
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
	im := loader.dictionary.readInstance(r)
	if err := r.End(); err != nil {
		return Instance{}, Report{}, err
	}
	return loader.restore(im, row, limits, nil)
}
