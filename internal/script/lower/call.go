package lower

import (
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/ir"
	"github.com/tapir/tapir/internal/script/tree"
)

func argumentsOf(e tree.Expr) []tree.Expr {
	switch e := e.(type) {
	case *tree.Call:
		return e.Args
	case *tree.ExternCall:
		return e.Args
	case *tree.Spawn:
		return e.Args
	case *tree.Builtin:
		return e.Args
	case *tree.Runtime:
		return e.Args
	default:
		return nil
	}
}

// invoke finishes one of the expressions that argumentsOf knows.
func (l *lowerer) invoke(e tree.Expr, args []ir.Value) access {
	info := e.Info()
	l.at(info.At)
	op, wide := ir.Service, ir.Wide{Args: args}
	switch e := e.(type) {
	case *tree.Builtin:
		return l.builtin(e, args)
	case *tree.Runtime:
		op, wide.Routine = ir.Runtime, e.Routine
	case *tree.Call:
		op, wide.Callee, wide.Token = ir.Call, l.function(e.Func), bytecode.Token(e.Token)
	case *tree.ExternCall:
		wide.Service, wide.Index = bytecode.CallExtern, l.extern(e.Extern)
	case *tree.Spawn:
		spawned := l.function(e.Func).Out
		if spawned.InLibrary && !l.fn.Out.InLibrary && spawned.At == e.Func.At {
			spawned.At = e.At // where its faults are reported
		}
		wide.Service, wide.Index = bytecode.Spawn, spawned.Index
	}
	wide.Results = l.newResults(info.Type)
	l.emitWide(ir.Instr{Op: op}, wide)
	return resultOf(info.Type, wide.Results)
}

// routine runs one of the machine's routines. Its result has the given type, which may be types.None.
func (l *lowerer) routine(r bytecode.Routine, result *types.Type, args ...ir.Value) ir.Value {
	results := l.newResults(result)
	l.emitWide(ir.Instr{Op: ir.Runtime}, ir.Wide{Routine: r, Args: args, Results: results})
	return resultOf(result, results).Value
}

func (l *lowerer) newResults(of *types.Type) []ir.Value {
	if of.Kind != types.KindTuple {
		return []ir.Value{l.newValue(of)}
	}
	results := make([]ir.Value, len(of.Fields))
	for i, field := range of.Fields {
		results[i] = l.newValue(field.Type)
	}
	return results
}

// resultOf picks from a call's results those that an expression of a type stands for.
func resultOf(of *types.Type, results []ir.Value) access {
	switch {
	case of.Kind != types.KindTuple:
		return access{Value: results[0], isFresh: true}
	case len(of.Fields) == 0:
		return access{Value: ir.Value{Type: of}}
	default:
		return access{Value: ir.Value{Type: types.None}, several: results}
	}
}

var services = [...]bytecode.Op{
	tree.Cancel: bytecode.Cancel, tree.Pause: bytecode.Pause, tree.Resume: bytecode.Resume, tree.IsRunning: bytecode.IsRunning,
	tree.Await: bytecode.Await, tree.MakeChannel: bytecode.MakeChannel, tree.Send: bytecode.Send, tree.TrySend: bytecode.TrySend,
	tree.Receive: bytecode.Receive, tree.TryReceive: bytecode.TryReceive, tree.Close: bytecode.Close,
}

func (l *lowerer) builtin(e *tree.Builtin, args []ir.Value) access {
	var results []ir.Value
	switch e.Op {
	case tree.Frame:
		results = l.newResults(e.Type)
		l.emit(ir.Instr{Op: ir.Frame, Dst: results[0].Words[0].Reg})
	case tree.Await, tree.Receive, tree.TryReceive:
		results = l.take(services[e.Op], args[0], e.Token)
	case tree.MakeChannel:
		results = l.newResults(e.Type)
		l.service(ir.Wide{Service: bytecode.MakeChannel, Args: args, Results: results}, e.Type.Elem)
	default:
		results = l.newResults(e.Type)
		l.service(ir.Wide{Service: services[e.Op], Args: args, Results: results, Token: bytecode.Token(e.Token)}, args[0].Type.Elem)
	}
	return resultOf(e.Type, results)
}

// take gets a value from a task or a channel, and whether there was one.
func (l *lowerer) take(op bytecode.Op, handle ir.Value, token tree.Token) []ir.Value {
	elem := handle.Type.Elem
	if elem == nil {
		elem = types.None
	}
	results := []ir.Value{l.newValue(elem), l.newValue(types.Bool)}
	l.service(ir.Wide{Service: op, Args: []ir.Value{handle}, Results: results, Token: bytecode.Token(token)}, elem)
	return results
}

// service keeps alive the arguments of one that blocks, since it will need them again.
func (l *lowerer) service(wide ir.Wide, elem *types.Type) {
	outer := l.live
	if elem != nil {
		wide.Index = l.typeIndex(elem)
	}
	if wide.Service.Blocks() {
		for _, arg := range wide.Args {
			l.hold(arg)
		}
	}
	l.emitWide(ir.Instr{Op: ir.Service}, wide)
	l.release(outer)
}
