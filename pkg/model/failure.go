package model

// A Failure says why a simulation failed. As an error it is ErrFailed.
type Failure uint8

// The causes of failure. The zero Failure is none.
const (
	// Undefined is a value that is not a number or not finite.
	Undefined Failure = iota + 1
	// TooLarge is an observation beyond about 1e18.
	TooLarge
	// TooManyEvents is a run of reactions that hit a limit.
	TooManyEvents
	// Inaccurate is a differential equation that no affordable step follows.
	Inaccurate
	// Refused is a run that a simulator marked as failed without a cause.
	Refused
)

func (f Failure) Error() string {
	switch f {
	case Undefined:
		return "the simulation overflowed, or met something undefined such as log(-1) or a negative SD"
	case TooLarge:
		return "the simulation overflowed"
	case TooManyEvents:
		return "the simulation hit its limit of events"
	case Inaccurate:
		return "the simulation's derivatives blew up, or changed too fast for any step to follow"
	default:
		return ErrFailed.Error()
	}
}

// Unwrap returns ErrFailed.
func (f Failure) Unwrap() error { return ErrFailed }
