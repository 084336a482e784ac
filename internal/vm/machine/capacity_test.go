package machine

import (
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFillingMemoryAllocatesLittleMoreThanTheLimit(t *testing.T) {
	const limit = 15 << 20
	for name, text := range map[string]string{
		"channel":  "var ch = channel<[int; 512]>(99999); loop { send(ch, [1; 512]); }",
		"stack":    "fn dive(a: [int; 4000], n: int) -> int { if n < 0 { wait; } return dive(a, n + 1) + a[n %% 9]; } dive([1; 4000], 0);",
		"tasks":    "fn keep(a: [int; 4000]) { wait 999; say a[frame() %% 9]; } loop { spawn keep([1; 4000]); }",
		"results":  "fn big() -> [int; 4000] { return [1; 4000]; } var all = channel<task<[int; 4000]>>(99999); loop { var t = spawn big(); await t; send(all, t); }",
		"triggers": "loop { trigger Big([1; 4000]); }",
		"lines":    `loop { say "` + strings.Repeat("x", 1<<16) + `"; }`,
	} {
		t.Run(name, func(t *testing.T) {
			h := start(t, text, Limits{Bytes: limit})
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			h.runner.Tick(&h.Instance, 0)
			runtime.ReadMemStats(&after)
			assert.Contains(t, h.drain(), "memory_limit at 1")
			assert.Less(t, float64(after.TotalAlloc-before.TotalAlloc)/limit, 2.5)
		})
	}
}
