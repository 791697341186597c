package project

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strings"
	"time"
)

// ArchiveExtension ends the name of a ZIP archive of project files, one for each series of an analysis.
const ArchiveExtension = ".zip"

// IsFile tells a project file by its name.
func IsFile(name string) bool { return strings.EqualFold(path.Ext(name), Extension) }

// IsArchive tells an archive by its name.
func IsArchive(name string) bool { return strings.EqualFold(path.Ext(name), ArchiveExtension) }

// A Member is a named file: one project of an archive, or of several that are opened together.
type Member struct {
	Name string
	Data []byte
}

// unsafeInName matches what some system refuses in a file's name.
var unsafeInName = regexp.MustCompile(`^\.|[\x00-\x1f/\\:*?"<>|]`)

// Pack returns an archive. It makes the members' names safe and distinct, and adds their extension.
func Pack(members []Member) ([]byte, error) {
	var packed bytes.Buffer
	archive, taken := zip.NewWriter(&packed), map[string]bool{}
	for _, m := range members {
		base := unsafeInName.ReplaceAllString(m.Name, "_")
		name := base
		for n := 2; taken[strings.ToLower(name)]; n++ {
			name = fmt.Sprintf("%s (%d)", base, n)
		}
		taken[strings.ToLower(name)] = true
		member, err := archive.CreateHeader(&zip.FileHeader{Name: name + Extension, Method: zip.Deflate, Modified: time.Now()})
		if err == nil {
			_, err = member.Write(m.Data)
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return packed.Bytes(), err
}

// Unpack returns the project files in an archive, which may take up room bytes.
func Unpack(data []byte, room int) ([]Member, error) {
	damaged := errors.New("the archive is cut short or damaged: open another copy")
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged
	}
	var files []Member
	for _, member := range archive.File {
		name := path.Base(member.Name)
		// macOS adds a hidden twin of each file.
		if strings.HasPrefix(name, "._") || !IsFile(name) {
			continue
		}
		// The reader refuses a member that is longer than it claims.
		if member.UncompressedSize64 > uint64(max(room, 0)) {
			return nil, fmt.Errorf("the projects take more than %d MB: unpack the archive and open fewer at once", MaxBytes/1_000_000)
		}
		reader, err := member.Open()
		if err != nil {
			return nil, damaged
		}
		content, err := io.ReadAll(reader)
		if errors.Join(err, reader.Close()) != nil {
			return nil, damaged
		}
		files, room = append(files, Member{Name: name, Data: content}), room-len(content)
	}
	if len(files) == 0 {
		return nil, errors.New("the archive holds no project file: if it holds series, unpack it and give those")
	}
	return files, nil
}
