package langtest

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/script/gogen"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/tool/standalone"
	"github.com/tapir/tapir/internal/vm/machine"
)

var (
	nativePrograms = flag.Uint64("native", 0, "compile so many random programs of each kind to Go, and every script both optimised and plain, and vet the result")
	hasNativeCode  = flag.Bool("has-native-code", false, "set by TestNativeCodeDoesWhatTheInterpreterDoes, for the copy of the tests that it builds")
)

// nativeCase is a scenario with one of the two builds of its scripts.
type nativeCase struct {
	name string
	scenario
	plain bool
}

// nativeCases returns the same ones each time. Go takes long to compile, so without the flag they are few.
func nativeCases(t *testing.T) (cases []nativeCase) {
	add := func(name string, s scenario) {
		if cases = append(cases, nativeCase{name, s, false}); *nativePrograms > 0 {
			cases = append(cases, nativeCase{name + " plain", s, true})
		}
	}
	paths, err := filepath.Glob("testdata/*.txtar")
	require.NoError(t, err)
	for _, path := range paths {
		if name := filepath.Base(path); *nativePrograms == 0 && name != "faults.txtar" && name != "native.txtar" {
			continue
		}
		archive, err := txtar.ParseFile(path)
		require.NoError(t, err)
		for _, file := range archive.Files {
			if script := newMarkedScript(archive, file); !strings.Contains(file.Name, "/") && script.checkDiagnostics(t) {
				run, _, _ := script.interpretMarks(t)
				add(filepath.Base(path)+"/"+file.Name, run)
			}
		}
	}
	compile := func(text string) build { return compileFiles(t, compiler.Text("random.tapir", text), "random.tapir") }
	for seed := *firstSeed; seed < *firstSeed+max(*nativePrograms, 3); seed++ {
		add(fmt.Sprint("program ", seed), scenario{builds: map[int]build{0: compile(generate(seed, noEdit).text())}, frames: 40})
		r := rand.New(rand.NewPCG(seed, 0))
		run := scenario{builds: map[int]build{0: compile(newMix(r).text())}, events: map[int][]string{}, frames: 25}
		for range 8 {
			frame := r.IntN(run.frames)
			run.events[frame] = append(run.events[frame], fmt.Sprint("on", r.IntN(mixFunctions)))
		}
		add(fmt.Sprint("tasks ", seed), run)
	}
	return cases
}

// It compiles the cases to Go, and runs itself again with that code built in.
func TestNativeCodeDoesWhatTheInterpreterDoes(t *testing.T) {
	t.Parallel()
	cases := nativeCases(t)
	if !*hasNativeCode {
		runWithNativeCode(t, cases)
		return
	}
	for i, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			r := rand.New(rand.NewPCG(uint64(i), 0))
			steps, bytes := c.compare(t, r)
			// Now limits strike, all over the script.
			for range 24 {
				c.limits = pick(r,
					machine.Limits{TaskSteps: 1 + r.IntN(steps+1)}, machine.Limits{TickSteps: 1 + r.IntN(steps+1)},
					machine.Limits{Bytes: 1 + r.IntN(bytes+1)}, machine.Limits{Bytes: 1 + r.IntN(2*bytes+1), CallDepth: 1 + r.IntN(4)})
				c.compare(t, r)
			}
		})
	}
}

func runWithNativeCode(t *testing.T, cases []nativeCase) {
	var programs []*ir.Program
	for _, c := range cases {
		for _, frame := range slices.Sorted(maps.Keys(c.builds)) {
			programs = append(programs, c.builds[frame].ir[c.plain])
		}
	}
	file, err := gogen.Write("langtest", programs)
	require.NoError(t, err)
	here, err := os.Getwd()
	require.NoError(t, err)
	folder := t.TempDir()
	generated, overlay := filepath.Join(folder, "generated.go"), filepath.Join(folder, "overlay.json")
	replacements, err := json.Marshal(map[string]map[string]string{"Replace": {filepath.Join(here, "generated_test.go"): generated}})
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(generated, file.Source, 0o600))
	require.NoError(t, os.WriteFile(overlay, replacements, 0o600))
	vet := "-vet=off"
	if *nativePrograms > 0 {
		vet = "-vet=all"
	}
	output, err := exec.CommandContext(t.Context(), "go", "test", "-overlay", overlay, vet, "-count=1", "-timeout=0", "-run", "^"+t.Name()+"$", ".",
		"-has-native-code", fmt.Sprint("-native=", *nativePrograms), fmt.Sprint("-seed=", *firstSeed)).CombinedOutput()
	require.NoError(t, err, "%.20000s", output)
}

// compare runs the case on both back ends, which now and then swap their saves. It returns the most steps and bytes of a tick.
func (c nativeCase) compare(t *testing.T, r *rand.Rand) (steps, bytes int) {
	t.Helper()
	var current build
	var interpreted, native *standalone.Script
	for frame := range c.frames {
		if edited, isEdit := c.builds[frame]; isEdit || r.IntN(8) == 0 {
			if isEdit {
				current = edited
			}
			scripts := [...]*standalone.Script{c.start(t, current, c.plain), c.start(t, current, c.plain)}
			require.Equal(t, machine.ModeNative, machine.ModeOf(scripts[1].Program(), false, c.limits))
			scripts[0].Interpret()
			// A save that is over a lowered limit is refused, by both.
			if frame > 0 && (!loadFrom(t, scripts[0], native) || !loadFrom(t, scripts[1], interpreted)) {
				return steps, bytes
			}
			interpreted, native = scripts[0], scripts[1]
		}
		require.Equal(t, c.observe(t, interpreted, frame), c.observe(t, native, frame), "frame %d, with %+v", frame, c.limits)
		steps, bytes = max(steps, int(native.Steps())), max(bytes, int(native.Bytes()))
	}
	return steps, bytes
}

func loadFrom(t *testing.T, to, from *standalone.Script) bool {
	saved, err := from.Save()
	require.NoError(t, err)
	_, err = to.Load(saved)
	return err == nil
}

// observe runs a frame, and returns all that a host could tell of it.
func (c nativeCase) observe(t *testing.T, script *standalone.Script, frame int) (seen []string) {
	note := func(parts ...any) { seen = append(seen, fmt.Sprintln(parts...)) }
	for _, call := range c.events[frame] {
		event, err := standalone.ParseEvent(script.Program(), call)
		require.NoError(t, err)
		note("event", script.Send(event))
	}
	out := script.Tick()
	for _, line := range out.Said {
		note("said", line.At.Start, string(line.Text))
	}
	for _, fired := range out.Triggers {
		note("fired", string(fired.Args.Append([]byte(fired.Trigger.Name), fired.Trigger.Params)))
	}
	for _, fault := range out.Faults {
		note("fault", fault.Kind, fault.Message, fault.Task, fault.Omitted)
		for _, call := range fault.Stack {
			note("in", call.Func, "line", call.At.Line(), call.At.Start)
		}
	}
	note("steps", script.Steps(), "bytes", script.Bytes(), "tasks", script.TaskCount(), "idle", script.Idle())
	saved, err := script.Save()
	note(fmt.Sprintf("save %x", saved), err)
	return seen
}
