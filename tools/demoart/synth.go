package main

import (
	"encoding/binary"
	"strings"
)

const sampleRate = 22050

// A wave gives a level from -128 to 127 for a phase, of which 1<<16 is one cycle.
type wave func(phase int64) int64

func square(phase int64) int64 { return pulse(phase, 1<<15) }
func reed(phase int64) int64   { return pulse(phase, 1<<14) }

func pulse(phase, width int64) int64 {
	if phase&0xffff < width {
		return 127
	}
	return -127 * width / (1<<16 - width) // keeps the mean at zero
}

func triangle(phase int64) int64 {
	ramp := phase & 0xffff >> 7
	return min(ramp, 511-ramp) - 128
}

// noise holds one scrambled level for each cycle, so it has a pitch too.
func noise(phase int64) int64 {
	bits := uint32(phase>>16) * 0x9e3779b1
	bits = (bits ^ bits>>15) * 0x85ebca6b
	return int64(bits>>24) - 128
}

// A tone slides from one pitch to another as it fades. One with no wave is a rest.
type tone struct {
	wave     wave
	from, to int64 // hertz
	millis   int64
	volume   int64 // percent
}

// A part is tones played one after another.
type part []tone

func (t tone) render() []int64 {
	const attack = 40 // samples; a sudden start would click
	samples := make([]int64, t.millis*sampleRate/1000)
	if t.wave == nil {
		return samples
	}
	length, cycles := int64(len(samples)), int64(0)
	for i := range length {
		cycles += (t.from + (t.to-t.from)*i/length) << 16
		level := t.wave(cycles/sampleRate) * t.volume * min(i, attack) * (length - i)
		samples[i] = level / (100 * attack * length)
	}
	return samples
}

// melody reads notes such as "A4 C#5 - .", each lasting a step: "-" holds the
// note before and "." is a rest.
func melody(w wave, step, volume int64, notes string) part {
	var tones part
	for _, note := range strings.Fields(notes) {
		switch note {
		case "-":
			tones[len(tones)-1].millis += step
		case ".":
			tones = append(tones, tone{millis: step})
		default:
			tones = append(tones, tone{w, hertz(note), hertz(note), step, volume})
		}
	}
	return tones
}

func hertz(note string) int64 {
	eighthOctave := map[string]int64{
		"C": 4186, "C#": 4435, "D": 4699, "D#": 4978, "E": 5274, "F": 5588,
		"F#": 5920, "G": 6272, "G#": 6645, "A": 7040, "A#": 7459, "B": 7902,
	}
	name, divisor := note[:len(note)-1], int64(1)<<('8'-note[len(note)-1])
	return (eighthOctave[name] + divisor/2) / divisor
}

// drums reads one letter a step: k for the kick, s the snare, h the hi-hat.
func drums(step int64, hits string) part {
	kit := map[rune]tone{
		'k': {triangle, 150, 40, 80, 34},
		's': {noise, 5000, 2500, 80, 14},
		'h': {noise, 11000, 11000, 20, 7},
	}
	var tones part
	for _, hit := range hits {
		tones = append(tones, kit[hit], tone{millis: step - kit[hit].millis})
	}
	return tones
}

// mix plays parts together and returns unsigned 8-bit samples.
func mix(parts []part) []byte {
	var sum []int64
	for _, p := range parts {
		at := 0
		for _, t := range p {
			for _, level := range t.render() {
				if at == len(sum) {
					sum = append(sum, 0)
				}
				sum[at] += level
				at++
			}
		}
	}
	samples := make([]byte, len(sum)&^1) // a RIFF chunk has an even length
	for i := range samples {
		samples[i] = byte(128 + min(max(sum[i], -128), 127))
	}
	return samples
}

func encodeWAV(samples []byte) []byte {
	const pcm, mono, bits = 1, 1, 8
	le := binary.LittleEndian
	file := le.AppendUint32([]byte("RIFF"), uint32(36+len(samples)))
	file = le.AppendUint32(append(file, "WAVEfmt "...), 16)
	file = le.AppendUint16(le.AppendUint16(file, pcm), mono)
	file = le.AppendUint32(le.AppendUint32(file, sampleRate), sampleRate*bits/8)
	file = le.AppendUint16(le.AppendUint16(file, bits/8), bits)
	file = le.AppendUint32(append(file, "data"...), uint32(len(samples)))
	return append(file, samples...)
}
