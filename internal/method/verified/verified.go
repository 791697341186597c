// Package verified is the default method: DIRE, held against the exact method
// where the model allows it. DIRE's posterior is the answer unless the exact one
// is resolved and differs.
package verified

import (
	"context"
	"errors"
	"math"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/method/exact"
	"github.com/dire-go/dire/internal/method/ratio"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

const (
	// grossShift is the distance, in exact SDs, at which DIRE may have found another peak.
	grossShift = 3
	// missedEvidence is the gain in log evidence, beyond chance, that shows that it has.
	missedEvidence = 0.1
)

// Kind declares the method.
var Kind = method.Kind{
	MethodInfo: analysis.MethodInfo{
		Name: analysis.Verified, Title: "DIRE, verified exactly",
		About: "DIRE finds the posterior from simulations, and the exact method confirms or corrects it where the model says how a row is observed.",
	},
	New: newVerified,
}

type verified struct {
	// Setup is the exact method's.
	method.Setup
	dire, exact method.Method
}

func newVerified(setup method.Setup) (_ method.Method, err error) {
	v := &verified{Setup: setup}
	v.Env.Executor = v.Env.Near
	if v.dire, err = ratio.Kind.New(setup); err != nil {
		return nil, err
	}
	v.exact, err = exact.Kind.New(v.Setup)
	return v, err
}

// Serves implements method.Method. One of the two is enough.
func (v *verified) Serves(observed []series.Series) error {
	if err := v.dire.Serves(observed); err != nil && v.exact.Serves(observed) != nil {
		return err
	}
	return nil
}

// An attempt is what one of the two methods gave.
type attempt struct {
	*method.Answer
	err error
}

func try(ctx context.Context, m method.Method, observed []series.Series) (a attempt) {
	if a.err = m.Serves(observed); a.err == nil {
		a.Answer, a.err = m.Infer(ctx, observed)
	}
	return a
}

// Infer implements method.Method.
func (v *verified) Infer(ctx context.Context, observed []series.Series) (*method.Answer, error) {
	glanced := ratio.Glance(v.Setup, observed)
	if reason := v.exact.Serves(observed); reason != nil {
		return alone(try(ctx, v.dire, observed), analysis.Unavailable, reason)
	}
	// The quicker method goes first. The order follows from the settings, never from what is stored.
	var truth attempt
	if !v.shipped() {
		setup := v.Setup
		setup.Env.Previews = setup.Env.Previews && !glanced // the search's own would be coarser
		if truth.Answer, truth.err = exact.From(ctx, setup, observed, nil); truth.err == nil {
			v.Early(ctx, truth.Answer, observed)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	dire := try(ctx, v.dire, observed)
	switch {
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	case truth.Answer != nil:
		if dire.err == nil {
			truth.Answer, truth.err = v.lookAgain(ctx, observed, dire.Result, truth.Answer)
		}
	case dire.err == nil:
		v.preview(dire.Answer)
		truth.Answer, truth.err = exact.From(ctx, v.Setup, observed, &dire.Result.Posterior)
	case truth.err == nil:
		truth = try(ctx, v.exact, observed)
	}
	switch {
	case truth.err == nil:
		return judge(v.Model, dire, truth.Answer), nil
	case errors.As(truth.err, new(*exact.Unresolved)) || dire.err != nil:
		return alone(dire, analysis.Unresolved, truth.err)
	}
	return nil, truth.err
}

// lookAgain returns the better exact answer where DIRE's posterior lies far from the
// first one: a search from the prior alone can miss a small peak that DIRE has found.
func (v *verified) lookAgain(ctx context.Context, observed []series.Series, dire *analysis.Result, first *method.Answer) (*method.Answer, error) {
	dire.Describe(v.Model)
	first.Result.Describe(v.Model)
	if _, shift := differ(&dire.Posterior, &first.Result.Posterior); shift <= grossShift && sameModes(&dire.Posterior, &first.Result.Posterior) {
		return first, nil
	}
	second, err := exact.From(ctx, v.Setup, observed, &dire.Posterior)
	switch {
	case errors.As(err, new(*exact.Unresolved)):
	case err != nil:
		return nil, err
	case *second.Result.LogEvidence-*first.Result.LogEvidence > missedEvidence+3*math.Hypot(first.Result.LogEvidenceError, second.Result.LogEvidenceError):
		return second, nil
	}
	return first, nil
}

// shipped tells whether DIRE's network comes with it, so that it answers at once.
func (v *verified) shipped() bool { return v.Model.Source == "" && v.Settings.TrainingSteps == 0 }

// preview shows DIRE's posterior while it is being verified.
func (v *verified) preview(dire *method.Answer) {
	if v.Env.Previews {
		v.Env.Progress(analysis.Progress{Stage: analysis.Verifying, Preview: method.Preview(v.Model, &dire.Result.Posterior)})
	}
}

// Shares implements method.Sharer.
func (v *verified) Shares() bool { return v.dire.(method.Sharer).Shares() }

// Prepare implements method.Sharer.
func (v *verified) Prepare(ctx context.Context, design series.Design) (key string, data []byte, err error) {
	return v.dire.(method.Sharer).Prepare(ctx, design)
}
