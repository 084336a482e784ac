package langtest

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/script/compiler"
)

func TestScripts(t *testing.T) {
	t.Parallel()
	paths, err := filepath.Glob("testdata/*.txtar")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		require.NoError(t, err)
		for _, file := range archive.Files {
			if !strings.Contains(file.Name, "/") {
				name := strings.TrimSuffix(filepath.Base(path), ".txtar") + "/" + strings.TrimSuffix(file.Name, ".tapir")
				t.Run(name, newMarkedScript(archive, file).check)
			}
		}
	}
}

type mark struct {
	line, frame int
	verb, text  string
}

type markedScript struct {
	archive *txtar.Archive
	name    string
	lines   []string
	// marks is in order of frame, and then of the text.
	marks []mark
}

var (
	markPattern   = regexp.MustCompile(`^(\d+ )?(\w*) ?(.*)$`)
	externPattern = regexp.MustCompile(`extern fn (\w+)`)
)

func newMarkedScript(archive *txtar.Archive, file txtar.File) *markedScript {
	s := &markedScript{archive: archive, name: file.Name, lines: strings.Split(string(file.Data), "\n")}
	for i, line := range s.lines {
		for _, text := range strings.Split(line, "#: ")[1:] {
			parts := markPattern.FindStringSubmatch(strings.TrimSpace(text))
			frame, _ := strconv.Atoi(strings.TrimSpace(parts[1]))
			s.marks = append(s.marks, mark{i + 1, frame, parts[2], parts[3]})
		}
	}
	slices.SortStableFunc(s.marks, func(a, b mark) int { return cmp.Compare(a.frame, b.frame) })
	return s
}

func (s *markedScript) files() compiler.Files {
	texts := map[string]string{}
	for _, file := range s.archive.Files {
		texts[file.Name] = string(file.Data)
	}
	texts[s.name] = strings.Join(s.lines, "\n")
	return compiler.Overlay(compiler.Text(s.name, ""), func(name string) (string, bool) {
		text, found := texts[name]
		return text, found
	})
}

func (s *markedScript) check(t *testing.T) {
	require.NotEmpty(t, s.marks, "the script expects nothing")
	if !s.checkDiagnostics(t) {
		return
	}
	run, want, tasks := s.interpretMarks(t)
	for _, how := range styles(everyFrame) {
		got := run.play(t, how)
		assert.Equal(t, want.said, got.said, how.name)
		assert.Equal(t, want.fired, got.fired, how.name)
		assert.ElementsMatch(t, want.faults, got.faults, how.name)
		for frame, count := range tasks {
			assert.Equal(t, count, got.tasks[frame], "%s: tasks after frame %d", how.name, frame)
		}
		if t.Failed() {
			return
		}
	}
}

// checkDiagnostics reports whether the script compiles.
func (s *markedScript) checkDiagnostics(t *testing.T) bool {
	result, err := compiler.Compile(s.files(), s.name, compiler.Options{BindAssert: true})
	require.NoError(t, err)
	wanted := slices.DeleteFunc(slices.Clone(s.marks), func(m mark) bool { return m.verb != "error" && m.verb != "warning" })
	for _, d := range result.Diagnostics {
		i := slices.IndexFunc(wanted, func(m mark) bool { return m.line == d.Range.Start.Line && m.verb == d.Severity.String() })
		if assert.GreaterOrEqual(t, i, 0, "unexpected: %v", d) {
			assert.Regexp(t, wanted[i].text, d.Message+" "+d.Help)
			wanted = slices.Delete(wanted, i, i+1)
		}
	}
	assert.Empty(t, wanted, "diagnostics that did not come")
	return result.Program != nil
}

func (s *markedScript) interpretMarks(t *testing.T) (run scenario, want transcript, tasks map[int]int) {
	const spareFrames = 12 // in which nothing more may happen
	run = scenario{
		builds:  map[int]build{0: compileFiles(t, s.files(), s.name)},
		events:  map[int][]string{},
		answers: map[string]string{},
		frames:  s.marks[len(s.marks)-1].frame + spareFrames,
	}
	tasks = map[int]int{}
	for i, m := range s.marks {
		switch m.verb {
		case "says":
			want.said = append(want.said, entry(m.frame, m.text))
		case "fires":
			want.fired = append(want.fired, entry(m.frame, m.text))
		case "faults":
			want.faults = append(want.faults, entry(m.frame, m.text, "on line", m.line))
		case "leaves":
			tasks[m.frame] = number(t, m.text)
		case "gets":
			run.events[m.frame] = append(run.events[m.frame], m.text)
		case "becomes":
			s.lines[m.line-1] = m.text
			if !slices.ContainsFunc(s.marks[i+1:], func(later mark) bool { return later.verb == m.verb && later.frame == m.frame }) {
				run.builds[m.frame] = compileFiles(t, s.files(), s.name)
			}
		case "returns":
			run.answers[externPattern.FindStringSubmatch(s.lines[m.line-1])[1]] = m.text
		case "limit":
			name, n, _ := strings.Cut(m.text, " ")
			limits := map[string]*int{"steps": &run.limits.TaskSteps, "instance_steps": &run.limits.TickSteps, "memory": &run.limits.Bytes}
			require.Contains(t, limits, name)
			*limits[name] = number(t, n)
		case "frames":
			run.frames = number(t, m.text)
		case "warning":
		default:
			t.Fatalf("line %d has a mark that can't be met: %s", m.line, m.verb)
		}
	}
	return run, want, tasks
}

func number(t *testing.T, text string) int {
	n, err := strconv.Atoi(text)
	require.NoError(t, err)
	return n
}
