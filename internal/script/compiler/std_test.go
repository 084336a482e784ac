package compiler_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/script/compiler"
	"github.com/tapir/tapir/vm/fix"
)

func fixText(f fix.Fix) string { return f.String() }

func vecText(x, y fix.Fix) string { return fmt.Sprintf("fix2(%v, %v)", x, y) }

func int2Text(x, y int32) string { return fmt.Sprintf("int2(%d, %d)", x, y) }

// stdCases gives the standard library's functions that are written in Tapir, on
// u = (a, b), v = (c, d), and p and q, their floors, with what the manual's formulas make of them.
func stdCases(a, b, c, d, t fix.Fix) map[string]string {
	lerp := func(from, to, t fix.Fix) fix.Fix { return from + (to - from).Mul(t) }
	k := min(max(t, 0), fix.One)
	eased := k.Mul(k).Mul(3*fix.One - (2 * fix.One).Mul(k))
	over := func(length fix.Fix) string {
		if length == 0 {
			return vecText(0, 0)
		}
		return vecText(a.Div(length), b.Div(length))
	}
	length := fix.Vec{X: a, Y: b}.Magnitude()
	fast := fix.Fix(245).Mul(max(a.Abs(), b.Abs())) + fix.Fix(101).Mul(min(a.Abs(), b.Abs()))
	i, j, m, n := a.Floor(), b.Floor(), c.Floor(), d.Floor()
	cases := map[string]string{
		"a.clamp(b, c)":         fixText(min(max(a, b), c)),
		"a.lerp(b, t)":          fixText(lerp(a, b, t)),
		"lerp(a, b, t)":         fixText(lerp(a, b, t)),
		"a.smoothstep(b, t)":    fixText(lerp(a, b, eased)),
		"u + v":                 vecText(a+c, b+d),
		"u - v":                 vecText(a-c, b-d),
		"u * t":                 vecText(a.Mul(t), b.Mul(t)),
		"t * u":                 vecText(a.Mul(t), b.Mul(t)),
		"u.dot(v)":              fixText(a.Mul(c) + b.Mul(d)),
		"u.cross(v)":            fixText(a.Mul(d) - b.Mul(c)),
		"u.hadamard(v)":         vecText(a.Mul(c), b.Mul(d)),
		"u.abs()":               vecText(a.Abs(), b.Abs()),
		"u.swap()":              vecText(b, a),
		"u.magnitude_squared()": fixText(a.Mul(a) + b.Mul(b)),
		"u.ceil()":              int2Text(a.Ceil(), b.Ceil()),
		"u.round()":             int2Text(a.Round(), b.Round()),
		"u.clamp(c, d)":         vecText(min(max(a, c), d), min(max(b, c), d)),
		"u.lerp(v, t)":          vecText(lerp(a, c, t), lerp(b, d, t)),
		"u.smoothstep(v, t)":    vecText(lerp(a, c, eased), lerp(b, d, eased)),
		"u.magnitude()":         fixText(length),
		"u.fast_magnitude()":    fixText(fast),
		"u.normalise()":         over(length),
		"u.fast_normalise()":    over(fast),
		"[u == v, u != v]":      fmt.Sprintf("[%v, %v]", a == c && b == d, a != c || b != d),
		"p.x.clamp(p.y, q.x)":   fmt.Sprint(min(max(i, j), m)),
		"p + q":                 int2Text(i+m, j+n),
		"p - q":                 int2Text(i-m, j-n),
		"p * q.x":               int2Text(i*m, j*m),
		"q.x * p":               int2Text(i*m, j*m),
		"p / 4":                 int2Text(i>>2, j>>2),
		"p.dot(q)":              fmt.Sprint(i*m + j*n),
		"p.cross(q)":            fmt.Sprint(i*n - j*m),
		"p.hadamard(q)":         int2Text(i*m, j*n),
		"p.abs()":               int2Text(max(i, -i), max(j, -j)),
		"p.swap()":              int2Text(j, i),
		"p.magnitude_squared()": fmt.Sprint(i*i + j*j),
		"[p == q, p != q]":      fmt.Sprintf("[%v, %v]", i == m && j == n, i != m || j != n),
	}
	if t != 0 {
		cases["u / t"] = vecText(a.Div(t), b.Div(t))
	}
	if a != b {
		cases["a.inverse_lerp(b, c)"] = fixText((c - a).Div(b - a))
	}
	return cases
}

// The machine gets numbers of every size. Constants get those that can't overflow.
func TestTheStandardLibraryIsExact(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 120 {
		keyword, form, bits := "global", "say(%[2]s);\n", 1+round/2%31
		if round%2 == 0 {
			keyword, form, bits = "const", "const K%d = %s; say K%[1]d;\n", min(bits, 18)
		}
		draw := func(bits int) fix.Fix { return fix.Fix(random.Int64N(2<<bits-1) - 1<<bits + 1) }
		a, b, c, d, fraction := draw(bits), draw(bits), draw(bits), draw(bits), draw(9)
		var text strings.Builder
		for _, declaration := range []string{
			"a = " + a.String(), "b = " + b.String(), "c = " + c.String(), "d = " + d.String(), "t = " + fraction.String(),
			"u = " + vecText(a, b), "v = " + vecText(c, d), "p = " + vecText(a, b) + ".floor()", "q = " + vecText(c, d) + ".floor()",
		} {
			fmt.Fprintf(&text, "%s %s;\n", keyword, declaration)
		}
		var want []string
		for call, result := range stdCases(a, b, c, d, fraction) {
			fmt.Fprintf(&text, form, len(want), call)
			want = append(want, result)
		}
		got := said(t, text.String(), compiler.Options{NoOptimise: round%4 == 1})
		require.True(t, slices.Equal(want, got), "%s\nwant %q\n got %q", &text, want, got)
	}
}

func TestLenComputesOnlyWhatHasAnEffect(t *testing.T) {
	assert.Equal(t, []string{"made", "2 3 3", "index"}, said(t, `
		struct Grid { rows: [[int; 3]; 2] }
		global grid: Grid;
		fn make() -> Grid { say "made"; return grid; }
		var row, far = [0; grid.rows[1].len()], 2;
		say make().rows.len(), row.len(), grid.rows[far - 1].len();
		say grid.rows[far].len();
	`, compiler.Options{}))
}
