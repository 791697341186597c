package external

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
	"time"
	"unicode"
)

// grace is how long a program has to end by itself once its input has closed.
const grace = time.Second

// A process is one running copy of a user's program.
type process struct {
	command       *exec.Cmd
	input, output *os.File
	answers       *bufio.Reader
	complaints    tail
	ended         chan struct{}
	stopOnce      sync.Once
}

func start(command string) (*process, error) {
	// The pipes are made here because exec's would close with answers still unread.
	theirInput, input, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	output, theirOutput, err := os.Pipe()
	if err != nil {
		return nil, errors.Join(err, theirInput.Close(), input.Close())
	}
	p := &process{command: shell(command), input: input, output: output, answers: bufio.NewReader(output), ended: make(chan struct{})}
	p.command.Stdin, p.command.Stdout, p.command.Stderr, p.command.WaitDelay = theirInput, theirOutput, &p.complaints, grace
	err = p.command.Start()
	_, _ = theirInput.Close(), theirOutput.Close()
	if err != nil {
		return nil, errors.Join(err, input.Close(), output.Close())
	}
	go func() {
		_ = p.command.Wait() // the status stays in ProcessState
		close(p.ended)
	}()
	return p, nil
}

// serve has the program simulate one batch. After an error the process has ended.
func (p *process) serve(ctx context.Context, e exchange, limit time.Duration) error {
	// A program may answer before it has read everything, or never read. A
	// failure to write shows as a missing answer.
	request := e.request()
	go func() { _, _ = p.input.Write(request) }()
	limited, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	disarm := context.AfterFunc(limited, func() { p.stop(0) })
	err := e.readAnswers(p.answers)
	if !disarm() {
		err = fmt.Errorf("did not answer a batch within %v: make it write one line for each run and flush its output, or raise --simulator-limit", limit)
	}
	switch {
	case err == nil:
		return nil
	case errors.Is(err, io.EOF):
		p.stop(grace)
		err = fmt.Errorf("ended (%v) before it had answered: it must keep serving batches until its input closes", p.command.ProcessState)
	default:
		p.stop(0)
	}
	if said := p.complaints.String(); said != "" {
		return fmt.Errorf("%w\nIts last messages:\n%s", err, said)
	}
	return err
}

// stop closes the program's input, waits for it to end, and then ends what is left of it.
func (p *process) stop(wait time.Duration) {
	p.stopOnce.Do(func() {
		_ = p.input.Close()
		select {
		case <-p.ended:
		case <-time.After(wait):
		}
		kill(p.command.Process)
		<-p.ended
		_ = p.output.Close()
	})
}

// A tail keeps the end of what is written to it. Read it only after the process has ended.
type tail struct{ kept []byte }

func (t *tail) Write(more []byte) (int, error) {
	const size = 2000
	t.kept = append(t.kept, more...)
	t.kept = t.kept[max(len(t.kept)-size, 0):]
	return len(more), nil
}

// String leaves out what could control a terminal.
func (t *tail) String() string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, string(t.kept)))
}
