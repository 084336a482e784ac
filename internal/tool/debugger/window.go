package debugger

import (
	"fmt"
	"runtime/debug"
	"time"
)

// timeSlice is how long the debugger keeps a window waiting.
const timeSlice = 8 * time.Millisecond

// window lets a program's loop go round while one call of its update is held up. That
// call has a goroutine of its own, but the two never run at the same time.
type window struct {
	// resume is nil unless a call is under way. inside says that it has the turn.
	resume  chan struct{}
	yielded chan outcome
	inside  bool
	since   time.Time
	show    func()
}

type outcome struct {
	finished bool
	err      error
	panicked string
}

// Update implements [debuggee.Debugger].
func (d *Debugger) Update(update func() error) error {
	w := &d.window
	if w.inside {
		return update()
	}
	w.inside, w.since = true, time.Now()
	if w.resume == nil {
		w.resume, w.yielded = make(chan struct{}), make(chan outcome)
		go w.call(update)
	} else {
		w.resume <- struct{}{}
	}
	result := <-w.yielded
	if w.inside = false; result.finished {
		w.resume = nil
	}
	if result.panicked != "" {
		panic(result.panicked)
	}
	return result.err
}

func (w *window) call(update func() error) {
	result := outcome{finished: true}
	defer func() {
		if cause := recover(); cause != nil {
			result.panicked = fmt.Sprintf("%v\n\n%s", cause, debug.Stack())
		}
		w.yielded <- result
	}()
	result.err = update()
}

// OnHold implements [debuggee.Debugger].
func (d *Debugger) OnHold(show func()) { d.window.show = show }

// Release implements [debuggee.Debugger].
func (d *Debugger) Release() {
	if d.window.resume != nil {
		go d.Do(d.Detach)
	}
	for d.window.resume != nil {
		_ = d.Update(nil) // its window has closed, so no error matters
	}
}

// yield lets the program's loop go round once, if it has called Update.
func (w *window) yield() {
	if w.inside {
		w.yielded <- outcome{}
		<-w.resume
	}
}

func (w *window) yieldIfDue() {
	if w.inside && time.Since(w.since) >= timeSlice {
		w.yield()
	}
}

func (w *window) refresh() {
	if w.inside && w.show != nil {
		w.show()
	}
}

// showTick gives a tick that is repeated as long on the screen as it first had.
func (d *Debugger) showTick() {
	d.window.refresh()
	d.window.yield()
}

// hold serves requests until one sets the target going.
func (d *Debugger) hold() {
	for d.stopped {
		var timeout <-chan time.Time
		if d.window.inside {
			timeout = time.After(timeSlice - time.Since(d.window.since))
		}
		if !d.mailbox.await(timeout) {
			d.window.yield()
		}
	}
}
