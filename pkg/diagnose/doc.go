// Package diagnose tells whether a posterior deserves trust.
//
// [Mismatch], [Together], [PriorEdge], [Uninformed], [Unresolved] and [FailuresAround]
// give a [Finding] about one result, and [Verdict] sums them up.
// [NewBand] and [Forecast] show what the posterior's simulations look like.
// [Calibrate] tests the method itself on series whose θ is known.
//
// The package simulates nothing: the caller hands it simulations.
package diagnose
