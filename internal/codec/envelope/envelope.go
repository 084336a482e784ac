// Package envelope wraps the content of a binary file, such as a save, so that
// a wrong, newer, truncated or altered file is told apart before it is parsed.
//
//	8 bytes   magic number
//	4 bytes   version
//	4 bytes   length of the content
//	          content
//	4 bytes   CRC-32 (IEEE) of all that comes before
//
// Numbers are little-endian.
package envelope

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strings"
)

const (
	magicSize    = 8
	headerSize   = magicSize + 4 + 4
	checksumSize = 4
)

// Version numbers the layouts of a format's content, from 1.
type Version uint32

// Migration turns the content of one version into that of the next.
type Migration func(content []byte) ([]byte, error)

// Format is one kind of file.
type Format struct {
	// Name is what messages call such a file, as in "saved game".
	Name string
	// Magic is 8 bytes long.
	Magic string
	// Version is the one written, and the newest that can be read.
	Version Version
	// Migrations has one for each earlier version whose content differs from the next.
	Migrations map[Version]Migration
	// MaxContent is the most bytes of content that a file may have.
	MaxContent int
}

// MaxFileSize returns the size of the largest file of the format.
func (f Format) MaxFileSize() int64 { return int64(headerSize + f.MaxContent + checksumSize) }

// Seal returns the file that holds content. It refuses what Open would refuse.
func (f Format) Seal(content []byte) ([]byte, error) {
	if len(content) > f.MaxContent {
		return nil, f.tooLarge()
	}
	file := make([]byte, 0, headerSize+len(content)+checksumSize)
	file = append(file, f.Magic...)
	file = binary.LittleEndian.AppendUint32(file, uint32(f.Version))
	file = binary.LittleEndian.AppendUint32(file, uint32(len(content)))
	file = append(file, content...)
	return binary.LittleEndian.AppendUint32(file, crc32.ChecksumIEEE(file)), nil
}

// Open checks a file and returns its version and its content, which shares the file's memory.
func (f Format) Open(file []byte) ([]byte, Version, error) {
	size, err := f.declaredSize(file)
	switch {
	case err != nil:
		return nil, 0, err
	case len(file) < size:
		return nil, 0, fmt.Errorf("the %s is cut short: it has %d of its %d bytes", f.Name, len(file), size)
	case len(file) > size:
		return nil, 0, fmt.Errorf("the %s is damaged: it goes on past its end at %d bytes", f.Name, size)
	}
	sealed, checksum := file[:size-checksumSize], file[size-checksumSize:]
	if crc32.ChecksumIEEE(sealed) != binary.LittleEndian.Uint32(checksum) {
		return nil, 0, fmt.Errorf("the %s is damaged: its checksum is wrong", f.Name)
	}
	return sealed[headerSize:], versionOf(file), nil
}

func versionOf(file []byte) Version { return Version(binary.LittleEndian.Uint32(file[magicSize:])) }

// Upgrade returns the content of some version as the newest has it.
func (f Format) Upgrade(content []byte, from Version) (_ []byte, err error) {
	for ; from < f.Version && err == nil; from++ {
		if migrate := f.Migrations[from]; migrate != nil {
			content, err = migrate(content)
		}
	}
	return content, err
}

// Read is Open for a stream. It reads no more than the header announces, and a byte.
func (f Format) Read(r io.Reader) ([]byte, Version, error) {
	header, err := io.ReadAll(io.LimitReader(r, headerSize))
	if err != nil {
		return nil, 0, err
	}
	size, err := f.declaredSize(header)
	if err != nil {
		return nil, 0, err
	}
	rest, err := io.ReadAll(io.LimitReader(r, int64(size-headerSize)+1))
	if err != nil {
		return nil, 0, err
	}
	return f.Open(append(header, rest...))
}

func (f Format) declaredSize(file []byte) (int, error) {
	switch {
	case len(file) == 0:
		return 0, errors.New("the file is empty")
	case !strings.HasPrefix(f.Magic, string(file[:min(len(file), magicSize)])):
		return 0, fmt.Errorf("not a Tapir %s", f.Name)
	case len(file) < headerSize:
		return 0, fmt.Errorf("the %s is cut short: it has only %d bytes", f.Name, len(file))
	}
	version := versionOf(file)
	length := binary.LittleEndian.Uint32(file[magicSize+4:])
	switch {
	case version == 0:
		return 0, fmt.Errorf("the %s is damaged: it claims version 0", f.Name)
	case version > f.Version:
		return 0, fmt.Errorf("the %s is from a newer release: it has version %d, and this one reads up to %d", f.Name, version, f.Version)
	case int64(length) > int64(f.MaxContent):
		return 0, f.tooLarge()
	}
	return headerSize + int(length) + checksumSize, nil
}

func (f Format) tooLarge() error {
	return fmt.Errorf("the %s is too large: the limit is %d MiB", f.Name, f.MaxContent>>20)
}
