package format

import (
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/script/diag"
)

func mustFormat(t testing.TB, text string) string {
	t.Helper()
	formatted, err := Source(source.NewFile("a.tapir", text))
	require.NoError(t, err, text)
	return formatted
}

func parse(text string) *syntax.File {
	return syntax.Parse(source.NewFile("a.tapir", text), new(source.Log))
}

func styleSample(t testing.TB) string {
	data, err := os.ReadFile("testdata/style.tapir")
	require.NoError(t, err)
	return string(data)
}

func TestStyleSampleIsFormatted(t *testing.T) {
	assert.Equal(t, styleSample(t), mustFormat(t, styleSample(t)))
}

func TestLayout(t *testing.T) {
	for given, want := range map[string]string{
		"":                                 "",
		"\n\n# only  \n\n":                 "# only\n",
		"a=1;b=f (1 ,2) [ 0 ] ;":           "a = 1;\nb = f(1, 2)[0];\n",
		"fn f(){a;b;}":                     "fn f() {\n    a;\n    b;\n}\n",
		"loop{if a{b;c;}}":                 "loop {\n    if a {\n        b;\n        c;\n    }\n}\n",
		"fn f()\n{\n\n\ta;\n\n\n\tb;\n\n}": "fn f() {\n    a;\n\n    b;\n}\n",
		"if a { b; }\nelse\n{ c; }":        "if a {\n    b;\n} else {\n    c;\n}\n",
		"struct P {x:int,\ny:int}":         "struct P {\n    x: int,\n    y: int\n}\n",
		"var t:task< task<int> >=u;":       "var t: task<task<int>> = u;\n",
		"match a{1 ,2=>b;\nelse\n=>{c;}}":  "match a {\n    1, 2 => b;\n    else => { c; }\n}\n",
		`a=f"{ b+1 :3} { spawn{c;d;} }";`:  `a = f"{b + 1:3} {spawn { c; d; }}";` + "\n",
		"a #1\n;":                          "a #1\n    ;\n",
	} {
		assert.Equal(t, want, mustFormat(t, given))
	}
}

func TestRefusals(t *testing.T) {
	var list diag.List
	_, err := Source(source.NewFile("a.tapir", "var a = 1"))
	require.ErrorAs(t, err, &list)
	assert.Equal(t, "missing `;`", list[0].Message)

	deep := strings.Repeat("{", 250) + strings.Repeat("a;", 5000) + strings.Repeat("}", 250)
	_, err = Source(source.NewFile("a.tapir", deep))
	assert.ErrorContains(t, err, "larger than 4 MiB")
}

// words returns the tokens and comments of a script in order.
func words(text string) []string {
	file := parse(text)
	var all []string
	comments := file.Comments
	for _, token := range file.Tokens {
		for ; len(comments) > 0 && comments[0].Start < token.Start; comments = comments[1:] {
			all = append(all, strings.TrimSpace(text[comments[0].Start:comments[0].End]))
		}
		all = append(all, text[token.Start:token.End])
	}
	return all
}

var indentation = regexp.MustCompile(`(?m)^[ \t]*`)

func checkProperties(t *testing.T, text string) {
	formatted := mustFormat(t, text)
	require.Equal(t, words(text), words(formatted), "tokens and comments are kept")
	require.Equal(t, formatted, mustFormat(t, formatted), "formatting is stable")
	for _, indent := range []string{"", "\t  "} {
		require.Equal(t, formatted, mustFormat(t, indentation.ReplaceAllString(text, indent)), "indentation is ignored")
	}
}

func TestRandomLayouts(t *testing.T) {
	gaps := []string{"  ", "\t", "\u00a0", "\n", "\n\n\n   ", " # note\n", "\n## note\n", "\n\n# note \n\n"}
	sample := parse(styleSample(t))
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		oddness := 1 + random.IntN(20)
		var text strings.Builder
		fStrings := 0 // which stay on their line
		for i := range syntax.TokenIndex(len(sample.Tokens)) {
			gap := " "
			fStrings += map[syntax.Kind]int{syntax.FStringHead: 1, syntax.FStringTail: -1}[sample.Tokens[i].Kind]
			if random.IntN(oddness) == 0 && fStrings == 0 {
				gap = gaps[random.IntN(len(gaps))]
			}
			text.WriteString(sample.TokenText(i) + gap)
		}
		checkProperties(t, text.String())
	}
}

func FuzzFormat(f *testing.F) {
	for part := range strings.SplitSeq(styleSample(f), "\n\n") {
		f.Add(part)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if text = strings.ToValidUTF8(text, "?"); !parse(text).HasErrors {
			checkProperties(t, text)
		}
	})
}
