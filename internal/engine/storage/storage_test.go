package storage

import (
	"errors"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/ecs"
	"github.com/tapir/tapir/internal/codec/fileformat"
	"github.com/tapir/tapir/internal/lang/types"
)

var caller = ecs.Entity{Index: 3, Generation: 1}

func saved(t *testing.T, content string) []byte {
	file, err := fileformat.Save.Seal([]byte(content))
	require.NoError(t, err)
	return file
}

func valueOf(s *Storage, name string) Value {
	value, _ := s.Contents().Value(name)
	return value
}

func TestASlotsNameIsJustAName(t *testing.T) {
	parent := t.TempDir()
	folder := Folder(filepath.Join(parent, "files"))
	names := []string{"../x", "x", "X", "CON", "nul.txt", `a\b`, "/etc/x", "", ".", "é", "e\u0301", "a\x00b", strings.Repeat("long", 250), valuesFile}
	s := Open(folder)
	for _, name := range names {
		s.Save(name, saved(t, name), caller)
	}
	require.NoError(t, s.Flush())

	s = Open(folder)
	for _, name := range names {
		file, err := s.Load(name)
		require.NoError(t, err)
		assert.Equal(t, saved(t, name), file)
		assert.Regexp(t, `^[a-z0-9-]{16,49}\.slot$`, slotFile(name))
	}
	beside, err := os.ReadDir(parent)
	require.NoError(t, err)
	assert.Len(t, beside, 1)

	assert.Equal(t, "Berry Dash 2", folderName("Berry Dash 2"))
	for _, id := range []string{"..", "../x", "CON", "com1.x", "a:b", "dot.", ""} {
		assert.Regexp(t, `^[a-z0-9-]{16,}$`, folderName(id))
	}
}

// flakyDisk fails while full is set, and each write waits for gate if there is one.
type flakyDisk struct {
	Folder
	full atomic.Bool
	gate chan struct{}
}

func (d *flakyDisk) Write(file string, data []byte) error {
	if d.gate != nil {
		<-d.gate
	}
	if d.full.Load() {
		return errors.New("no space left")
	}
	return d.Folder.Write(file, data)
}

func TestAFullDiskLosesNothing(t *testing.T) {
	disk := &flakyDisk{Folder: Folder(t.TempDir())}
	s := Open(disk)
	require.NoError(t, s.Set("best", "old"))
	s.Save("kept", saved(t, "old"), caller)
	require.NoError(t, s.Flush())

	disk.full.Store(true)
	require.NoError(t, s.Set("best", "new"))
	s.Save("kept", saved(t, "new"), caller)
	s.Save("fresh", saved(t, "new"), caller)
	require.ErrorContains(t, s.Flush(), "no space left")
	var told []ecs.Entity
	for _, failure := range s.Failures() {
		told = append(told, failure.Callers...)
	}
	assert.Equal(t, []ecs.Entity{caller, caller}, told)
	assert.False(t, s.Contents().HasSlot("fresh"))
	file, err := s.Load("kept")
	require.NoError(t, err)
	assert.Equal(t, saved(t, "old"), file)
	assert.Equal(t, []Value{"new", "old"}, []Value{valueOf(s, "best"), valueOf(Open(disk), "best")})

	disk.full.Store(false)
	require.NoError(t, s.Flush())
	assert.Equal(t, Value("new"), valueOf(Open(disk), "best"))
}

func TestAStuckDiskHoldsUpNobody(t *testing.T) {
	disk := &flakyDisk{Folder: Folder(t.TempDir()), gate: make(chan struct{})}
	s := Open(disk)
	for i := range 1000 {
		require.NoError(t, s.Set("n", Value(strconv.Itoa(i))))
		s.Save("a", saved(t, strconv.Itoa(i)), caller)
	}
	file, err := s.Load("a")
	require.NoError(t, err)
	assert.Equal(t, saved(t, "999"), file)
	s.Delete("a", caller)
	_, err = s.Load("a")
	assert.ErrorContains(t, err, "nothing is saved")

	close(disk.gate)
	require.NoError(t, s.Flush())
	s = Open(disk)
	assert.Equal(t, Value("999"), valueOf(s, "n"))
	assert.False(t, s.Contents().HasSlot("a"))
}

func TestDamagedFilesAreSetAside(t *testing.T) {
	folder := Folder(t.TempDir())
	for round, suffix := range []string{".damaged", ".damaged-2"} {
		damage := []byte{byte(round)}
		files := []string{valuesFile, slotFile("loaded"), slotFile("saved over")}
		for _, file := range files {
			require.NoError(t, folder.Write(file, damage))
		}
		s := Open(folder)
		_, err := s.Load("loaded")
		assert.ErrorContains(t, err, "set aside")
		assert.False(t, s.Contents().HasSlot("loaded"))
		s.Save("saved over", saved(t, ""), caller)
		require.NoError(t, s.Set("best", "1"))
		require.NoError(t, s.Flush())
		assert.Len(t, s.Failures(), 2)
		for _, file := range files {
			kept, err := folder.Read(file+suffix, 10)
			require.NoError(t, err)
			assert.Equal(t, damage, kept)
		}
	}
}

func TestValuesOfANewerReleaseAreLeftAlone(t *testing.T) {
	folder, later := Folder(t.TempDir()), fileformat.Stored
	later.Version++
	file, err := later.Seal(nil)
	require.NoError(t, err)
	require.NoError(t, folder.Write(valuesFile, file))
	s := Open(folder)
	require.NoError(t, s.Set("best", "1"))
	assert.ErrorContains(t, s.Flush(), "newer release")
	kept, err := folder.Read(valuesFile, 100)
	require.NoError(t, err)
	assert.Equal(t, file, kept)
}

func TestTwoCopiesOfAGameKeepEachOthersValues(t *testing.T) {
	folder := Folder(t.TempDir())
	one, two := Open(folder), Open(folder)
	require.NoError(t, errors.Join(one.Set("a", "1"), one.Flush(), two.Set("b", "2"), two.Flush()))
	s := Open(folder)
	assert.Equal(t, []Value{"1", "2"}, []Value{valueOf(s, "a"), valueOf(s, "b")})
}

func TestLimits(t *testing.T) {
	s := Open(Memory{})
	for i := range maxValues {
		require.NoError(t, s.Set(strconv.Itoa(i), "v"))
		s.Save(strconv.Itoa(i%(maxSlots+1)), saved(t, ""), caller)
	}
	assert.ErrorContains(t, s.Set("one more", "v"), "the limit is 4096 values")
	assert.ErrorContains(t, s.Set("0", Value(strings.Repeat("v", maxAllValueBytes))), "16 MiB")
	assert.NoError(t, s.Set("0", "other"))
	assert.ErrorContains(t, s.Failures()[0].Err, "the limit is 256 slots")
}

// Players have these bytes on their disks, so they must keep their meaning.
func TestTheFormOfValues(t *testing.T) {
	best, err := Encode(types.Value{Words: []int32{120}}, types.Int)
	require.NoError(t, err)
	folder := Folder(t.TempDir())
	s := Open(folder)
	require.NoError(t, errors.Join(s.Set("best", best), s.Flush()))
	file, err := folder.Read(valuesFile, 100)
	require.NoError(t, err)
	assert.Equal(t, "TAPIRVAL\x01\x00\x00\x00\x11\x00\x00\x00\x01\x04best\n$L\xeaM\xf1\t\"9\xf0\x01ZR\x1e8", string(file))
}

func FuzzDecode(f *testing.F) {
	t := types.MapOf(types.String, types.ListOf(types.ArrayOf(types.Bool, 2)))
	empty, err := Encode(types.Value{Words: []int32{0}}, t)
	require.NoError(f, err)
	f.Add("\x01\x01k\x01\x02\x00")
	f.Add("\x01\x01k\x7f\x04\x00")
	f.Fuzz(func(test *testing.T, data string) {
		var first, second types.Value
		if (empty[:idBytes] + Value(data)).Decode(&first, t) {
			again, err := Encode(first, t)
			require.NoError(test, err)
			require.True(test, again.Decode(&second, t))
			assert.Equal(test, first.ID(t), second.ID(t))
		}
		(*Contents)(nil).With([]byte(data))
	})
}
