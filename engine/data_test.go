package engine_test

import (
	"bytes"
	"math"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
	"github.com/tapir/tapir/vm/fix"
)

type goods uint8

const (
	apple goods = iota
	pear
)

type stall struct {
	Queue  []string          `tapir:"queue"`
	Prices map[goods]float64 `tapir:"prices"`
	Offer  string            `tapir:"offer"`
}

func textFiles(texts map[string]string) fstest.MapFS {
	folder := fstest.MapFS{}
	for name, text := range texts {
		folder[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return folder
}

func TestGoSlicesMapsAndEnumsReachScriptsEveryWay(t *testing.T) {
	stalls := ecs.NewComponentType[stall]()
	var sold map[string][]goods
	run := enginetest.New(t, textFiles(map[string]string{"stall.tapir": `
		enum Goods { Apple, Pear }
		property queue: list<string>;
		property prices: map<Goods, fix>;
		property offer: Goods;
		extern fn doubled(xs: list<int>) -> list<int>;
		event fn on_order(order: map<string, list<Goods>>) {
			say queue, prices, order, doubled([1, 2]);
			queue.push("last");
			prices[Goods.Apple] += 0.5;
			offer = Goods.Pear;
			order.remove("a");
			trigger Sold(order);
		}`}),
		engine.Prefab("stall", "stall.tapir"), engine.Component(stalls),
		engine.Trigger("Sold", func(_ ecs.Entity, order map[string][]goods) { sold = order }),
		engine.Extern1("doubled", func(_ ecs.Entity, xs []int) []int { return append(xs, xs...) }))
	e := run.Spawn("stall")
	stalls.Get(run.Game.World(), e).Queue = []string{"first"}
	enginetest.SetProperty(run, e, "prices", map[string]float64{"Pear": 2, "Apple": 1})
	run.Send(e, "on_order", map[string][]string{"b": {"Pear", "Apple"}, "a": nil})
	run.Step(1)

	assert.Equal(t, []string{`["first"] {Apple: 1.0, Pear: 2.0} {"a": [], "b": [Pear, Apple]} [1, 2, 1, 2]`}, run.Said())
	assert.Equal(t, stall{[]string{"first", "last"}, map[goods]float64{apple: 1.5, pear: 2}, "Pear"}, *stalls.Get(run.Game.World(), e))
	assert.Equal(t, map[string][]goods{"b": {pear, apple}}, sold)
	assert.Equal(t, pear, enginetest.Property[goods](run, e, "offer"))

	stalls.Get(run.Game.World(), e).Prices[pear] = math.NaN()
	_, err := engine.Property[map[goods]float64](run.Game, e, "prices")
	assert.EqualError(t, err, "property `prices`: in stall.Prices, NaN does not fit in a `fix`")
}

const shop = `
	struct Lot { kind: Kind, at: fix2, marks: list<int> }
	property kind: Kind;
	property lots: list<Lot>;
	property stock: map<Kind, int>;
	property names: map<int, string>;
	property plots: map<int2, bool>;
	event fn on_asked() { say kind, lots, stock, names, plots; }
	event fn on_sale() { kind = Kind.Bat; stock[kind] += 1; }`

func shopFolder(properties string) fstest.MapFS {
	return textFiles(map[string]string{
		"scripts/shop.tapir": "enum Kind { Bat, Slime }" + shop,
		"prefabs/shop.toml":  "script = \"shop\"\n[properties]\n" + properties,
	})
}

func TestAPrefabGivesEnumsListsAndMapsWhichOutlastSavesAndNewMembers(t *testing.T) {
	folder := shopFolder(`kind = "Slime"
lots = [{ kind = "Slime", marks = [1, 2] }, ["Bat", [1, 2], []]]
stock = { Slime = 3, Bat = 1 }
names = { -2 = "two", 7 = "seven" }
plots = [[[0, 1], true]]`)
	run := enginetest.New(t, folder)
	first, second := run.Spawn("shop"), run.Spawn("shop")
	run.Send(second, "on_sale")
	run.Step(1)
	var saved bytes.Buffer
	require.NoError(t, run.Game.Save(&saved))
	check := func() {
		t.Helper()
		before := len(run.Said())
		run.Send(first, "on_asked")
		run.Send(second, "on_asked")
		run.Step(1)
		const lots, rest = " [Lot(Slime, fix2(0.0, 0.0), [1, 2]), Lot(Bat, fix2(1.0, 2.0), [])] ", ` {-2: "two", 7: "seven"} {int2(0, 1): true}`
		assert.Equal(t, []string{"Slime" + lots + "{Slime: 3, Bat: 1}" + rest, "Bat" + lots + "{Slime: 3, Bat: 2}" + rest}, run.Said()[before:])
	}
	check()

	folder["scripts/shop.tapir"].Data = []byte("enum Kind { Boar, Slime, Bat }" + shop)
	_, err := run.Game.Reload()
	require.NoError(t, err)
	check()
	_, err = run.Game.Load(&saved)
	require.NoError(t, err)
	check()
}

func TestAnArrayWillDoForAListInAnotherScript(t *testing.T) {
	run := enginetest.New(t, textFiles(map[string]string{"a.tapir": `
		property names: list<string>;
		me().set("names", ["a", "b"]);
		me().send("on_route", 2, [fix2(1, 2)], "go");
		event fn on_route(speed: fix, route: list<fix2>, word: string) { say names, speed, route, word; }`}), engine.Prefab("a", "a.tapir"))
	run.Spawn("a")
	run.Step(2)
	assert.Equal(t, []string{`["a", "b"] 2.0 [fix2(1.0, 2.0)] go`}, run.Said())
}

func TestSpawningWithProperties(t *testing.T) {
	run := enginetest.New(t, shopFolder(`stock = { Bat = 1 }`))
	e, err := run.Game.SpawnWith("shop", map[string]any{"kind": "Slime", "names": map[int]string{1: "one"}, "position": fix.V(3, 4), "y": 0.5})
	require.NoError(t, err)
	run.Send(e, "on_asked")
	run.Step(1)
	assert.Equal(t, []string{`Slime [] {Bat: 1} {1: "one"} {}`}, run.Said())
	assert.Equal(t, fix.V(3, 0.5), enginetest.Property[fix.Vec](run, e, "position"))

	_, err = run.Game.SpawnWith("shop", map[string]any{"knid": "Bat"})
	require.ErrorIs(t, err, engine.ErrUnknownProperty)
	require.ErrorContains(t, err, "did you mean")
	_, err = run.Game.SpawnWith("shop", map[string]any{"kind": true})
	require.ErrorContains(t, err, "property `kind`: the script has `Kind`, but Go has bool")
	assert.Equal(t, 1, run.Game.World().Len(), "a failure leaves no entity")
}

func TestAWrongFirstValueIsReportedWhereItStands(t *testing.T) {
	for properties, want := range map[string]string{
		`kind = "Slim"`:            "did you mean `Slime`?",
		`kind = 1`:                 "expected a member of `Kind` in quotes, such as \"Bat\", found `1`",
		`lots = 3`:                 "expected a list for `list<Lot>`, found `3`",
		`stock = { Boar = 1 }`:     "`Kind` has no member `Boar`",
		`names = { one = "1" }`:    "expected a whole number, found text",
		`plots = [[[0, 1]], true]`: "expected a key and its value",
	} {
		_, err := engine.Load(shopFolder(properties))
		assert.ErrorContains(t, err, want)
		assert.ErrorContains(t, err, "prefabs/shop.toml:3:")
	}
}

func TestAnEnumOfOtherMembersDoesNotFitAnotherScript(t *testing.T) {
	_, err := engine.Load(textFiles(map[string]string{
		"a.tapir": `enum Kind { Bat, Slime, Boar } me().send("on_seen", [Kind.Boar]);`,
		"b.tapir": `enum Kind { Bat } event fn on_seen(kinds: [Kind; 1]) {}`,
	}), engine.Prefab("a", "a.tapir"), engine.Prefab("b", "b.tapir"))
	assert.ErrorContains(t, err, "`on_seen` in b.tapir takes")
}
