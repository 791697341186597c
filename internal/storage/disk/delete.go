package disk

import (
	"os"
	"path/filepath"
)

// Delete forgets the value under a key, if there is one.
func (s Store) Delete(key string) {
	_ = os.Remove(filepath.Join(string(s), key)) // one that stays only takes up room
}
