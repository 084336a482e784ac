package machine

import (
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/compiler"
)

func TestCursorsAndWordsCountInElements(t *testing.T) {
	code := make([]bytecode.Instr, 5)
	first := cursor{&code[0]}
	assert.Same(t, &code[3], first.jump(4).jump(-1).Instr)
	assert.Equal(t, int32(4), first.jump(4).since(first))

	memory := make([]int32, 5)
	assert.Same(t, &memory[1], wordsOf(memory).from(3).at(-2))
	assert.Equal(t, int32(3), wordsOf(memory).from(3).since(wordsOf(memory)))
	assert.Equal(t, uintptr(32), unsafe.Sizeof(task{}))
}

func TestPropertiesTouchOnlyTheirOwnFieldsOfTheirOwnRow(t *testing.T) {
	type component struct {
		before, flag, after bool
		count, flagWord     int32
		name                string
	}
	p := compile(t, `property flag: bool; property count: int; property other: bool; property name: string;
		say flag, count, other, name;
		flag, count, other, name = !flag, count + 1, !other, "new";`, compiler.Options{})
	old := component{before: true, flag: true, after: true, count: 7, name: "old"}
	rows := []component{old, old, old}
	b, stride := NewBinding(p), unsafe.Sizeof(old)
	b.SetColumn(0, BoolColumn(&rows[0].flag, stride))
	b.SetColumn(1, WordColumn(&rows[0].count, stride))
	b.SetColumn(2, WordColumn(&rows[0].flagWord, stride))
	b.SetColumn(3, StringColumn(&rows[0].name, stride))
	h := newHost(p, Limits{})
	h.runner.Bind(b)
	h.runner.Tick(&h.Instance, 1)

	assert.Equal(t, []string{"true 7 false old"}, h.drain())
	assert.Equal(t, []component{old, {before: true, after: true, count: 8, flagWord: 1, name: "new"}, old}, rows)
	assert.Panics(t, func() { b.SetColumn(3, WordColumn(&rows[0].count, stride)) }, "a string can't live in a word")
	assert.Panics(t, func() { b.SetColumn(1, BoolColumn(&rows[0].flag, stride)) }, "a word can't live in a bool")
}
