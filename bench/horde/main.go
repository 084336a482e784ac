// Command horde plays one whole game in Tapir, in LuaJIT and in plain Go, and
// prints times, bytes and allocations as a Markdown table.
//
//	go -C bench run ./horde
//
// Times depend on the machine and its load, so compare only within one run.
package main

import (
	"bytes"
	"cmp"
	_ "embed"
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"

	"github.com/tapir/tapir/bench/internal/overlay"
)

//go:embed horde.lua
var luaSource string

// row is one peer at one size. Each round runs it in a new process, so that no heap holds another's garbage.
type row struct {
	name    string
	trial   trial
	measure func(trial) (result, error)
	rounds  []result
}

func main() {
	rounds := flag.Int("rounds", 5, "how many times each is timed; the median counts")
	ticks := flag.Int("ticks", 600, "ticks in each timing of 10,000 grunts; 100,000 get a fifth as many")
	best := flag.Bool("best", false, "count the quickest round and not the median, for a machine that is busy")
	interpreted := flag.Bool("interpreted", false, "leave out the scripts compiled to Go")
	one := flag.String("trial", "", "run one trial, given and answered in JSON; for this program's copies")
	flag.Parse()
	var err error
	switch {
	case *rounds < 1 || *ticks < 5 || flag.NArg() > 0:
		flag.Usage()
		os.Exit(2)
	case *one != "":
		err = serve(*one)
	default:
		err = compare(*rounds, *ticks, *best, !*interpreted)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "horde:", err)
		os.Exit(1)
	}
}

func compare(rounds, ticks int, best, withNative bool) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	var native string
	if withNative {
		folder, err := os.MkdirTemp("", "tapir-horde-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(folder) //nolint:errcheck // the system clears its temporary folder
		if native, err = buildNative(folder); err != nil {
			return err
		}
	}
	rows := plan(self, native, ticks)
	// The rows take turns, so that a slow spell of the machine meets them all.
	for range rounds {
		for _, r := range rows {
			measured, err := r.measure(r.trial)
			if err != nil {
				return fmt.Errorf("%s: %w", r.name, err)
			}
			r.rounds = append(r.rounds, measured)
		}
	}
	return report(os.Stdout, rows, best)
}

// plan begins each size with plain Go.
func plan(self, native string, ticks int) (rows []*row) {
	for _, size := range []trial{{Grunts: 10_000, Ticks: ticks}, {Grunts: 100_000, Ticks: ticks / 5}} {
		add := func(name string, peer peer, cores int, measure func(trial) (result, error)) {
			size.Peer, size.Cores = peer, cores
			rows = append(rows, &row{name: name, trial: size, measure: measure})
		}
		add("plain Go", plainGo, 1, inCopy(self))
		for cores := 1; cores <= min(2, runtime.NumCPU()); cores++ {
			add("Tapir", tapirInterpreted, cores, inCopy(self))
			if native != "" {
				add("Tapir, native", tapirNative, cores, inCopy(native))
			}
		}
		if _, err := exec.LookPath("luajit"); err == nil && size.Grunts == 10_000 {
			add("LuaJIT", "", 1, inLuaJIT)
		}
	}
	return rows
}

func inCopy(program string) func(trial) (result, error) {
	return func(t trial) (r result, err error) {
		question, _ := json.Marshal(t) // it has only strings and numbers
		answer, err := output(exec.Command(program, "-trial", string(question)))
		if err != nil {
			return r, err
		}
		return r, json.Unmarshal(answer, &r)
	}
}

func inLuaJIT(t trial) (r result, err error) {
	command := exec.Command("luajit", "-", strconv.Itoa(t.Grunts), strconv.Itoa(t.Ticks))
	command.Stdin = bytes.NewBufferString(luaSource)
	answer, err := output(command)
	if err != nil {
		return r, err
	}
	var overlaps, score float64
	_, err = fmt.Sscan(string(answer), &r.Nanoseconds, &overlaps, &score)
	r.Kills = score / float64(t.Grunts*t.Ticks)
	return r, err
}

func output(command *exec.Cmd) ([]byte, error) {
	command.Stderr = os.Stderr
	return command.Output()
}

// buildNative returns a copy of this program that has the game's scripts compiled to Go.
func buildNative(folder string) (program string, err error) {
	file, err := overlay.Write(folder, "horde/game")
	if err != nil {
		return "", err
	}
	program = filepath.Join(folder, "horde.exe")
	return program, overlay.Go("build", "-overlay", file, "-o", program, "./horde")
}

// report fails unless all did about the same work, and Tapir exactly the same.
func report(w io.Writer, rows []*row, best bool) error {
	text := fmt.Appendf(nil, "%s, %s/%s, %d cores\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	text = append(text, "|               |  grunts | cores | ns for each grunt and tick | against plain Go | bytes for each entity | allocations in a tick | µs for a View |\n"...)
	text = append(text, "|---------------|--------:|------:|---------------------------:|-----------------:|----------------------:|----------------------:|--------------:|\n"...)
	var plain result
	var hash uint64
	for _, r := range rows {
		slices.SortFunc(r.rounds, func(a, b result) int { return cmp.Compare(a.Nanoseconds, b.Nanoseconds) })
		counted := r.rounds[len(r.rounds)/2]
		if best {
			counted = r.rounds[0]
		}
		if r.trial.Peer == plainGo {
			plain, hash = counted, 0
		}
		for _, round := range r.rounds {
			if hash = cmp.Or(hash, round.Hash); round.Hash != 0 && round.Hash != hash {
				return fmt.Errorf("%s on %d cores ends in another world than Tapir did before", r.name, r.trial.Cores)
			}
			if round.Kills < plain.Kills/2 || round.Kills > plain.Kills*2 {
				return fmt.Errorf("%s kills %.5f of the grunts in a tick, and plain Go %.5f", r.name, round.Kills, plain.Kills)
			}
		}
		text = fmt.Appendf(text, "| %-13s | %7d | %5d | %26.0f | %16.1f | %21s | %21s | %13s |\n", r.name, r.trial.Grunts, r.trial.Cores,
			counted.Nanoseconds, counted.Nanoseconds/plain.Nanoseconds, figure(counted.Bytes, 0), figure(counted.Allocations, 2), figure(counted.ViewMicroseconds, 0))
	}
	_, err := w.Write(text)
	return err
}

func figure(n *float64, decimals int) string {
	if n == nil {
		return ""
	}
	return strconv.FormatFloat(*n, 'f', decimals, 64)
}
