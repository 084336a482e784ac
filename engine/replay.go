package engine

import (
	"fmt"
	"io"
	"math"

	"github.com/tapir/tapir/internal/codec/envelope"
	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/text/textfile"
	"github.com/tapir/tapir/vm/fix"
)

// Replay is a run of a game: how it began, the input of each tick, and hashes
// of the world along the way. It does not change once made.
type Replay struct {
	seed          uint64
	scene         string
	mods, actions []string
	// save is the world at the start, if that was not the game's first frame.
	save []byte
	// ticks holds a tickRecord for each frame.
	ticks  []byte
	frames int
	// answers is the rest of the input, in order of tick.
	answers []recordedAnswer
	// version is that of saves in the release that recorded it, which also tells its hashes and its rules.
	version envelope.Version
	// err is why its recording could not start.
	err error
}

type recordedAnswer struct {
	tick int
	library.Answer
}

// Frames returns the number of ticks in the replay.
func (r *Replay) Frames() int { return r.frames }

// Options returns those with which to [Load] the game, beside the program's own, to play the replay.
func (r *Replay) Options() []Option { return []Option{Seed(r.seed), Scene(r.scene)} }

func (r *Replay) file() ([]byte, error) {
	if r.err != nil {
		return nil, r.err
	}
	var w wire.Writer
	w.Uint(r.seed)
	w.Text(r.scene)
	for _, names := range [][]string{r.mods, r.actions} {
		w.Count(len(names))
		for _, name := range names {
			w.Text(name)
		}
	}
	w.Bytes(r.save)
	w.Bytes(r.ticks)
	w.Uint(uint64(max(r.version, 1)))
	w.Count(len(r.answers))
	for _, a := range r.answers {
		w.Count(a.tick)
		w.Text(a.Kind)
		w.Count(a.Call)
		w.Bytes(a.Data)
	}
	return fileformat.Replay.Seal(w.Data)
}

// Write writes the replay in the form that [ReadReplay] reads.
func (r *Replay) Write(w io.Writer) error {
	file, err := r.file()
	if err == nil {
		_, err = w.Write(file)
	}
	return err
}

// WriteFile is [Replay.Write] to a file, which is afterwards either the old one or the new one, whole.
func (r *Replay) WriteFile(path string) error {
	file, err := r.file()
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return textfile.WriteAtomic(path, file)
}

// ReadReplay reads a replay. It refuses one that is cut short, altered, too large, or from a newer release.
func ReadReplay(from io.Reader) (*Replay, error) {
	content, version, err := fileformat.Replay.Read(from)
	if err != nil {
		return nil, err
	}
	return decodeReplay(content, version)
}

// ReadReplayFile is [ReadReplay] from a file. Its errors name the file.
func ReadReplayFile(path string) (*Replay, error) {
	file, err := textfile.ReadBytes(textfile.OS, path, fileformat.Replay.MaxFileSize())
	if err != nil {
		return nil, err
	}
	var replay *Replay
	content, version, err := fileformat.Replay.Open(file)
	if err == nil {
		replay, err = decodeReplay(content, version)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return replay, nil
}

func decodeReplay(content []byte, version envelope.Version) (*Replay, error) {
	const maxMods = 1 << 12
	content, err := fileformat.Replay.Upgrade(content, version)
	if err != nil {
		return nil, err
	}
	in := wire.NewReader(content)
	names := func(most uint64) (list []string) {
		for range in.Uint(most) {
			list = append(list, in.Text())
		}
		return list
	}
	r := &Replay{
		seed: in.Uint(math.MaxUint64), scene: in.Text(), mods: names(maxMods), actions: names(MaxActions),
		save: in.Bytes(), ticks: in.Bytes(),
	}
	ticks := wire.NewReader(r.ticks)
	for record := (tickRecord{}); ticks.Len() > 0 && ticks.Err() == nil; r.frames++ {
		record.read(ticks, len(r.actions))
	}
	in.Fail(ticks.Err())
	if r.version = envelope.Version(in.Uint(uint64(fileformat.Save.Version))); r.version == 0 {
		in.Damaged("it claims version 0")
	}
	r.readAnswers(in)
	if err := in.End(); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Replay) readAnswers(in *wire.Reader) {
	for n, last := in.Count(), 0; n > 0 && in.Err() == nil; n-- {
		a := recordedAnswer{int(in.Uint(math.MaxInt32)), library.Answer{Kind: in.Text(), Call: int(in.Uint(math.MaxInt32)), Data: in.Bytes()}}
		if a.tick < last || a.tick >= r.frames {
			in.Damaged("its inputs are out of order")
		}
		r.answers, last = append(r.answers, a), a.tick
	}
}

// tickRecord is one tick's input and, if hashed, the hash of the world after it.
type tickRecord struct {
	input  Input
	hashed bool
	hash   uint64
}

// pointerSlots is how many of an input's numbers come before its actions.
const pointerSlots = 2

func (in *Input) slot(i int) *fix.Fix {
	switch i {
	case 0:
		return &in.Pointer.X
	case 1:
		return &in.Pointer.Y
	default:
		return &in.Actions[i-pointerSlots]
	}
}

// write leaves out what is as in the tick before.
func (t *tickRecord) write(w *wire.Writer, before *Input, actions int) {
	changed := make([]int, 0, pointerSlots+MaxActions)
	for i := range pointerSlots + actions {
		if *t.input.slot(i) != *before.slot(i) {
			changed = append(changed, i)
		}
	}
	w.Count(len(changed))
	for _, i := range changed {
		w.Count(i)
		w.Int(int64(*t.input.slot(i)))
	}
	if w.Bool(t.hashed); t.hashed {
		w.Uint(t.hash)
	}
}

// read turns the record of one tick into that of the next.
func (t *tickRecord) read(r *wire.Reader, actions int) {
	slots := uint64(pointerSlots + actions)
	for range r.Uint(slots) {
		slot := t.input.slot(int(r.Uint(slots - 1)))
		*slot = fix.Fix(r.Int32())
	}
	if t.hashed = r.Bool(); t.hashed {
		t.hash = r.Uint(math.MaxUint64)
	}
}
