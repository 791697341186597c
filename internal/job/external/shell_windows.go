package external

import (
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
)

// shell passes the command as it was typed, since cmd has quoting rules of its own.
func shell(command string) *exec.Cmd {
	words := shellWords("windows", command)
	c := exec.Command(words[0])
	c.SysProcAttr = &syscall.SysProcAttr{CmdLine: strings.Join(words, " ")}
	return c
}

func kill(p *os.Process) {
	// WithHandle refuses a process that has ended, whose number may be in use again.
	if p.WithHandle(func(uintptr) { _ = exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(p.Pid)).Run() }) == nil {
		_ = p.Kill()
	}
}
