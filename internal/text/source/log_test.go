package source

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/tapir/tapir/script/diag"
)

func TestListIsSortedWithinEachFile(t *testing.T) {
	a, b := NewFile("a", "é helth\ntwo"), NewFile("b", "x")
	var log Log
	log.Warnf(Span{File: a, Start: 9, End: 12}, "second")
	assert.False(t, log.HasErrors())
	log.Errorf(Span{File: b}, "third")
	log.Errorf(Span{File: a, Start: 3, End: 8}, "first").Suggest("health").Notef("a note")
	assert.True(t, log.HasErrors())

	list := log.List()
	at := diag.Range{Start: diag.Position{Line: 1, Column: 3}, End: diag.Position{Line: 1, Column: 8}}
	assert.Equal(t, diag.Diagnostic{
		File: "a", Range: at, SourceLine: "é helth", Message: "first", Help: "did you mean `health`?",
		Notes: []string{"a note"}, Fix: &diag.Edit{Range: at, Text: "health"},
	}, list[0])
	assert.Equal(t, "a:2:1: warning: second", list[1].String())
	assert.Equal(t, "b:1:1: error: third", list[2].String())
}

func TestColumnsOfALongLine(t *testing.T) {
	file := NewFile("a", "é\n"+strings.Repeat("a速é", 500))
	var places locator
	for at := range file.Text {
		require.Equal(t, file.Column(Offset(at)), places.position(file, Offset(at)).Column)
	}
}
