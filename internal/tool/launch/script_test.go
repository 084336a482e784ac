package launch

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-dap"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/testing/daptest"
	"github.com/tapir/tapir/internal/tool/debugadapter"
	"github.com/tapir/tapir/internal/tool/fileuri"
)

type args = daptest.Args

func write(t testing.TB, folder, name, text string) string {
	path := filepath.Join(folder, name)
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o755))
	require.NoError(t, os.WriteFile(path, []byte(text), 0o644))
	return path
}

func connect(t testing.TB) *daptest.Client {
	return daptest.New(t, func(in io.Reader, out io.Writer) error { return debugadapter.Serve(in, out, Launcher{}) })
}

// start launches a program, and waits at its first statement.
func start(t testing.TB, launch args) *daptest.Client {
	c := connect(t)
	c.Do("initialize", args{"adapterID": "tapir"})
	c.Await("initialized")
	launch["stopOnEntry"], launch["headless"] = true, true
	c.Do("launch", launch)
	c.Do("configurationDone", nil)
	c.Await("stopped")
	require.Equal(t, "entry", c.Stop.Reason)
	return c
}

func startScript(t testing.TB, text string) (c *daptest.Client, path string) {
	path = write(t, t.TempDir(), "a.tapir", text)
	return start(t, args{"program": path}), path
}

func moves(c *daptest.Client, commands ...string) string {
	var places []string
	for _, command := range commands {
		places = append(places, c.Move(command))
	}
	return strings.ReplaceAll(strings.Join(places, " "), "<top level>", "")
}

const counting = `property hp: int;
global total = 0;
fn double(n: int) -> int {
    var twice = n * 2;
    return twice;
}
hp = 10;
for i in 0..5 {
    var d = double(i) + double(1);
    total += d;
    wait 100;
    if i == 2 { hp -= 3; }
}
say "total", total;
`

func TestStepsGoInOverAndOutAndBack(t *testing.T) {
	c, path := startScript(t, counting)
	assert.Equal(t, ":8 :9 double:4 double:5 :10 :11 :12 :8 :9", moves(c, "next", "next", "stepIn", "next", "next", "next", "next", "next", "next"))
	assert.Equal(t, "100", c.Eval("tick"))
	assert.Equal(t, "i=1", c.Locals())
	assert.Equal(t, "double:4 :10", moves(c, "stepIn", "stepOut"))
	assert.Equal(t, ":9 :8 :12 :11 :10 :9 :8 :7 :7", moves(c, strings.Fields(strings.Repeat("stepBack ", 9))...))
	assert.Contains(t, c.Stop.Description, "reaches back to tick 0")

	c.Break(path, args{"line": 5, "condition": "n == 3"})
	assert.Equal(t, "double:5", moves(c, "continue"))
	stack := c.Stack()
	assert.Equal(t, "n=3 twice=6 / i=3", c.Show(c.Scopes(stack[0])["Locals"])+" / "+c.Show(c.Scopes(stack[1])["Locals"]))
	assert.Equal(t, "double:4 :9 :8 :12", moves(c, "stepBack", "stepBack", "stepBack", "stepBack"))
	c.Break(path)
	assert.Zero(t, c.Finish())
	assert.Equal(t, 1, strings.Count(c.Output, "total 30\n"))
}

func TestHitCountsGoDownOnTheWayBack(t *testing.T) {
	c, path := startScript(t, counting)
	c.Break(path, args{"line": 10, "hitCondition": "% 2"}, args{"line": 11, "logMessage": `{{i}} is {i}, {f"{d}!"}`})
	var seen []string
	for _, command := range []string{"continue", "continue", "reverseContinue", "continue"} {
		c.Move(command)
		seen = append(seen, c.Eval("i"))
	}
	assert.Equal(t, []string{"1", "3", "1", "3"}, seen)
	assert.Equal(t, "{i} is 0, 2!\n{i} is 1, 4!\n{i} is 2, 6!\n{i} is 1, 4!\n{i} is 2, 6!\n", c.Output)
}

func TestBreakpointsSayWhatIsWrongWithThem(t *testing.T) {
	c, path := startScript(t, counting)
	set := c.Break(path, args{"line": 3}, args{"line": 12, "column": 15}, args{"line": 40}, args{"line": 10, "condition": "totl > 1"},
		args{"line": 10, "condition": "d"}, args{"line": 10, "hitCondition": "often"}, args{"line": 10, "logMessage": "{nothing}"})
	assert.Equal(t, [][2]int{{4, 5}, {12, 17}}, [][2]int{{set[0].Line, set[0].Column}, {set[1].Line, set[1].Column}})
	for i, want := range []string{"no statement", "did you mean `total`", "must be a `bool`", "write the hit count", "{nothing}"} {
		assert.False(t, set[2+i].Verified)
		assert.Contains(t, set[2+i].Message, want)
	}
	c.Break(path, args{"line": 10, "condition": "d / i > 100"})
	c.Move("continue")
	assert.Contains(t, c.Stop.Description, "division by zero")
}

func TestDataBreakpointsWorkBothWays(t *testing.T) {
	c, path := startScript(t, counting)
	c.Break(path, args{"line": 14})
	c.Move("continue")
	c.Watch("hp")
	assert.Equal(t, ":12", moves(c, "reverseContinue"))
	assert.Equal(t, []string{"data breakpoint", "This statement changes `hp` from 10 to 7", "10", "300"}, []string{c.Stop.Reason, c.Stop.Description, c.Eval("hp"), c.Eval("tick")})
	assert.Equal(t, ":7 :8 :8 :12", moves(c, "reverseContinue", "continue", "continue", "reverseContinue"))
	c.Watch("total")
	assert.Equal(t, ":11", moves(c, "continue"))
	assert.Equal(t, "`total` changed from 12 to 20", c.Stop.Description)
}

const data = `enum Mood { Calm, Angry }
struct Foe { name: string, at: fix2, loot: list<int> }
const LIMIT = 7;
property bag: list<int>;
global foes: list<Foe>;
global counts: map<Mood, int>;
global mood = Mood.Calm;
fn spend() -> int { counts[Mood.Calm] -= 1; return counts[Mood.Calm]; }
foes.push(Foe("bat", fix2(1, 2), [4, 5]));
counts[Mood.Calm] = 3;
var loot = foes[0].loot;
var mine = bag;
mine.push(1);
var t = spawn { wait 5; };
wait;
say foes, loot, counts, mood, mine;
`

func TestValuesUnfoldAndExpressionsChangeNothing(t *testing.T) {
	c, path := startScript(t, data)
	c.Break(path, args{"line": 15})
	c.Move("continue")
	globals := c.Variables(c.Scopes(c.Stack()[0])["Globals"])
	foe := c.Variables(globals[0].VariablesReference)[0]
	fields := c.Variables(foe.VariablesReference)
	assert.Equal(t, `name="bat" at=fix2(1.0, 2.0) loot=[4, 5]`, c.Show(foe.VariablesReference))
	assert.Equal(t, "foes[0].loot[1]", c.Variables(fields[2].VariablesReference)[1].EvaluateName)
	assert.Equal(t, "[Calm]=3", c.Show(globals[1].VariablesReference))
	paged := c.Do("variables", args{"variablesReference": fields[2].VariablesReference, "filter": "indexed", "start": 1, "count": 5})
	assert.Len(t, daptest.Decode[dap.VariablesResponseBody](c, paged).Variables, 1)

	for _, pair := range [][2]string{
		{"spend() + LIMIT", "9"}, {"loot.pop()", "5"}, {"loot", "[4, 5]"}, {"counts[Mood.Calm] + 0", "3"}, {"bag.len()", "1"},
		{`f"{foes[0].name}!"`, `"bat!"`}, {"frame()", "0"}, {"loot[9]", "error: index 9"}, {"t.is_running()", "error: an expression can't"},
		{"spawn { say loot; }", "error: an expression can't"}, {"1 +", "error: "}, {"", "error: write one"}, {"mood = 1", "error: "},
	} {
		assert.True(t, strings.HasPrefix(c.Eval(pair[0]), pair[1]), "%s gave %s", pair[0], c.Eval(pair[0]))
	}
	c.Finish()
	assert.Contains(t, c.Output, `[Foe("bat", fix2(1.0, 2.0), [4, 5])] [4, 5] {Calm: 3} Calm [1]`)
}

func TestASetValueIsSeenThroughEveryNameAndOutlastsGoingBack(t *testing.T) {
	c, path := startScript(t, data)
	c.Break(path, args{"line": 16})
	c.Move("continue")
	c.Move("stepBack")
	c.Set("foes[0].loot[0]", "LIMIT * 2")
	c.Set("foes[0].name", `"owl" + "et"`)
	c.Set("counts[Mood.Calm]", "8")
	c.Set("bag[0]", "6")
	c.Do("setVariable", args{"variablesReference": c.Scopes(c.Stack()[0])["Globals"], "name": "mood", "value": "Angry"})
	assert.Contains(t, c.Try("setExpression", args{"expression": "mood", "value": "3"}).Message, "must be")
	assert.Equal(t, ":16 :9 :16", moves(c, "continue", "reverseContinue", "continue"))
	c.Finish()
	assert.Contains(t, c.Output, `[Foe("owlet", fix2(1.0, 2.0), [14, 5])] [14, 5] {Calm: 8} Angry [6]`)
}

func TestAFaultStopsWithItsLocalsAndCanBeUndone(t *testing.T) {
	c, _ := startScript(t, "var n = 2;\nwait;\nn -= 2;\nsay 10 / n;\n")
	assert.Equal(t, ":4", moves(c, "continue"))
	assert.Equal(t, []string{"exception", "n=0"}, []string{c.Stop.Reason, c.Locals()})
	assert.Equal(t, "divide_by_zero", daptest.Decode[dap.ExceptionInfoResponseBody](c, c.Do("exceptionInfo", args{"threadId": c.Stop.ThreadId})).ExceptionId)
	c.Move("stepBack")
	c.Set("n", "5")
	assert.Zero(t, c.Finish())
	assert.Equal(t, "2\n", c.Output)

	c, _ = startScript(t, "var n = 0;\nsay 10 / n;\n")
	c.Do("setExceptionBreakpoints", args{"filters": []string{}})
	assert.Equal(t, 3, c.Finish())
}

func TestAStepKeepsToItsHandlerAndGoesBackToASpawn(t *testing.T) {
	path := write(t, t.TempDir(), "a.tapir", `extern fn roll() -> int;
event fn hit(n: int) {
    wait 5;
    say n, roll();
}
fn child() {
    say "child";
}
spawn child();
say "parent";
`)
	c := start(t, args{"program": path, "events": []string{"1:hit(1)", "2:hit(2)", "3:hit(3)"}, "externs": []string{"roll=4,5,6"}})
	c.Break(path, args{"line": 7}, args{"line": 3, "condition": "n == 2"})
	assert.Equal(t, "child:7 :9 child:7 hit:3", moves(c, "continue", "stepBack", "continue", "continue"))
	c.Break(path, args{"line": 3}, args{"line": 4})
	assert.Equal(t, "hit:4", moves(c, "next"))
	assert.Equal(t, "n=2", c.Locals())
	assert.Len(t, c.Threads(), 2)
	c.Move("reverseContinue")
	c.Break(path)
	c.Finish()
	assert.Equal(t, "parent\nchild\n1 4\n2 5\n3 6\n", c.Output)
}

func TestPauseReloadAndTerminate(t *testing.T) {
	const text = "global n = 0;\nfn bump() {\n    n += 1;\n}\nloop {\n    bump();\n    wait;\n}\n"
	c, path := startScript(t, text)
	c.Do("continue", args{"threadId": c.Stop.ThreadId})
	assert.Equal(t, "notStopped", c.Try("stackTrace", args{"threadId": c.Stop.ThreadId}).Message)
	c.Do("pause", args{"threadId": c.Threads()[0].Id})
	c.Await("stopped")
	assert.Equal(t, "pause", c.Stop.Reason)

	c.Break(path, args{"line": 3})
	assert.Equal(t, "bump:3 bump:3 bump:3", moves(c, "continue", "continue", "reverseContinue"))
	write(t, filepath.Dir(path), "a.tapir", strings.Replace(text, "    n += 1;", "\n    n = -5;", 1))
	assert.Equal(t, "bump:4 :8", moves(c, "continue", "next"))
	assert.Equal(t, "-5", c.Eval("n"))
	c.Do("terminate", nil)
	c.Await("terminated")
}

func TestTheProtocolsCorners(t *testing.T) {
	path := write(t, t.TempDir(), "my game/é.tapir", "say \"😀\"; say 2;\n")
	uri := fileuri.Of(filepath.ToSlash(path))
	c := connect(t)
	assert.Contains(t, c.Try("threads", nil).Message, "initialize")
	c.Do("initialize", args{"linesStartAt1": false, "columnsStartAt1": false, "pathFormat": "uri"})
	assert.False(t, c.Try("initialize", nil).Success)
	assert.Contains(t, c.Try("fly", nil).Message, "not supported")
	assert.Contains(t, c.Try("launch", args{"program": 3}).Message, "`program`")
	assert.Contains(t, c.Try("launch", args{"program": path + "x"}).Message, "é.tapirx")
	assert.Contains(t, c.Try("launch", args{"program": write(t, t.TempDir(), "bad.tapir", "say x;")}).Message, "bad.tapir:1")

	// The configuration may come before the launch.
	set := c.Do("setBreakpoints", args{"source": args{"path": uri}, "breakpoints": []args{{"line": 0}, {"line": 0, "column": 10}}})
	assert.Regexp(t, `"verified":true.*"line":0,"column":0.*"verified":true.*"line":0,"column":10`, string(set.Body))
	c.Do("configurationDone", nil)
	c.Do("launch", args{"program": uri})
	c.Await("stopped")
	c.Move("continue")
	top := c.Stack()[0]
	assert.Equal(t, []any{0, 10, uri}, []any{top.Line, top.Column, top.Source.Path})
	for command, arguments := range map[string]args{
		"variables": {"variablesReference": 99}, "scopes": {"frameId": -1}, "next": {"threadId": 99}, "source": {"sourceReference": 4}, "launch": {"program": uri},
	} {
		assert.False(t, c.Try(command, arguments).Success, command)
	}
	c.Do("disconnect", nil)
}
