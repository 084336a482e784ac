package attach

import (
	"fmt"

	"github.com/tapir/tapir/internal/text/watch"
	"github.com/tapir/tapir/internal/vm/convert"
	"github.com/tapir/tapir/internal/vm/machine"
	"github.com/tapir/tapir/vm"
)

// Reload compiles the folder again. Each entity moves to its edited script when it is
// next ticked, sent an event or saved: a task goes on where it was unless a function on
// its stack was edited, and then starts again. After an error, the old scripts run on.
// So does a script whose file is gone.
func (s *Scripts[E]) Reload() error {
	next, err := s.compileAll()
	if err == nil {
		s.library = next
	}
	return err
}

// Watch makes [Scripts.Tick] reload whenever a script is saved. dir is the folder on disk that was loaded.
func (s *Scripts[E]) Watch(dir string) error {
	watcher, err := watch.New(watch.Rules{Matters: isScript}, dir)
	if err != nil {
		return err
	}
	err = s.Close()
	s.watcher = watcher
	return err
}

// Close stops watching. The scripts stay usable.
func (s *Scripts[E]) Close() error {
	watcher := s.watcher
	if s.watcher = nil; watcher == nil {
		return nil
	}
	return watcher.Close()
}

// update moves an instance to the latest version of its script. If that fails, it
// stays on the old one until the next reload, so that the error is given once.
func (s *Scripts[E]) update(e E, in *instance) error {
	old, next := in.program, s.library.programs[in.program.file]
	if in.checked = s.library; next == nil || next == old {
		return nil
	}
	if err := s.point(old, old.idle, e); err != nil {
		return err
	}
	if err := s.point(next, next.idle, e); err != nil {
		return fmt.Errorf("can't reload: %w", err)
	}
	report, err := in.Reload(machine.Row{Binding: old.idle}, machine.Row{Binding: next.idle}, s.limits)
	if err != nil {
		return fmt.Errorf("can't reload %s: %w", next.file, err)
	}
	if in.program = next; s.onReload != nil {
		s.hostRan = true
		s.onReload(e, convert.Report[vm.Report](report))
	}
	return nil
}
