package engine

import (
	"fmt"
	"slices"

	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/internal/codec/wire"
	"github.com/tapir/tapir/internal/engine/library"
	"github.com/tapir/tapir/internal/text/printable"
)

// Divergence is the error for a replay whose world is not the recorded one.
type Divergence struct {
	// Frame is the first after which the hashes differ.
	Frame int64
	// Agreed is the last frame after which they were the same, or -1.
	Agreed int64

	hint string
}

// Error names the frame.
func (d *Divergence) Error() string {
	text := fmt.Sprintf("the replay differs from its recording at frame %d", d.Frame)
	if d.Agreed >= 0 {
		text += fmt.Sprintf("; they last agreed at frame %d", d.Agreed)
	}
	return text + d.hint
}

// Player steps a game through a replay.
type Player struct {
	replay *Replay
	game   *Game
	ticks  *wire.Reader
	record tickRecord
	// places holds the game's number for each of the replay's actions.
	places []int
	// played counts ticks, and answers holds those of the ticks to come.
	played   int
	answers  []recordedAnswer
	started  bool
	agreed   int64
	diverged bool
}

// Play returns a player for a game that has just been loaded with [Replay.Options].
func (r *Replay) Play(game *Game) *Player {
	return &Player{replay: r, game: game, ticks: wire.NewReader(r.ticks), answers: r.answers, agreed: -1}
}

// Run plays all of the replay, and stops at the first error of [Player.Step].
func (r *Replay) Run(game *Game) error {
	for player := r.Play(game); !player.Done(); {
		if err := player.Step(); err != nil {
			return err
		}
	}
	return r.err
}

// Done reports whether no tick is left to play.
func (p *Player) Done() bool { return p.ticks.Len() == 0 }

// Step gives the game the next tick's input and steps it. The first hash that
// differs gives a *[Divergence], after which the rest can still be played,
// unchecked. Any other error means that the game lacks something, and ends the replay.
func (p *Player) Step() error {
	if p.Done() {
		return p.replay.err
	}
	if err := p.start(); err != nil {
		p.ticks = wire.NewReader(nil)
		return err
	}
	p.record.read(p.ticks, len(p.places))
	input := Input{Pointer: p.record.input.Pointer}
	for i, place := range p.places {
		input.Actions[place] = p.record.input.Actions[i]
	}
	frame := p.game.Frame()
	p.game.SetInput(input)
	var answers []library.Answer
	for ; len(p.answers) > 0 && p.answers[0].tick == p.played; p.answers = p.answers[1:] {
		answers = append(answers, p.answers[0].Answer)
	}
	p.played++
	p.game.lib.Outside.FirstRules = p.replay.version == 1
	defer func() { p.game.lib.Outside.FirstRules = false }()
	p.game.step(true, answers)
	if !p.record.hashed || p.diverged {
		return nil
	}
	if p.diverged = p.game.hash(p.replay.version) != p.record.hash; p.diverged {
		return &Divergence{frame, p.agreed, p.otherMods() + p.earlierRules()}
	}
	p.agreed = frame
	return nil
}

func (p *Player) start() error {
	if p.started {
		return nil
	}
	p.started = true
	for _, mod := range p.replay.mods {
		if !slices.Contains(p.game.Mods(), mod) {
			return fmt.Errorf("the replay needs the mod `%s`", printable.Line(mod))
		}
	}
	for _, action := range p.replay.actions {
		place, err := p.game.lib.Action(action)
		if err != nil {
			return fmt.Errorf("the replay is of another game: %s", printable.Line(err.Error()))
		}
		p.places = append(p.places, place)
	}
	if len(p.replay.save) == 0 {
		return nil
	}
	_, err := p.game.loadAndStopRecording(p.replay.save, p.replay.version)
	return err
}

// otherMods points to a likely cause of a divergence.
func (p *Player) otherMods() string {
	for _, mod := range p.game.Mods() {
		if !slices.Contains(p.replay.mods, mod) {
			return fmt.Sprintf("; it was recorded without the mod `%s`", printable.Line(mod))
		}
	}
	return ""
}

func (p *Player) earlierRules() string {
	if p.replay.version == fileformat.Save.Version {
		return ""
	}
	return "; it was recorded under earlier rules, and may have met a fault that has since been corrected (see \"Upgrading\" in docs/replays.md)"
}
