package disk

import (
	"fmt"
	"io"
	"os"
)

// ReadAtMost returns a file's content. It refuses one of more than limit bytes, unread where its size is known.
func ReadAtMost(path string, limit int) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	size := fmt.Sprintf("%d kB", limit>>10)
	if limit >= 1e6 {
		size = fmt.Sprintf("%d MB", limit/1e6)
	}
	tooLarge := fmt.Errorf("%s is larger than the %s that such a file may be: check that it is the right one", path, size)
	if info, err := file.Stat(); err == nil && info.Size() > int64(limit) {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(file, int64(limit)+1))
	if err == nil && len(data) > limit {
		return nil, tooLarge
	}
	return data, err
}
