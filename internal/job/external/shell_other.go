//go:build !unix && !windows

package external

import (
	"os"
	"os/exec"
	"runtime"
)

func shell(command string) *exec.Cmd {
	words := shellWords(runtime.GOOS, command)
	return exec.Command(words[0], words[1:]...)
}

func kill(p *os.Process) { _ = p.Kill() }
