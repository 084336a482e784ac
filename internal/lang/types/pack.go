package types

import "encoding/binary"

// A packed value is a Value as one Go string, for a host that wants to keep a list
// or map where it can be copied and compared like any string. It is never saved.
// "" is the zero. Otherwise a byte says who packed it, and the words follow in order:
// a string, list or map as its length and then its contents.

// Packer is the first byte of a packed value.
type Packer byte

// A value that the host packed differs from every one that an instance did, so
// the instance notices that its property was set, even to an equal value.
const (
	PackedByHost Packer = iota
	PackedByInstance
)

// Pack returns v, a value of type t, packed by the host.
func (v Value) Pack(t *Type) string { return string(v.AppendPacked(nil, t, PackedByHost)) }

// AppendPacked appends v, a value of type t, packed.
func (v Value) AppendPacked(data []byte, t *Type, by Packer) []byte {
	return v.pack(append(data, byte(by)), t)
}

func (v Value) pack(data []byte, t *Type) []byte {
	t.EachWord(func(offset int32, scalar *Type) {
		switch word := v.Words[offset]; scalar.Kind {
		case KindString:
			text := v.Text(word)
			data = append(binary.LittleEndian.AppendUint32(data, uint32(len(text))), text...)
		case KindList, KindMap:
			data = v.packItems(data, word, scalar)
		default:
			data = binary.LittleEndian.AppendUint32(data, uint32(word))
		}
	})
	return data
}

func (v Value) packItems(data []byte, word int32, t *Type) []byte {
	length := v.Len(word)
	data = binary.LittleEndian.AppendUint32(data, uint32(length))
	if length > 0 && !t.ItemsHaveRefs() {
		for _, item := range v.Items[word:][:length*int(t.ItemWords())] {
			data = binary.LittleEndian.AppendUint32(data, uint32(item))
		}
		return data
	}
	for i := range length {
		if t.Key != nil {
			data = v.Key(word, t, i).pack(data, t.Key)
		}
		data = v.Elem(word, t, i).pack(data, t.Elem)
	}
	return data
}

// Unpack appends to v the words of a value of type t that was packed with that type.
// Its strings share the memory of packed.
func (v *Value) Unpack(packed string, t *Type) { v.unpack(packed[min(1, len(packed)):], t) }

func (v *Value) unpack(data string, t *Type) (rest string) {
	t.EachWord(func(_ int32, scalar *Type) {
		var word uint32
		if len(data) >= 4 {
			word, data = uint32(data[0])|uint32(data[1])<<8|uint32(data[2])<<16|uint32(data[3])<<24, data[4:]
		}
		switch scalar.Kind {
		case KindString:
			size := min(word, uint32(len(data)))
			v.Words, data = append(v.Words, v.Intern(data[:size])), data[size:]
		case KindList, KindMap:
			start, length := len(v.Words), 0
			for ; uint32(length) < word && (data != "" || scalar.ItemWords() == 0); length++ {
				if scalar.Key != nil {
					data = v.unpack(data, scalar.Key)
				}
				data = v.unpack(data, scalar.Elem)
			}
			v.Gather(start, length)
		default:
			v.Words = append(v.Words, int32(word))
		}
	})
	return data
}
