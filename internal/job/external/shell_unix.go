//go:build unix

package external

import (
	"os"
	"os/exec"
	"runtime"
	"syscall"
)

// shell gives the command a process group, so that kill reaches what it starts.
func shell(command string) *exec.Cmd {
	words := shellWords(runtime.GOOS, command)
	c := exec.Command(words[0], words[1:]...)
	c.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return c
}

func kill(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGKILL) }
