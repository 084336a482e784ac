package debugger

import (
	"sync"
	"sync/atomic"
	"time"
)

// mailbox carries work to the goroutine that steps the target.
type mailbox struct {
	lock sync.Mutex
	// isOpen is set during Step. At other times, whoever holds the lock has the debugger.
	isOpen  bool
	work    []func()
	hasWork atomic.Bool
	arrived chan struct{}
}

// Do calls f where it may use the debugger, and waits for that. f must not call Do.
func (d *Debugger) Do(f func()) {
	m := &d.mailbox
	m.lock.Lock()
	if !m.isOpen {
		defer m.lock.Unlock()
		f()
		return
	}
	done := make(chan struct{})
	m.work = append(m.work, func() {
		defer close(done)
		f()
	})
	m.hasWork.Store(true)
	m.lock.Unlock()
	select {
	case m.arrived <- struct{}{}:
	default:
	}
	<-done
}

func (m *mailbox) open() {
	m.lock.Lock()
	defer m.lock.Unlock()
	m.isOpen = true
}

func (m *mailbox) close() {
	m.lock.Lock()
	defer m.lock.Unlock()
	m.isOpen = false
	for _, f := range m.take() {
		f()
	}
}

func (m *mailbox) take() (work []func()) {
	work, m.work = m.work, nil
	m.hasWork.Store(false)
	return work
}

// serve does the work that has come.
func (m *mailbox) serve() {
	if !m.hasWork.Load() {
		return
	}
	m.lock.Lock()
	work := m.take()
	m.lock.Unlock()
	for _, f := range work {
		f()
	}
}

// await waits for work and does it, unless timeout comes first. That may be nil.
func (m *mailbox) await(timeout <-chan time.Time) (inTime bool) {
	select {
	case <-m.arrived:
		m.serve()
		return true
	case <-timeout:
		return false
	}
}
