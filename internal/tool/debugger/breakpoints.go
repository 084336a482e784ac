package debugger

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/text/source"
)

// BreakpointID numbers the breakpoints of both kinds in a session, from 1.
type BreakpointID int

// BreakpointSpec is a breakpoint as it was asked for.
type BreakpointSpec struct {
	// Line and Column count from 1, the column in UTF-16 units. With Column 0, it is the line's first statement.
	Line, Column            int
	Condition, HitCondition string
	// LogMessage, if set, is logged in place of stopping, with each {expression} filled in.
	LogMessage string
}

// Breakpoint stops before a statement.
type Breakpoint struct {
	BreakpointSpec
	// At is its statement, unless there is a Problem.
	At      source.Span
	Problem string
	filter
}

// site is a breakpoint in one script. An imported file's are in several.
type site struct {
	*Breakpoint
	condition *expression
	message   []messagePart
}

type breakpoints struct {
	files         map[string]*breakpointFile
	watches       []*Watch
	stopsOnFaults bool
	lastID        BreakpointID
	// statements is for naming the one that changed a watched value. It has those of the running thread.
	statements callPoints
}

type breakpointFile struct {
	is          func(name string) bool
	breakpoints []*Breakpoint
	// text is the version of the file whose lines they count, once that is known.
	text string
}

// StopOnFaults decides whether a fault stops the debugger, as at first it does.
func (d *Debugger) StopOnFaults(on bool) { d.stopsOnFaults = on }

// SetBreakpoints replaces those of a file, which the caller knows by a key, and the scripts
// by the names for which is holds. One that was there before keeps its count of hits.
func (d *Debugger) SetBreakpoints(key string, is func(name string) bool, specs []BreakpointSpec) []*Breakpoint {
	if d.files == nil {
		d.files = map[string]*breakpointFile{}
	}
	var old []*Breakpoint
	if file := d.files[key]; file != nil {
		old = slices.Clone(file.breakpoints)
	}
	file := &breakpointFile{is: is}
	for _, spec := range specs {
		if i := slices.IndexFunc(old, func(b *Breakpoint) bool { return b.BreakpointSpec == spec }); i >= 0 {
			file.breakpoints = append(file.breakpoints, old[i])
			old = slices.Delete(old, i, i+1)
		} else {
			file.breakpoints = append(file.breakpoints, &Breakpoint{BreakpointSpec: spec, filter: d.newFilter(spec.HitCondition)})
		}
	}
	d.files[key] = file
	d.rebindQuietly(file)
	return file.breakpoints
}

func (d *Debugger) rebind() { d.rebindQuietly(nil) }

// rebindQuietly finds every breakpoint's place afresh, and tells of changes except in one file.
func (d *Debugger) rebindQuietly(quiet *breakpointFile) {
	scripts := slices.SortedFunc(maps.Values(d.scripts), func(a, b *script) int { return strings.Compare(a.Program.Name(), b.Program.Name()) })
	for _, s := range scripts {
		clear(s.sites)
	}
	for _, key := range slices.Sorted(maps.Keys(d.files)) {
		file := d.files[key]
		for _, b := range file.breakpoints {
			start, problem := b.At.Start, b.Problem
			if d.bind(b, file, scripts); file != quiet && d.listener != nil && (start != b.At.Start || problem != b.Problem) {
				d.listener.Rebound(b)
			}
		}
	}
}

func (d *Debugger) bind(b *Breakpoint, file *breakpointFile, scripts []*script) {
	b.At = source.Span{}
	problem := errors.New("no script that runs here is in this file")
	for _, s := range scripts {
		i := slices.IndexFunc(s.Program.Files, func(f *source.File) bool { return file.is(f.Name) })
		if i < 0 {
			continue
		}
		compiled := s.Program.Files[i]
		if file.text == "" {
			file.text = d.latestText(compiled)
		}
		pc, found := s.statementFrom(compiled, followLine(b.Line, file.text, compiled.Text), b.Column)
		if !found {
			problem = errors.New("there is no statement at or after this line")
			continue
		}
		bound, err := d.newSite(b, s, pc)
		if problem = cmp.Or(b.invalid, err); problem == nil {
			b.At, s.sites[pc] = s.Program.Sites[pc].At, append(s.sites[pc], bound)
			// A `for` has a second trace point, for its further turns.
			for _, other := range s.statements {
				if other != pc && s.Program.Sites[other].At == b.At {
					if again, err := d.newSite(b, s, other); err == nil {
						s.sites[other] = append(s.sites[other], again)
					}
				}
			}
		}
	}
	if b.Problem = ""; b.At.File == nil {
		b.Problem = problem.Error()
	}
}

func (d *Debugger) newSite(b *Breakpoint, s *script, pc bytecode.Address) (_ *site, err error) {
	bound, locals := &site{Breakpoint: b}, s.Program.FuncAt(pc).LocalsAt(pc)
	if strings.TrimSpace(b.Condition) != "" {
		if bound.condition, err = d.compile(s, locals, b.Condition, types.Bool); err != nil {
			return nil, fmt.Errorf("the condition: %w", err)
		}
	}
	for rest := b.LogMessage; rest != ""; {
		var part messagePart
		var text string
		if part.text, text, rest = cutBraces(rest); text != "" {
			if part.value, err = d.compile(s, locals, text, nil); err != nil {
				return nil, fmt.Errorf("the message's {%s}: %w", text, err)
			}
		}
		bound.message = append(bound.message, part)
	}
	return bound, nil
}

// checkBreakpoints returns why to stop here when going forwards, if at all, and where to when going backwards.
func (d *Debugger) checkBreakpoints(logs bool) (here *Stop, backwards []landing) {
	p := &d.at
	switch {
	case p.kind == statement:
		if sites := d.run.script.sites[p.task.Top().PC]; sites != nil {
			here = d.checkSites(sites, logs)
		}
	case p.kind == faultPoint && d.stopsOnFaults:
		here = &Stop{Reason: AtFault, Description: p.fault.Message}
	}
	if here != nil {
		backwards = append(backwards, landing{p.position, *here})
	}
	if len(d.watches) > 0 {
		if changed, cause := d.checkWatches(); changed != nil {
			backwards = append(backwards, cause)
			if here == nil || here.Reason != AtFault {
				here = changed
			}
		}
	}
	return here, backwards
}

func (d *Debugger) checkSites(sites []*site, logs bool) (stop *Stop) {
	scope := d.runningScope()
	for _, s := range sites {
		if s.LogMessage != "" && !logs && s.hits.test == nil {
			continue
		}
		passes, err := d.passes(&s.filter, s.condition, scope)
		switch {
		case !passes:
		case s.LogMessage != "" && err == nil:
			if logs {
				d.listener.Logged(d.fillIn(s.message, scope), s.At)
			}
		default:
			stop = cmp.Or(stop, &Stop{Reason: AtBreakpoint})
			if stop.Breakpoints = append(stop.Breakpoints, s.ID); err != nil {
				stop.Description = "The breakpoint's condition failed: " + err.Error()
			}
		}
	}
	return stop
}
