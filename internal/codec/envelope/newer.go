package envelope

// IsNewer reports whether a file is whole, but of a later version than can be read.
func (f Format) IsNewer(file []byte) bool {
	later := f
	later.Version = ^Version(0)
	_, version, err := later.Open(file)
	return err == nil && version > f.Version
}
