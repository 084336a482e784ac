package langtest

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/tool/standalone"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Every later release must open the files in testdata/version1. Never rewrite them.
const (
	fixtureScript = "testdata/version1/everything.tapir"
	fixtureSave   = "testdata/version1/everything.save"
	fixtureFrame  = 3
	fixtureEnd    = 14
)

func playOn(script *standalone.Script, end int) (log transcript) {
	for frame := int(script.Frame()); frame < end; frame++ {
		log.record(frame, script.Tick())
	}
	return log
}

func fixture(t testing.TB) (build, []byte) {
	saved, err := os.ReadFile(fixtureSave)
	require.NoError(t, err)
	return compileFiles(t, compiler.OS(), fixtureScript), saved
}

func TestASaveOfVersion1GoesOn(t *testing.T) {
	b, saved := fixture(t)
	unbroken := standalone.New(b.optimised, machine.Limits{})
	playOn(unbroken, fixtureFrame)
	want := playOn(unbroken, fixtureEnd)
	require.Contains(t, want.said, "12 the end")
	require.Empty(t, want.faults)

	for _, plain := range []bool{false, true} {
		script := scenario{}.start(t, b, plain)
		report, err := script.Load(saved)
		require.NoError(t, err)
		require.NotEmpty(t, report.Kept)
		require.Equal(t, machine.Report{Kept: report.Kept}, report, "a fingerprint has changed")
		require.Equal(t, want, playOn(script, fixtureEnd))
	}
}

func FuzzLoad(f *testing.F) {
	b, _ := fixture(f)
	fuzzLoad(f, b)
}

// fuzzLoad seals its input, so that the checksum lets all of it through.
func fuzzLoad(f *testing.F, b build) {
	script := standalone.New(b.optimised, machine.Limits{})
	for frame := range fixtureEnd {
		playOn(script, frame)
		saved, err := script.Save()
		require.NoError(f, err)
		content, _, err := machine.FileFormat.Open(saved)
		require.NoError(f, err)
		f.Add(content, frame%2 == 0)
	}
	run := scenario{limits: machine.Limits{TaskSteps: 2000, TickSteps: 8000, Tasks: 40, CallDepth: 20, Bytes: 1 << 16}}
	f.Fuzz(func(t *testing.T, content []byte, plain bool) {
		file, err := machine.FileFormat.Seal(content)
		require.NoError(t, err)
		script := run.start(t, b, plain)
		if _, err := script.Load(file); err != nil {
			require.Zero(t, script.Frame())
			return
		}
		for range fixtureEnd {
			require.LessOrEqual(t, script.Bytes(), int64(run.limits.Bytes))
			require.LessOrEqual(t, len(script.Tasks()), run.limits.Tasks)
			script.Tick()
		}
		// What loaded once must save and load again.
		saved, err := script.Save()
		require.NoError(t, err)
		_, err = scenario{}.start(t, b, !plain).Load(saved)
		require.NoError(t, err)
	})
}
