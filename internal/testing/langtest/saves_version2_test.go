package langtest

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/internal/tool/standalone"
	"github.com/tapir/tapir/internal/vm/machine"
)

// Every later release must open the files in testdata/version2. Never rewrite them.
func TestASaveOfVersion2GoesOn(t *testing.T) {
	saved, err := os.ReadFile("testdata/version2/data.save")
	require.NoError(t, err)
	b := compileFiles(t, compiler.OS(), "testdata/version2/data.tapir")
	unbroken := standalone.New(b.optimised, machine.Limits{})
	playOn(unbroken, fixtureFrame)
	again, err := unbroken.Save()
	require.NoError(t, err)
	require.Equal(t, saved, again, "the bytes are hashed, so they must not change either")
	want := playOn(unbroken, fixtureEnd)
	require.Contains(t, want.said, "6 2: cy carries [Pick, Lamp]")
	require.Contains(t, want.said, "10 the end")
	require.Empty(t, want.faults)

	for _, plain := range []bool{false, true} {
		script := scenario{}.start(t, b, plain)
		report, err := script.Load(saved)
		require.NoError(t, err)
		require.Len(t, report.Kept, 3)
		require.Equal(t, machine.Report{Kept: report.Kept}, report, "a fingerprint has changed")
		require.Equal(t, want, playOn(script, fixtureEnd))
	}
}

func TestAScriptThatUsesNothingNewIsSavedAsInVersion1(t *testing.T) {
	b, saved := fixture(t)
	script := standalone.New(b.optimised, machine.Limits{})
	playOn(script, fixtureFrame)
	again, err := script.Save()
	require.NoError(t, err)
	require.Equal(t, saved, again)
}

func FuzzLoadVersion2(f *testing.F) {
	fuzzLoad(f, compileFiles(f, compiler.OS(), "testdata/version2/data.tapir"))
}
