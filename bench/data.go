package main

import (
	"bytes"
	"fmt"
	"io"
	"os/exec"
	"strconv"
	"strings"
	"testing/fstest"
	"time"

	"github.com/tapir/tapir/engine"
)

// dataWorkload is a script that works on lists, maps or strings, with its twin in data.lua.
type dataWorkload struct {
	name string
	// tenfold holds pairs of texts to replace, in either language, for ten times the elements.
	tenfold []string
}

var dataWorkloads = []dataWorkload{
	{"inventory", []string{
		"0..2000", "0..20000", "0, 1999", "0, 19999", "% 64", "% 640",
		`wares.push(f"{metal} {thing}");`, `for n in 0..10 { wares.push(f"{metal} {thing}{n}"); }`,
		`wares[#wares + 1] = metal .. " " .. thing`, `for n = 0, 9 do wares[#wares + 1] = metal .. " " .. thing .. n end`,
	}},
	{"frontier", []string{"SIDE = 32", "SIDE = 101", "side = 32", "side = 101"}},
	{"dialogue", []string{"0..40", "0..400", "0, 39", "0, 399"}},
}

// dataRunner runs a workload so many times, and returns the nanoseconds for one run and its result.
type dataRunner func(runs int) (ns float64, result int32, err error)

func (work dataWorkload) inTapir(edit *strings.Replacer) dataRunner {
	files := fstest.MapFS{"scripts/work.tapir": {Data: []byte(edit.Replace(script(work.name + ".tapir")))}}
	return func(runs int) (float64, int32, error) {
		const warmUp = 3
		game, err := engine.Load(files, engine.Prefab("entity", "scripts/work.tapir"))
		if err != nil {
			return 0, 0, err
		}
		w := &tapirWorld{game: game}
		if err := w.populate(1); err != nil {
			return 0, 0, err
		}
		if err := w.run(warmUp); err != nil {
			return 0, 0, err
		}
		start := time.Now()
		if err := w.run(runs); err != nil {
			return 0, 0, err
		}
		ns := float64(time.Since(start)) / float64(runs)
		result, err := engine.Property[int32](game, w.entities[0], "result")
		return ns, result, err
	}
}

func (work dataWorkload) inLua(lua string, edit *strings.Replacer) dataRunner {
	return func(runs int) (ns float64, result int32, err error) {
		process := exec.Command(lua, "-", work.name, strconv.Itoa(runs))
		process.Stdin = strings.NewReader(edit.Replace(script("data.lua")))
		out, err := process.Output()
		if err == nil {
			_, err = fmt.Fscan(bytes.NewReader(out), &ns, &result)
		}
		return ns, result, err
	}
}

// timeData returns the median time of each runner. They take turns, and must all give one result.
func (p plan) timeData(runners ...dataRunner) ([]float64, error) {
	trials := make([]trial, len(runners))
	for range p.rounds {
		var first int32
		for i, run := range runners {
			ns, result, err := run(1)
			if runs := int(float64(p.slice) / max(ns, 1000)); err == nil && runs > 1 {
				ns, result, err = run(runs)
			}
			if i == 0 {
				first = result
			}
			if err != nil {
				return nil, err
			} else if result != first {
				return nil, fmt.Errorf("the result is %d in Tapir and %d in Lua", first, result)
			}
			trials[i].samples = append(trials[i].samples, ns)
		}
	}
	times := make([]float64, len(trials))
	for i := range trials {
		times[i] = trials[i].nanoseconds()
	}
	return times, nil
}

func (p plan) compareData(w io.Writer) error {
	lua, err := exec.LookPath("lua5.4")
	if err != nil {
		_, err = fmt.Fprintln(w, "\nLists, maps and strings are left out: `lua5.4` is not installed.")
		return err
	}
	results := newTable("Lists, maps and strings: microseconds for a run", "Tapir", "Lua 5.4", "times as fast",
		"Tapir's time for ten times the elements, against once", "Lua's")
	for _, work := range dataWorkloads {
		var times []float64
		for _, edit := range []*strings.Replacer{strings.NewReplacer(), strings.NewReplacer(work.tenfold...)} {
			pair, err := p.timeData(work.inTapir(edit), work.inLua(lua, edit))
			if err != nil {
				return fmt.Errorf("%s: %w", work.name, err)
			}
			times = append(times, pair...)
		}
		results.add(work.name, times[0]/1000, times[1]/1000, times[1]/times[0], times[2]/times[0], times[3]/times[1])
	}
	_, err = fmt.Fprint(w, results)
	return err
}
