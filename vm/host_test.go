package vm_test

import (
	"errors"
	"fmt"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/script/diag"
	"github.com/tapir/tapir/vm"
	"github.com/tapir/tapir/vm/fix"
)

type item struct {
	Name string
	Worn bool
	At   fix.Vec
}

type hero struct {
	Position fix.Vec `tapir:"position,x,y"`
	Bag      [2]item `tapir:"bag"`
	Mail     uint32  `tapir:"mail"`
	heard    []string
}

func hear(h *hero, line string) { h.heard = append(h.heard, line) }

func TestValuesOfEveryKindCrossBothWays(t *testing.T) {
	program := compile(`
		struct Item { name: string, worn: bool, at: fix2 }
		property position: fix2;
		property y: fix;
		property bag: [Item; 2];
		extern fn rename(item: Item, n: int) -> (Item, string);
		event fn give(slot: int, item: Item) {
			var renamed, note = rename(item, slot);
			bag[slot] = renamed;
			position = item.at;
			y += 1;
			say bag[0], note == "ok";
			trigger Got(bag[slot], position.y);
		}`)
	type renaming struct {
		Item item
		N    int32
	}
	type renamed struct {
		Item item
		Note string
	}
	type got struct {
		Item item
		Y    fix.Fix
	}
	var fired got
	host := must(vm.NewHost(program, vm.Limits{}, vm.Say(hear),
		vm.Extern("rename", func(_ *hero, r renaming) (renamed, error) {
			r.Item.Name += fmt.Sprint(r.N)
			return renamed{r.Item, "ok"}, nil
		}),
		vm.Trigger("Got", func(_ *hero, g got) { fired = g }),
	))
	self, instance := hero{Bag: [2]item{{Name: "rope"}}}, vm.NewInstance(program)
	require.NoError(t, host.Send(instance, "give", 1, item{"hat", true, fix.Vec{X: 256, Y: 512}}))
	require.Empty(t, host.Tick(instance, &self))

	hat := item{"hat1", true, fix.Vec{X: 256, Y: 512}}
	assert.Equal(t, hero{
		Position: fix.Vec{X: 256, Y: 768},
		Bag:      [2]item{{Name: "rope"}, hat},
		heard:    []string{`Item("rope", false, fix2(0.0, 0.0)) true`},
	}, self)
	assert.Equal(t, got{hat, 768}, fired)
}

func TestEveryMismatchIsReportedAtItsLine(t *testing.T) {
	program := compile(`property positon: fix2;
		property x: int;
		extern fn rol() -> int;
		extern fn roll() -> fix;
		trigger Hit(1, 2);
		trigger Gone;`)
	_, err := vm.NewHost(program, vm.Limits{},
		vm.Extern("roll", func(*hero, struct{}) (int32, error) { return 0, nil }),
		vm.Trigger("Hit", func(*hero, int32) {}),
	)
	var list diag.List
	require.ErrorAs(t, err, &list)
	var got []string
	for _, d := range list {
		got = append(got, fmt.Sprintf("%d: %s; %s", d.Range.Start.Line, d.Message, d.Help))
	}
	assert.Equal(t, []string{
		"1: no Go field holds the property `positon`; did you mean `position`?",
		"2: property `x` does not match hero.Position.X: the script has `int`, but Go has fix.Fix; use int32 in Go, or `fix` in the script",
		"3: no Go function provides extern `rol`; did you mean `roll`?",
		"4: extern `roll` does not match its Go function: in the result: the script has `fix`, but Go has int32; use fix.Fix in Go, or `int` in the script",
		"5: trigger `Hit` does not match its handler: the script has 2 values, `(int, int)`, but Go has int32; use struct{V1 int32; V2 int32} in Go",
		"6: no Go function handles trigger `Gone`; pass vm.Trigger(\"Gone\", ...) to vm.NewHost",
	}, got)
}

func TestAnExternThatFailsFaultsItsTask(t *testing.T) {
	program := compile(`extern fn risky(how: int);
		fn small(how: int) { risky(how); }
		for how in 0..3 { spawn { small(how); } }
		wait;
		say "on";`)
	var host *vm.Host[hero]
	errBroken, instance := errors.New("broken"), vm.NewInstance(program)
	host = must(vm.NewHost(program, vm.Limits{}, vm.Say(hear), vm.Extern("risky", func(self *hero, how int32) (struct{}, error) {
		switch how {
		case 1:
			panic(errBroken)
		case 2:
			host.Tick(instance, self)
		}
		return struct{}{}, errBroken
	})))
	var self hero
	faults := host.Tick(instance, &self)
	require.Len(t, faults, 3)
	for i, fault := range faults {
		assert.Equal(t, vm.FaultExtern, fault.Kind)
		assert.Equal(t, vm.TaskID(i+1), fault.Task)
		assert.Equal(t, []int{2, 3}, []int{fault.Stack[0].Line, fault.Stack[1].Line})
	}
	assert.ErrorIs(t, faults[0], errBroken)
	assert.ErrorIs(t, faults[1], errBroken)
	assert.ErrorContains(t, faults[2], "Tick was called during a tick")
	assert.Empty(t, host.Tick(instance, &self))
	assert.Equal(t, []string{"on"}, self.heard)
}

func TestHandlersMayCallBack(t *testing.T) {
	program := compile(`extern fn peek(); peek(); trigger Ask; event fn answer() { say "answered"; }`)
	var host *vm.Host[hero]
	instance := vm.NewInstance(program)
	host = must(vm.NewHost(program, vm.Limits{}, vm.Say(hear),
		vm.Extern("peek", func(self *hero, _ struct{}) (struct{}, error) {
			assert.ErrorIs(t, host.Send(instance, "answer"), vm.ErrRunning)
			_, err := host.Save(instance, self)
			assert.ErrorIs(t, err, vm.ErrRunning)
			return struct{}{}, nil
		}),
		vm.Trigger("Ask", func(*hero, struct{}) { assert.NoError(t, host.Send(instance, "answer")) }),
	))
	var self hero
	assert.Empty(t, host.Tick(instance, &self))
	assert.Empty(t, self.heard)
	assert.Empty(t, host.Tick(instance, &self))
	assert.Equal(t, []string{"answered"}, self.heard)
}

func TestSend(t *testing.T) {
	program := compile("event fn hit(damage: int) {}")
	host, instance := must(vm.NewHost[hero](program, vm.Limits{Tasks: 2})), vm.NewInstance(program)
	assert.False(t, program.Handles("miss"))
	assert.NoError(t, host.Send(instance, "miss"))
	assert.EqualError(t, host.Send(instance, "hit", 1.5),
		"a.tapir:1: event `hit`: in argument 1, the script has `int`, but Go has float64; use int32 in Go, or `fix` in the script")
	assert.NoError(t, host.Send(instance, "hit", 1))
	assert.ErrorIs(t, host.Send(instance, "hit", 2), vm.ErrTaskLimit)
	assert.Panics(t, func() { _ = host.Send(vm.NewInstance(compile("")), "hit", 1) })
}

func TestTheTaskList(t *testing.T) {
	program := compile(`fn take(ch: channel<int>) {
			receive(ch);
		}
		await spawn take(channel<int>());`)
	instance := vm.NewInstance(program)
	must(vm.NewHost[hero](program, vm.Limits{})).Tick(instance, &hero{})
	tasks := instance.Tasks()
	require.Len(t, tasks, 2)
	assert.Equal(t, vm.TaskAwaiting, tasks[0].Status)
	assert.Equal(t, []any{vm.TaskID(1), "take", vm.TaskReceiving, 2}, []any{tasks[1].ID, tasks[1].Func, tasks[1].Status, tasks[1].Stack[0].Line})
}

func TestAHandleFromTheHostThatNamesNothingIsEmpty(t *testing.T) {
	program := compile("property mail: channel<[int; 9]>; channel<bool>(); say receive(mail)[8], try_send(mail, [1; 9]);")
	host := must(vm.NewHost(program, vm.Limits{}, vm.Say(hear)))
	for _, handle := range []uint32{1, 2, 1 << 31} {
		self := hero{Mail: handle}
		assert.Empty(t, host.Tick(vm.NewInstance(program), &self))
		assert.Equal(t, []string{"0 false"}, self.heard)
	}
}

const busyScript = `property n: int;
	extern fn double(n: int) -> int;
	global t: task;
	event fn poke(by: int) { t.cancel(); t = spawn { n += double(by); trigger Poked(n); wait 9; }; }`

func busyHost(program *vm.Program) *vm.Host[Counter] {
	return must(vm.NewHost(program, vm.Limits{},
		vm.Extern("double", func(_ *Counter, n int32) (int32, error) { return 2 * n, nil }),
		vm.Trigger("Poked", func(*Counter, int32) {}),
	))
}

func TestASteadyTickAllocatesNothing(t *testing.T) {
	program := compile(busyScript)
	host, instance, counter := busyHost(program), vm.NewInstance(program), &Counter{}
	var snapshot vm.Instance
	by := int32(1000)
	tick := func() {
		by++
		_ = host.Send(instance, "poke", by)
		host.Tick(instance, counter)
		snapshot.CopyFrom(instance)
	}
	for range 10 {
		tick()
	}
	assert.Zero(t, testing.AllocsPerRun(100, tick))
	assert.NotZero(t, counter.N)
}

func TestParallelHostsShareAProgram(t *testing.T) {
	program := compile(busyScript)
	counters := make([]Counter, 4)
	var group sync.WaitGroup
	for i := range counters {
		group.Go(func() {
			host, instance := busyHost(program), vm.NewInstance(program)
			for range 100 {
				assert.NoError(t, host.Send(instance, "poke", i))
				host.Tick(instance, &counters[i])
			}
		})
	}
	group.Wait()
	assert.Equal(t, []Counter{{0}, {200}, {400}, {600}}, counters)
}

func TestABadSaveChangesNothing(t *testing.T) {
	program := compile("property n: int; n = 5; wait 9;")
	host, instance, counter := must(vm.NewHost[Counter](program, vm.Limits{})), vm.NewInstance(program), Counter{}
	host.Tick(instance, &counter)
	saved := must(host.Save(instance, &counter))
	for length := range saved {
		untouched := Counter{N: 1}
		_, _, err := host.Load(saved[:length], &untouched)
		require.Error(t, err)
		require.Equal(t, Counter{N: 1}, untouched)
	}
}

func TestQueuedEventsSurviveASaveAndAnEdit(t *testing.T) {
	before := compile(`event fn greet(name: string) { say "hello", name; } event fn gone() {}`)
	after := compile(`event fn greet(name: string) { say "hi", name; }`)
	old, instance := must(vm.NewHost[hero](before, vm.Limits{})), vm.NewInstance(before)
	require.NoError(t, errors.Join(old.Send(instance, "greet", "Ann"), old.Send(instance, "gone"), old.Send(instance, "greet", "Bo")))

	var self hero
	host := must(vm.NewHost(after, vm.Limits{}, vm.Say(hear)))
	loaded, report, err := host.Load(must(old.Save(instance, &self)), &self)
	require.NoError(t, err)
	assert.Equal(t, []vm.TaskName{{Func: "gone"}}, report.Cancelled)
	host.Tick(loaded, &self)
	assert.Equal(t, []string{"hi Ann", "hi Bo"}, self.heard)
}

func TestASaveCannotPassTheLimitsOfItsNewHost(t *testing.T) {
	program := compile("var ch = channel<[int; 999]>(); for i in 0..9 { send(ch, [i; 999]); spawn { wait 5; } } wait 5;")
	roomy, instance := must(vm.NewHost[hero](program, vm.Limits{})), vm.NewInstance(program)
	roomy.Tick(instance, &hero{})
	saved := must(roomy.Save(instance, &hero{}))
	for want, limits := range map[error]vm.Limits{vm.ErrTaskLimit: {Tasks: 5}, vm.ErrMemoryLimit: {Bytes: 9000}} {
		_, _, err := must(vm.NewHost[hero](program, limits)).Load(saved, &hero{})
		assert.ErrorIs(t, err, want)
	}
}
