package library

// Answer is something that came into a tick from outside the game, other than
// actions and the pointer: typed text, or what the disk said. Replays record it.
type Answer struct {
	Kind string
	// Call is how many times the tick had asked for this kind before.
	Call int
	Data []byte
}

// Outside is the one way in for whatever a replay must repeat.
type Outside struct {
	// Answers are those of the running tick, or of the last.
	Answers []Answer
	// Replaying is set during a tick whose answers come from a replay. Such a tick must write no file.
	Replaying bool
	// FirstRules is set during a tick of a version 1 replay.
	FirstRules bool
	// RecordingStarts is set during the first tick of a recording, which is when
	// to answer with anything that came from outside before it and is not in a save.
	RecordingStarts bool

	asked []string
}

// Ask returns what read gives, and has it recorded unless it is empty. In a
// replay it returns what was recorded, and does not call read. It is for the
// serial parts of a tick. Nobody may change the answer afterwards.
func (o *Outside) Ask(kind string, read func() []byte) []byte {
	call := 0
	for _, earlier := range o.asked {
		if earlier == kind {
			call++
		}
	}
	o.asked = append(o.asked, kind)
	if o.Replaying {
		for _, a := range o.Answers {
			if a.Kind == kind && a.Call == call {
				return a.Data
			}
		}
		return nil
	}
	data := read()
	if len(data) > 0 {
		o.Answers = append(o.Answers, Answer{kind, call, data})
	}
	return data
}

// Reset starts a tick, with the answers that a replay has for it if replaying.
func (o *Outside) Reset(replaying bool, answers []Answer) {
	o.Replaying, o.Answers, o.asked = replaying, append(o.Answers[:0], answers...), o.asked[:0]
}
