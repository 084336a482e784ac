package langtest

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// retyped keeps values in every kind of place. Edits change the types $A to $H
// while most of the functions' text stays the same.
const retyped = `
struct Inner { a: $A, b: $B }
enum Mark { Off, On }
struct Outer { inner: Inner, list: [$C; 2], more: channel<Inner> }
const FIRST = $d;
property kept: Outer;
property result: task<$E>;
global plain: $F;
global queue = channel<$G>(3);

fn int.show(self) { say "int", self; }
fn fix.show(self) { say "fix", self; }
fn string.show(self) { say "string", self; }
fn bool.show(self) { say "bool", self == true || self == false; }
fn int2.show(self) { self.x.show(); self.y.show(); }
fn Mark.show(self) { say "mark", self; }
fn list<string>.show(self) { for s in self { s.show(); } }
fn Inner.show(self) { self.a.show(); self.b.show(); }
fn Outer.show(self) {
    self.inner.show();
    for item in self.list { item.show(); }
    var item, ok = try_receive(self.more);
    item.show();
    try_send(self.more, item);
}

fn make() -> Outer {
    var more = channel<Inner>();
    send(more, Inner($a, $b));
    return Outer(Inner($a, $b), [$c; 2], more);
}
fn slowly() -> $E { wait 2; return $e; }
fn pause() -> int { wait 3; return 0; }
fn holds_argument(v: $H) { loop { wait; v.show(); } }
fn holds_local() { var v = make(); loop { wait; v.show(); } }
fn holds_const() { var v = FIRST; loop { wait; v.show(); } }
fn holds_global() { loop { var v = plain; wait 2; v.show(); } }
fn holds_operand() { loop { [slowly()][pause()].show(); } }
fn holds_handle() { loop { var t = spawn slowly(); wait 3; (await t).show(); } }
fn holds_copy() { var v = make().inner.b; spawn { loop { wait; v.show(); } } }
fn sends() { loop { send(queue, $g); } }
fn receives() { for v in queue { wait 2; v.show(); } }

event fn start() {
    kept, result, plain = make(), spawn slowly(), $f;
    spawn holds_argument($h);
    spawn holds_local(); spawn holds_const(); spawn holds_global(); spawn holds_operand();
    spawn holds_handle(); spawn holds_copy(); spawn sends(); spawn receives();
}
loop { wait; kept.show(); (await result).show(); plain.show(); }
`

// A word of one of these values is no valid word of another.
var marked = map[string]string{
	"int": "1001", "fix": "77.5", "string": `"text"`, "bool": "true", "int2": "int2(1001, 1001)",
	"Mark": "Mark.On", "list<string>": `"text text".split(" ")`,
}

var rightlyTyped = regexp.MustCompile(`^\d+ (int (0|1001)|fix (0\.0|77\.5)|string( text)?|bool true|mark (Off|On))$`)

func TestRandomEditsLeaveNoValueOfTheWrongType(t *testing.T) {
	eachSeed(t, func(t *testing.T, seed uint64) {
		r := rand.New(rand.NewPCG(seed, 0))
		names := slices.Sorted(maps.Keys(marked))
		var chosen [8]string
		for i := range chosen {
			chosen[i] = pick(r, names...)
		}
		run := scenario{builds: map[int]build{}, events: map[int][]string{}, frames: 20}
		for frame := 0; frame < 15; frame += 3 + r.IntN(6) {
			text := retyped
			if chosen['D'-'A'] == "list<string>" {
				chosen['D'-'A'] = "Mark" // no const holds a list
			}
			for i, name := range chosen {
				text = strings.NewReplacer(fmt.Sprintf("$%c", 'A'+i), name, fmt.Sprintf("$%c", 'a'+i), marked[name]).Replace(text)
			}
			run.builds[frame], run.events[frame] = compileText(t, text), []string{"start"}
			chosen[r.IntN(len(chosen))], chosen[r.IntN(len(chosen))] = pick(r, names...), pick(r, names...)
		}
		got := run.play(t, pick(r, styles(randomFrames(seed))...))
		require.Empty(t, got.faults)
		require.NotEmpty(t, got.said)
		for _, line := range got.said {
			if !rightlyTyped.MatchString(line) {
				t.Fatalf("a value of the wrong type: %s", line)
			}
		}
	})
}
