package langtest

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/tapir/tapir/internal/lang/arith"
	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/vm/machine"
)

// usualLength is the least length of a new list or map.
const usualLength = 2

func (g *generator) declareEnum() {
	g.startPart()
	members := []string{"North", "East", "South", "West", "Up", "Down"}[:2+g.IntN(5)]
	g.Shuffle(len(members), reflect.Swapper(members))
	g.enum = types.NewEnum("Way", members)
	g.emit("enum Way { %s }", strings.Join(members, ", "))
	g.emit("%s", intOr7Source)
	g.types = append(g.types, g.enum)
}

// declareCollection adds a list or map, with a function that makes one, since a literal alone would be an array.
func (g *generator) declareCollection(isMap bool) {
	g.startPart()
	t := types.ListOf(pick(g.Rand, types.String, g.smallType(), g.smallType(), g.types[len(g.types)-1]))
	if key := g.smallType(); isMap && key.IsPlain() {
		t = types.MapOf(key, t.Elem)
	}
	if slices.ContainsFunc(g.types, func(known *types.Type) bool { return types.Identical(known, t) }) {
		return
	}
	if t.Key == nil {
		g.emit("fn make%d(xs: %v) -> %[2]v { return xs; }", len(g.types), t)
	} else {
		keys := []expression{g.literal(t.Key), g.literal(t.Key)}
		g.usualKeys[t] = keys
		g.emit("fn make%d(a: %v, b: %[2]v) -> %v { var m = %[3]v(); m[%s], m[%s] = a, b; return m; }", len(g.types), t.Elem, t, keys[0].text, keys[1].text)
	}
	g.types = append(g.types, t)
}

func (g *generator) newCollection(t *types.Type, part func(*types.Type) expression) expression {
	parts := []expression{part(t.Elem), part(t.Elem)}
	text := texts(parts)
	switch {
	case t.Key != nil:
	case g.oneIn(4):
		repeated := g.repeated(parts[0], usualLength+1)
		return expression{fmt.Sprintf("make%d(%s)", slices.Index(g.types, t), repeated.text), t, func(a *activation) value {
			words, items := repeated.eval(a), make([]value, usualLength+1)
			for i := range items {
				items[i] = words[i*int(t.Elem.Words):][:t.Elem.Words]
			}
			return g.add(nil, items)
		}}
	default:
		text = "[" + text + "]"
	}
	keys := g.usualKeys[t]
	return expression{fmt.Sprintf("make%d(%s)", slices.Index(g.types, t), text), t, func(a *activation) value {
		values := []value{parts[0].eval(a), parts[1].eval(a)}
		if keys == nil {
			return g.add(nil, values)
		}
		first, second := keys[0].eval(a), keys[1].eval(a)
		if slices.Equal(first, second) {
			return g.add([]value{first}, values[1:])
		}
		return g.add([]value{first, second}, values)
	}}
}

func (g *generator) repeated(e expression, n int32) expression {
	return expression{text: fmt.Sprintf("[%s; %d]", e.text, n), eval: func(a *activation) value {
		if e.typ.HasCollections {
			return evalAll(a, slices.Repeat([]expression{e}, int(n)))
		}
		return slices.Repeat(e.eval(a), int(n))
	}}
}

// byName builds a struct from some of its fields, in any order. It names all that hold lists, which would be empty.
func (g *generator) byName(t *types.Type, part func(*types.Type) expression) expression {
	fields := slices.DeleteFunc(slices.Clone(t.Fields), func(f types.Field) bool { return g.oneIn(3) && (!f.Type.HasCollections || g.oneIn(5)) })
	g.Shuffle(len(fields), reflect.Swapper(fields))
	var parts []expression
	for _, field := range fields {
		e := part(field.Type)
		parts = append(parts, expression{field.Name + ": " + e.text, e.typ, e.eval})
	}
	return expression{t.Name + "(" + texts(parts) + ")", t, func(a *activation) value {
		words := g.zero(t)
		for i, field := range fields {
			copy(words[field.Offset:], parts[i].eval(a))
		}
		return words
	}}
}

// method is an operation on data. pattern has a %s for each operand.
type method struct {
	result   *types.Type
	pattern  string
	operands []*types.Type
	do       func(x []value) value
}

func truth(b bool) value { return value{arith.Word(b)} }

// methods returns those on strings and on the program's enum, lists and maps. They fault on the current line.
func (g *generator) methods() []method {
	all := g.stringMethods()
	all = append(all,
		method{types.Int, "(%s).index()", []*types.Type{g.enum}, func(x []value) value { return x[0] }},
		method{types.Bool, "(%s == %s)", []*types.Type{g.enum, g.enum}, func(x []value) value { return truth(x[0][0] == x[1][0]) }},
		method{g.enum, "Way.all()[%s %% Way.all().len()]", []*types.Type{types.Int}, func(x []value) value {
			return value{arith.EuclideanMod(x[0][0], int32(len(g.enum.Members)))}
		}},
		method{types.Int, "(%s).sign()", []*types.Type{types.Int}, func(x []value) value { return value{int32(cmp.Compare(x[0][0], 0))} }},
		method{types.Int, "(%s).move_toward(%s, %s)", []*types.Type{types.Int, types.Int, types.Int}, func(x []value) value {
			from, most := int64(x[0][0]), int64(max(x[2][0], 0))
			return value{int32(min(max(int64(x[1][0]), from-most), from+most))}
		}},
	)
	for _, t := range g.types {
		if !t.IsCollection() {
			continue
		}
		self := []*types.Type{t}
		all = append(all,
			method{types.Int, "%s.len()", self, func(x []value) value { return value{int32(len(g.at(x[0]).values))} }},
			method{types.None, "%s.clear()", self, func(x []value) value { *g.at(x[0]) = collection{}; return nil }},
			method{t, "%s.copy()", self, func(x []value) value { return g.deepCopy(x[0], t) }},
		)
		if t.Key == nil {
			all = append(all, g.listMethods(t)...)
		} else {
			all = append(all, g.mapMethods(t)...)
		}
	}
	return all
}

func (g *generator) stringMethods() []method {
	one, two := []*types.Type{types.String}, []*types.Type{types.String, types.String}
	s := func(v value) string { return g.texts[v[0]] }
	cut := func(text string, from, to int) value {
		runes := []rune(text)
		return g.intern(string(runes[min(from, len(runes)):min(to, len(runes))]))
	}
	return []method{
		{types.String, "(%s + %s + \"-\").slice(0, 14)", two, func(x []value) value { return cut(s(x[0])+s(x[1])+"-", 0, 14) }},
		{types.String, "%s.upper()", one, func(x []value) value { return g.intern(strings.ToUpper(s(x[0]))) }},
		{types.String, "%s.repeat(2).slice(1, 9).trim()", one, func(x []value) value {
			return g.intern(strings.TrimSpace(s(cut(s(x[0])+s(x[0]), 1, 9))))
		}},
		{types.String, "%s.split(\" \").join(%s).slice(0, 14)", two, func(x []value) value { return cut(strings.ReplaceAll(s(x[0]), " ", s(x[1])), 0, 14) }},
		{types.String, "%s.replace(\"a\", %s).slice(0, 14)", two, func(x []value) value { return cut(strings.ReplaceAll(s(x[0]), "a", s(x[1])), 0, 14) }},
		{types.Int, "%s.len()", one, func(x []value) value { return value{int32(len([]rune(s(x[0]))))} }},
		{types.Bool, "(%s < %s)", two, func(x []value) value { return truth(s(x[0]) < s(x[1])) }},
		{types.Bool, "%s.contains(%s)", two, func(x []value) value { return truth(strings.Contains(s(x[0]), s(x[1]))) }},
		{types.Bool, "%s.starts_with(%s)", two, func(x []value) value { return truth(strings.HasPrefix(s(x[0]), s(x[1]))) }},
		{types.Bool, "%s.ends_with(%s)", two, func(x []value) value { return truth(strings.HasSuffix(s(x[0]), s(x[1]))) }},
		{types.String, "%s.lower()", one, func(x []value) value { return g.intern(strings.ToLower(s(x[0]))) }},
		{types.Int, "%s.find(%s)", two, func(x []value) value {
			if before, _, found := strings.Cut(s(x[0]), s(x[1])); found {
				return value{int32(len([]rune(before)))}
			}
			return value{-1}
		}},
		{types.Int, "int_or_7(%s)", one, func(x []value) value { return intOr7(s(x[0])) }},
		{types.Int, `int_or_7(f"{%s}{%s}")`, []*types.Type{types.Int, types.Int}, func(x []value) value { return intOr7(fmt.Sprintf("%d%d", x[0][0], x[1][0])) }},
	}
}

// intOr7Source brings both results of to_int into one value.
const intOr7Source = "fn int_or_7(s: string) -> int { var n, ok = s.to_int(); if ok { return n; } return n + 7; }"

func intOr7(s string) value {
	if n, err := strconv.ParseInt(s, 10, 32); err == nil {
		return value{int32(n)}
	}
	return value{7}
}

func (g *generator) listMethods(t *types.Type) []method {
	self, withElem, line := []*types.Type{t}, []*types.Type{t, t.Elem}, g.line()
	items := func(x []value) []value { return g.at(x[0]).values }
	push := method{types.None, "%s.push(%s)", withElem, func(x []value) value { g.at(x[0]).insert(len(items(x)), x[1]); return nil }}
	takeOut := func(x []value, i int) value {
		if i < 0 || i >= len(items(x)) {
			panic(modelFault{machine.FaultIndex, line})
		}
		defer g.at(x[0]).removeAt(i)
		return items(x)[i]
	}
	all := []method{
		push, push, push,
		{types.None, "%s.insert(0, %s)", withElem, func(x []value) value { g.at(x[0]).insert(0, x[1]); return nil }},
		{types.None, "%s.reverse()", self, func(x []value) value { slices.Reverse(items(x)); return nil }},
		{t, "%s.slice(-1, 3)", self, func(x []value) value { return g.add(nil, items(x)[:min(3, len(items(x)))]) }},
		{t.Elem, "%s.pop()", self, func(x []value) value { return takeOut(x, len(items(x))-1) }},
		{t.Elem, "%s.remove_at(%s %% 2)", []*types.Type{t, types.Int}, func(x []value) value { return takeOut(x, int(x[1][0]&1)) }},
		{types.String, `%s.join("/").slice(0, 20)`, self, func(x []value) value { return g.joined(items(x), t.Elem) }},
	}
	if !t.Elem.IsPlain() {
		return all
	}
	return append(all,
		method{types.Bool, "%s.contains(%s)", withElem, func(x []value) value { return truth(indexOf(items(x), x[1]) >= 0) }},
		method{types.Int, "%s.index_of(%s)", withElem, func(x []value) value { return value{int32(indexOf(items(x), x[1]))} }},
		method{types.Bool, "%s.remove(%s)", withElem, func(x []value) value { return truth(g.at(x[0]).removeAt(indexOf(items(x), x[1]))) }},
		method{types.None, "%s.sort()", self, func(x []value) value {
			slices.SortFunc(items(x), func(a, b value) int { return g.compare(a, b, t.Elem) })
			return nil
		}},
	)
}

// joined is the start of what join("/") gives.
func (g *generator) joined(items []value, t *types.Type) value {
	var parts []string
	for _, item := range items {
		parts = append(parts, g.sayText(item, t))
	}
	runes := []rune(strings.Join(parts, "/"))
	return g.intern(string(runes[:min(20, len(runes))]))
}

func (g *generator) mapMethods(t *types.Type) []method {
	self, withKey := []*types.Type{t}, []*types.Type{t, t.Key}
	find := func(x []value) int { return indexOf(g.at(x[0]).keys, x[1]) }
	return []method{
		{types.String, `%s.keys().join("/").slice(0, 20)`, self, func(x []value) value { return g.joined(g.at(x[0]).keys, t.Key) }},
		{types.String, `%s.values().join("/").slice(0, 20)`, self, func(x []value) value { return g.joined(g.at(x[0]).values, t.Elem) }},
		{types.Bool, "%s.has(%s)", withKey, func(x []value) value { return truth(find(x) >= 0) }},
		{types.Bool, "%s.remove(%s)", withKey, func(x []value) value { return truth(g.at(x[0]).removeAt(find(x))) }},
		{t.Elem, "%s.get(%s, %s)", []*types.Type{t, t.Key, t.Elem}, func(x []value) value {
			if i := find(x); i >= 0 {
				return slices.Clone(g.at(x[0]).values[i])
			}
			return x[2]
		}},
	}
}

// methodGiving returns a call with a result of type t, which may be types.None, if there is one.
func (g *generator) methodGiving(t *types.Type, depth int) expression {
	fitting := slices.DeleteFunc(g.methods(), func(m method) bool { return m.result != t })
	if len(fitting) == 0 {
		return expression{}
	}
	m := pick(g.Rand, fitting...)
	operands := g.expressions(depth-1, m.operands...)
	var args []any
	for _, e := range operands {
		args = append(args, e.text)
	}
	return expression{fmt.Sprintf(m.pattern, args...), t, func(a *activation) value {
		var values []value
		for _, e := range operands {
			values = append(values, e.eval(a))
		}
		return m.do(values)
	}}
}

func (g *generator) fString(depth int) expression {
	parts, width := g.expressions(depth-1, g.anyType(), g.anyType()), g.IntN(6)
	return expression{fmt.Sprintf(`f"{%s}{{{%s:%d}".slice(0, 20)`, parts[0].text, parts[1].text, width), types.String, func(a *activation) value {
		first := g.sayText(parts[0].eval(a), parts[0].typ)
		runes := []rune(fmt.Sprintf("%s{%*s", first, width, g.sayText(parts[1].eval(a), parts[1].typ)))
		return g.intern(string(runes[:min(20, len(runes))]))
	}}
}

// subject returns the head of a match, the patterns of its arms, and a function that computes the subject and gives the arm.
func (g *generator) subject(depth int) (head string, patterns []string, choose func(*activation) int) {
	e := g.expression(pick(g.Rand, types.Int, types.Bool, types.String, g.enum), depth-1)
	var arm func(word int32) int
	switch e.typ {
	case types.Int:
		patterns = []string{"0, 2, 4, 16", "-20..0, 5..9", "else"}
		arm = func(n int32) int {
			return slices.Index([]bool{n == 0 || n == 2 || n == 4 || n == 16, -20 <= n && n < 0 || 5 <= n && n < 9, true}, true)
		}
	case types.Bool:
		patterns, arm = []string{"false", "true"}, func(word int32) int { return int(word) }
	case types.String:
		patterns = []string{`"", "A"`, "else"}
		arm = func(word int32) int { return int(arith.Word(g.texts[word] != "" && g.texts[word] != "A")) }
	default:
		patterns = []string{"Way." + g.enum.Members[0], pick(g.Rand, "else", strings.Join(g.enum.Members[1:], ", "))}
		arm = func(word int32) int { return int(min(word, 1)) }
	}
	return "match 0 then (" + e.text + ")", patterns, func(a *activation) int { return arm(e.eval(a)[0]) }
}

func (g *generator) matchValue(t *types.Type, depth int) expression {
	head, patterns, choose := g.subject(depth)
	var arms []expression
	for _, pattern := range patterns {
		e := g.expression(t, depth-1)
		arms = append(arms, expression{pattern + " => " + e.text, t, e.eval})
	}
	return expression{"(" + head + " { " + texts(arms) + " })", t, func(a *activation) value { return arms[choose(a)].eval(a) }}
}

func (g *generator) matchStatement() statement {
	head, patterns, choose := g.subject(expressionDepth)
	g.emit("%s {", head)
	var arms []statement
	for _, pattern := range patterns {
		g.emit("%s => {", pattern)
		arms = append(arms, g.block(g.IntN(2), g.jump()))
		g.emit("}")
	}
	g.emit("}")
	return func(a *activation) flow { return arms[choose(a)](a) }
}

func (g *generator) methodStatement() statement {
	call := g.methodGiving(types.None, expressionDepth)
	if call.eval == nil {
		return nil
	}
	g.emit("%s;", call.text)
	return simply(func(a *activation) { call.eval(a) })
}

// assertStatement fails seldom, and waits in its message if it may.
func (g *generator) assertStatement() statement {
	e, message, line := g.expression(types.Int, 2), g.expression(types.String, 2), g.line()
	g.emit("assert(%s %% 7 != 5, %s);", e.text, message.text)
	return simply(func(a *activation) {
		if arith.EuclideanMod(e.eval(a)[0], 7) == 5 {
			message.eval(a)
			panic(modelFault{machine.FaultAssert, line})
		}
	})
}

func (g *generator) forCollection() statement {
	t := pick(g.Rand, g.types...)
	if !t.IsCollection() {
		return nil
	}
	whole, outer := g.expression(t, 2), g.locals
	g.names++
	key, item := &variable{name: fmt.Sprint("k", g.names), typ: cmp.Or(t.Key, types.Int)}, g.newLocal(t.Elem)
	g.locals = append(g.locals, key)
	g.emit("for %s, %s in %s {", key.name, item.name, whole.text)
	body := g.loopBody(outer)
	return func(a *activation) flow {
		c := g.at(whole.eval(a))
		keys, values := cloneAll(c.keys), cloneAll(c.values)
		return repeat(a, body, func(turn int32) bool {
			if int(turn) >= len(values) {
				return false
			}
			if a.locals[key], a.locals[item] = (value{turn}), values[turn]; keys != nil {
				a.locals[key] = keys[turn]
			}
			return true
		})
	}
}
