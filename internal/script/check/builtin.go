package check

import (
	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/bytecode"
	"github.com/tapir/tapir/internal/script/tree"
)

// builtin is what a "builtin fn" of the standard library does. One of the first six fields is set.
type builtin struct {
	primitive arith.Op
	service   tree.BuiltinOp
	// routine is never bytecode.Zero, which no method is.
	routine                  bytecode.Routine
	isLen, isIndex, isAssert bool
	// changes is set if it changes its list or map, and needsPlain if it compares the elements.
	changes, needsPlain bool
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

	"array.len":  {isLen: true},
	"enum.index": {isIndex: true},
	"assert":     {isAssert: true},
	"_scale":     {routine: bytecode.MulDiv},

	"list<T>.len":       {routine: bytecode.Length},
	"list<T>.copy":      {routine: bytecode.DeepCopy},
	"list<T>.slice":     {routine: bytecode.ListSlice},
	"list<T>.join":      {routine: bytecode.ListJoin},
	"list<T>.push":      {routine: bytecode.ListPush, changes: true},
	"list<T>.insert":    {routine: bytecode.ListInsert, changes: true},
	"list<T>.pop":       {routine: bytecode.ListPop, changes: true},
	"list<T>.remove_at": {routine: bytecode.ListRemoveAt, changes: true},
	"list<T>.clear":     {routine: bytecode.Clear, changes: true},
	"list<T>.reverse":   {routine: bytecode.ListReverse, changes: true},
	"list<T>.contains":  {routine: bytecode.ListContains, needsPlain: true},
	"list<T>.index_of":  {routine: bytecode.ListIndexOf, needsPlain: true},
	"list<T>.remove":    {routine: bytecode.ListRemove, needsPlain: true, changes: true},
	"list<T>.sort":      {routine: bytecode.ListSort, needsPlain: true, changes: true},

	"map<K, V>.len":    {routine: bytecode.Length},
	"map<K, V>.copy":   {routine: bytecode.DeepCopy},
	"map<K, V>.has":    {routine: bytecode.MapHas},
	"map<K, V>.get":    {routine: bytecode.MapGetOr},
	"map<K, V>.keys":   {routine: bytecode.MapKeys},
	"map<K, V>.values": {routine: bytecode.MapValues},
	"map<K, V>.remove": {routine: bytecode.MapRemove, changes: true},
	"map<K, V>.clear":  {routine: bytecode.Clear, changes: true},

	"string.len":         {routine: bytecode.StringLength},
	"string.slice":       {routine: bytecode.StringSlice},
	"string.find":        {routine: bytecode.StringFind},
	"string.contains":    {routine: bytecode.StringContains},
	"string.starts_with": {routine: bytecode.StringStartsWith},
	"string.ends_with":   {routine: bytecode.StringEndsWith},
	"string.split":       {routine: bytecode.StringSplit},
	"string.trim":        {routine: bytecode.StringTrim},
	"string.upper":       {routine: bytecode.StringUpper},
	"string.lower":       {routine: bytecode.StringLower},
	"string.replace":     {routine: bytecode.StringReplace},
	"string.repeat":      {routine: bytecode.StringRepeat},
	"string.to_int":      {routine: bytecode.StringToInt},

	"frame":           {service: tree.Frame},
	"task.cancel":     {service: tree.Cancel, yields: true},
	"task.pause":      {service: tree.Pause, yields: true},
	"task.resume":     {service: tree.Resume},
	"task.is_running": {service: tree.IsRunning},
	"send":            {service: tree.Send, yields: true},
	"try_send":        {service: tree.TrySend},
	"receive":         {service: tree.Receive, yields: true},
	"try_receive":     {service: tree.TryReceive},
	"close":           {service: tree.Close},
}
