// Command bench runs the same workloads in Tapir and in its peers, checks that
// each did the work, and prints times, ratios and bytes as Markdown tables.
//
//	go -C bench run .
//
// It needs Go as it runs, to compile the scripts. Times depend on the machine and its load, so
// compare only within one run.
package main

import (
	"embed"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"time"
)

//go:embed scripts
var scripts embed.FS

func script(name string) string {
	text, err := scripts.ReadFile("scripts/" + name)
	if err != nil {
		panic(err) // the files are embedded
	}
	return string(text)
}

func main() {
	var p plan
	flag.IntVar(&p.entities, "entities", 10_000, "entities in each workload; fib has a hundredth of them")
	flag.IntVar(&p.rounds, "rounds", 9, "how many times each is timed; the median counts")
	flag.DurationVar(&p.slice, "slice", 150*time.Millisecond, "the least length of each timing")
	onlyData := flag.Bool("data", false, "time only loops, lists, maps and strings")
	flag.BoolVar(&p.best, "best", false, "count the quickest round and not the median, for a machine that is busy")
	interpreted := flag.Bool("interpreted", false, "leave out the scripts compiled to Go")
	flag.BoolVar(&p.native, "has-native-code", false, "set for the copy of this program that has the scripts compiled in")
	flag.Parse()
	if p.entities < 1 || p.rounds < 1 || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	report := p.report
	if *onlyData {
		report = p.compareData
	}
	if !*interpreted && !p.native {
		report = func(io.Writer) error { return rerunWithNativeCode(os.Args[1:]) }
	}
	if err := report(os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (p plan) report(w io.Writer) error {
	fmt.Fprintf(w, "%s, %s/%s, %d cores%s\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), processor())
	peers := []peer{{"Tapir", newTapir}, {"gopher-lua", newGopherLua}, {"goja", newGoja}}
	if p.native {
		peers = slices.Insert(peers, 1, peer{"Tapir, native", newNative})
	}
	for _, lua := range [][2]string{{"Lua 5.4", "lua5.4"}, {"LuaJIT", "luajit"}} {
		if start, installed := luaCommand(lua[1]); installed {
			peers = append(peers, peer{lua[0], start})
		} else {
			fmt.Fprintf(w, "%s is left out: `%s` is not installed.\n", lua[0], lua[1])
		}
	}
	if err := p.comparePeers(w, append(peers, peer{"plain Go", newPlain})); err != nil {
		return err
	}
	if err := p.compareData(w); err != nil {
		return err
	}
	return p.showScaling(w)
}

// comparePeers gives ratios to the best of the other scripting languages that is installed.
func (p plan) comparePeers(w io.Writer, peers []peer) error {
	var names []string
	for _, peer := range peers {
		names = append(names, peer.name)
	}
	times := newTable("Nanoseconds for each entity and tick, on one core", names...)
	base := max(slices.Index(names, "gopher-lua"), slices.Index(names, "LuaJIT"))
	ratios := newTable("How many times as fast as "+names[base], names...)
	sizes := newTable("Bytes for each entity", names...)
	for _, work := range []workload{pickup, chase, fib} {
		var trials []*trial
		for _, peer := range peers {
			trials = append(trials, &trial{peer: peer, work: work, entities: max(p.entities/work.weight, 1), cores: 1})
		}
		if err := p.run(trials); err != nil {
			return err
		}
		var ns, ratio, bytes []float64
		for _, t := range trials {
			ns, ratio, bytes = append(ns, p.nanoseconds(t)), append(ratio, p.nanoseconds(trials[base])/p.nanoseconds(t)), append(bytes, t.bytes)
		}
		times.add(work.name, ns...)
		ratios.add(work.name, ratio...)
		sizes.add(work.name, bytes...)
	}
	_, err := fmt.Fprintf(w, "%v%v%v", times, ratios, sizes)
	return err
}

func (p plan) showScaling(w io.Writer) error {
	tapir := peer{"Tapir", newTapir}
	trials := []*trial{
		{peer: tapir, work: pickup, entities: p.entities, cores: 1},
		{peer: tapir, work: pickup, entities: 10 * p.entities, cores: 1},
		{peer: tapir, work: pickup, entities: 10 * p.entities, cores: 2},
		{peer: tapir, work: sleep, entities: p.entities, cores: 1},
	}
	if native := (peer{"Tapir, native", newNative}); p.native {
		trials = append(trials, &trial{peer: native, work: pickup, entities: p.entities, cores: 1},
			&trial{peer: native, work: pickup, entities: 100 * p.entities, cores: 2})
	}
	if err := p.run(trials); err != nil {
		return err
	}
	scaling := newTable("Tapir by itself", "entities", "cores", "ns for each entity and tick", "against the first row", "ms for each tick")
	for _, t := range trials {
		ns, entities := p.nanoseconds(t), float64(t.entities)
		scaling.add(t.work.name+strings.TrimPrefix(t.peer.name, "Tapir"), entities, float64(t.cores), ns, ns/p.nanoseconds(trials[0]), ns*entities/1e6)
	}
	_, err := fmt.Fprint(w, scaling)
	return err
}

// processor returns ", " and the processor's name, where Linux tells it.
func processor() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	for line := range strings.Lines(string(info)) {
		if key, name, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return ", " + strings.TrimSpace(name)
		}
	}
	return ""
}
