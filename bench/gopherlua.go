package main

import lua "github.com/yuin/gopher-lua"

type gopherLuaWorld struct {
	inProcess
	state *lua.LState
	work  workload
}

func newGopherLua(work workload) (world, error) {
	// Each coroutine takes these sizes, so they start as small as they may and grow on demand.
	state := lua.NewState(lua.Options{CallStackSize: 32, RegistrySize: 128, RegistryMaxSize: 1 << 16})
	return &gopherLuaWorld{state: state, work: work}, state.DoString(script("workloads.lua"))
}

func (w *gopherLuaWorld) call(name string, results int, args ...lua.LValue) error {
	return w.state.CallByParam(lua.P{Fn: w.state.GetGlobal(name), NRet: results, Protect: true}, args...)
}

func (w *gopherLuaWorld) populate(entities int) error {
	return w.call("Populate", 0, lua.LString(w.work.name), lua.LNumber(entities))
}

func (w *gopherLuaWorld) run(ticks int) (err error) {
	for i := 0; i < ticks && err == nil; i++ {
		err = w.call("Tick", 0)
	}
	return err
}

func (w *gopherLuaWorld) mean(field string) (float64, error) {
	if err := w.call("Mean", 1, lua.LString(field)); err != nil {
		return 0, err
	}
	defer w.state.Pop(1)
	return float64(w.state.ToNumber(-1)), nil
}

func (w *gopherLuaWorld) close() error {
	w.state.Close()
	return nil
}
