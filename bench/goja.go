package main

import (
	"errors"

	"github.com/dop251/goja"
)

type gojaWorld struct {
	inProcess
	work       workload
	jsPopulate func(name string, count int) error
	jsTick     func() error
	jsMean     func(field string) (float64, error)
}

func newGoja(work workload) (world, error) {
	w, js := &gojaWorld{work: work}, goja.New()
	if _, err := js.RunScript("workloads.js", script("workloads.js")); err != nil {
		return nil, err
	}
	return w, errors.Join(
		js.ExportTo(js.Get("populate"), &w.jsPopulate),
		js.ExportTo(js.Get("tick"), &w.jsTick),
		js.ExportTo(js.Get("mean"), &w.jsMean),
	)
}

func (w *gojaWorld) populate(entities int) error { return w.jsPopulate(w.work.name, entities) }

func (w *gojaWorld) run(ticks int) (err error) {
	for i := 0; i < ticks && err == nil; i++ {
		err = w.jsTick()
	}
	return err
}

func (w *gojaWorld) mean(field string) (float64, error) { return w.jsMean(field) }
