// Package call lists what the page asks of its workers, with the type of each
// question and answer.
package call

import (
	"encoding/json"
	"fmt"
	"hash/fnv"
)

// A Call is one kind of question. Its name completes "failed to …".
type Call[Question, Answer any] struct{ Name string }

// Nothing is the question or the answer of a call that needs none.
type Nothing bool

// An Attachment is a large value that the page keeps and passes on without
// looking inside, so that its thread stays free. The ID stands for the content
// in JSON, which keeps keys and saved analyses small.
type Attachment struct {
	ID   string `json:"id"`
	Data []byte `json:"-"`
}

// Attach names data by its content.
func Attach(data []byte) Attachment {
	sum := fnv.New64a()
	_, _ = sum.Write(data) // a hash never fails
	return Attachment{ID: fmt.Sprintf("%x-%x", sum.Sum64(), len(data)), Data: data}
}

// Packed is an attachment that holds a T as JSON.
type Packed[T any] struct{ Attachment }

// Pack turns a value into an attachment.
func Pack[T any](value T) (Packed[T], error) {
	data, err := json.Marshal(value)
	return Packed[T]{Attach(data)}, err
}

// Unpack returns the value, or the zero T when there is none.
func (p Packed[T]) Unpack() (T, error) {
	var value T
	if p.ID == "" {
		return value, nil
	}
	if err := json.Unmarshal(p.Data, &value); err != nil {
		return value, fmt.Errorf("a saved result is damaged (%w): press Infer to compute it again", err)
	}
	return value, nil
}
