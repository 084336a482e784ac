package attach

import (
	"errors"

	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/vm/convert"
	"github.com/tapir/tapir/internal/vm/machine"
	"github.com/tapir/tapir/vm"
)

// Save returns an entity's script: the name of its file, every task where it stands,
// and its properties. The bytes load on any platform and in any later release.
func (s *Scripts[E]) Save(e E) ([]byte, error) {
	in, err := s.current(e)
	if err != nil {
		return nil, err
	}
	if in == nil {
		return nil, errors.New("the entity is gone, or has no script to save")
	}
	p := in.program
	if err := s.point(p, p.idle, e); err != nil {
		return nil, err
	}
	saved, err := machine.EncodeFile(&in.Instance, machine.Row{Binding: p.idle})
	if err != nil {
		return nil, err
	}
	var content wire.Writer
	content.Text(p.file)
	content.Bytes(saved)
	return fileformat.Attached.Seal(content.Data)
}

// Load gives an entity the script that [Scripts.Save] saved, and sets its properties.
// A float that already rounds to the saved value keeps its precision. The script may
// have been edited since, as with [Scripts.Reload], and the bytes need not be
// trusted. After an error, the entity is untouched.
func (s *Scripts[E]) Load(e E, saved []byte) (vm.Report, error) {
	content, version, err := fileformat.Attached.Open(saved)
	if err == nil {
		content, err = fileformat.Attached.Upgrade(content, version)
	}
	if err != nil {
		return vm.Report{}, err
	}
	r := wire.NewReader(content)
	file, saved := r.Text(), r.Bytes()
	if err := r.End(); err != nil {
		return vm.Report{}, err
	}
	script, p, err := s.prepare(e, file)
	if err != nil {
		return vm.Report{}, err
	}
	loaded, report, err := machine.DecodeFile(saved, machine.Row{Binding: p.idle}, s.limits)
	if err != nil {
		return vm.Report{}, err
	}
	script.instance = &instance{loaded, p, s.library}
	return convert.Report[vm.Report](report), nil
}
