package job

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
)

// Messages pass only between processes of one build and are never stored.
type (
	request struct{ Job Job }
	reply   struct {
		Output Output
		Error  string
	}
)

// Register lets a kind of job and its output cross to another process.
func Register(j Job, output Output) {
	gob.Register(j)
	gob.Register(output)
}

// Encode returns the message that asks a worker to run a job.
func Encode(j Job) ([]byte, error) {
	var message bytes.Buffer
	if err := gob.NewEncoder(&message).Encode(request{j}); err != nil {
		return nil, fmt.Errorf("sending a job: %w", err)
	}
	return message.Bytes(), nil
}

// Serve is a worker's whole task: it runs the job in a message and returns the
// reply, which carries the job's error if it had one.
func Serve(ctx context.Context, message []byte) []byte {
	var asked request
	if err := gob.NewDecoder(bytes.NewReader(message)).Decode(&asked); err != nil {
		return refusal(fmt.Errorf("reading a job: %w", err))
	}
	output, err := guarded(ctx, asked.Job)
	if err != nil {
		return refusal(err)
	}
	var answer bytes.Buffer
	if err := gob.NewEncoder(&answer).Encode(reply{Output: output}); err != nil {
		return refusal(fmt.Errorf("sending a job's output: %w", err))
	}
	return answer.Bytes()
}

func refusal(err error) []byte {
	var answer bytes.Buffer
	_ = gob.NewEncoder(&answer).Encode(reply{Error: err.Error()}) // a string always encodes
	return answer.Bytes()
}

// Decode returns the output or the error in a worker's reply.
func Decode(message []byte) (Output, error) {
	var answer reply
	if err := gob.NewDecoder(bytes.NewReader(message)).Decode(&answer); err != nil {
		return nil, fmt.Errorf("reading a worker's reply: %w", err)
	}
	if answer.Error != "" {
		return nil, errors.New(answer.Error)
	}
	return answer.Output, nil
}
