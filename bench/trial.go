package main

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"time"
)

// world is some entities that all run one workload in one peer.
type world interface {
	populate(entities int) error
	run(ticks int) error
	// mean returns the mean of a field over all entities, with true as 1.
	mean(field string) (float64, error)
	// bytes returns the size of the live heap that holds the entities.
	bytes() (float64, error)
	close() error
}

type peer struct {
	name  string
	start func(work workload) (world, error)
}

// inProcess is part of each world that lives on Go's heap.
type inProcess struct{}

func (inProcess) bytes() (float64, error) {
	runtime.GC()
	runtime.GC() // empties the pools
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc + stats.StackInuse), nil
}

func (inProcess) close() error { return nil }

type plan struct {
	entities, rounds int
	slice            time.Duration
	best, native     bool
}

// trial is the measurement of one peer on one workload.
type trial struct {
	peer            peer
	work            workload
	entities, cores int

	samples []float64
	bytes   float64
}

// nanoseconds returns the time for one entity's tick.
func (p plan) nanoseconds(t *trial) float64 {
	if p.best {
		return slices.Min(t.samples)
	}
	return slices.Sorted(slices.Values(t.samples))[len(t.samples)/2]
}

// run lets the trials take turns, so that a slow spell of the machine meets them
// all. Each turn has a new world, so that no peer's garbage collections have to
// walk another's heap.
func (p plan) run(trials []*trial) error {
	for range p.rounds {
		for _, t := range trials {
			if err := t.sample(p.slice); err != nil {
				return fmt.Errorf("%s in %s: %w", t.work.name, t.peer.name, err)
			}
		}
	}
	return nil
}

func (t *trial) sample(slice time.Duration) (err error) {
	const warmUp = 3
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(t.cores))
	w, err := t.peer.start(t.work)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, w.close()) }()
	empty, err := w.bytes()
	if err := errors.Join(err, w.populate(t.entities), w.run(warmUp)); err != nil {
		return err
	}
	full, err := w.bytes()
	if err != nil {
		return err
	}
	t.bytes = max(full-empty, 0) / float64(t.entities)

	ticks, start := 0, time.Now()
	for batch := t.work.period; ticks == 0 || time.Since(start) < slice; batch = ticks {
		if err := w.run(batch); err != nil {
			return err
		}
		ticks += batch
	}
	t.samples = append(t.samples, float64(time.Since(start))/float64(ticks)/float64(t.entities))
	return t.work.verify(w, warmUp+ticks)
}

// verify compares what the entities hold with what the workload must give.
func (work workload) verify(w world, ticks int) error {
	expect := work.inFloats
	if _, isTapir := w.(*tapirWorld); isTapir {
		expect = work.inFixedPoint
	}
	for field, want := range expect(ticks) {
		got, err := w.mean(field)
		if err != nil {
			return err
		}
		if !(math.Abs(got-want) < 1e-4) { // so that NaN fails too
			return fmt.Errorf("after %d ticks, %s is %v and should be %v", ticks, field, got, want)
		}
	}
	return nil
}
