package external

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"
)

// A pool holds the processes of one command.
type pool struct {
	ctx     context.Context
	command string
	limit   time.Duration

	mutex     sync.Mutex
	all, idle []*process
	closed    bool
}

func (p *pool) simulate(e exchange) error {
	program, err := p.take()
	if err == nil {
		err = program.serve(p.ctx, e, p.limit)
	}
	switch {
	case p.ctx.Err() != nil:
		return p.ctx.Err()
	case err != nil:
		return fmt.Errorf("the simulator %q %w", p.command, err)
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.idle = append(p.idle, program)
	return nil
}

func (p *pool) take() (*process, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.closed {
		return nil, errors.New("has been shut down")
	}
	if last := len(p.idle) - 1; last >= 0 {
		program := p.idle[last]
		p.idle = p.idle[:last]
		return program, nil
	}
	program, err := start(p.command)
	if err != nil {
		return nil, fmt.Errorf("did not start: %w", err)
	}
	p.all = append(p.all, program)
	return program, nil
}

func (p *pool) close() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	var stopping sync.WaitGroup
	for _, program := range p.all {
		stopping.Go(func() { program.stop(grace) })
	}
	stopping.Wait()
	p.all, p.idle, p.closed = nil, nil, true
}
