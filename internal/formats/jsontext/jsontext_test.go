package jsontext_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/internal/formats/jsontext"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/textfile"
)

func tree(v jsontext.Value) any {
	switch v.Kind() {
	case jsontext.Bool:
		return v.Text() == "true"
	case jsontext.Number:
		return json.Number(v.Text())
	case jsontext.String:
		return v.Text()
	case jsontext.Array:
		items := []any{}
		for item := range v.Items() {
			items = append(items, tree(item))
		}
		return items
	case jsontext.Object:
		members := map[string]any{}
		for name, member := range v.Members() {
			members[name] = tree(member)
		}
		return members
	}
	return nil
}

// FuzzParse holds the package to encoding/json.
func FuzzParse(f *testing.F) {
	for _, text := range []string{` {"a" : [1,-2.5e3, {}, [[]], null,true], "b\"]":"\\", "": "\u00e9}" } `, `7`, `[1,`, ``, `{"a":}`} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = textfile.Clean(text)
		value, problem := jsontext.Parse(source.NewFile("a.json", text))
		require.Equal(t, json.Valid([]byte(text)), problem == nil)
		if problem != nil {
			require.Equal(t, "a.json", problem.Diagnostic().File)
			return
		}
		var want any
		in := json.NewDecoder(strings.NewReader(text))
		in.UseNumber()
		require.NoError(t, in.Decode(&want))
		require.Equal(t, want, tree(value))
	})
}
