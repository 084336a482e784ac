package storage

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/internal/codec/wire"
)

const (
	// rest spares the disk a game that stores something in every tick.
	rest = 100 * time.Millisecond
	// maxCallers bounds those who hear that one write of a slot failed.
	maxCallers = 64
)

// writer holds what is still to be written. A later write of a value or a slot
// replaces one that is waiting, so a slow disk makes nothing pile up.
type writer struct {
	disk Disk

	lock sync.Mutex
	// values are those not yet on the disk, and valuesDue is whether to try them.
	values    map[string]Value
	valuesDue bool
	// slots are in order, and the first may be under way.
	slots    []*slotWrite
	failures []failedWrite
	// valuesErr and slotErr are why the last write of values failed, and one of a slot that nobody has heard of.
	valuesErr, slotErr error
	// running is nil unless the goroutine is.
	running *run
}

type run struct{ hurry, done chan struct{} }

type slotWrite struct {
	slot, file string
	// save is nil to delete.
	save    []byte
	callers []ecs.Entity
	started bool
}

// failedWrite tells, for a slot, the size of the file that is still there.
type failedWrite struct {
	Failure
	file string
	size int64
}

func (w *writer) setValue(name string, value Value) {
	if _, inMemory := w.disk.(Memory); inMemory {
		return // the contents hold it
	}
	w.lock.Lock()
	defer w.lock.Unlock()
	if w.values == nil {
		w.values = map[string]Value{}
	}
	w.values[name], w.valuesDue = value, true
	w.start()
}

func (w *writer) setSlot(slot, file string, save []byte, caller ecs.Entity) {
	next := &slotWrite{slot: slot, file: file, save: save}
	if _, inMemory := w.disk.(Memory); inMemory {
		_, _ = w.writeSlot(next) // memory does not fail
		return
	}
	w.lock.Lock()
	defer w.lock.Unlock()
	if i := slices.IndexFunc(w.slots, func(s *slotWrite) bool { return s.file == file && !s.started }); i >= 0 {
		next.callers = w.slots[i].callers
		w.slots = slices.Delete(w.slots, i, i+1)
	}
	if len(next.callers) < maxCallers && !slices.Contains(next.callers, caller) {
		next.callers = append(next.callers, caller)
	}
	w.slots = append(w.slots, next)
	w.start()
}

// pendingSlot returns what a slot's file is going to hold.
func (w *writer) pendingSlot(file string) (save []byte, isPending bool) {
	w.lock.Lock()
	defer w.lock.Unlock()
	for _, write := range slices.Backward(w.slots) {
		if write.file == file {
			return write.save, true
		}
	}
	return nil, false
}

func (w *writer) takeFailures() (failures []failedWrite) {
	w.lock.Lock()
	defer w.lock.Unlock()
	failures, w.failures, w.slotErr = w.failures, nil, nil
	return failures
}

func (w *writer) flush() error {
	w.lock.Lock()
	defer w.lock.Unlock()
	if w.valuesDue = len(w.values) > 0; w.valuesDue {
		w.start()
	}
	if running := w.running; running != nil {
		close(running.hurry)
		w.unlocked(func() { <-running.done })
	}
	err := errors.Join(w.valuesErr, w.slotErr)
	w.slotErr = nil
	return err
}

func (w *writer) unlocked(do func()) {
	w.lock.Unlock()
	defer w.lock.Lock()
	do()
}

// start needs the lock.
func (w *writer) start() {
	if w.running == nil {
		w.running = &run{make(chan struct{}), make(chan struct{})}
		go w.work(w.running)
	}
}

// work holds the lock except while it waits.
func (w *writer) work(r *run) {
	w.lock.Lock()
	defer w.lock.Unlock()
	for w.valuesDue || len(w.slots) > 0 {
		for range len(w.slots) {
			w.doSlot()
		}
		if w.valuesDue {
			w.doValues()
		}
		w.unlocked(func() {
			select {
			case <-r.hurry:
			case <-time.After(rest):
			}
		})
	}
	w.running = nil
	close(r.done)
}

func (w *writer) doValues() {
	changes := maps.Clone(w.values)
	w.valuesDue = false
	var notice, err error
	w.unlocked(func() { notice, err = w.writeValues(changes) })
	if err == nil {
		maps.DeleteFunc(w.values, func(name string, value Value) bool { return changes[name] == value })
	} else if err = fmt.Errorf("can't write the stored values: %w", err); w.valuesErr == nil {
		notice = errors.Join(notice, err) // once, until a write succeeds again
	}
	if w.valuesErr = err; notice != nil {
		w.failures = append(w.failures, failedWrite{Failure: Failure{Err: notice}})
	}
}

// writeValues changes the file as it is now, so two copies of a game keep each other's values.
func (w *writer) writeValues(changes map[string]Value) (notice, err error) {
	values, notice, err := readValues(w.disk)
	if err != nil {
		return notice, err
	}
	maps.Copy(values, changes)
	var content wire.Writer
	writeValues(&content, slices.Sorted(maps.Keys(values)), values)
	file, err := fileformat.Stored.Seal(content.Data)
	if err != nil {
		return notice, err
	}
	return notice, w.disk.Write(valuesFile, file)
}

func (w *writer) doSlot() {
	write := w.slots[0]
	write.started = true
	var notice, err error
	left := int64(noFile)
	w.unlocked(func() {
		if notice, err = w.writeSlot(write); err != nil {
			sizes, _ := w.disk.List() // if that fails too, the slot is as good as empty
			if size, found := sizes[write.file]; found {
				left = size
			}
		}
	})
	w.slots = slices.Delete(w.slots, 0, 1)
	if notice != nil {
		w.failures = append(w.failures, failedWrite{Failure: Failure{Err: notice}})
	}
	if err != nil {
		w.slotErr = SlotError("write", write.slot, err)
		w.failures = append(w.failures, failedWrite{Failure{w.slotErr, write.callers}, write.file, left})
	}
}

func (w *writer) writeSlot(write *slotWrite) (notice, err error) {
	if write.save == nil {
		return nil, w.disk.Remove(write.file)
	}
	old, err := w.disk.Read(write.file, fileformat.Save.MaxFileSize())
	if err == nil {
		if _, _, damage := fileformat.Save.Open(old); damage != nil {
			notice, err = setAside(w.disk, write.file, damage)
		}
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return notice, w.disk.Write(write.file, write.save)
}
