package standalone

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Assign is Set for "NAME=VALUE".
func (s *Script) Assign(text string) error {
	path, value, ok := strings.Cut(text, "=")
	if !ok {
		return errors.New("write NAME=VALUE, as in hp=3")
	}
	return s.Set(strings.TrimSpace(path), value)
}

// AnswerWith is Answer for "NAME=V1,V2". A second call for the same extern adds to its values.
func (s *Script) AnswerWith(text string) error {
	name, values, ok := strings.Cut(text, "=")
	if !ok {
		return errors.New("write NAME=V1,V2, as in roll=4,2")
	}
	if s.answers == nil {
		s.answers = map[string]string{}
	}
	name = strings.TrimSpace(name)
	values = s.answers[name] + values
	s.answers[name] = strings.TrimRight(values, ", ") + ","
	return s.Answer(name, values)
}

// TimedEvent is an event whose handler is to start in a frame.
type TimedEvent struct {
	Frame int64
	Event
}

// ParseTimedEvent reads "FRAME:name(constants)", for a frame that is still to come.
func (s *Script) ParseTimedEvent(text string) (TimedEvent, error) {
	digits, call, ok := strings.Cut(text, ":")
	frame, err := strconv.ParseInt(strings.TrimSpace(digits), 10, 32)
	switch first := int64(s.Frame()); {
	case !ok || err != nil || frame < 0:
		return TimedEvent{}, errors.New("write FRAME:name(args), as in '10:on_hit(3)', with a frame of 0 or more")
	case frame < first:
		return TimedEvent{}, fmt.Errorf("frame %d is past: the save goes on with frame %d", frame, first)
	}
	event, err := ParseEvent(s.Program(), call)
	return TimedEvent{frame, event}, err
}

// SortEvents puts them in order of frame, and those of one frame as they were.
func SortEvents(events []TimedEvent) {
	slices.SortStableFunc(events, func(a, b TimedEvent) int { return cmp.Compare(a.Frame, b.Frame) })
}
