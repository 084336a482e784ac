package engine

import (
	"errors"
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/engine/saves"
)

const (
	// A hash takes time in line with the entities, so a world gets one in every
	// tick only while it is small, and never less than one a second.
	entitiesForEachTickBetweenHashes = 64
	mostTicksBetweenHashes           = 60
)

// Why a recording ends.
var (
	errReplaced = errors.New("another recording was started")
	errReloaded = errors.New("the game was reloaded")
	errLoaded   = errors.New("a saved game was loaded")
	errRestored = errors.New("a snapshot from outside the recording was restored")
)

// Recorder records a game's ticks. It follows [Game.Restore], so that what was
// rewound is not in the replay.
type Recorder struct {
	game *Game
	// start is the replay with no ticks.
	start Replay
	// tape may go on past the end of the recording, with ticks that were rewound.
	tape    wire.Writer
	answers []recordedAnswer
	end     bookmark
	// err is why it has stopped, or nil.
	err error
}

// bookmark is a point of a recording.
type bookmark struct {
	of *Recorder
	// sum is of the tape up to length, which a later tick may have overwritten.
	length, frames, sinceHash int
	sum                       uint32
	input                     Input
	// answers and answersSum are like length and sum.
	answers    int
	answersSum uint32
}

// Record starts a recording in place of any other. After the first frame, the
// replay begins with a saved game, so it can fail as [Game.Save] can; the Recorder is then
// stopped, [Recorder.Err] tells why, and its replay refuses to be written or played.
func (g *Game) Record() *Recorder {
	g.lib.recorder.stop(errReplaced)
	r := &Recorder{game: g, start: Replay{seed: g.lib.Seed, scene: g.lib.Scene, mods: g.Mods(), version: fileformat.Save.Version}}
	for _, action := range g.Actions() {
		r.start.actions = append(r.start.actions, action.Name)
	}
	err := g.checkIdle()
	if err == nil && g.Frame() > 0 {
		r.start.save, err = saves.Encode(g.world, g.catalog, g.lib.encode())
	}
	if err != nil {
		r.err = fmt.Errorf("the recording could not start: %w", err)
		r.start.save, r.start.err = nil, r.err
	}
	r.end.of, g.lib.recorder = r, r
	return r
}

// Stopped reports whether the recording has ended, as it does when the world
// changes in a way that input can't repeat: by a reload, by loading a save, or
// by restoring a snapshot that is not of the recorded run.
func (r *Recorder) Stopped() bool { return r.err != nil }

// Err returns why the recording has ended or could not start, or nil while it goes on.
func (r *Recorder) Err() error { return r.err }

// Replay returns all that has been recorded so far.
func (r *Recorder) Replay() *Replay {
	replay := r.start
	replay.ticks, replay.frames = slices.Clone(r.tape.Data[:r.end.length]), r.end.frames
	replay.answers = slices.Clone(r.answers[:r.end.answers])
	if r.err == nil && r.end.sinceHash > 0 && r.game.checkIdle() == nil {
		// The last byte says that the last tick has no hash. Give it one.
		w := wire.Writer{Data: replay.ticks[:len(replay.ticks)-1]}
		w.Bool(true)
		w.Uint(r.game.hash(r.start.version))
		replay.ticks = w.Data
	}
	return &replay
}

// The methods below are the game's, and do nothing on a nil Recorder.

func (r *Recorder) stop(reason error) {
	if r != nil && r.err == nil {
		r.err = reason
	}
}

func (r *Recorder) stepped() {
	if r == nil || r.err != nil {
		return
	}
	end, record := &r.end, tickRecord{input: Input(r.game.lib.Seen)}
	end.sinceHash++
	if end.frames == 0 || end.sinceHash >= min(r.game.World().Len()/entitiesForEachTickBetweenHashes, mostTicksBetweenHashes) {
		record.hashed, record.hash, end.sinceHash = true, r.game.hash(r.start.version), 0
	}
	r.tape.Data = r.tape.Data[:end.length]
	record.write(&r.tape, &end.input, len(r.start.actions))
	end.sum = crc32.Update(end.sum, crc32.IEEETable, r.tape.Data[end.length:])
	r.answers = r.answers[:end.answers]
	for _, a := range r.game.lib.Outside.Answers {
		r.answers = append(r.answers, recordedAnswer{end.frames, a})
	}
	end.answers, end.answersSum = len(r.answers), sumAnswers(end.answersSum, r.answers[end.answers:])
	end.length, end.frames, end.input = len(r.tape.Data), end.frames+1, record.input
}

func sumAnswers(sum uint32, answers []recordedAnswer) uint32 {
	for _, a := range answers {
		sum = crc32.Update(sum+uint32(a.tick), crc32.IEEETable, a.Data)
	}
	return sum
}

// isStarting reports whether the next tick is the first of a recording.
func (r *Recorder) isStarting() bool { return r != nil && r.err == nil && r.end.frames == 0 }

func (r *Recorder) bookmark() bookmark {
	if r == nil {
		return bookmark{}
	}
	return r.end
}

func (r *Recorder) rewind(to bookmark) {
	if r == nil || r.err != nil {
		return
	}
	if to.of != r || to.length > len(r.tape.Data) || crc32.ChecksumIEEE(r.tape.Data[:to.length]) != to.sum ||
		to.answers > len(r.answers) || sumAnswers(0, r.answers[:to.answers]) != to.answersSum {
		r.err = errRestored
	} else {
		r.end = to
	}
}
