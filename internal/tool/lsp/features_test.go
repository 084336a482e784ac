package lsp

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/script/check"
)

const shapes = `## A place.
struct Point {
    ## Across.
    x: fix,
    y: fix,
}
## Moves by ` + "`by`" + `.
fn Point.moved(self, by: fix, times: int) -> Point { return Point(self.x + by * times, self.y); }
const ORIGIN = Point(0, 0);
global hp = 3;
event fn on_hit() { trigger Hurt(hp); }
enum Side {
    ## Toward less.
    Left,
    Right,
}
`

func startWithShapes(t *testing.T) *client {
	return start(t, map[string]string{"lib/shapes.tapir": shapes, "other.tapir": "import lib/shapes;\nsay ORIGIN.x;"})
}

const importShapes = "import lib/shapes;\n"

func TestHover(t *testing.T) {
	c := startWithShapes(t)
	for text, want := range map[string]string{
		"var p = [ORIGIN; 2]; say ‸p;":                  "var p: [Point; 2]\n```",
		"say ORIGIN.x‸;":                                "x: fix\n```\n\nAcross.",
		"say ORI‸GIN;":                                  "const ORIGIN: Point = Point(0.0, 0.0)\n```",
		"ORIGIN.mo‸ved(1, 2);":                          "fn Point.moved(self, by: fix, times: int) -> Point\n```\n\nMoves by `by`.",
		"fn f(p: Po‸int) { }":                           "struct Point { x: fix, y: fix }\n```\n\nA place.",
		"spawn { ‸hp += 1; }":                           "global hp: int\n```",
		"say ‸Side.Left;":                               "enum Side { Left, Right }\n```",
		"match Side.Right { Le‸ft => { } else => { } }": "Side.Left\n```\n\nToward less.",
		"say Side.a‸ll();":                              "fn all() -> array\n```\n\nAn array of all the enum's members, in order.",
		"say Point(‸x: 1);":                             "x: fix\n```\n\nAcross.",
		`say f"{h‸p:3}";`:                               "global hp: int\n```",
		"list<int>().p‸op();":                           "fn list<T>.pop(self) -> T\n```\n\nTakes the last element out. An empty list is a fault.",
		"trigger ‸Hurt(1);":                             "trigger Hurt(int)\n```",
	} {
		found := call[*hover](c, "textDocument/hover", c.open("a.tapir", importShapes+text))
		require.NotNil(t, found, text)
		assert.Equal(t, "```tapir\n"+want, found.Contents.Value)
	}
}

func TestDocsShowNoMarkupButCode(t *testing.T) {
	doc := documentation(&check.Symbol{Doc: "![a](b) <i> `c<d>` ``<e>`` `<f"})
	assert.Equal(t, "!\\[a\\](b) \\<i> `c<d>` \\`\\`\\<e>\\`\\` \\`\\<f", doc.Value)
}

func TestDefinitionAndReferences(t *testing.T) {
	c := startWithShapes(t)
	lib := c.uri("lib/shapes.tapir")
	assert.Equal(t, []location{{URI: lib}}, call[[]location](c, "textDocument/definition", c.open("a.tapir", "import lib/‸shapes;")))
	assert.Empty(t, call[[]location](c, "textDocument/definition", c.open("a.tapir", "say ‸frame();")))

	at := c.open("a.tapir", importShapes+"var x = ORIGIN.‸x;")
	assert.Equal(t, []location{{lib, span(3, 4, 5)}}, call[[]location](c, "textDocument/definition", at))
	assert.Equal(t, []location{{c.uri("a.tapir"), span(1, 15, 16)}, {lib, span(7, 71, 72)}, {c.uri("other.tapir"), span(1, 11, 12)}},
		call[[]location](c, "textDocument/references", at))
	at["context"] = object{"includeDeclaration": true}
	assert.Len(t, call[[]location](c, "textDocument/references", at), 4)
}

func TestRename(t *testing.T) {
	c := startWithShapes(t)
	at := c.open("a.tapir", importShapes+"say ‸ORIGIN; # ORIGIN\nvar ORIGIN = 1;")
	assert.Equal(t, span(1, 4, 10), call[textRange](c, "textDocument/prepareRename", at))
	at["newName"] = "ZÉRO"
	assert.Equal(t, map[documentURI][]textEdit{
		c.uri("a.tapir"):          {{span(1, 4, 10), "ZÉRO"}},
		c.uri("other.tapir"):      {{span(1, 4, 10), "ZÉRO"}},
		c.uri("lib/shapes.tapir"): {{span(8, 6, 12), "ZÉRO"}},
	}, call[workspaceEdit](c, "textDocument/rename", at).Changes)

	at = c.open("a.tapir", "var ‸n = 1; spawn { n += 1; }")
	at["newName"] = "m"
	assert.Len(t, call[workspaceEdit](c, "textDocument/rename", at).Changes[c.uri("a.tapir")], 2)
}

func TestRenameReachesPatternsFieldNamesAndFStrings(t *testing.T) {
	c := startWithShapes(t)
	for text, want := range map[string][]textRange{
		`match Side.‸Left { Left => say f"{Side.Left}"; else => { } }`: {span(1, 11, 15), span(1, 18, 22), span(1, 38, 42)},
		`say Point(‸y: 1).y;`: {span(1, 10, 11), span(1, 16, 17)},
	} {
		at := c.open("a.tapir", importShapes+text)
		at["newName"] = "other"
		var got []textRange
		for _, edit := range call[workspaceEdit](c, "textDocument/rename", at).Changes[c.uri("a.tapir")] {
			got = append(got, edit.Range)
		}
		assert.Equal(t, want, got, text)
	}
	assert.Len(t, call[[]location](c, "textDocument/references", c.open("a.tapir", importShapes+"say Side.‸all();")), 1)
}

func TestAQuickFixAddsTheMissingArms(t *testing.T) {
	c := startWithShapes(t)
	at := c.open("a.tapir", importShapes+"match Side.Left {\n    Left => wait;\n}")
	at["range"] = span(1, 0, 0)
	actions := call[[]codeAction](c, "textDocument/codeAction", at)
	require.Len(t, actions, 1)
	assert.Equal(t, "Add `Right => { }`", actions[0].Title)
	assert.Equal(t, []textEdit{{span(2, 17, 17), "\n    Right => { }"}}, actions[0].Edit.Changes[c.uri("a.tapir")])
}

func TestRenameRefuses(t *testing.T) {
	c := startWithShapes(t)
	for _, r := range []struct{ text, name, why string }{
		{"say ‸hp;", "while", "can't be a name"},
		{"say ‸hp;", "a b", "can't be a name"},
		{"say ‸frame();", "tick", "library"},
		{"fn Point.f(‸self) { }", "me", "no name"},
		{"say ‸hp;", "ORIGIN", "ORIGIN"},
		{"var n = 1; say ‸hp;", "n", "something else"},
		{"var ‸n = 1; say hp;", "hp", "something else"},
	} {
		at := c.open("a.tapir", importShapes+r.text)
		at["newName"] = r.name
		failure := c.try("textDocument/rename", at).Error
		require.NotNil(t, failure, r)
		assert.Contains(t, failure.Message, r.why)
	}
}

func TestCompletion(t *testing.T) {
	c := startWithShapes(t)
	point := []string{"moved", "x", "y"}
	for text, want := range map[string]struct{ has, lacks []string }{
		"ORIGIN.‸":                                        {point, []string{"hp", "if"}},
		"ORIGIN.mo‸;":                                     {point, nil},
		"fn f(p: Point) {\n    if p.‸\n}":                 {point, nil},
		"fn f(p: Point) {\n    if 1 < p.‸ { }":            {point, nil},
		"var p = ORIGIN;\np.‸\nsay 1;":                    {point, nil},
		"var p = ORIGIN;\np.‸\nif true { }":               {point, nil},
		"var a = sqrt(ORIGIN.moved(1, 2).‸":               {point, nil},
		"nope(1, ORIGIN.‸);":                              {point, nil},
		"hp = ORIGIN.‸ + 1;":                              {point, nil},
		"for p in [ORIGIN] { trigger T(p.‸) }":            {point, nil},
		"var p = ORIGIN; spawn { wait p.‸ }":              {point, nil},
		"const X = ORIGIN.‸":                              {point, nil},
		"ORIGIN.x.‸":                                      {[]string{"floor", "lerp"}, point},
		"var t = spawn { }; t.‸":                          {[]string{"cancel", "is_running"}, nil},
		"[1].‸":                                           {[]string{"len"}, nil},
		"fn f(a: int) { var b = 1; ‸ var c = 1; }":        {[]string{"a", "b", "hp", "f", "sin", "while"}, []string{"c", "on_hit", "x"}},
		"fn f(a: int) {\n    var b = 1;\n    ‸":           {[]string{"a", "b"}, nil},
		"fn f(a: int) { var b = a‸":                       {[]string{"a"}, nil},
		"fn f(a: int) { }‸":                               {[]string{"f"}, []string{"a"}},
		"var a = 1; fn f() { ‸ }":                         {[]string{"f"}, []string{"a"}},
		"var a = 1; if true { }\n‸":                       {[]string{"a"}, nil},
		"var a = 1;\n‸":                                   {[]string{"a"}, nil},
		"global g: [‸":                                    {[]string{"Point", "fix2", "int"}, []string{"hp"}},
		"trigger H‸;":                                     {[]string{"Hurt"}, []string{"H", "hp"}},
		"import ‸":                                        {[]string{"lib", "other"}, []string{"a"}},
		"import lib/‸":                                    {[]string{"shapes"}, []string{"other"}},
		"say Side.‸":                                      {[]string{"Left", "Right", "all"}, []string{"index", "hp"}},
		"say Side.Left.‸":                                 {[]string{"index"}, []string{"Left", "all"}},
		"match Side.Left { ‸ }":                           {[]string{"Left", "Right", "else"}, []string{"hp"}},
		"match Side.Left {\n    Left => wait;\n    R‸\n}": {[]string{"Right"}, []string{"Left"}},
		"match Side.Left {\n    Side.‸\n}":                {[]string{"Left", "Right"}, nil},
		"match Side.Left { Left => say 1, ‸; }":           {[]string{"hp"}, []string{"Right"}},
		"say match Side.Left { Left => 1, ‸ };":           {[]string{"Right"}, []string{"Left"}},
		"say match Side.Left { Left => ‸ };":              {[]string{"hp"}, []string{"Right"}},
		"say Point(‸":                                     {[]string{"x", "y", "hp"}, []string{"moved"}},
		"say Point(x: 1, ‸);":                             {[]string{"y"}, nil},
		"say Point(x: ‸);":                                {[]string{"hp"}, []string{"y"}},
		"var xs = list<int>(); xs.‸":                      {[]string{"push", "sort"}, []string{"keys"}},
		"var m = map<int, Point>(); m.‸":                  {[]string{"has", "keys"}, []string{"push"}},
		"var m = map<int, Point>(); m[0].‸":               {point, nil},
		"global m: map<Side, ‸":                           {[]string{"Point", "Side", "list"}, []string{"hp"}},
		`"a".‸`:                                           {[]string{"split", "upper"}, nil},
		`say f"{‸}";`:                                     {[]string{"hp"}, nil},
		`say f"a {ORIGIN.‸} b";`:                          {point, nil},
		`say f"{1} h‸ {2}";`:                              {nil, []string{"hp"}},
		"# h‸":                                            {nil, []string{"hp"}},
		`say "h‸";`:                                       {nil, []string{"hp"}},
	} {
		var labels []string
		for _, item := range call[[]completionItem](c, "textDocument/completion", c.open("a.tapir", importShapes+text)) {
			labels = append(labels, item.Label)
		}
		for _, label := range want.has {
			assert.Contains(t, labels, label, text)
		}
		for _, label := range want.lacks {
			assert.NotContains(t, labels, label, text)
		}
	}
}

func TestSignatureHelp(t *testing.T) {
	c := startWithShapes(t)
	for text, want := range map[string]string{
		"ORIGIN.moved(‸":                      "by: fix",
		"ORIGIN.moved(Point(1, 2).x, ‸);":     "times: int",
		"ORIGIN.moved(1, [1, (2 + ‸":          "times: int",
		"fn f() {\n    var p = Point(1, ‸\n}": "y: fix",
		"say Point(y: 1 + ‸);":                "y: fix",
		"if sqrt(‸ { }":                       "x: fix",
		"trigger Hurt(‸);":                    "int",
		"trigger Hurt(‸":                      "int",
		"var ch = channel<int>(); send(ch, ‸": "value: T",
		"sqrt(1.0); ‸":                        "",
		"fn f(‸) { }":                         "",
	} {
		got := ""
		if help := call[*signatureHelp](c, "textDocument/signatureHelp", c.open("a.tapir", importShapes+text)); help != nil {
			got = help.Signatures[0].Parameters[help.ActiveParameter].Label
		}
		assert.Equal(t, want, got, text)
	}
}

func TestDocumentSymbols(t *testing.T) {
	c := start(t, nil)
	var names []string
	symbols := call[[]documentSymbol](c, "textDocument/documentSymbol", c.open("a.tapir", shapes+"fn unfinished("))
	for _, symbol := range symbols {
		names = append(names, symbol.Name)
	}
	assert.Equal(t, []string{"Point", "Point.moved", "ORIGIN", "hp", "on_hit", "Side", "unfinished"}, names)
	assert.Equal(t, symbolMember, symbols[5].Children[1].Kind)
	assert.Equal(t, documentSymbol{Name: "y", Detail: "fix", Kind: symbolField, Range: span(4, 4, 10), SelectionRange: span(4, 4, 5)},
		symbols[0].Children[1])
}

func TestFormatting(t *testing.T) {
	c := start(t, nil)
	assert.Equal(t, []textEdit{{span(0, 0, 10), "say \"😀\";\n"}}, call[[]textEdit](c, "textDocument/formatting", c.open("a.tapir", `say  "😀";`)))
	assert.Empty(t, call[[]textEdit](c, "textDocument/formatting", c.open("a.tapir", "say  1")))
}
