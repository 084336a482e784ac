package check

import (
	"strings"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
)

// habit is the advice for a name from another language.
type habit struct {
	// spelling, if not empty, can take the name's place.
	spelling string
	help     string
}

func (h habit) explain(p *source.Problem) {
	if h.spelling != "" {
		suggestFix(p, "Tapir spells this `%s`", h.spelling)
	}
	if h.help != "" {
		p.Help = h.help
	}
}

// byName turns a table with several names in each key into one with one.
func byName[T any](groups map[string]T) map[string]T {
	table := map[string]T{}
	for names, entry := range groups {
		for name := range strings.FieldsSeq(names) {
			table[name] = entry
		}
	}
	return table
}

const (
	helpSay    = "write `say`, with commas between the values: `say \"lives:\", lives;`"
	helpWait   = "write `wait 60;` to wait 60 ticks, which is a second in a game"
	helpRandom = "a game's scripts have `random()` and `random_int(low, high)`; elsewhere the host provides an `extern fn`"
	helpText   = "put values in text with an f-string: `f\"lives: {lives}\"`"
	helpList   = "write `list<int>()` for an empty list, with the type of its elements"
	helpMap    = "write `map<string, int>()` for an empty map, with the types of its keys and values"
	helpTurns  = "angles are in turns, so half a circle is `0.5`"
)

// The keys of these tables are in lower case.
var (
	foreignTypes = byName(map[string]habit{
		"float double real number num decimal fixed f32 f64 float32 float64":       {"fix", "write `fix`, Tapir's type for numbers with a fraction"},
		"integer long short byte uint usize i8 i16 i32 i64 u8 u16 u32 int32 int64": {spelling: "int"},
		"boolean":                           {spelling: "bool"},
		"str text char":                     {spelling: "string"},
		"vec2 vector vector2 vec2f":         {spelling: "fix2"},
		"ivec2 vec2i vector2i":              {spelling: "int2"},
		"thread coroutine promise future":   {spelling: "task"},
		"chan":                              {help: "write `channel<int>`, with the type of its values"},
		"void none nil unit":                {help: "a function with no result has no `->` and no type"},
		"list array vec slice arraylist":    {help: "write `list<int>` for one that can grow, or `[int; 8]` for an array of one length"},
		"dict dictionary map hashmap table": {help: "write `map<string, int>`, with the types of its keys and values"},
		"set hashset":                       {help: "use the keys of a map, such as `map<int, bool>`"},
		"object any auto interface":         {help: "every value has one fixed type: declare a `struct` with the fields that you need"},
	})

	foreignValues = byName(map[string]habit{
		"nil null none undefined nullptr": {help: "Tapir has no null: use a zero such as `0`, `false` or `\"\"`; a task in a `global` starts as the empty handle"},
		"true":                            {spelling: "true"},
		"false":                           {spelling: "false"},
		"channel":                         {help: "make one as in `channel<int>()`, with the type of its values"},
		"list":                            {help: helpList},
		"map":                             {help: helpMap},
		"say":                             {help: "before `[`, `say` is read as a name: put the values in parentheses, as in `say([1, 2]);`"},
		"match":                           {help: "the subject of a `match` starts with a name or a literal: store it in a variable first"},
		"pass":                            {help: "remove it: a block may be empty"},
		"yield":                           {"wait", "write `wait;` to go on in the next tick"},
		"pi tau":                          {help: helpTurns},
		"dt delta delta_time deltatime":   {help: "every tick is as long as the others, so leave it out: speeds are per tick, and `frame()` counts ticks"},
		"hold":                            {"await", "write `await` here: `hold` works only before a name, a literal or `spawn`"},
	})

	foreignFunctions = byName(map[string]habit{
		"print println printf puts echo log write writeline alert": {"say", helpSay},
		"sleep delay settimeout yield":                             {help: helpWait},
		"setinterval":                                              {help: "start a task that loops: `spawn { loop { ...; wait 60; } }`"},
		"range":                                                    {help: "write a range with two dots: `for i in 0..10`"},
		"pairs ipairs enumerate":                                   {help: "write `for x in xs`, `for i, x in xs` or `for key, value in m`"},
		"float double tofloat float32 float64 tofix fix":           {spelling: "to_fix"},
		"toint to_int parseint trunc int32 int":                    {help: "turn a fix into an int with its `.floor()`, `.ceil()` or `.round()`"},
		"str string tostring to_string format sprintf":             {help: helpText},
		"vec2 vector vector2":                                      {spelling: "fix2"},
		"rand random randint randrange":                            {help: helpRandom},
		"pow":                                                      {help: "multiply it out, as in `x * x`"},
		"tan":                                                      {help: "write `sin(x) / cos(x)`"},
		"rad radians deg degrees":                                  {help: helpTurns},
		"append":                                                   {help: "a list grows in place: write `xs.push(value);`. An array never grows"},
		"list array":                                               {help: helpList},
		"map dict":                                                 {help: helpMap},
		"make":                                                     {help: "write `list<int>()`, `map<string, int>()` or `channel<int>()`, or `[0; 8]` for an array"},
		"channel":                                                  {help: "give the type of its values: `channel<int>()`"},
		"require":                                                  {help: "write `import name;` at the top of the file"},
		"exit quit":                                                {help: "write `return;` to end the task"},
		"hold":                                                     {spelling: "await"},
		"time now clock":                                           {spelling: "frame"},
	})

	// foreignMethods gives the names that a method may have in Tapir.
	foreignMethods = byName(map[string][]string{
		"length size count len mag norm":            {"len", "magnitude"},
		"length_squared lengthsquared sqrmagnitude": {"magnitude_squared"},
		"normalize normalized normalised unit":      {"normalise"},
		"stop kill abort destroy close":             {"cancel"},
		"suspend":                                   {"pause"},
		"running alive is_alive isalive isrunning":  {"is_running"},
		"to_int toint trunc":                        {"floor"},
		"clamped":                                   {"clamp"},
		"mix interpolate":                           {"lerp"},

		"append add push_back": {"push"},
		"pop_back":             {"pop"},
		"erase delete":         {"remove"},
		"removeat splice":      {"remove_at"},
		"includes contains has has_key contains_key containskey": {"contains", "has"},
		"index indexof index_of find":                            {"index_of", "find"},
		"clone duplicate":                                        {"copy"},
		"sorted":                                                 {"sort"},
		"substr substring sub":                                   {"slice"},
		"startswith begins_with":                                 {"starts_with"},
		"endswith":                                               {"ends_with"},
		"strip strip_edges":                                      {"trim"},
		"toupper to_upper touppercase":                           {"upper"},
		"tolower to_lower tolowercase":                           {"lower"},
		"ordinal":                                                {"index"},
		"distance":                                               {"distance_to"},
		"move_towards movetowards":                               {"move_toward"},
	})

	// foreignMethodHelp is for methods that have no one name in Tapir.
	foreignMethodHelp = byName(map[string]string{
		"is_empty isempty empty":           "compare its `len()` with 0",
		"items entries pairs each foreach": "write a loop: `for i, x in xs { }` or `for key, value in m { }`",
		"set put":                          "write `m[key] = value;`",
		"filter map reduce extend concat":  "write a `for` loop that pushes to a list",
		"shift pop_front":                  "write `remove_at(0)`",
		"first front last back":            "write `xs[0]` for the first, and `xs[xs.len() - 1]` for the last",
	})

	foreignModules = byName(map[string]bool{"math fmt console os sys time random io table string coroutine": true})
)

// explainForeignName adds help for an unknown variable that another language knows.
func (c *checker) explainForeignName(p *source.Problem, name *syntax.Ident) bool {
	word := strings.ToLower(name.Name)
	if member, call := c.memberAfter(name); member != nil && foreignModules[word] {
		p.At, p.Message = member.Span(), "there is no `"+quote(member)+"` in Tapir"
		c.explainModuleMember(p, member, call)
		return true
	}
	if word == "this" && c.locals.find("self") != nil {
		habit{spelling: "self"}.explain(p)
		return true
	}
	if word == "this" {
		p.Helpf("use the entity's properties and the script's globals by their own names")
		return true
	}
	h, found := foreignValues[word]
	h.explain(p)
	return found
}

// memberAfter returns the selection from name that is being checked, and its call, if there are any.
func (c *checker) memberAfter(name *syntax.Ident) (member *syntax.Selector, call *syntax.Call) {
	if len(c.chain) == 0 || firstOperand(c.chain[len(c.chain)-1]) != name {
		return nil, nil
	}
	link := c.chain[len(c.chain)-1]
	if call, _ = link.(*syntax.Call); call != nil {
		link = call.Fun
	}
	member, _ = link.(*syntax.Selector)
	return member, call
}

func (c *checker) explainModuleMember(p *source.Problem, member *syntax.Selector, call *syntax.Call) {
	word := strings.ToLower(member.Name.Name)
	f, _ := c.scope.callee(word)
	switch h, isValue := foreignValues[word]; {
	case f != nil:
		suggestFix(p, "write `%s` on its own", word)
	case call != nil && c.explainForeignFunction(p, word, call):
	case isValue:
		h.explain(p)
	default:
		p.Helpf("the standard library has no modules: its functions stand on their own, or are methods, as in `x.abs()`")
	}
}

// explainForeignFunction adds help for an unknown function that is a method here,
// or that another language knows.
func (c *checker) explainForeignFunction(p *source.Problem, name string, call *syntax.Call) bool {
	if h, found := foreignFunctions[strings.ToLower(name)]; found {
		h.explain(p)
		return true
	}
	if len(call.Args) == 0 {
		return false
	}
	for _, t := range c.likelyTypes(call.Args[0]) {
		if method := c.methodMeant(t, name); method != nil {
			text := quoteOperand(call.Args[0]) + "." + method.Name + "(" + quoteList(call.Args[1:]) + ")"
			suggestFixAt(p, call.Span(), "that is a method: write `%s`", text)
			return true
		}
	}
	return false
}

// likelyTypes guesses the type of e without checking it.
func (c *checker) likelyTypes(e syntax.Expr) []*types.Type {
	if name, ok := e.(*syntax.Ident); ok {
		if v := c.locals.find(name.Name); v != nil && v.Type != nil {
			return []*types.Type{v.Type, types.Fix}
		}
		if v := c.scope.value(name.Name); v != nil && v.Type != nil {
			return []*types.Type{v.Type, types.Fix}
		}
	}
	return []*types.Type{types.Fix, anyArray, anyList, types.String, types.Task, c.scope.typeNamed("fix2").Type}
}
