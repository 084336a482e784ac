package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
)

// luaWorld is a Lua in a process of its own. A question and its answer take
// microseconds, and a timing asks only a few.
type luaWorld struct {
	work    workload
	process *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
}

func luaCommand(name string) (start func(workload) (world, error), installed bool) {
	path, err := exec.LookPath(name)
	return func(work workload) (world, error) {
		w := &luaWorld{work: work, process: exec.Command(path, "-e", "\n"+script("workloads.lua")+script("serve.lua"))}
		w.process.Stderr = os.Stderr
		in, inErr := w.process.StdinPipe()
		out, outErr := w.process.StdoutPipe()
		if err := errors.Join(inErr, outErr); err != nil {
			return nil, err
		}
		w.in, w.out = in, bufio.NewReader(out)
		return w, w.process.Start()
	}, err == nil
}

func (w *luaWorld) ask(format string, args ...any) (answer float64, err error) {
	if _, err = fmt.Fprintf(w.in, format+"\n", args...); err == nil {
		_, err = fmt.Fscanln(w.out, &answer)
	}
	return answer, err
}

func (w *luaWorld) populate(entities int) error {
	_, err := w.ask("Populate(%q, %d)", w.work.name, entities)
	return err
}

func (w *luaWorld) run(ticks int) error {
	_, err := w.ask("Run(%d)", ticks)
	return err
}

func (w *luaWorld) mean(field string) (float64, error) { return w.ask("Mean(%q)", field) }

func (w *luaWorld) bytes() (float64, error) { return w.ask("Bytes()") }

func (w *luaWorld) close() error { return errors.Join(w.in.Close(), w.process.Wait()) }
