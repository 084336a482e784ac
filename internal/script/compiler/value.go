package compiler

import (
	"strings"

	"github.com/tapir/tapir/internal/lang/types"
	"github.com/tapir/tapir/internal/script/check"
	"github.com/tapir/tapir/internal/script/syntax"
	"github.com/tapir/tapir/internal/text/printable"
	"github.com/tapir/tapir/internal/text/source"
	"github.com/tapir/tapir/internal/text/textfile"
	"github.com/tapir/tapir/script/diag"
)

const maxShownText = 60

// ValueError is the first mistake in the text of a value.
type ValueError struct {
	// Diagnostic has no File; its Range is within the text.
	diag.Diagnostic
}

// Error returns the message and the help on one line.
func (e *ValueError) Error() string {
	if e.Help == "" {
		return e.Message
	}
	return e.Message + "; " + e.Help
}

// Value evaluates a constant such as "-1.5" or "fix2(1, 0)" as a value of type
// want. The text may name the standard library and the structs within want.
// Its error is a *[ValueError].
func Value(text string, want *types.Type) (types.Value, error) {
	value, err := Arguments(text, types.TupleOf(want))
	if err != nil && want == types.String && !strings.ContainsAny(text, `"'`) {
		quoted := types.Value{Words: []int32{1}, Strings: []string{text}}.Append(nil, want)
		return value, &ValueError{diag.Diagnostic{
			Message: "a string stands in double quotes",
			Help:    "write `" + printable.Shorten(string(quoted), maxShownText) + "`",
		}}
	}
	return value, err
}

// Arguments is [Value] for a list such as "8, true", with no parentheses, that
// has one constant for each part of the tuple params. It may be empty.
func Arguments(text string, params *types.Type) (types.Value, error) {
	values, err := evaluate(text, params, false)
	if err != nil {
		return types.Value{}, err
	}
	return values[0], nil
}

// Results is [Value] for a list such as "1, true, 2, false" that holds the
// results of one or more calls. result is a type or a tuple of several.
func Results(text string, result *types.Type) ([]types.Value, error) {
	if result.Kind != types.KindTuple {
		result = types.TupleOf(result)
	}
	return evaluate(text, result, true)
}

func evaluate(text string, tuple *types.Type, repeats bool) ([]types.Value, error) {
	var log source.Log
	var list []syntax.Expr
	file := source.NewFile("", textfile.Clean(text))
	if len(text) > syntax.MaxFileSize {
		log.Errorf(source.Span{}, "the value is too large: the limit is 4 MiB")
	} else if strings.TrimSpace(file.Text) != "" {
		list = syntax.ParseExprList(file, &log)
	}
	var values []types.Value
	if !log.HasErrors() {
		values = check.Constants(source.Span{File: file, End: source.Offset(len(file.Text))}, list, tuple, repeats, &log)
	}
	for _, d := range log.List() {
		if d.Severity == diag.Error {
			return nil, &ValueError{d}
		}
	}
	return values, nil
}
