//go:build !js

package server

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/dire-go/dire/internal/storage/disk"
	"github.com/dire-go/dire/internal/storage/envelope"
	"github.com/dire-go/dire/internal/web/api"
)

const (
	recordKind = "job"
	// Version 2 added a request's times, inputs and given rows.
	recordVersion = 2
	// A job's folder holds these two, and the files of its result under their keys.
	recordName     = "record"
	checkpointName = "checkpoint"
)

var idPattern = regexp.MustCompile(`^[0-9a-f]{24}$`)

// A record is what is stored of a job. One that runs is stored as queued, so it resumes after a crash.
type record struct {
	Job     api.Job     `json:"job"`
	Request api.Request `json:"request"`
}

// idSuffix is part of what every stored job's ID hashes, so it never changes.
const idSuffix = "0.1.0"

func idOf(request api.Request) (string, error) {
	text, err := json.Marshal(request)
	return fmt.Sprintf("%.12x", sha256.Sum256(append(text, idSuffix...))), err
}

func (d *Data) folder(id string) string { return filepath.Join(d.Path, "jobs", id) }

func (d *Data) file(id, name string) string { return filepath.Join(d.folder(id), name) }

// write replaces one of a job's files.
func (d *Data) write(id, name string, content []byte) error {
	err := os.MkdirAll(d.folder(id), 0o700)
	if err == nil {
		err = disk.Write(d.file(id, name), content)
	}
	if err != nil {
		return fmt.Errorf("the server could not store the job (%w): make room on its disk or delete old jobs, then submit the job again", err)
	}
	return nil
}

func (d *Data) save(r record) error {
	content, err := envelope.Seal(recordKind, recordVersion, r, nil)
	if err != nil {
		return err
	}
	return d.write(r.Job.ID, recordName, content)
}

// remove starts with the record, so that a crash leaves no job with half its files.
func (d *Data) remove(id string) error {
	if err := os.Remove(d.file(id, recordName)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return os.RemoveAll(d.folder(id))
}

// load returns every job, one whose record is unreadable as failed, and clears away what a crash left half done.
func (d *Data) load() (records []record, err error) {
	folders, err := os.ReadDir(d.folder(""))
	for _, folder := range folders {
		id := folder.Name()
		if !idPattern.MatchString(id) {
			continue
		}
		content, err := os.ReadFile(d.file(id, recordName))
		if errors.Is(err, fs.ErrNotExist) {
			_ = d.remove(id) // what stays only takes room
			continue
		}
		var r record
		if err == nil {
			r, _, err = envelope.Open[record](recordKind, recordVersion, content)
		}
		if err != nil {
			r = record{Job: api.Job{State: api.Failed, Error: fmt.Sprintf("cannot read the job's record (%v): submit the job again, or delete it", err)}}
		}
		r.Job.ID = id
		records = append(records, r)

		files, _ := os.ReadDir(d.folder(id))
		for _, file := range files {
			if strings.HasPrefix(file.Name(), ".") { // disk.Write's temporary ones
				_ = os.Remove(d.file(id, file.Name()))
			}
		}
	}
	return records, err
}

// size returns the bytes that all jobs take.
func (d *Data) size() (total int64) {
	_ = filepath.WalkDir(d.folder(""), func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			if info, err := entry.Info(); err == nil {
				total += info.Size()
			}
		}
		return nil // a file may go while it is counted
	})
	return total
}

func describeFile(key string, content []byte) api.File {
	return api.File{Key: key, Bytes: len(content), SHA256: fmt.Sprintf("%x", sha256.Sum256(content))}
}

// errDamaged is read's error for a file that is missing or not as it was written.
var errDamaged = errors.New("is damaged or missing on the server: submit the job again")

// read returns a file of a result.
func (d *Data) read(id string, file api.File) ([]byte, error) {
	content, err := os.ReadFile(d.file(id, filepath.Base(file.Key)))
	if errors.Is(err, fs.ErrNotExist) || err == nil && describeFile(file.Key, content) != file {
		return nil, fmt.Errorf("the file %s %w", file.Key, errDamaged)
	}
	return content, err
}
