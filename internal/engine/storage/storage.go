// Package storage keeps what lasts between a player's runs of a game: stored
// values, and saved worlds in named slots.
//
// A [Storage] answers from memory. What it is told goes to its [Disk] on another
// goroutine, which runs only while there is something to write, so no tick waits
// for a write. Scripts see only [Contents], which never change once handed out:
// a snapshot holds them by a pointer, and a replay records their differences.
package storage

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"strings"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/text/printable"
)

// The limits, as docs/stored.md states them.
const (
	MaxNameBytes  = 1024
	MaxValueBytes = 1 << 20

	maxValues        = 4096
	maxAllValueBytes = 16 << 20
	maxSlots         = 256
	maxAllSlotBytes  = 512 << 20
)

const (
	valuesFile = "stored.values"
	slotSuffix = ".slot"
)

// Storage is one player's files of one game. Its methods are for one goroutine.
type Storage struct {
	disk Disk
	// contents is copied before a change if it has been handed out.
	contents   *Contents
	handedOut  bool
	valueBytes int
	// slotBytes goes by file, and counts writes that are still to come.
	slotBytes map[string]int64
	failures  []Failure
	writer    writer
}

// Failure is something that could not be read or written.
type Failure struct {
	Err error
	// Callers are the entities that asked for it, if it concerns a slot.
	Callers []ecs.Entity
}

// Open reads what is on a disk. What can't be read is left out, and is among the [Storage.Failures].
func Open(disk Disk) *Storage {
	s := &Storage{disk: disk, slotBytes: map[string]int64{}, writer: writer{disk: disk}}
	sizes, err := disk.List()
	if err != nil {
		s.Fail(fmt.Errorf("can't read the player's files: %w", err))
	}
	for file, size := range sizes {
		if strings.HasSuffix(file, slotSuffix) {
			s.setSlot(file, size)
		}
	}
	if _, found := sizes[valuesFile]; found {
		values, notice, err := readValues(disk)
		s.Fail(errors.Join(notice, err))
		for name, value := range values {
			s.edit().values[name] = value
			s.valueBytes += len(name) + len(value)
		}
	}
	return s
}

// Folder returns where the files lie, or "" if they are in no folder.
func (s *Storage) Folder() string {
	folder, _ := s.disk.(Folder)
	return string(folder)
}

// Contents returns what is stored now. It is the same pointer until that changes.
func (s *Storage) Contents() *Contents {
	s.handedOut = true
	return s.contents
}

func (s *Storage) edit() *Contents {
	if s.handedOut || s.contents == nil {
		s.contents, s.handedOut = s.contents.clone(), false
	}
	return s.contents
}

// Set stores a value under a name.
func (s *Storage) Set(name string, value Value) error {
	old, found := s.contents.Value(name)
	growth := len(value) - len(old)
	if !found {
		growth += len(name)
	}
	switch {
	case old == value:
		return nil
	case !found && s.contents != nil && len(s.contents.values) >= maxValues, growth > 0 && s.valueBytes+growth > maxAllValueBytes:
		return fmt.Errorf("`%.100s` can't be stored: the limit is %d values, of %d MiB in all", name, maxValues, maxAllValueBytes>>20)
	}
	name = strings.Clone(name)
	s.edit().values[name] = value
	s.valueBytes += growth
	s.writer.setValue(name, value)
	return nil
}

func slotFile(slot string) string { return safeName(slot) + slotSuffix }

const noFile = -1

func (s *Storage) setSlot(file string, size int64) {
	if size == noFile {
		delete(s.slotBytes, file)
	} else {
		s.slotBytes[file] = size
	}
	switch exists := size != noFile; {
	case exists == s.contents.hasFile(file):
	case exists:
		s.edit().slots[file] = struct{}{}
	default:
		delete(s.edit().slots, file)
	}
}

// Save puts a saved game's file in a slot. Nobody may change the bytes afterwards.
func (s *Storage) Save(slot string, save []byte, caller ecs.Entity) {
	file := slotFile(slot)
	old, found := s.slotBytes[file]
	total := int64(len(save)) - old
	for size := range maps.Values(s.slotBytes) {
		total += size
	}
	if !found && len(s.slotBytes) >= maxSlots || total > maxAllSlotBytes && int64(len(save)) > old {
		s.Fail(SlotError("save", slot, fmt.Errorf("the limit is %d slots, of %d MiB in all", maxSlots, maxAllSlotBytes>>20)), caller)
		return
	}
	s.setSlot(file, int64(len(save)))
	s.writer.setSlot(slot, file, save, caller)
}

// Delete empties a slot.
func (s *Storage) Delete(slot string, caller ecs.Entity) {
	if file := slotFile(slot); s.contents.hasFile(file) {
		s.setSlot(file, noFile)
		s.writer.setSlot(slot, file, nil, caller)
	}
}

// Load returns the saved game's file in a slot, once it has seen that the file is whole.
func (s *Storage) Load(slot string) ([]byte, error) {
	file := slotFile(slot)
	save, isPending := s.writer.pendingSlot(file)
	var err error
	if !isPending {
		save, err = s.disk.Read(file, fileformat.Save.MaxFileSize())
	}
	switch {
	case isPending && save == nil, errors.Is(err, fs.ErrNotExist):
		s.setSlot(file, noFile)
		return nil, errors.New("nothing is saved there")
	case err != nil:
		return nil, err
	}
	if _, _, err = fileformat.Save.Open(save); err != nil && !fileformat.Save.IsNewer(save) {
		err = s.SetAside(slot, err)
	}
	return save, err
}

// SetAside empties a slot whose file is damaged, and keeps the file. It returns what to say of that.
func (s *Storage) SetAside(slot string, damage error) error {
	file := slotFile(slot)
	if _, isPending := s.writer.pendingSlot(file); isPending {
		return damage
	}
	notice, err := setAside(s.disk, file, damage)
	if err != nil {
		return err
	}
	s.setSlot(file, noFile)
	return notice
}

// SlotError says what could not be done with a slot.
func SlotError(verb, slot string, cause error) error {
	return fmt.Errorf("can't %s the slot `%s`: %w", verb, printable.Shorten(slot, 100), cause)
}

// Fail adds to the [Storage.Failures], unless err is nil.
func (s *Storage) Fail(err error, callers ...ecs.Entity) {
	if err != nil {
		s.failures = append(s.failures, Failure{err, callers})
	}
}

// Failures returns those since its last call. The contents no longer claim a slot whose write has failed.
func (s *Storage) Failures() []Failure {
	for _, failed := range s.writer.takeFailures() {
		s.failures = append(s.failures, failed.Failure)
		if _, isPending := s.writer.pendingSlot(failed.file); failed.file != "" && !isPending {
			s.setSlot(failed.file, failed.size)
		}
	}
	failures := s.failures
	s.failures = nil
	return failures
}

// Flush waits for all writes, and tries once more with values that could not be written.
func (s *Storage) Flush() error { return s.writer.flush() }

// readValues gives none for a file that is missing, or that it has set aside as damaged and gives a notice of.
func readValues(disk Disk) (values map[string]Value, notice, err error) {
	values = map[string]Value{}
	file, err := disk.Read(valuesFile, fileformat.Stored.MaxFileSize())
	if errors.Is(err, fs.ErrNotExist) {
		return values, nil, nil
	} else if err != nil {
		return nil, nil, err
	}
	content, _, err := fileformat.Stored.Open(file)
	if fileformat.Stored.IsNewer(file) {
		return nil, nil, fmt.Errorf("%s: %w", disk.Shown(valuesFile), err)
	}
	if err == nil {
		r := wire.NewReader(content)
		for range r.Count() {
			values[r.Text()] = Value(r.Text())
		}
		err = r.End()
	}
	if err != nil {
		clear(values)
		notice, err = setAside(disk, valuesFile, err)
	}
	return values, notice, err
}

// setAside renames a damaged file to a name that no other has.
func setAside(disk Disk, file string, damage error) (notice, err error) {
	taken, err := disk.List()
	aside := file + ".damaged"
	for n := 2; ; n++ {
		if _, isTaken := taken[aside]; !isTaken {
			break
		}
		aside = fmt.Sprintf("%s.damaged-%d", file, n)
	}
	if err == nil {
		err = disk.Rename(file, aside)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w, and can't be set aside: %w", disk.Shown(file), damage, err)
	}
	return fmt.Errorf("%s: %w; it was set aside as %s", disk.Shown(file), damage, aside), nil
}
