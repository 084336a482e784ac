package langtest

import (
	"fmt"
	"slices"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/types"
)

// statement runs in the model, and says how it ended.
type statement func(*activation) flow

type flow int

const (
	onward flow = iota
	broke
	continued
	returned
)

const expressionDepth = 3

// block writes n statements and, if given, a last one.
func (g *generator) block(n int, last func() statement) statement {
	outer := g.locals
	g.depth++
	var list []statement
	for len(list) < n {
		if s := g.statement(); s != nil {
			list = append(list, s)
		}
	}
	if last != nil {
		list = append(list, last())
	}
	g.locals = outer
	g.depth--
	return func(a *activation) flow {
		for _, s := range list {
			if end := s(a); end != onward {
				return end
			}
		}
		return onward
	}
}

// statement returns nil, having written nothing, if what it chose does not fit here.
func (g *generator) statement() statement {
	simple := []func() statement{g.declare, g.declare, g.assign, g.assign, g.compound, g.callStatement, g.sayStatement, g.triggerStatement, g.waitStatement}
	simple = append(simple, g.methodStatement, pick(g.Rand, g.methodStatement, g.assertStatement))
	if g.depth < 4 {
		simple = append(simple, g.ifStatement, g.ifStatement, g.forRange, g.forArray, g.whileLoop, g.recurse, g.matchStatement, g.forCollection, g.forCollection)
	}
	return pick(g.Rand, simple...)()
}

func simply(do func(*activation)) statement {
	return func(a *activation) flow { do(a); return onward }
}

// newLocal sometimes shadows a local.
func (g *generator) newLocal(t *types.Type) *variable {
	g.names++
	v := &variable{name: fmt.Sprint("v", g.names-g.IntN(6)/5*3+3), typ: t}
	g.locals = append(slices.DeleteFunc(slices.Clone(g.locals), func(old *variable) bool { return old.name == v.name }), v)
	return v
}

func (g *generator) declare() statement {
	e := g.expression(g.anyType(), expressionDepth)
	v := g.newLocal(e.typ)
	g.emit("var %s = %s;", v.name, e.text)
	return simply(func(a *activation) { a.locals[v] = e.eval(a) })
}

func (g *generator) assign() statement {
	targetTypes := []*types.Type{g.anyType(), g.anyType(), g.anyType()}[:pick(g.Rand, 1, 1, 2, 3)]
	return g.store(targetTypes, g.expressions(expressionDepth-len(targetTypes)/2, targetTypes...))
}

func (g *generator) store(targetTypes []*types.Type, values []expression) statement {
	var targets []path
	for _, t := range targetTypes {
		target := g.place(t, 2)
		if target.root == nil {
			return nil
		}
		targets = append(targets, target)
	}
	g.emit("%s = %s;", joinTexts(targets, func(p path) string { return p.text }), texts(values))
	return simply(func(a *activation) {
		var places []func(missing) value
		for _, target := range targets {
			places = append(places, target.locate(a))
		}
		words := evalAll(a, values)
		for _, place := range places {
			words = words[copy(place(missingIsAdded), words):]
		}
	})
}

func (g *generator) compound() statement {
	signs := map[arith.Op]string{arith.Add: "+=", arith.Sub: "-=", arith.Mul: "*=", arith.Shr: ">>="}
	op := pick(g.Rand, arith.Add, arith.Sub, arith.Mul, arith.Shr)
	target, e := g.place(types.Int, 2), g.expression(types.Int, expressionDepth)
	g.emit("%s %s %s;", target.text, signs[op], e.text)
	return simply(func(a *activation) {
		place := target.locate(a)
		old := place(missingReadsZero)[0]
		result := compute(op, old, e.eval(a)[0], 0)
		copy(place(missingIsAdded), result)
	})
}

func (g *generator) callStatement() statement {
	if f := g.callee(func(*function) bool { return true }); f != nil {
		return g.useCall(f)
	}
	return nil
}

func (g *generator) useCall(f *function) statement {
	call := g.call(f, expressionDepth)
	if len(f.results) > 0 && !g.oneIn(4) {
		if s := g.store(f.results, []expression{call}); s != nil {
			return s
		}
	}
	g.emit("%s;", call.text)
	return simply(func(a *activation) { call.eval(a) })
}

func (g *generator) recurse() statement {
	if !g.oneIn(3) {
		return nil
	}
	g.emit("if fuel > 0 {")
	g.emit("    fuel -= 1;")
	body := g.block(0, func() statement { return g.useCall(g.current) })
	g.emit("}")
	return simply(func(a *activation) {
		if left := a.storage(fuel); left[0] > 0 {
			left[0]--
			body(a)
		}
	})
}

func (g *generator) sayStatement() statement {
	list := []expression{g.expression(g.anyType(), expressionDepth)}
	for _, v := range g.locals {
		if g.oneIn(2) {
			list = append(list, expression{v.name, v.typ, func(a *activation) value { return a.storage(v) }})
		}
	}
	g.emit("say %d, %s;", g.line(), texts(list))
	label := fmt.Sprint(len(g.lines))
	return simply(func(a *activation) {
		parts, words := []string{label}, evalAll(a, list)
		for _, e := range list {
			parts, words = append(parts, a.sayText(words, e.typ)), words[e.typ.Words:]
		}
		a.say(parts)
	})
}

func (g *generator) triggerStatement() statement {
	params := types.TupleOf(g.anyType(), g.anyType())
	name, args := fmt.Sprintf("T%d_%d", g.parts, g.Uint32()), g.expressions(2, params.Fields[0].Type, params.Fields[1].Type)
	g.emit("trigger %s(%s);", name, texts(args))
	return simply(func(a *activation) {
		text := name + a.format(evalAll(a, args), params)
		a.fired = append(a.fired, entry(a.frame, text))
	})
}

func (g *generator) waitStatement() statement {
	if !g.mayWait {
		return nil
	}
	if g.oneIn(2) {
		g.emit("wait;")
		return simply(func(a *activation) { a.wait(1) })
	}
	e := g.expression(types.Int, 1)
	g.emit("wait %s %%%% 3;", e.text)
	return simply(func(a *activation) { a.wait(e.eval(a)[0] % 3) })
}

func (g *generator) returnStatement() statement {
	results := g.expressions(expressionDepth-1, g.current.results...)
	g.emit("return %s;", texts(results))
	return func(a *activation) flow {
		a.result = evalAll(a, results)
		return returned
	}
}

// jump returns a writer of the statement that ends a branch, or nil for none.
func (g *generator) jump() func() statement {
	switch choice := g.IntN(8); {
	case choice == 0 && len(g.current.results) > 0:
		return g.returnStatement
	case choice > 5 && g.inLoop:
		return func() statement {
			end := pick(g.Rand, broke, continued)
			g.emit("%s;", map[flow]string{broke: "break", continued: "continue"}[end])
			return func(*activation) flow { return end }
		}
	default:
		return nil
	}
}

func (g *generator) ifStatement() statement { return g.branches("if") }

func (g *generator) branches(head string) statement {
	condition := g.expression(types.Bool, expressionDepth)
	g.emit("%s %s {", head, condition.text)
	then, otherwise := g.block(g.IntN(3), g.jump()), simply(func(*activation) {})
	switch g.IntN(4) {
	case 0:
		otherwise = g.branches("} else if")
	case 1:
		g.emit("} else {")
		otherwise = g.block(1, g.jump())
		fallthrough
	default:
		g.emit("}")
	}
	return func(a *activation) flow {
		if condition.eval(a)[0] != 0 {
			return then(a)
		}
		return otherwise(a)
	}
}

// loopBody ends the scope of the loop's variable by going back to the outer locals.
func (g *generator) loopBody(outer []*variable) statement {
	wasInLoop := g.inLoop
	g.inLoop = true
	body := g.block(1+g.IntN(3), nil)
	g.inLoop, g.locals = wasInLoop, outer
	g.emit("}")
	return body
}

// repeat runs body while start, which is given the number of the turn, says so.
func repeat(a *activation, body statement, start func(turn int32) bool) flow {
	for turn := int32(0); start(turn); turn++ {
		switch body(a) {
		case broke:
			return onward
		case returned:
			return returned
		}
	}
	return onward
}

func (g *generator) forRange() statement {
	ends, outer := g.expressions(1, types.Int, types.Int), g.locals
	v := g.newLocal(types.Int)
	g.emit("for %s in (%s %% 2)..(%s %% 4) {", v.name, ends[0].text, ends[1].text)
	body := g.loopBody(outer)
	return func(a *activation) flow {
		words := evalAll(a, ends)
		return repeat(a, body, func(turn int32) bool {
			a.locals[v] = value{words[0]&1 + turn}
			return a.locals[v][0] < words[1]&3
		})
	}
}

func (g *generator) forArray() statement {
	t := g.anyType()
	if t.Kind != types.KindArray {
		return nil
	}
	array, outer := g.expression(t, 2), g.locals
	v := g.newLocal(t.Elem)
	g.emit("for %s in %s {", v.name, array.text)
	body := g.loopBody(outer)
	return func(a *activation) flow {
		words := array.eval(a)
		return repeat(a, body, func(turn int32) bool {
			if turn < t.Len {
				a.locals[v] = words[turn*t.Elem.Words:][:t.Elem.Words]
			}
			return turn < t.Len
		})
	}
}

func (g *generator) whileLoop() statement {
	g.names++
	counter := fmt.Sprint("turns", g.names)
	g.emit("var %s = 0;", counter)
	condition := g.expression(types.Bool, 2)
	g.emit("while %s && %s < 2 {", condition.text, counter)
	g.emit("    %s += 1;", counter)
	body := g.loopBody(g.locals)
	return func(a *activation) flow {
		return repeat(a, body, func(turn int32) bool { return condition.eval(a)[0] != 0 && turn < 2 })
	}
}
