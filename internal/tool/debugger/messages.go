package debugger

import (
	"fmt"
	"strings"
)

// messagePart is some text, and then a value unless that is nil.
type messagePart struct {
	text  string
	value *expression
}

// cutBraces splits a message around its first {expression}. A doubled brace, or one that is never closed, is text.
func cutBraces(message string) (before, inside, after string) {
	start := strings.IndexAny(message, "{}")
	switch {
	case start < 0:
		return message, "", ""
	case start+1 < len(message) && message[start+1] == message[start]:
		return message[:start+1], "", message[start+2:]
	}
	depth, inString := 0, false
	for i := start; i < len(message) && message[start] == '{'; i++ {
		switch c := message[i]; {
		case inString && c == '\\':
			i++
		case c == '"':
			inString = !inString
		case !inString && c == '{':
			depth++
		case !inString && c == '}':
			if depth--; depth == 0 {
				return message[:start], message[start+1 : i], message[i+1:]
			}
		}
	}
	return message[:start+1], "", message[start+1:]
}

func (d *Debugger) fillIn(message []messagePart, in scope) string {
	var text []byte
	for _, part := range message {
		if text = append(text, part.text...); part.value == nil {
			continue
		}
		if value, err := d.evaluate(part.value, in); err != nil {
			text = fmt.Appendf(text, "<%v>", err)
		} else {
			text = value.AppendSaid(text, part.value.Type, longText)
		}
	}
	return string(text)
}
