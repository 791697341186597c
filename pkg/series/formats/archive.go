package formats

import (
	"archive/zip"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"io"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/dire-go/dire/internal/text/wording"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pkg/series/xlsx"
)

// An opener starts a stream of unpacked bytes.
type opener func() (io.ReadCloser, error)

// decompressor returns nil unless the data are compressed with gzip or bzip2.
func decompressor(data []byte) opener {
	switch {
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		return func() (io.ReadCloser, error) { return gzip.NewReader(bytes.NewReader(data)) }
	case len(data) > 10 && string(data[:3]) == "BZh" && string(data[4:10]) == "1AY&SY":
		return func() (io.ReadCloser, error) { return io.NopCloser(bzip2.NewReader(bytes.NewReader(data))), nil }
	}
	return nil
}

func readUnpacked(open opener) ([]byte, error) {
	var data []byte
	stream, err := open()
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(stream, series.MaxBytes+1))
		_ = stream.Close() // it is only read
	}
	switch {
	case err != nil:
		return nil, damaged(err)
	case len(data) > series.MaxBytes:
		return nil, refuse("the file unpacks to more than %d MB; save the series alone in a smaller one", series.MaxBytes/1_000_000)
	}
	return data, nil
}

func damaged(err error) error {
	return refuse("the file is damaged or cut short (%.100q); download or save it again", err.Error())
}

func isZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

var (
	// noTable matches what a system adds to an archive, and documents.
	noTable = regexp.MustCompile(`(?i)(?:^|/)(?:__macosx/|\.|thumbs\.db)|(?:/|\.(?:pdf|html?|xml|docx?|md|png|jpe?g|rtf))$`)
	// aboutTable matches the files that describe an agency's table.
	aboutTable = regexp.MustCompile(`(?i)read.?me|meta.?dat|licen[cs]e|citation|codebook|dictionary|copyright|caract|notes?\b|flags|codes|datapackage`)
)

// openZip opens a workbook, or the table in an archive.
func (f *file) openZip(data []byte) (source series.Source, err error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return source, damaged(err)
	}
	var tables []*zip.File
	for _, member := range archive.File {
		switch name := strings.ToLower(member.Name); {
		case name == "content.xml":
			source.Sheets, err = readODS(member)
		case strings.HasPrefix(name, "xl/workbook"):
			source, err = xlsx.Open(data)
		case strings.HasSuffix(name, ".iwa"):
			err = refuse("the file is a Numbers document; export it as .xlsx or CSV")
		default:
			if !noTable.MatchString(name) {
				tables = append(tables, member)
			}
			continue
		}
		source.Notes = f.notes
		return source, err
	}
	member, err := f.chooseMember(tables)
	if err != nil {
		return source, err
	}
	if member.Flags&1 != 0 {
		return source, refuse("the archive is protected by a password; unpack it")
	}
	if data, err = readUnpacked(member.Open); err != nil {
		return source, err
	}
	return f.open(data)
}

// chooseMember returns the member that Options.Sheet names, or else the only table.
func (f *file) chooseMember(members []*zip.File) (*zip.File, error) {
	const mostListed = 100
	if len(members) == 0 {
		return nil, refuse("the archive holds no table; it needs a CSV file, a workbook or the like")
	}
	if len(members) == 1 {
		return members[0], nil
	}
	var quoted []string
	var tables []int
	chosen := -1
	for i, member := range members {
		name := strings.ToValidUTF8(member.Name, "?")
		if !aboutTable.MatchString(path.Base(name)) {
			tables = append(tables, i)
		}
		if i < mostListed {
			f.members, quoted = append(f.members, name), append(quoted, strconv.Quote(wording.Shortened(name, 60)))
		}
		stem := strings.TrimSuffix(path.Base(name), path.Ext(name))
		if inner, ok := strings.CutPrefix(f.opts.Sheet, name+"/"); chosen < 0 && (ok || slices.Contains([]string{name, stem, strconv.Itoa(i + 1)}, f.opts.Sheet)) {
			if chosen, f.opts.Sheet = i, ""; ok {
				f.opts.Sheet = inner
			}
		}
	}
	if chosen < 0 && len(tables) == 1 {
		chosen = tables[0]
		f.notes = append(f.notes, "The series was taken from "+strconv.Quote(wording.Shortened(members[chosen].Name, 60))+"; the archive's other files seem to describe it.")
	}
	if chosen < 0 {
		failure := refuse("the archive holds %d files; choose one as the sheet: %s", len(members), strings.Join(quoted[:min(len(quoted), 20)], ", "))
		failure.Option, failure.Preview = "sheet", &series.Preview{Sheets: f.members}
		return nil, failure
	}
	f.member = strings.ToValidUTF8(members[chosen].Name, "?")
	return members[chosen], nil
}
