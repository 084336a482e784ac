package chars

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheMethodsAgreeWithGos(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	text := func(longest int, letters ...string) (s string) {
		for range random.IntN(longest + 1) {
			s += letters[random.IntN(len(letters))]
		}
		return s
	}
	for range 20_000 {
		if s, part := text(40, "a", "a", "b"), "a"+text(7, "a", "b"); twoWay(s, part) != strings.Index(s, part) {
			t.Fatalf("%q in %q: got %d", part, s, twoWay(s, part))
		}
	}
	for range 1000 {
		s, part := text(20, "a", "a", "a", "a", "Z", "é", "😀"), text(2, "a", "é")
		require.Len(t, []rune(s), Len(s))
		require.Equal(t, strings.ToUpper(s)+strings.ToLower(s), string(AppendLower(AppendUpper(nil, s), s)))
		want, rest := strings.Split(s, part), s
		require.Len(t, want, Parts(s, part))
		for _, wanted := range want {
			var got string
			got, rest = Cut(rest, part)
			require.Equal(t, wanted, got)
		}
		replaced := string(AppendReplaced(nil, s, "a"+part, "--"))
		require.Equal(t, strings.ReplaceAll(s, "a"+part, "--"), replaced)
	}
}

func TestSlicesAndIndicesCountCharacters(t *testing.T) {
	const s = "añ😀b\xffc"
	assert.Equal(t, []string{"ñ😀", "a", "\xffc", "", ""}, []string{Slice(s, 1, 3), Slice(s, -1<<31, 1), Slice(s, 4, 1<<31-1), Slice(s, 3, 2), Slice(s, 6, 9)})
	assert.Equal(t, []int32{3, 5, -1, 0}, []int32{Find(s, "b"), Find(s, "c"), Find(s, "x"), Find(s, "")})
	assert.Equal(t, "AÑ😀B\xffC", string(AppendUpper(nil, s)))
}

func TestToIntTakesWhatGoTakes(t *testing.T) {
	for _, s := range []string{"0", "-0", "+12", "2147483647", "2147483648", "-2147483648", "-2147483649", "", "+", "-+1", "1 ", "/", ":"} {
		want, err := strconv.ParseInt(s, 10, 32)
		if err != nil {
			want = 0
		}
		got, ok := ToInt(s)
		assert.Equal(t, err == nil, ok, s)
		assert.EqualValues(t, want, got, s)
	}
}
