package engine_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/engine/enginetest"
)

func TestShuffleAndPickAreEvenAndFollowTheSeed(t *testing.T) {
	files := smallGame("{script = 'a'}", "a", `var orders, picks = map<string, int>(), map<int, int>();
		for i in 0..1200 {
			var xs: list<int> = [1, 2, 3];
			picks[xs.pick()] += 1;
			xs.shuffle();
			orders[xs.join("")] += 1;
		}
		for order, times in orders { assert(times > 150 && times < 250, order); }
		for picked, times in picks { assert(times > 330 && times < 470); }
		var names = orders.keys();
		names.sort();
		say names.join(" "), picks.len();
		say orders;
		list<int>().shuffle();`)
	said := func(seed uint64) []string {
		run := enginetest.New(t, files, engine.Seed(seed))
		run.Step(1)
		return run.Said()
	}
	assert.Equal(t, "123 132 213 231 312 321 3", said(1)[0])
	assert.Equal(t, said(1), said(1))
	assert.NotEqual(t, said(1), said(2))

	_, err := engine.RunTest(scripted("a", "say list<int>().pick();"), "scripts/a.tapir", 1)
	assert.ErrorContains(t, err, "index")
}
