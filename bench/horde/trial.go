package main

import (
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"time"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/vm"
)

//go:embed game
var files embed.FS

// scenes go by their number of grunts.
var scenes = map[int]string{1000: "small", 10_000: "medium", 100_000: "large"}

// warmUp is the ticks before any are timed: by then the first grunts have died.
const warmUp = 100

type peer string

const (
	plainGo          peer = "plain"
	tapirInterpreted peer = "interpreted"
	tapirNative      peer = "native"
)

// trial is one timing.
type trial struct {
	Peer                 peer
	Grunts, Ticks, Cores int
}

// result has nil for what a peer does not tell.
type result struct {
	// Nanoseconds and Kills are for each grunt and tick.
	Nanoseconds, Kills                   float64
	Bytes, Allocations, ViewMicroseconds *float64
	Hash                                 uint64
}

func serve(question string) error {
	var t trial
	if err := json.Unmarshal([]byte(question), &t); err != nil {
		return err
	}
	runtime.GOMAXPROCS(t.Cores)
	r, err := t.run()
	if err != nil {
		return err
	}
	return json.NewEncoder(os.Stdout).Encode(r)
}

func (t trial) run() (r result, err error) {
	empty := liveBytes()
	if t.Peer == plainGo {
		w, frame := newWorld(t.Grunts), 0
		r = t.time(func() { w.tick(frame); frame++ }, func() int { return w.score })
		r.Bytes = new((liveBytes() - empty) / float64(len(w.grunts)+len(w.turrets)+len(w.bolts)))
		runtime.KeepAlive(w)
		return r, nil
	}
	folder, err := fs.Sub(files, "game")
	if err != nil {
		return r, err
	}
	game, err := engine.Load(folder, engine.Scene(scenes[t.Grunts]), engine.Workers(t.Cores))
	if err != nil {
		return r, err
	}
	for script, mode := range game.Modes() {
		if (mode == vm.ModeNative) != (t.Peer == tapirNative) {
			return r, fmt.Errorf("%s is %s", script, mode)
		}
	}
	r = t.time(game.Step, func() int {
		score, _ := engine.SharedValue[int32](game, "score") // game.toml makes it an int
		return int(score)
	})
	r.Bytes = new((liveBytes() - empty) / float64(game.World().Len()))
	r.ViewMicroseconds, r.Hash = new(timeView(game)), game.Hash()
	if faults := game.Faults(); len(faults) > 0 {
		return r, fmt.Errorf("the game has a fault: %w", faults[0])
	}
	return r, nil
}

func (t trial) time(tick func(), score func() int) result {
	for range warmUp {
		tick()
	}
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	first, start := score(), time.Now()
	for range t.Ticks {
		tick()
	}
	elapsed, each := time.Since(start), float64(t.Grunts*t.Ticks)
	runtime.ReadMemStats(&after)
	return result{
		Nanoseconds: float64(elapsed) / each, Kills: float64(score()-first) / each,
		Allocations: new(float64(after.Mallocs-before.Mallocs) / float64(t.Ticks)),
	}
}

// timeView has a tick before each, which takes the entities out of the cache as in a game.
func timeView(game *engine.Game) (microseconds float64) {
	const views = 10
	var view engine.View
	game.View(&view)
	for range views {
		game.Step()
		start := time.Now()
		game.View(&view)
		microseconds += float64(time.Since(start)) / 1e3 / views
	}
	return microseconds
}

func liveBytes() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}
