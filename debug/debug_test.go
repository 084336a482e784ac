package debug_test

import (
	"errors"
	"fmt"
	"net"
	"testing"
	"testing/fstest"

	"github.com/google/go-dap"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/debug"
	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/engine"
	"github.com/tapir/tapir/internal/testing/daptest"
)

type args = daptest.Args

const knight = `property gold: int;
extern fn roll() -> int;
global sum = 0;
loop {
    var n = roll();
    sum += n + gold + shared("bonus");
    trigger Paid(n);
    wait;
}
`

// host changes the world in every way that a Go program can, and differently each time.
type host struct {
	game   *engine.Game
	knight ecs.Entity
	calls  []string
}

func (h *host) pay(why string) int32 {
	h.calls = append(h.calls, fmt.Sprint(why, h.game.Frame()))
	gold, _ := engine.Property[int32](h.game, h.knight, "gold")
	_ = engine.SetProperty(h.game, h.knight, "gold", gold+int32(len(h.calls)))
	return int32(len(h.calls))
}

func newHost(t *testing.T, options ...engine.Option) *host {
	h := &host{}
	var err error
	h.game, err = engine.Load(fstest.MapFS{"knight.tapir": {Data: []byte(knight)}}, append(options,
		engine.Prefab("knight", "knight.tapir"), engine.Prefab("coin", ""),
		engine.Extern("roll", func(ecs.Entity) int32 {
			_, _ = h.game.Spawn("coin")
			_ = h.game.SetShared("bonus", int32(len(h.calls)))
			return h.pay("extern")
		}),
		engine.Trigger("Paid", func(ecs.Entity, int32) { h.pay("handler") }),
		engine.System(engine.BeforeScripts, func(*engine.Game) { h.pay("before") }),
		engine.System(engine.AfterTick, func(*engine.Game) { h.pay("after") }),
	)...)
	require.NoError(t, err)
	h.knight, err = h.game.Spawn("knight")
	require.NoError(t, err)
	_, err = h.game.Spawn("knight")
	require.NoError(t, err)
	return h
}

func (h *host) update() error {
	h.pay("between")
	h.game.Step()
	return nil
}

func (h *host) play(frames int) {
	for range frames {
		_ = h.update()
	}
}

func attach(t *testing.T, server *debug.Server) *daptest.Client {
	conn, err := net.Dial("tcp", fmt.Sprint("127.0.0.1:", server.Port()))
	require.NoError(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	c := daptest.Over(t, conn, conn)
	c.Do("initialize", nil)
	c.Do("attach", nil)
	return c
}

func listen(t *testing.T) *debug.Server {
	server := debug.Listen(0)
	t.Cleanup(func() { assert.NoError(t, server.Close()) })
	return server
}

func TestTheHostIsCalledOnceHoweverOftenATickIsGoneOver(t *testing.T) {
	plain := newHost(t)
	plain.play(20)

	server := listen(t)
	h := newHost(t, server)
	h.play(5) // before any editor has attached
	c := attach(t, server)
	require.True(t, c.Break("/home/game/knight.tapir", args{"line": 7})[0].Verified)
	done := make(chan struct{})
	go func() {
		defer close(done)
		h.play(15)
	}()
	c.Await("stopped")
	assert.Equal(t, "/home/game/knight.tapir", c.Stack()[0].Source.Path)
	var seen []string
	look := func() string { return c.Eval(`f"{tick} {me()} {n} {gold} {sum}"`) }
	for range 6 {
		seen = append(seen, look())
		c.Move("continue")
	}
	for i := len(seen) - 1; i >= 0; i-- {
		c.Move("reverseContinue")
		assert.Equal(t, seen[i], look())
	}
	c.Move("reverseContinue")
	assert.Equal(t, "4", c.Eval("tick"))
	assert.Contains(t, c.Eval("roll()"), "could change the game")
	c.Do("disconnect", nil)
	<-done
	assert.Equal(t, plain.calls, h.calls)
	assert.Equal(t, plain.game.Hash(), h.game.Hash())
}

func TestUpdateReturnsWhileTheGameIsStopped(t *testing.T) {
	server := listen(t)
	h, c := newHost(t, server), attach(t, server)
	c.Do("pause", nil)
	for range 3 {
		require.NoError(t, server.Update(h.update))
	}
	assert.Equal(t, []string{"between0", "before0"}, h.calls)
	c.Await("stopped")

	errEnough, result := errors.New("enough"), make(chan error)
	go func() {
		for {
			if err := server.Update(func() error { return errEnough }); err != nil {
				result <- err
				return
			}
		}
	}()
	file := c.Stack()[0].Source
	text := daptest.Decode[dap.SourceResponseBody](c, c.Do("source", args{"sourceReference": file.SourceReference}))
	assert.Equal(t, knight, text.Content)
	c.Do("continue", args{"threadId": c.Stop.ThreadId})
	assert.Equal(t, errEnough, <-result)
	assert.EqualValues(t, 1, h.game.Frame())
}

func TestLoadTellsOfAPortInUseAndOfASecondGame(t *testing.T) {
	server := listen(t)
	_, err := engine.Load(fstest.MapFS{}, debug.Listen(server.Port()))
	assert.ErrorContains(t, err, "can't open its port")
	newHost(t, server)
	_, err = engine.Load(fstest.MapFS{}, server)
	assert.ErrorContains(t, err, "one game")
}
