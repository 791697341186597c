//go:build !unix && !windows

package external

import (
	"os"
	"os/exec"
)

func shell(command string) *exec.Cmd { return exec.Command("sh", "-c", command) }

func kill(p *os.Process) { _ = p.Kill() }
