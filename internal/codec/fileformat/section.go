package fileformat

import "github.com/tapir/tapir/internal/codec/wire"

// Section is a named part of a save. One with no data is left out,
// so a world that has no use for it is hashed as if it did not exist.
type Section struct {
	Name string
	Data []byte
	// Unhashed keeps it out of the world's hash. It is not saved.
	Unhashed bool
}

// WriteSections writes a list of sections.
func WriteSections(w *wire.Writer, sections []Section) {
	w.Count(len(sections))
	for _, s := range sections {
		w.Text(s.Name)
		w.Bytes(s.Data)
	}
}

// ReadSections returns the data of each section by its name. It shares r's memory.
func ReadSections(r *wire.Reader) map[string][]byte {
	sections := map[string][]byte{}
	for n := r.Count(); n > 0 && r.Err() == nil; n-- {
		name, data := r.Text(), r.Bytes()
		if sections[name] != nil || len(data) == 0 {
			r.Damaged("a section is empty or given twice")
		}
		sections[name] = data
	}
	return sections
}
