package main

import (
	"math"
	"testing"

	"github.com/dire-go/dire/internal/method"
	"github.com/dire-go/dire/internal/method/ratio"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/model"
	"github.com/dire-go/dire/pkg/posterior"
	"github.com/dire-go/dire/pkg/series"
	"github.com/dire-go/dire/pretrained"
)

func TestAMistypedNameIsRefused(t *testing.T) {
	if chosen, err := choose([]string{"ma2-deep"}); err != nil || len(chosen) != 1 || chosen[0].name() != "ma2-deep" {
		t.Errorf("got %v, %v", chosen, err)
	}
	if _, err := choose([]string{"ma2-deep", "ma2-depe"}); err == nil {
		t.Error("no error")
	}
}

func TestTheGallerysNetworksAreCurrentAndPreviewNearTheTruth(t *testing.T) {
	for _, e := range entries {
		if _, err := model.Named(e.model); err == nil {
			continue
		}
		var preview *posterior.Posterior
		env := pipeline.Environment{Pretrained: pretrained.Read, Previews: true, Progress: func(p analysis.Progress) { preview = p.Preview }}
		session, _, _, err := galleryTraining(env, e.model)
		if err != nil {
			t.Fatal(err)
		}
		truth := session.Model.Example()
		observed, err := session.Model.Simulate(truth, session.Model.Rows, 1)
		if err != nil || !ratio.Glance(method.Setup{Model: session.Model, Env: env}, []series.Series{observed}) {
			t.Fatalf("%s has no network: run make pretrained ONLY=%s (%v)", e.model, e.name(), err)
		}
		narrowest := 1.0
		for i, got := range preview.Parameters {
			prior := session.Model.Parameters[i].Prior
			if narrowest = min(narrowest, (got.Upper-got.Lower)/(prior.Quantile(0.975)-prior.Quantile(0.025))); !(math.Abs(got.Mean-truth[i]) < 4*got.SD) {
				t.Errorf("%s: %+v, where the truth is %v", e.model, got, truth[i])
			}
		}
		if narrowest > 0.5 {
			t.Errorf("%s: the preview is much like the prior", e.model)
		}
	}
}
