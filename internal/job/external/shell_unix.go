//go:build unix

package external

import (
	"os"
	"os/exec"
	"syscall"
)

// shell gives the command a process group, so that kill reaches what it starts.
func shell(command string) *exec.Cmd {
	c := exec.Command("/bin/sh", "-c", command)
	c.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return c
}

func kill(p *os.Process) { _ = syscall.Kill(-p.Pid, syscall.SIGKILL) }
