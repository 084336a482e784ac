package engine

import (
	"fmt"
	"io"
	"math"

	"github.com/tapir/tapir/internal/codec/envelope"
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/text/textfile"
	"github.com/tapir/tapir/vm/fix"
)

// replayFormat is described in docs/replays.md.
var replayFormat = envelope.Format{Name: "replay", Magic: "TAPIRREP", Version: 1, MaxContent: 256 << 20}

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
}

// Frames returns the number of ticks in the replay.
func (r *Replay) Frames() int { return r.frames }

// Options returns those with which to [Load] the game, beside the program's own, to play the replay.
func (r *Replay) Options() []Option { return []Option{Seed(r.seed), Scene(r.scene)} }

func (r *Replay) file() ([]byte, error) {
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
	return replayFormat.Seal(w.Data)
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
	content, err := replayFormat.Read(from)
	if err != nil {
		return nil, err
	}
	return decodeReplay(content)
}

// ReadReplayFile is [ReadReplay] from a file. Its errors name the file.
func ReadReplayFile(path string) (*Replay, error) {
	file, err := textfile.ReadBytes(textfile.OS, path, replayFormat.MaxFileSize())
	if err != nil {
		return nil, err
	}
	var replay *Replay
	content, err := replayFormat.Open(file)
	if err == nil {
		replay, err = decodeReplay(content)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return replay, nil
}

func decodeReplay(content []byte) (*Replay, error) {
	const maxMods = 1 << 12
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
	if err := in.End(); err != nil {
		return nil, err
	}
	return r, nil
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
