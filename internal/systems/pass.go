package systems

import "github.com/tapir/tapir/internal/ecs/store"

const (
	// passRows is the length of a run: ten microseconds or so of the lightest work.
	passRows = 4096
	// leastPassRowsEach is what a core must get of such work for waking it to pay.
	leastPassRowsEach = 4 * passRows
)

// Pass is a walk over all the rows of a world that does little for each. It cuts
// them into runs, and shares those among the cores. The zero value is ready.
type Pass struct {
	// Runs is in entity order.
	Runs []Rows

	workers int
	do      func(run int, rows Rows)
	team    Team
}

// Plan cuts up the tables as they are now, for at most so many goroutines.
func (p *Pass) Plan(tables []*store.Table, workers int) {
	p.Runs = p.Runs[:0]
	rows := 0
	for _, t := range tables {
		rows += t.Len()
		for start := 0; start < t.Len(); start += passRows {
			p.Runs = append(p.Runs, Rows{t, start, min(start+passRows, t.Len())})
		}
	}
	p.workers = max(1, min(workers, rows/leastPassRowsEach))
}

// Run calls do for each run. To allocate nothing, make do once and keep it.
func (p *Pass) Run(do func(run int, rows Rows)) {
	p.do = do
	p.team.Run(p, len(p.Runs), p.workers)
}

// Do implements [Jobs].
func (p *Pass) Do(_, run int) { p.do(run, p.Runs[run]) }

// EachRun is a [Pass] over the world.
func (w *World) EachRun(do func(run int, rows Rows)) {
	w.pass.Plan(w.Store.Tables, w.Cores())
	w.pass.Run(do)
}

// AllRows returns those of a table.
func AllRows(t *store.Table) Rows { return Rows{t, 0, t.Len()} }

// ValuesIn returns some rows' values of a component of type T, or nil if their table has none.
func ValuesIn[T any](rows Rows, c store.Holder) []T {
	if values := store.Values[T](rows.Table, c); values != nil {
		return values[rows.Start:rows.End]
	}
	return nil
}

// PerRun returns a list for each of so many runs, empty and in the memory of the old ones.
func PerRun[T any](lists [][]T, runs int) [][]T {
	lists = lists[:cap(lists)]
	for len(lists) < runs {
		lists = append(lists, nil)
	}
	for i := range lists[:runs] {
		lists[i] = lists[i][:0]
	}
	return lists[:runs]
}
