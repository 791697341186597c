package site

import (
	"compress/gzip"
	"encoding/binary"
	"io"
)

// A trailer ends a gzip file, and describes what is packed in it.
type trailer struct{ Checksum, Size uint32 }

func readTrailer(packed io.ReadSeeker) (t trailer, err error) {
	if _, err = packed.Seek(-int64(binary.Size(t)), io.SeekEnd); err == nil {
		err = binary.Read(packed, binary.LittleEndian, &t)
	}
	return t, err
}

// An unpacked file is a gzip file that is unpacked as it is read, so that a download holds little memory.
type unpacked struct {
	packed io.ReadSeeker
	size   int64
	// plain has given the bytes up to reached, and the next Read starts at wanted.
	plain           *gzip.Reader
	reached, wanted int64
}

func (u *unpacked) Seek(offset int64, whence int) (int64, error) {
	switch whence {
	case io.SeekCurrent:
		offset += u.wanted
	case io.SeekEnd:
		offset += u.size
	}
	u.wanted = offset
	return offset, nil
}

func (u *unpacked) Read(into []byte) (n int, err error) {
	if u.plain == nil || u.wanted < u.reached {
		if _, err = u.packed.Seek(0, io.SeekStart); err == nil {
			u.plain, err = gzip.NewReader(u.packed)
		}
		u.reached = 0
	}
	if err == nil && u.wanted > u.reached {
		_, err = io.CopyN(io.Discard, u.plain, u.wanted-u.reached)
	}
	if err != nil {
		return 0, err
	}
	n, err = u.plain.Read(into)
	u.wanted += int64(n)
	u.reached = u.wanted
	return n, err
}
