package cli

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var withGames = flag.Bool("native-games", false, "also try --native on play, test and bench, which link the whole command")

// tapir returns all that a command shows.
func tapir(args ...string) (status int, stdout, stderr string) {
	var out, errOut strings.Builder
	status = Main(args, strings.NewReader(""), &out, &errOut)
	return status, out.String(), errOut.String()
}

func useOwnCache(t *testing.T) string {
	source, err := filepath.Abs("../../..")
	require.NoError(t, err)
	cache := t.TempDir()
	t.Setenv("TAPIR_SOURCE", source)
	t.Setenv("TAPIR_CACHE", cache)
	return filepath.Join(cache, "native")
}

func assertSameNatively(t *testing.T, wantStatus int, args ...string) {
	t.Helper()
	status, stdout, _ := tapir(args...)
	require.Equal(t, wantStatus, status)
	status, nativeStdout, stderr := tapir(append(args, "--native")...)
	assert.Equal(t, wantStatus, status, stderr)
	assert.Equal(t, stdout, nativeStdout)
	assert.NotContains(t, stderr, "interpreted")
}

func TestANativeRunIsTheSameAndIsBuiltOnce(t *testing.T) {
	cache := useOwnCache(t)
	script := filepath.Join(t.TempDir(), "a b.tapir")
	require.NoError(t, os.WriteFile(script, []byte("property hp: int; extern fn roll() -> int;\nevent fn hit(by: int) { hp /= by; say hp, roll(); }"), 0o600))
	assertSameNatively(t, 0, "run", script, "--set", "hp=12", "--extern", "roll=4", "--event", "1:hit(2)", "--event", "1:hit(3)")
	assertSameNatively(t, 3, "run", script, "--extern", "roll=4", "--event", "0:hit(0)", "--json")
	built, err := os.ReadDir(cache)
	require.NoError(t, err)
	assert.Len(t, built, 1)
}

func TestNativeGamesAreTheSame(t *testing.T) {
	if !*withGames {
		t.Skip("it needs -native-games")
	}
	useOwnCache(t)
	game := filepath.Join(t.TempDir(), "game")
	status, _, stderr := tapir("new", game)
	require.Zero(t, status, stderr)
	assertSameNatively(t, 0, "play", game, "--headless", "--frames", "600")
	assertSameNatively(t, 0, "test", game)
	_, stdout, stderr := tapir("bench", game, "--frames", "5", "--json", "--native")
	assert.Contains(t, stdout, `.tapir":"native"`, stderr)
	assert.NotContains(t, stdout, "interpreted")
}
