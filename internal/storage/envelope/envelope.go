// Package envelope is the container of DIRE's binary files: networks, fits,
// checkpoints, calibrations and the server's records.
//
// A file is a line "DIRE <kind> <version>", a line of JSON, little-endian
// float32 values, and the CRC-32 of all that.
package envelope

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"math"
	"strconv"
)

// Floats is a list that crosses to another process as raw bytes.
type Floats []float32

// MarshalBinary implements encoding.BinaryMarshaler.
func (f Floats) MarshalBinary() ([]byte, error) { return f.appendTo(make([]byte, 0, 4*len(f))), nil }

func (f Floats) appendTo(data []byte) []byte {
	for _, value := range f {
		data = binary.LittleEndian.AppendUint32(data, math.Float32bits(value))
	}
	return data
}

// UnmarshalBinary implements encoding.BinaryUnmarshaler.
func (f *Floats) UnmarshalBinary(data []byte) error {
	if len(data)%4 != 0 {
		return fmt.Errorf("%d bytes are no whole number of values", len(data))
	}
	values := make(Floats, len(data)/4)
	for i := range values {
		values[i] = math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:]))
	}
	*f = values
	return nil
}

// Seal returns a file of the given kind and version.
func Seal[H any](kind string, version int, header H, values Floats) ([]byte, error) {
	text, err := json.Marshal(header)
	if err != nil {
		return nil, fmt.Errorf("writing a %s file: %w", kind, err)
	}
	data := values.appendTo(fmt.Appendf(make([]byte, 0, 64+len(text)+4*len(values)), "DIRE %s %d\n%s\n", kind, version, text))
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

// Open reads a file of the given kind, at a version from 1 to newest.
func Open[H any](kind string, newest int, data []byte) (header H, values Floats, err error) {
	first, _, _ := bytes.Cut(data, []byte("\n"))
	number, ok := bytes.CutPrefix(first, []byte("DIRE "+kind+" "))
	version, err := strconv.Atoi(string(number))
	if !ok || err != nil || version < 1 {
		return header, nil, fmt.Errorf("this is not a DIRE %s file", kind)
	}
	if version > newest {
		return header, nil, fmt.Errorf("this %s file has format %d, and this DIRE reads up to %d: update DIRE", kind, version, newest)
	}
	end := len(data) - 4
	if end <= len(first) || crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return header, nil, fmt.Errorf("this %s file is damaged or cut short (its checksum is wrong): copy or make it again", kind)
	}
	text, body, _ := bytes.Cut(data[len(first)+1:end], []byte("\n"))
	if err = json.Unmarshal(text, &header); err == nil {
		err = values.UnmarshalBinary(body)
	}
	if err != nil {
		return header, nil, fmt.Errorf("this %s file is malformed: %w", kind, err)
	}
	return header, values, nil
}
