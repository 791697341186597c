package model

// A Process is a model that can be stopped at a row and weighed against it.
type Process interface {
	// Variables names the state.
	Variables() []string
}
