//go:build !js

package cli

import (
	"errors"
	"io"
	"runtime"
	"syscall"

	"github.com/spf13/cobra"
)

// output is standard output. Once its reader has gone, as after `| head`, it drops
// what it is given, so that a command still writes the files that it was asked for.
type output struct {
	io.Writer
	closed bool
}

func (o *output) Write(data []byte) (n int, err error) {
	if !o.closed {
		n, err = o.Writer.Write(data)
		o.closed = isClosedPipe(err)
	}
	if o.closed {
		return len(data), nil
	}
	return n, err
}

func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) || runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData))
}

// outputClosed tells whether nobody reads the command's standard output any more.
func outputClosed(cmd *cobra.Command) bool {
	o, ok := cmd.OutOrStdout().(*output)
	return ok && o.closed
}
