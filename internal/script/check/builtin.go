package check

import (
	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/tree"
)

// builtin is what a "builtin fn" of the standard library does. One of primitive,
// service and isLen is set.
type builtin struct {
	primitive arith.Op
	service   tree.BuiltinOp
	isLen     bool
	// onChannel is set if the first argument may be any channel.
	onChannel bool
	// yields is set if it may suspend or end the task that calls it.
	yields bool
}

var builtins = map[string]builtin{
	"to_fix":     {primitive: arith.ToFix},
	"sqrt":       {primitive: arith.Sqrt},
	"sin":        {primitive: arith.Sin},
	"cos":        {primitive: arith.Cos},
	"int.abs":    {primitive: arith.Abs},
	"int.min":    {primitive: arith.Min},
	"int.max":    {primitive: arith.Max},
	"fix.abs":    {primitive: arith.Abs},
	"fix.min":    {primitive: arith.Min},
	"fix.max":    {primitive: arith.Max},
	"fix.floor":  {primitive: arith.Floor},
	"fix.ceil":   {primitive: arith.Ceil},
	"fix.round":  {primitive: arith.Round},
	"_magnitude": {primitive: arith.Magnitude},

	"array.len": {isLen: true},

	"frame":           {service: tree.Frame},
	"assert":          {service: tree.Assert},
	"task.cancel":     {service: tree.Cancel, yields: true},
	"task.pause":      {service: tree.Pause, yields: true},
	"task.resume":     {service: tree.Resume},
	"task.is_running": {service: tree.IsRunning},
	"send":            {service: tree.Send, onChannel: true, yields: true},
	"try_send":        {service: tree.TrySend, onChannel: true},
	"receive":         {service: tree.Receive, onChannel: true, yields: true},
	"try_receive":     {service: tree.TryReceive, onChannel: true},
	"close":           {service: tree.Close, onChannel: true},
}

// The types that the standard library's generic built-ins are declared with.
var (
	anyElement   = types.NewStruct("T")
	anyArray     = types.NewStruct("array")
	placeholders = map[string]*types.Type{anyElement.Name: anyElement, anyArray.Name: anyArray}
)

// instantiate returns a channel function's parameter or result type t with elem for T.
func instantiate(t, elem *types.Type) *types.Type {
	switch {
	case t == anyElement:
		return elem
	case len(t.Fields) == 0 || t.Fields[0].Type != anyElement:
		return t
	case elem == nil:
		return nil
	}
	return types.TupleOf(elem, t.Fields[1].Type)
}
