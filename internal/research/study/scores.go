package study

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/dire-go/dire/internal/method/rival"
	"github.com/dire-go/dire/internal/pipeline"
	"github.com/dire-go/dire/pkg/analysis"
	"github.com/dire-go/dire/pkg/series"
)

// A method is all that a posterior depends on besides the series.
type method struct {
	analysis.Settings
	rival.Chains
}

// open gives DIRE alone unless a rival is named: no study reports the verified posterior by default.
func (l *lab) open(how method) (*pipeline.Session, error) {
	how.Method = cmp.Or(how.Method, analysis.LFIRE)
	session, err := pipeline.NewSession(l.Environment, how.Settings)
	if err == nil {
		session.SetChains(how.Chains)
	}
	return session, err
}

const (
	scoresFormat = 1
	// scoresEdition is part of every key. It is the release that first stored scores, and does not follow later ones.
	scoresEdition = "0.1.0"
)

// saveEvery bounds the work that a kill can lose, besides the task in hand.
var saveEvery = time.Second

// A scoresFile holds one method's scores so far, by a hash of each task.
type scoresFile[T any] struct {
	Format int          `json:"format"`
	Scores map[string]T `json:"scores"`
}

// readScores gives no scores for a missing or damaged file, which only costs time.
func readScores[T any](data []byte) (file scoresFile[T]) {
	if json.Unmarshal(data, &file) != nil || file.Format != scoresFormat || file.Scores == nil {
		return scoresFile[T]{scoresFormat, map[string]T{}}
	}
	return file
}

func fingerprint[T any](value T) (string, error) {
	text, err := json.Marshal(value)
	return fmt.Sprintf("%.12x", sha256.Sum256(text)), err
}

// scoresKey names the saved scores by all that they depend on, a pretrained network's weights included.
func (l *lab) scoresKey(measure string, how method, rows int) (string, error) {
	// A network that is trained here follows from the settings, and must not change the key once it is stored.
	weights, _ := pipeline.NetworkFor(pipeline.Environment{Pretrained: l.Environment.Pretrained}, how.Settings, series.Design{Rows: rows})
	sum, err := fingerprint(struct {
		Version string
		Method  method
		Weights []byte
	}{scoresEdition, how, weights})
	return fmt.Sprintf("%s-%s-%s.json", measure, how.Model, sum), err
}

// solve returns one method's score for each task. Scores are saved as JSON
// under the measure's name, and those that an earlier run saved are not made again.
func solve[T any](ctx context.Context, l *lab, measure string, how method, tasks []task,
	score func(*pipeline.Session, task) (T, error),
) (scores []T, err error) {
	session, err := l.open(how)
	if err != nil {
		return nil, err
	}
	key, err := l.scoresKey(measure, how, tasks[0].Series.Rows())
	if err != nil {
		return nil, err
	}
	stored, _ := l.Environment.Store.Load(key)
	file := readScores[T](stored)
	saved := time.Now()
	save := func() error {
		data, err := json.Marshal(file)
		if saved = time.Now(); err != nil {
			return err
		}
		return l.Environment.Store.Save(key, data)
	}
	defer func() { err = errors.Join(err, save()) }()

	for i, t := range tasks {
		name, err := fingerprint(t)
		if err == nil {
			err = ctx.Err()
		}
		if err != nil {
			return nil, err
		}
		if _, done := file.Scores[name]; !done {
			next, err := score(session, t)
			if err != nil {
				return nil, fmt.Errorf("task %d: %w", i+1, err)
			}
			file.Scores[name] = next
		}
		if scores = append(scores, file.Scores[name]); time.Since(saved) >= saveEvery {
			if err := save(); err != nil {
				return nil, err
			}
		}
		l.progress("tasks", i+1, len(tasks))
	}
	return scores, nil
}
