package compiler_test

import (
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/tool/standalone"
	"github.com/tapir/tapir/internal/vm/machine"
	"github.com/tapir/tapir/script/diag"
)

// requireRefusedOrRuns holds that any text is either refused at a place, the same with
// and without recording, or gives a program that runs.
func requireRefusedOrRuns(t *testing.T, text string, options compiler.Options) {
	result := compile(t, text, options)
	report := result.Diagnostics.Render(diag.Plain)
	require.NotContains(t, report, "internal error", text)
	require.Equal(t, result.Diagnostics.HasErrors(), result.Program == nil, text)
	for _, d := range result.Diagnostics {
		require.Positive(t, d.Range.Start.Line, text)
		if !strings.Contains(text, "%!") {
			require.NotContains(t, d.Message+d.Help, "%!", text)
		}
	}
	options.Record, options.NoOptimise = true, true
	recorded := compile(t, text, options)
	require.Equal(t, result.Tree == nil, recorded.Tree == nil, text)
	for _, program := range []*compiler.Result{result, recorded} {
		if program.Program != nil {
			standalone.New(program.Program, machine.Limits{TaskSteps: 1000, TickSteps: 4000}).Tick()
		}
	}
}

func seeds(t testing.TB) []string {
	keeper, err := os.ReadFile("testdata/keeper.tapir")
	require.NoError(t, err)
	texts := []string{string(keeper), editedScript, `NOBODY.send("a", quadruple(2), [NOBODY]); loop { nap(); }`}
	running, err := txtar.ParseFile("../../testing/langtest/testdata/data.txtar")
	require.NoError(t, err)
	for _, file := range running.Files {
		texts = append(texts, string(file.Data))
	}
	for _, a := range archives(t) {
		for _, name := range a.scripts {
			texts = append(texts, string(a.files[name].Data))
		}
	}
	return texts
}

func FuzzCompile(f *testing.F) {
	options := withLibrary(f, testLibrary)
	for _, text := range seeds(f) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { requireRefusedOrRuns(t, text, options) })
}

var word = regexp.MustCompile(`\s*(?:[\w.]+|[^\w\s][=>]?)`)

// FuzzEdits changes whole words and lines of the seeds, which gets past the parser far more often.
func FuzzEdits(f *testing.F) {
	options, texts := withLibrary(f, testLibrary), seeds(f)
	for seed := range uint64(500) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, seed uint64) {
		random := rand.New(rand.NewPCG(seed, 0))
		lines := strings.Split(texts[random.IntN(len(texts))], "\n")
		if random.IntN(2) == 0 {
			lines = slices.DeleteFunc(lines, func(string) bool { return random.IntN(3) > 0 })
		}
		words := word.FindAllString(strings.Join(lines, "\n")+" ;", -1)
		for range random.IntN(4) {
			at, from := random.IntN(len(words)), random.IntN(len(words))
			piece := slices.Clone(words[from:min(from+random.IntN(4), len(words))])
			words = append(slices.Replace(words, at, at+random.IntN(2), piece...), "\n")
		}
		requireRefusedOrRuns(t, strings.Join(words, ""), options)
	})
}
