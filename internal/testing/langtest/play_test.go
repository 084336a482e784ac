package langtest

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/tool/standalone"
	"github.com/tapir/tapir/internal/vm/machine"
)

var (
	programs  = flag.Uint64("programs", 60, "how many random programs each test tries")
	firstSeed = flag.Uint64("seed", 1, "the seed of the first random program")
)

func eachSeed(t *testing.T, try func(t *testing.T, seed uint64)) {
	t.Parallel()
	for seed := *firstSeed; seed < *firstSeed+*programs && !t.Failed(); seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { try(t, seed) })
	}
}

func pick[T any](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

// build is one version of a script, compiled both ways.
type build struct {
	optimised, plain *bytecode.Program
	// ir goes by whether it is the plain one.
	ir map[bool]*ir.Program
}

func compileFiles(t testing.TB, files compiler.Files, name string) build {
	t.Helper()
	compile := func(plain bool) *ir.Program {
		result, err := compiler.Compile(files, name, compiler.Options{NoOptimise: plain, BindAssert: true, KeepIR: true})
		require.NoError(t, err)
		require.NoError(t, result.Diagnostics.Err())
		return result.IR
	}
	optimised, plain := compile(false), compile(true)
	return build{optimised.Out, plain.Out, map[bool]*ir.Program{false: optimised, true: plain}}
}

// compileText shows the text if the test fails.
func compileText(t *testing.T, text string) build {
	t.Helper()
	t.Cleanup(func() {
		if t.Failed() {
			t.Log("the script:\n" + text)
		}
	})
	return compileFiles(t, compiler.Text("random.tapir", text), "random.tapir")
}

// scenario is all that decides what a run does.
type scenario struct {
	// builds holds the script for frame 0, and for each frame before which it is edited.
	builds  map[int]build
	events  map[int][]string
	answers map[string]string
	limits  machine.Limits
	frames  int
}

// style is a way of running a scenario, which must make no difference.
type style struct {
	name  string
	plain bool
	// cut says before which frames to save, and to load with the optimiser switched.
	cut func(frame int) bool
	// asEngine skips idle ticks, and goes on from a copy of the instance in each of the others.
	asEngine bool
}

func styles(cut func(frame int) bool) []style {
	never := func(int) bool { return false }
	return []style{
		{name: "optimised", cut: never},
		{name: "plain", plain: true, cut: never},
		{name: "optimised, then cut", cut: cut},
		{name: "plain, then cut", plain: true, cut: cut},
		{name: "skipping and copying", cut: never, asEngine: true},
	}
}

func everyFrame(int) bool { return true }

func randomFrames(seed uint64) func(int) bool {
	r := rand.New(rand.NewPCG(seed, 0))
	return func(int) bool { return r.IntN(3) == 0 }
}

// transcript is what a host sees. Each entry starts with its frame.
type transcript struct {
	said, fired, faults []string
	// tasks has the number alive after each frame.
	tasks []int
}

func entry(frame int, parts ...any) string {
	return strings.TrimSpace(fmt.Sprintln(append([]any{frame}, parts...)...))
}

func (log *transcript) record(frame int, out *machine.Output) {
	for _, line := range out.Said {
		log.said = append(log.said, entry(frame, string(line.Text)))
	}
	for _, fired := range out.Triggers {
		log.fired = append(log.fired, entry(frame, string(fired.Args.Append([]byte(fired.Trigger.Name), fired.Trigger.Params))))
	}
	for _, fault := range out.Faults {
		log.faults = append(log.faults, entry(frame, fault.Kind, "on line", fault.At.Line()))
	}
}

func (s scenario) play(t testing.TB, how style) (log transcript) {
	t.Helper()
	var spare machine.Instance
	current := s.builds[0]
	script := s.start(t, current, how.plain)
	for frame := range s.frames {
		edited, isEdit := s.builds[frame]
		if isEdit {
			current = edited
		}
		if cut := how.cut(frame); cut || isEdit && frame > 0 {
			how.plain = how.plain != cut
			saved, err := script.Save()
			require.NoError(t, err)
			script = s.start(t, current, how.plain)
			_, err = script.Load(saved)
			require.NoError(t, err, "%s: loading before frame %d", how.name, frame)
		}
		s.sendEvents(t, script, frame)
		switch {
		case !how.asEngine:
			log.record(frame, script.Tick())
		case script.Idle() > 0:
			script.Skip(1)
		default:
			spare.CopyFrom(&script.Instance)
			spare, script.Instance = script.Instance, spare
			log.record(frame, script.Tick())
		}
		log.tasks = append(log.tasks, script.TaskCount())
	}
	return log
}

func (s scenario) start(t testing.TB, b build, plain bool) *standalone.Script {
	program := b.optimised
	if plain {
		program = b.plain
	}
	script := standalone.New(program, s.limits)
	for name, values := range s.answers {
		require.NoError(t, script.Answer(name, values))
	}
	return script
}

func (s scenario) sendEvents(t testing.TB, script *standalone.Script, frame int) {
	for _, call := range s.events[frame] {
		event, err := standalone.ParseEvent(script.Program(), call)
		require.NoError(t, err)
		require.NoError(t, script.Send(event))
	}
}

// requireSame shows the first entry that differs, since transcripts are long.
func requireSame(t *testing.T, want, got []string, what string) {
	t.Helper()
	want, got = append(want[:len(want):len(want)], "the end"), append(got[:len(got):len(got)], "the end")
	for i := range min(len(want), len(got)) {
		if want[i] != got[i] {
			t.Fatalf("%s, entry %d:\n want %s\n  got %s", what, i, want[i], got[i])
		}
	}
}

func (log *transcript) requireSameOutput(t *testing.T, got transcript, how style) {
	t.Helper()
	requireSame(t, log.said, got.said, how.name+": said lines")
	requireSame(t, log.fired, got.fired, how.name+": triggers")
	requireSame(t, log.faults, got.faults, how.name+": faults")
}
