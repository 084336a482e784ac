package langtest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/vm/machine"
)

func TestRandomTasksFollowTheSweeps(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		const frames = 25
		r := rand.New(rand.NewPCG(seed, 0))
		mix := newMix(r)
		run := scenario{builds: map[int]build{0: compileText(t, mix.text())}, events: map[int][]string{}, frames: frames + 1}
		model := mix.start()
		for frame := range frames {
			for r.IntN(4) == 0 {
				handler := r.IntN(mixFunctions)
				run.events[frame] = append(run.events[frame], fmt.Sprint("on", handler))
				model.tasks = append(model.tasks, &mixTask{steps: mix.functions[handler]})
			}
			model.tick()
		}
		run.events[frames] = []string{"drain"}
		for _, how := range styles(randomFrames(seed)) {
			got := run.play(t, how)
			requireNothingLost(t, got.said)
			last := entry(frames) + " "
			isLast := func(line string) bool { return strings.HasPrefix(line, last) }
			got.said, got.faults = slices.DeleteFunc(got.said, isLast), slices.DeleteFunc(got.faults, isLast)
			model.log.requireSameOutput(t, got, how)
			require.Equal(t, model.log.tasks, got.tasks[:frames], how.name)
		}
	})
}

// requireNothingLost checks that each value sent was received once, or was still there to drain.
func requireNothingLost(t *testing.T, said []string) {
	counts := map[string][]string{}
	for _, line := range said {
		if words := strings.Fields(line); len(words) == 5 && words[4] == "true" {
			counts[words[2]] = append(counts[words[2]], words[3])
		}
	}
	require.ElementsMatch(t, counts["sent"], counts["got"])
}

const (
	mixFunctions = 5
	mixHandles   = 4
	mixChannels  = 2
	mixSpawns    = 40
)

// mix is a program whose functions are lists of steps on shared handles and channels.
type mix struct {
	lines     []string
	functions [mixFunctions][]mixStep
	top       []mixStep
}

// mixStep does one line's work in the model, and reports false if it has to block.
type mixStep func(*mixModel, *mixTask) bool

func (m *mix) text() string { return strings.Join(m.lines, "\n") }

func (m *mix) emit(format string, args ...any) {
	m.lines = append(m.lines, fmt.Sprintf(format, args...))
}

func newMix(r *rand.Rand) *mix {
	m := &mix{}
	m.emit("global h: [task<int>; %d]; global spawns = 0; global next = 0;", mixHandles)
	m.emit("global c0 = channel<int>(1); global c1 = channel<int>(2);")
	m.emit(`fn empty(c: channel<int>) { close(c); for v in c { say 0, "got", v, true; } }`)
	m.emit("event fn drain() { empty(c0); empty(c1); }")
	for i := range m.functions {
		m.emit("event fn on%d() { f%[1]d(); }", i)
		m.emit("fn f%d() -> int {", i)
		for range 3 + r.IntN(10) {
			m.functions[i] = append(m.functions[i], m.step(r, r.IntN(40)))
		}
		m.emit("return 7; }")
	}
	for i := range 12 {
		m.top = append(m.top, m.step(r, r.IntN(40)*min(i/4, 1)))
	}
	return m
}

func (m *mix) step(r *rand.Rand, choice int) mixStep {
	h, c, line := r.IntN(mixHandles), r.IntN(mixChannels), len(m.lines)+1
	switch {
	case choice < 6:
		f := r.IntN(mixFunctions)
		m.emit("if spawns < %d { spawns += 1; h[%d] = spawn f%d(); }", mixSpawns, h, f)
		return func(s *mixModel, _ *mixTask) bool { s.spawn(h, m.functions[f]); return true }
	case choice < 12:
		ticks := r.IntN(4)
		m.emit("wait %d;", ticks)
		return func(_ *mixModel, t *mixTask) bool { t.sleep = ticks; return true }
	case choice < 14:
		m.emit("h[%d].cancel();", h)
		return func(s *mixModel, _ *mixTask) bool { s.handles[h].ended = true; return true }
	case choice < 21:
		paused := choice < 17
		m.emit("h[%d].%s();", h, map[bool]string{true: "pause", false: "resume"}[paused])
		return func(s *mixModel, _ *mixTask) bool { s.handles[h].paused = paused; return true }
	case choice < 23:
		m.emit("say %d, h[%d].is_running();", line, h)
		return func(s *mixModel, _ *mixTask) bool { return s.say(line, !s.handles[h].ended) }
	case choice < 27:
		m.emit("var v, ok = await h[%d]; say %d, v, ok;", h, line)
		return func(s *mixModel, t *mixTask) bool { return s.await(t, h, line) }
	case choice < 31:
		m.emit(`next += 1; var v = next; send(c%d, v); say %d, "sent", v, true;`, c, line)
		return func(s *mixModel, t *mixTask) bool { return s.send(t, &s.channels[c], line, true) }
	case choice < 33:
		m.emit(`next += 1; say %d, "sent", next, try_send(c%d, next);`, line, c)
		return func(s *mixModel, t *mixTask) bool { return s.send(t, &s.channels[c], line, false) }
	case choice < 39 || r.IntN(4) > 0:
		blocks := choice < 37
		m.emit(`var v, ok = %s(c%d); say %d, "got", v, ok;`, map[bool]string{true: "receive", false: "try_receive"}[blocks], c, line)
		return func(s *mixModel, t *mixTask) bool { return s.receive(t, &s.channels[c], line, blocks) }
	default:
		m.emit("close(c%d);", c)
		return func(s *mixModel, _ *mixTask) bool { s.channels[c].closed = true; return true }
	}
}

// mixModel is the definition of a tick, word for word: it keeps no wake-up times and no lists of waiters.
type mixModel struct {
	log                 transcript
	tasks               []*mixTask
	handles             [mixHandles]*mixTask
	channels            [mixChannels]mixChannel
	frame, spawns, next int
}

type mixTask struct {
	steps                            []mixStep
	sleep                            int
	reached, paused, ended, hasValue bool
	// canGoOn is set while the task is blocked, with the operands that it has computed.
	canGoOn func() bool
	awaited *mixTask
	sending int
}

type mixChannel struct {
	values   []int
	capacity int
	closed   bool
}

func (m *mix) start() *mixModel {
	s := &mixModel{tasks: []*mixTask{{steps: m.top}}, channels: [...]mixChannel{{capacity: 1}, {capacity: 2}}}
	for i := range s.handles {
		s.handles[i] = &mixTask{ended: true}
	}
	return s
}

func (s *mixModel) tick() {
	s.sweep(func(t *mixTask) bool {
		t.sleep = max(t.sleep-1, 0)
		return t.sleep == 0
	})
	for slices.ContainsFunc(s.tasks, func(t *mixTask) bool { return !t.ended && !t.paused && t.canGoOn != nil && t.canGoOn() }) {
		s.sweep(func(t *mixTask) bool { return t.canGoOn != nil || !t.reached })
	}
	s.tasks = slices.DeleteFunc(s.tasks, func(t *mixTask) bool { return t.ended })
	s.log.tasks = append(s.log.tasks, len(s.tasks))
	s.frame++
}

func (s *mixModel) sweep(visits func(*mixTask) bool) {
	for i := 0; i < len(s.tasks); i++ { //nolint:intrange // a sweep reaches the tasks spawned during it
		t := s.tasks[i]
		if !t.paused && visits(t) {
			s.run(t)
		}
		t.reached = true
	}
}

func (s *mixModel) run(t *mixTask) {
	for !t.ended && !t.paused && t.sleep == 0 {
		if len(t.steps) == 0 {
			t.ended, t.hasValue = true, true
			return
		}
		if !t.steps[0](s, t) {
			return
		}
		t.steps, t.canGoOn = t.steps[1:], nil
	}
}

func (s *mixModel) say(parts ...any) bool {
	s.log.said = append(s.log.said, entry(s.frame, parts...))
	return true
}

func (s *mixModel) spawn(handle int, steps []mixStep) {
	if s.spawns < mixSpawns {
		s.spawns++
		s.handles[handle] = &mixTask{steps: steps}
		s.tasks = append(s.tasks, s.handles[handle])
	}
}

func (s *mixModel) await(t *mixTask, handle, line int) bool {
	if t.canGoOn == nil {
		t.awaited, t.canGoOn = s.handles[handle], func() bool { return t.awaited.ended }
	}
	return t.canGoOn() && s.say(line, map[bool]int{true: 7}[t.awaited.hasValue], t.awaited.hasValue)
}

func (s *mixModel) send(t *mixTask, c *mixChannel, line int, blocks bool) bool {
	if t.canGoOn == nil {
		s.next++
		t.sending, t.canGoOn = s.next, func() bool { return c.closed || len(c.values) < c.capacity }
	}
	switch {
	case t.canGoOn() && !c.closed:
		c.values = append(c.values, t.sending)
		return s.say(line, "sent", t.sending, true)
	case !blocks:
		return s.say(line, "sent", t.sending, false)
	case c.closed:
		s.log.faults = append(s.log.faults, entry(s.frame, machine.FaultClosedChannel, "on line", line))
		t.ended = true
	}
	return false
}

func (s *mixModel) receive(t *mixTask, c *mixChannel, line int, blocks bool) bool {
	t.canGoOn = func() bool { return c.closed || len(c.values) > 0 }
	if len(c.values) > 0 {
		first := c.values[0]
		c.values = c.values[1:]
		return s.say(line, "got", first, true)
	}
	return (c.closed || !blocks) && s.say(line, "got", 0, false)
}
