package main

import (
	"bytes"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tapir/tapir/engine"
)

// dataWorkload is a script that works on arrays, lists, maps or strings.
type dataWorkload struct {
	// twin is the Lua file that has the same work under the same name.
	name, twin string
	// tenfold holds pairs of texts to replace, in either language, for ten times the elements.
	tenfold []string
}

var dataWorkloads = []dataWorkload{
	{"flood", "arrays.lua", nil}, {"sieve", "arrays.lua", nil}, {"sort", "arrays.lua", nil}, {"matrix", "arrays.lua", nil},
	{"cave", "arrays.lua", nil}, {"knapsack", "arrays.lua", nil}, {"sparks", "arrays.lua", nil},
	{"inventory", "data.lua", []string{
		"0..2000", "0..20000", "0, 1999", "0, 19999", "% 64", "% 640",
		`wares.push(f"{metal} {thing}");`, `for n in 0..10 { wares.push(f"{metal} {thing}{n}"); }`,
		`wares[#wares + 1] = metal .. " " .. thing`, `for n = 0, 9 do wares[#wares + 1] = metal .. " " .. thing .. n end`,
	}},
	{"frontier", "data.lua", []string{"SIDE = 32", "SIDE = 101", "side = 32", "side = 101"}},
	{"dialogue", "data.lua", []string{"0..40", "0..400", "0, 39", "0, 399"}},
}

// dataRunner runs a workload so many times, and returns the nanoseconds for one run and its result.
type dataRunner func(runs int) (ns float64, result int32, err error)

func (work dataWorkload) inTapir(edit *strings.Replacer, native bool) dataRunner {
	return func(runs int) (float64, int32, error) {
		const warmUp = 3
		game, err := loadScript(edit.Replace(script(work.name+".tapir")), native)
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
		process.Stdin = strings.NewReader(edit.Replace(script(work.twin)))
		out, err := process.Output()
		if err == nil {
			_, err = fmt.Fscan(bytes.NewReader(out), &ns, &result)
		}
		return ns, result, err
	}
}

// timeData returns the time of each runner. They take turns, and must all give one result.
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
				return nil, fmt.Errorf("the result is %d in Tapir and %d in a peer", first, result)
			}
			trials[i].samples = append(trials[i].samples, ns)
		}
	}
	times := make([]float64, len(trials))
	for i := range trials {
		times[i] = p.nanoseconds(&trials[i])
	}
	return times, nil
}

func (p plan) compareData(w io.Writer) error {
	lua, luaErr := exec.LookPath("lua5.4")
	jit, jitErr := exec.LookPath("luajit")
	if luaErr != nil {
		_, err := fmt.Fprintln(w, "\nLoops, lists, maps and strings are left out: `lua5.4` is not installed.")
		return err
	}
	columns, withNative := []string{"Tapir", "Lua 5.4", "times as fast"}, p.native && jitErr == nil
	if withNative {
		columns = append(columns, "Tapir, native", "LuaJIT", "times as fast")
	}
	results := newTable("Loops, lists, maps and strings: microseconds for a run", columns...)
	growth := newTable("The time for ten times the elements, against once", "Tapir", "Lua 5.4")
	for _, work := range dataWorkloads {
		asItIs, tenfold := strings.NewReplacer(), strings.NewReplacer(work.tenfold...)
		runners := []dataRunner{work.inTapir(asItIs, false), work.inLua(lua, asItIs)}
		if withNative {
			runners = append(runners, work.inTapir(asItIs, true), work.inLua(jit, asItIs))
		}
		times, err := p.timeData(runners...)
		if err != nil {
			return fmt.Errorf("%s: %w", work.name, err)
		}
		var row []float64
		for pair := range slices.Chunk(times, 2) {
			row = append(row, pair[0]/1000, pair[1]/1000, pair[1]/pair[0])
		}
		if results.add(work.name, row...); work.tenfold == nil {
			continue
		}
		larger, err := p.timeData(work.inTapir(tenfold, false), work.inLua(lua, tenfold))
		if err != nil {
			return fmt.Errorf("%s, tenfold: %w", work.name, err)
		}
		growth.add(work.name, larger[0]/times[0], larger[1]/times[1])
	}
	_, err := fmt.Fprint(w, results, growth)
	return err
}
